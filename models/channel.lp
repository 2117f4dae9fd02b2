minimize
 objective: +1 track_1 +1 track_2 +0 constant
subject to
 pin_n0_v0C1: +1 own_n0_v0C1 = 1
 pin_n0_v1C2: +1 own_n0_v1C2 = 1
 keep_n0_0_h0C1: -1 flow_n0_0_h0C1_h1C1 +1 flow_n0_0_v0C1_h0C1 +1 flow_n0_0_h1C1_h0C1 = 0
 use_n0_0_h0C1: -1 own_n0_h0C1 +1 flow_n0_0_v0C1_h0C1 +1 flow_n0_0_h1C1_h0C1 <= 0
 keep_n0_0_h0C2: -1 flow_n0_0_h0C2_h1C2 -1 flow_n0_0_h0C2_v0C2 +1 flow_n0_0_v0C2_h0C2 +1 flow_n0_0_h1C2_h0C2 = 0
 use_n0_0_h0C2: -1 own_n0_h0C2 +1 flow_n0_0_v0C2_h0C2 +1 flow_n0_0_h1C2_h0C2 <= 0
 keep_n0_0_v0C1: -1 flow_n0_0_v0C1_v0C2 -1 flow_n0_0_v0C1_h0C1 = -1
 keep_n0_0_v0C2: +1 flow_n0_0_h0C2_v0C2 +1 flow_n0_0_v0C1_v0C2 -1 flow_n0_0_v0C2_h0C2 = 0
 use_n0_0_v0C2: -1 own_n0_v0C2 +1 flow_n0_0_h0C2_v0C2 +1 flow_n0_0_v0C1_v0C2 <= 0
 keep_n0_0_h1C1: +1 flow_n0_0_h0C1_h1C1 -1 flow_n0_0_h1C1_h0C1 -1 flow_n0_0_h1C1_h2C1 +1 flow_n0_0_h2C1_h1C1 = 0
 use_n0_0_h1C1: -1 own_n0_h1C1 +1 flow_n0_0_h0C1_h1C1 +1 flow_n0_0_h2C1_h1C1 <= 0
 keep_n0_0_h1C2: +1 flow_n0_0_h0C2_h1C2 -1 flow_n0_0_h1C2_h0C2 -1 flow_n0_0_h1C2_h2C2 -1 flow_n0_0_h1C2_v1C2 +1 flow_n0_0_h2C2_h1C2 = 0
 use_n0_0_h1C2: -1 own_n0_h1C2 +1 flow_n0_0_h0C2_h1C2 +1 flow_n0_0_h2C2_h1C2 <= 0
 use_n0_0_v1C2: -1 own_n0_v1C2 +1 flow_n0_0_h1C2_v1C2 <= 0
 keep_n0_0_h2C1: +1 flow_n0_0_h1C1_h2C1 -1 flow_n0_0_h2C1_h1C1 -1 flow_n0_0_h2C1_h3C1 -1 flow_n0_0_h2C1_v2C1 +1 flow_n0_0_v2C1_h2C1
    +1 flow_n0_0_h3C1_h2C1 = 0
 use_n0_0_h2C1: -1 own_n0_h2C1 +1 flow_n0_0_h1C1_h2C1 +1 flow_n0_0_v2C1_h2C1 +1 flow_n0_0_h3C1_h2C1 <= 0
 keep_n0_0_h2C2: +1 flow_n0_0_h1C2_h2C2 -1 flow_n0_0_h2C2_h1C2 -1 flow_n0_0_h2C2_h3C2 +1 flow_n0_0_h3C2_h2C2 = 0
 use_n0_0_h2C2: -1 own_n0_h2C2 +1 flow_n0_0_h1C2_h2C2 +1 flow_n0_0_h3C2_h2C2 <= 0
 keep_n0_0_v2C1: +1 flow_n0_0_h2C1_v2C1 -1 flow_n0_0_v2C1_h2C1 = 0
 use_n0_0_v2C1: -1 own_n0_v2C1 +1 flow_n0_0_h2C1_v2C1 <= 0
 keep_n0_0_h3C1: +1 flow_n0_0_h2C1_h3C1 -1 flow_n0_0_h3C1_h2C1 -1 flow_n0_0_h3C1_h4C1 +1 flow_n0_0_h4C1_h3C1 = 0
 use_n0_0_h3C1: -1 own_n0_h3C1 +1 flow_n0_0_h2C1_h3C1 +1 flow_n0_0_h4C1_h3C1 <= 0
 keep_n0_0_h3C2: +1 flow_n0_0_h2C2_h3C2 -1 flow_n0_0_h3C2_h2C2 -1 flow_n0_0_h3C2_h4C2 +1 flow_n0_0_h4C2_h3C2 = 0
 use_n0_0_h3C2: -1 own_n0_h3C2 +1 flow_n0_0_h2C2_h3C2 +1 flow_n0_0_h4C2_h3C2 <= 0
 keep_n0_0_h4C1: +1 flow_n0_0_h3C1_h4C1 -1 flow_n0_0_h4C1_h3C1 -1 flow_n0_0_h4C1_h5C1 +1 flow_n0_0_h5C1_h4C1 = 0
 use_n0_0_h4C1: -1 own_n0_h4C1 +1 flow_n0_0_h3C1_h4C1 +1 flow_n0_0_h5C1_h4C1 <= 0
 keep_n0_0_h4C2: +1 flow_n0_0_h3C2_h4C2 -1 flow_n0_0_h4C2_h3C2 -1 flow_n0_0_h4C2_h5C2 -1 flow_n0_0_h4C2_v4C2 +1 flow_n0_0_v4C2_h4C2
    +1 flow_n0_0_h5C2_h4C2 = 0
 use_n0_0_h4C2: -1 own_n0_h4C2 +1 flow_n0_0_h3C2_h4C2 +1 flow_n0_0_v4C2_h4C2 +1 flow_n0_0_h5C2_h4C2 <= 0
 keep_n0_0_v4C2: +1 flow_n0_0_h4C2_v4C2 -1 flow_n0_0_v4C2_h4C2 = 0
 use_n0_0_v4C2: -1 own_n0_v4C2 +1 flow_n0_0_h4C2_v4C2 <= 0
 keep_n0_0_h5C1: +1 flow_n0_0_h4C1_h5C1 -1 flow_n0_0_h5C1_h4C1 -1 flow_n0_0_h5C1_h6C1 +1 flow_n0_0_h6C1_h5C1 = 0
 use_n0_0_h5C1: -1 own_n0_h5C1 +1 flow_n0_0_h4C1_h5C1 +1 flow_n0_0_h6C1_h5C1 <= 0
 keep_n0_0_h5C2: +1 flow_n0_0_h4C2_h5C2 -1 flow_n0_0_h5C2_h4C2 -1 flow_n0_0_h5C2_h6C2 +1 flow_n0_0_h6C2_h5C2 = 0
 use_n0_0_h5C2: -1 own_n0_h5C2 +1 flow_n0_0_h4C2_h5C2 +1 flow_n0_0_h6C2_h5C2 <= 0
 keep_n0_0_h6C1: +1 flow_n0_0_h5C1_h6C1 -1 flow_n0_0_h6C1_h5C1 -1 flow_n0_0_h6C1_h7C1 +1 flow_n0_0_h7C1_h6C1 = 0
 use_n0_0_h6C1: -1 own_n0_h6C1 +1 flow_n0_0_h5C1_h6C1 +1 flow_n0_0_h7C1_h6C1 <= 0
 keep_n0_0_h6C2: +1 flow_n0_0_h5C2_h6C2 -1 flow_n0_0_h6C2_h5C2 -1 flow_n0_0_h6C2_h7C2 -1 flow_n0_0_h6C2_v6C2 +1 flow_n0_0_v6C2_h6C2
    +1 flow_n0_0_h7C2_h6C2 = 0
 use_n0_0_h6C2: -1 own_n0_h6C2 +1 flow_n0_0_h5C2_h6C2 +1 flow_n0_0_v6C2_h6C2 +1 flow_n0_0_h7C2_h6C2 <= 0
 keep_n0_0_v6C2: +1 flow_n0_0_h6C2_v6C2 -1 flow_n0_0_v6C2_h6C2 = 0
 use_n0_0_v6C2: -1 own_n0_v6C2 +1 flow_n0_0_h6C2_v6C2 <= 0
 keep_n0_0_h7C1: +1 flow_n0_0_h6C1_h7C1 -1 flow_n0_0_h7C1_h6C1 -1 flow_n0_0_h7C1_v7C1 +1 flow_n0_0_v7C1_h7C1 = 0
 use_n0_0_h7C1: -1 own_n0_h7C1 +1 flow_n0_0_h6C1_h7C1 +1 flow_n0_0_v7C1_h7C1 <= 0
 keep_n0_0_h7C2: +1 flow_n0_0_h6C2_h7C2 -1 flow_n0_0_h7C2_h6C2 = 0
 use_n0_0_h7C2: -1 own_n0_h7C2 +1 flow_n0_0_h6C2_h7C2 <= 0
 keep_n0_0_v7C1: +1 flow_n0_0_h7C1_v7C1 -1 flow_n0_0_v7C1_h7C1 = 0
 use_n0_0_v7C1: -1 own_n0_v7C1 +1 flow_n0_0_h7C1_v7C1 <= 0
 pin_n1_v1C1: +1 own_n1_v1C1 = 1
 pin_n1_v2C2: +1 own_n1_v2C2 = 1
 pin_n1_v3C2: +1 own_n1_v3C2 = 1
 keep_n1_0_h0C1: -1 flow_n1_0_h0C1_h1C1 +1 flow_n1_0_h1C1_h0C1 = 0
 use_n1_0_h0C1: -1 own_n1_h0C1 +1 flow_n1_0_h1C1_h0C1 <= 0
 keep_n1_0_h0C2: -1 flow_n1_0_h0C2_h1C2 -1 flow_n1_0_h0C2_v0C2 +1 flow_n1_0_v0C2_h0C2 +1 flow_n1_0_h1C2_h0C2 = 0
 use_n1_0_h0C2: -1 own_n1_h0C2 +1 flow_n1_0_v0C2_h0C2 +1 flow_n1_0_h1C2_h0C2 <= 0
 keep_n1_0_v0C2: +1 flow_n1_0_h0C2_v0C2 -1 flow_n1_0_v0C2_h0C2 = 0
 use_n1_0_v0C2: -1 own_n1_v0C2 +1 flow_n1_0_h0C2_v0C2 <= 0
 keep_n1_0_h1C1: +1 flow_n1_0_h0C1_h1C1 -1 flow_n1_0_h1C1_h0C1 -1 flow_n1_0_h1C1_h2C1 +1 flow_n1_0_v1C1_h1C1 +1 flow_n1_0_h2C1_h1C1 = 0
 use_n1_0_h1C1: -1 own_n1_h1C1 +1 flow_n1_0_h0C1_h1C1 +1 flow_n1_0_v1C1_h1C1 +1 flow_n1_0_h2C1_h1C1 <= 0
 keep_n1_0_h1C2: +1 flow_n1_0_h0C2_h1C2 -1 flow_n1_0_h1C2_h0C2 -1 flow_n1_0_h1C2_h2C2 +1 flow_n1_0_h2C2_h1C2 = 0
 use_n1_0_h1C2: -1 own_n1_h1C2 +1 flow_n1_0_h0C2_h1C2 +1 flow_n1_0_h2C2_h1C2 <= 0
 keep_n1_0_v1C1: -1 flow_n1_0_v1C1_h1C1 = -1
 keep_n1_0_h2C1: +1 flow_n1_0_h1C1_h2C1 -1 flow_n1_0_h2C1_h1C1 -1 flow_n1_0_h2C1_h3C1 -1 flow_n1_0_h2C1_v2C1 +1 flow_n1_0_v2C1_h2C1
    +1 flow_n1_0_h3C1_h2C1 = 0
 use_n1_0_h2C1: -1 own_n1_h2C1 +1 flow_n1_0_h1C1_h2C1 +1 flow_n1_0_v2C1_h2C1 +1 flow_n1_0_h3C1_h2C1 <= 0
 keep_n1_0_h2C2: +1 flow_n1_0_h1C2_h2C2 -1 flow_n1_0_h2C2_h1C2 -1 flow_n1_0_h2C2_h3C2 -1 flow_n1_0_h2C2_v2C2 +1 flow_n1_0_h3C2_h2C2 = 0
 use_n1_0_h2C2: -1 own_n1_h2C2 +1 flow_n1_0_h1C2_h2C2 +1 flow_n1_0_h3C2_h2C2 <= 0
 keep_n1_0_v2C1: +1 flow_n1_0_h2C1_v2C1 -1 flow_n1_0_v2C1_v2C2 -1 flow_n1_0_v2C1_h2C1 = 0
 use_n1_0_v2C1: -1 own_n1_v2C1 +1 flow_n1_0_h2C1_v2C1 <= 0
 use_n1_0_v2C2: -1 own_n1_v2C2 +1 flow_n1_0_h2C2_v2C2 +1 flow_n1_0_v2C1_v2C2 <= 0
 keep_n1_0_h3C1: +1 flow_n1_0_h2C1_h3C1 -1 flow_n1_0_h3C1_h2C1 -1 flow_n1_0_h3C1_h4C1 +1 flow_n1_0_h4C1_h3C1 = 0
 use_n1_0_h3C1: -1 own_n1_h3C1 +1 flow_n1_0_h2C1_h3C1 +1 flow_n1_0_h4C1_h3C1 <= 0
 keep_n1_0_h3C2: +1 flow_n1_0_h2C2_h3C2 -1 flow_n1_0_h3C2_h2C2 -1 flow_n1_0_h3C2_h4C2 -1 flow_n1_0_h3C2_v3C2 +1 flow_n1_0_v3C2_h3C2
    +1 flow_n1_0_h4C2_h3C2 = 0
 use_n1_0_h3C2: -1 own_n1_h3C2 +1 flow_n1_0_h2C2_h3C2 +1 flow_n1_0_v3C2_h3C2 +1 flow_n1_0_h4C2_h3C2 <= 0
 keep_n1_0_v3C2: +1 flow_n1_0_h3C2_v3C2 -1 flow_n1_0_v3C2_h3C2 = 0
 use_n1_0_v3C2: -1 own_n1_v3C2 +1 flow_n1_0_h3C2_v3C2 <= 0
 keep_n1_0_h4C1: +1 flow_n1_0_h3C1_h4C1 -1 flow_n1_0_h4C1_h3C1 -1 flow_n1_0_h4C1_h5C1 +1 flow_n1_0_h5C1_h4C1 = 0
 use_n1_0_h4C1: -1 own_n1_h4C1 +1 flow_n1_0_h3C1_h4C1 +1 flow_n1_0_h5C1_h4C1 <= 0
 keep_n1_0_h4C2: +1 flow_n1_0_h3C2_h4C2 -1 flow_n1_0_h4C2_h3C2 -1 flow_n1_0_h4C2_h5C2 -1 flow_n1_0_h4C2_v4C2 +1 flow_n1_0_v4C2_h4C2
    +1 flow_n1_0_h5C2_h4C2 = 0
 use_n1_0_h4C2: -1 own_n1_h4C2 +1 flow_n1_0_h3C2_h4C2 +1 flow_n1_0_v4C2_h4C2 +1 flow_n1_0_h5C2_h4C2 <= 0
 keep_n1_0_v4C2: +1 flow_n1_0_h4C2_v4C2 -1 flow_n1_0_v4C2_h4C2 = 0
 use_n1_0_v4C2: -1 own_n1_v4C2 +1 flow_n1_0_h4C2_v4C2 <= 0
 keep_n1_0_h5C1: +1 flow_n1_0_h4C1_h5C1 -1 flow_n1_0_h5C1_h4C1 -1 flow_n1_0_h5C1_h6C1 +1 flow_n1_0_h6C1_h5C1 = 0
 use_n1_0_h5C1: -1 own_n1_h5C1 +1 flow_n1_0_h4C1_h5C1 +1 flow_n1_0_h6C1_h5C1 <= 0
 keep_n1_0_h5C2: +1 flow_n1_0_h4C2_h5C2 -1 flow_n1_0_h5C2_h4C2 -1 flow_n1_0_h5C2_h6C2 +1 flow_n1_0_h6C2_h5C2 = 0
 use_n1_0_h5C2: -1 own_n1_h5C2 +1 flow_n1_0_h4C2_h5C2 +1 flow_n1_0_h6C2_h5C2 <= 0
 keep_n1_0_h6C1: +1 flow_n1_0_h5C1_h6C1 -1 flow_n1_0_h6C1_h5C1 -1 flow_n1_0_h6C1_h7C1 +1 flow_n1_0_h7C1_h6C1 = 0
 use_n1_0_h6C1: -1 own_n1_h6C1 +1 flow_n1_0_h5C1_h6C1 +1 flow_n1_0_h7C1_h6C1 <= 0
 keep_n1_0_h6C2: +1 flow_n1_0_h5C2_h6C2 -1 flow_n1_0_h6C2_h5C2 -1 flow_n1_0_h6C2_h7C2 -1 flow_n1_0_h6C2_v6C2 +1 flow_n1_0_v6C2_h6C2
    +1 flow_n1_0_h7C2_h6C2 = 0
 use_n1_0_h6C2: -1 own_n1_h6C2 +1 flow_n1_0_h5C2_h6C2 +1 flow_n1_0_v6C2_h6C2 +1 flow_n1_0_h7C2_h6C2 <= 0
 keep_n1_0_v6C2: +1 flow_n1_0_h6C2_v6C2 -1 flow_n1_0_v6C2_h6C2 = 0
 use_n1_0_v6C2: -1 own_n1_v6C2 +1 flow_n1_0_h6C2_v6C2 <= 0
 keep_n1_0_h7C1: +1 flow_n1_0_h6C1_h7C1 -1 flow_n1_0_h7C1_h6C1 -1 flow_n1_0_h7C1_v7C1 +1 flow_n1_0_v7C1_h7C1 = 0
 use_n1_0_h7C1: -1 own_n1_h7C1 +1 flow_n1_0_h6C1_h7C1 +1 flow_n1_0_v7C1_h7C1 <= 0
 keep_n1_0_h7C2: +1 flow_n1_0_h6C2_h7C2 -1 flow_n1_0_h7C2_h6C2 = 0
 use_n1_0_h7C2: -1 own_n1_h7C2 +1 flow_n1_0_h6C2_h7C2 <= 0
 keep_n1_0_v7C1: +1 flow_n1_0_h7C1_v7C1 -1 flow_n1_0_v7C1_h7C1 = 0
 use_n1_0_v7C1: -1 own_n1_v7C1 +1 flow_n1_0_h7C1_v7C1 <= 0
 keep_n1_1_h0C1: -1 flow_n1_1_h0C1_h1C1 +1 flow_n1_1_h1C1_h0C1 = 0
 use_n1_1_h0C1: -1 own_n1_h0C1 +1 flow_n1_1_h1C1_h0C1 <= 0
 keep_n1_1_h0C2: -1 flow_n1_1_h0C2_h1C2 -1 flow_n1_1_h0C2_v0C2 +1 flow_n1_1_v0C2_h0C2 +1 flow_n1_1_h1C2_h0C2 = 0
 use_n1_1_h0C2: -1 own_n1_h0C2 +1 flow_n1_1_v0C2_h0C2 +1 flow_n1_1_h1C2_h0C2 <= 0
 keep_n1_1_v0C2: +1 flow_n1_1_h0C2_v0C2 -1 flow_n1_1_v0C2_h0C2 = 0
 use_n1_1_v0C2: -1 own_n1_v0C2 +1 flow_n1_1_h0C2_v0C2 <= 0
 keep_n1_1_h1C1: +1 flow_n1_1_h0C1_h1C1 -1 flow_n1_1_h1C1_h0C1 -1 flow_n1_1_h1C1_h2C1 -1 flow_n1_1_h1C1_v1C1 +1 flow_n1_1_v1C1_h1C1
    +1 flow_n1_1_h2C1_h1C1 = 0
 use_n1_1_h1C1: -1 own_n1_h1C1 +1 flow_n1_1_h0C1_h1C1 +1 flow_n1_1_v1C1_h1C1 +1 flow_n1_1_h2C1_h1C1 <= 0
 keep_n1_1_h1C2: +1 flow_n1_1_h0C2_h1C2 -1 flow_n1_1_h1C2_h0C2 -1 flow_n1_1_h1C2_h2C2 +1 flow_n1_1_h2C2_h1C2 = 0
 use_n1_1_h1C2: -1 own_n1_h1C2 +1 flow_n1_1_h0C2_h1C2 +1 flow_n1_1_h2C2_h1C2 <= 0
 keep_n1_1_v1C1: +1 flow_n1_1_h1C1_v1C1 -1 flow_n1_1_v1C1_h1C1 = 0
 use_n1_1_v1C1: -1 own_n1_v1C1 +1 flow_n1_1_h1C1_v1C1 <= 0
 keep_n1_1_h2C1: +1 flow_n1_1_h1C1_h2C1 -1 flow_n1_1_h2C1_h1C1 -1 flow_n1_1_h2C1_h3C1 -1 flow_n1_1_h2C1_v2C1 +1 flow_n1_1_v2C1_h2C1
    +1 flow_n1_1_h3C1_h2C1 = 0
 use_n1_1_h2C1: -1 own_n1_h2C1 +1 flow_n1_1_h1C1_h2C1 +1 flow_n1_1_v2C1_h2C1 +1 flow_n1_1_h3C1_h2C1 <= 0
 keep_n1_1_h2C2: +1 flow_n1_1_h1C2_h2C2 -1 flow_n1_1_h2C2_h1C2 -1 flow_n1_1_h2C2_h3C2 +1 flow_n1_1_v2C2_h2C2 +1 flow_n1_1_h3C2_h2C2 = 0
 use_n1_1_h2C2: -1 own_n1_h2C2 +1 flow_n1_1_h1C2_h2C2 +1 flow_n1_1_v2C2_h2C2 +1 flow_n1_1_h3C2_h2C2 <= 0
 keep_n1_1_v2C1: +1 flow_n1_1_h2C1_v2C1 -1 flow_n1_1_v2C1_h2C1 +1 flow_n1_1_v2C2_v2C1 = 0
 use_n1_1_v2C1: -1 own_n1_v2C1 +1 flow_n1_1_h2C1_v2C1 +1 flow_n1_1_v2C2_v2C1 <= 0
 keep_n1_1_v2C2: -1 flow_n1_1_v2C2_v2C1 -1 flow_n1_1_v2C2_h2C2 = -1
 keep_n1_1_h3C1: +1 flow_n1_1_h2C1_h3C1 -1 flow_n1_1_h3C1_h2C1 -1 flow_n1_1_h3C1_h4C1 +1 flow_n1_1_h4C1_h3C1 = 0
 use_n1_1_h3C1: -1 own_n1_h3C1 +1 flow_n1_1_h2C1_h3C1 +1 flow_n1_1_h4C1_h3C1 <= 0
 keep_n1_1_h3C2: +1 flow_n1_1_h2C2_h3C2 -1 flow_n1_1_h3C2_h2C2 -1 flow_n1_1_h3C2_h4C2 -1 flow_n1_1_h3C2_v3C2 +1 flow_n1_1_h4C2_h3C2 = 0
 use_n1_1_h3C2: -1 own_n1_h3C2 +1 flow_n1_1_h2C2_h3C2 +1 flow_n1_1_h4C2_h3C2 <= 0
 use_n1_1_v3C2: -1 own_n1_v3C2 +1 flow_n1_1_h3C2_v3C2 <= 0
 keep_n1_1_h4C1: +1 flow_n1_1_h3C1_h4C1 -1 flow_n1_1_h4C1_h3C1 -1 flow_n1_1_h4C1_h5C1 +1 flow_n1_1_h5C1_h4C1 = 0
 use_n1_1_h4C1: -1 own_n1_h4C1 +1 flow_n1_1_h3C1_h4C1 +1 flow_n1_1_h5C1_h4C1 <= 0
 keep_n1_1_h4C2: +1 flow_n1_1_h3C2_h4C2 -1 flow_n1_1_h4C2_h3C2 -1 flow_n1_1_h4C2_h5C2 -1 flow_n1_1_h4C2_v4C2 +1 flow_n1_1_v4C2_h4C2
    +1 flow_n1_1_h5C2_h4C2 = 0
 use_n1_1_h4C2: -1 own_n1_h4C2 +1 flow_n1_1_h3C2_h4C2 +1 flow_n1_1_v4C2_h4C2 +1 flow_n1_1_h5C2_h4C2 <= 0
 keep_n1_1_v4C2: +1 flow_n1_1_h4C2_v4C2 -1 flow_n1_1_v4C2_h4C2 = 0
 use_n1_1_v4C2: -1 own_n1_v4C2 +1 flow_n1_1_h4C2_v4C2 <= 0
 keep_n1_1_h5C1: +1 flow_n1_1_h4C1_h5C1 -1 flow_n1_1_h5C1_h4C1 -1 flow_n1_1_h5C1_h6C1 +1 flow_n1_1_h6C1_h5C1 = 0
 use_n1_1_h5C1: -1 own_n1_h5C1 +1 flow_n1_1_h4C1_h5C1 +1 flow_n1_1_h6C1_h5C1 <= 0
 keep_n1_1_h5C2: +1 flow_n1_1_h4C2_h5C2 -1 flow_n1_1_h5C2_h4C2 -1 flow_n1_1_h5C2_h6C2 +1 flow_n1_1_h6C2_h5C2 = 0
 use_n1_1_h5C2: -1 own_n1_h5C2 +1 flow_n1_1_h4C2_h5C2 +1 flow_n1_1_h6C2_h5C2 <= 0
 keep_n1_1_h6C1: +1 flow_n1_1_h5C1_h6C1 -1 flow_n1_1_h6C1_h5C1 -1 flow_n1_1_h6C1_h7C1 +1 flow_n1_1_h7C1_h6C1 = 0
 use_n1_1_h6C1: -1 own_n1_h6C1 +1 flow_n1_1_h5C1_h6C1 +1 flow_n1_1_h7C1_h6C1 <= 0
 keep_n1_1_h6C2: +1 flow_n1_1_h5C2_h6C2 -1 flow_n1_1_h6C2_h5C2 -1 flow_n1_1_h6C2_h7C2 -1 flow_n1_1_h6C2_v6C2 +1 flow_n1_1_v6C2_h6C2
    +1 flow_n1_1_h7C2_h6C2 = 0
 use_n1_1_h6C2: -1 own_n1_h6C2 +1 flow_n1_1_h5C2_h6C2 +1 flow_n1_1_v6C2_h6C2 +1 flow_n1_1_h7C2_h6C2 <= 0
 keep_n1_1_v6C2: +1 flow_n1_1_h6C2_v6C2 -1 flow_n1_1_v6C2_h6C2 = 0
 use_n1_1_v6C2: -1 own_n1_v6C2 +1 flow_n1_1_h6C2_v6C2 <= 0
 keep_n1_1_h7C1: +1 flow_n1_1_h6C1_h7C1 -1 flow_n1_1_h7C1_h6C1 -1 flow_n1_1_h7C1_v7C1 +1 flow_n1_1_v7C1_h7C1 = 0
 use_n1_1_h7C1: -1 own_n1_h7C1 +1 flow_n1_1_h6C1_h7C1 +1 flow_n1_1_v7C1_h7C1 <= 0
 keep_n1_1_h7C2: +1 flow_n1_1_h6C2_h7C2 -1 flow_n1_1_h7C2_h6C2 = 0
 use_n1_1_h7C2: -1 own_n1_h7C2 +1 flow_n1_1_h6C2_h7C2 <= 0
 keep_n1_1_v7C1: +1 flow_n1_1_h7C1_v7C1 -1 flow_n1_1_v7C1_h7C1 = 0
 use_n1_1_v7C1: -1 own_n1_v7C1 +1 flow_n1_1_h7C1_v7C1 <= 0
 pin_n2_v3C1: +1 own_n2_v3C1 = 1
 pin_n2_v4C1: +1 own_n2_v4C1 = 1
 pin_n2_v5C2: +1 own_n2_v5C2 = 1
 keep_n2_0_h0C1: -1 flow_n2_0_h0C1_h1C1 +1 flow_n2_0_h1C1_h0C1 = 0
 use_n2_0_h0C1: -1 own_n2_h0C1 +1 flow_n2_0_h1C1_h0C1 <= 0
 keep_n2_0_h0C2: -1 flow_n2_0_h0C2_h1C2 -1 flow_n2_0_h0C2_v0C2 +1 flow_n2_0_v0C2_h0C2 +1 flow_n2_0_h1C2_h0C2 = 0
 use_n2_0_h0C2: -1 own_n2_h0C2 +1 flow_n2_0_v0C2_h0C2 +1 flow_n2_0_h1C2_h0C2 <= 0
 keep_n2_0_v0C2: +1 flow_n2_0_h0C2_v0C2 -1 flow_n2_0_v0C2_h0C2 = 0
 use_n2_0_v0C2: -1 own_n2_v0C2 +1 flow_n2_0_h0C2_v0C2 <= 0
 keep_n2_0_h1C1: +1 flow_n2_0_h0C1_h1C1 -1 flow_n2_0_h1C1_h0C1 -1 flow_n2_0_h1C1_h2C1 +1 flow_n2_0_h2C1_h1C1 = 0
 use_n2_0_h1C1: -1 own_n2_h1C1 +1 flow_n2_0_h0C1_h1C1 +1 flow_n2_0_h2C1_h1C1 <= 0
 keep_n2_0_h1C2: +1 flow_n2_0_h0C2_h1C2 -1 flow_n2_0_h1C2_h0C2 -1 flow_n2_0_h1C2_h2C2 +1 flow_n2_0_h2C2_h1C2 = 0
 use_n2_0_h1C2: -1 own_n2_h1C2 +1 flow_n2_0_h0C2_h1C2 +1 flow_n2_0_h2C2_h1C2 <= 0
 keep_n2_0_h2C1: +1 flow_n2_0_h1C1_h2C1 -1 flow_n2_0_h2C1_h1C1 -1 flow_n2_0_h2C1_h3C1 -1 flow_n2_0_h2C1_v2C1 +1 flow_n2_0_v2C1_h2C1
    +1 flow_n2_0_h3C1_h2C1 = 0
 use_n2_0_h2C1: -1 own_n2_h2C1 +1 flow_n2_0_h1C1_h2C1 +1 flow_n2_0_v2C1_h2C1 +1 flow_n2_0_h3C1_h2C1 <= 0
 keep_n2_0_h2C2: +1 flow_n2_0_h1C2_h2C2 -1 flow_n2_0_h2C2_h1C2 -1 flow_n2_0_h2C2_h3C2 +1 flow_n2_0_h3C2_h2C2 = 0
 use_n2_0_h2C2: -1 own_n2_h2C2 +1 flow_n2_0_h1C2_h2C2 +1 flow_n2_0_h3C2_h2C2 <= 0
 keep_n2_0_v2C1: +1 flow_n2_0_h2C1_v2C1 -1 flow_n2_0_v2C1_h2C1 = 0
 use_n2_0_v2C1: -1 own_n2_v2C1 +1 flow_n2_0_h2C1_v2C1 <= 0
 keep_n2_0_h3C1: +1 flow_n2_0_h2C1_h3C1 -1 flow_n2_0_h3C1_h2C1 -1 flow_n2_0_h3C1_h4C1 +1 flow_n2_0_v3C1_h3C1 +1 flow_n2_0_h4C1_h3C1 = 0
 use_n2_0_h3C1: -1 own_n2_h3C1 +1 flow_n2_0_h2C1_h3C1 +1 flow_n2_0_v3C1_h3C1 +1 flow_n2_0_h4C1_h3C1 <= 0
 keep_n2_0_h3C2: +1 flow_n2_0_h2C2_h3C2 -1 flow_n2_0_h3C2_h2C2 -1 flow_n2_0_h3C2_h4C2 +1 flow_n2_0_h4C2_h3C2 = 0
 use_n2_0_h3C2: -1 own_n2_h3C2 +1 flow_n2_0_h2C2_h3C2 +1 flow_n2_0_h4C2_h3C2 <= 0
 keep_n2_0_v3C1: -1 flow_n2_0_v3C1_h3C1 = -1
 keep_n2_0_h4C1: +1 flow_n2_0_h3C1_h4C1 -1 flow_n2_0_h4C1_h3C1 -1 flow_n2_0_h4C1_h5C1 -1 flow_n2_0_h4C1_v4C1 +1 flow_n2_0_h5C1_h4C1 = 0
 use_n2_0_h4C1: -1 own_n2_h4C1 +1 flow_n2_0_h3C1_h4C1 +1 flow_n2_0_h5C1_h4C1 <= 0
 keep_n2_0_h4C2: +1 flow_n2_0_h3C2_h4C2 -1 flow_n2_0_h4C2_h3C2 -1 flow_n2_0_h4C2_h5C2 -1 flow_n2_0_h4C2_v4C2 +1 flow_n2_0_v4C2_h4C2
    +1 flow_n2_0_h5C2_h4C2 = 0
 use_n2_0_h4C2: -1 own_n2_h4C2 +1 flow_n2_0_h3C2_h4C2 +1 flow_n2_0_v4C2_h4C2 +1 flow_n2_0_h5C2_h4C2 <= 0
 use_n2_0_v4C1: -1 own_n2_v4C1 +1 flow_n2_0_h4C1_v4C1 +1 flow_n2_0_v4C2_v4C1 <= 0
 keep_n2_0_v4C2: +1 flow_n2_0_h4C2_v4C2 -1 flow_n2_0_v4C2_v4C1 -1 flow_n2_0_v4C2_h4C2 = 0
 use_n2_0_v4C2: -1 own_n2_v4C2 +1 flow_n2_0_h4C2_v4C2 <= 0
 keep_n2_0_h5C1: +1 flow_n2_0_h4C1_h5C1 -1 flow_n2_0_h5C1_h4C1 -1 flow_n2_0_h5C1_h6C1 +1 flow_n2_0_h6C1_h5C1 = 0
 use_n2_0_h5C1: -1 own_n2_h5C1 +1 flow_n2_0_h4C1_h5C1 +1 flow_n2_0_h6C1_h5C1 <= 0
 keep_n2_0_h5C2: +1 flow_n2_0_h4C2_h5C2 -1 flow_n2_0_h5C2_h4C2 -1 flow_n2_0_h5C2_h6C2 -1 flow_n2_0_h5C2_v5C2 +1 flow_n2_0_v5C2_h5C2
    +1 flow_n2_0_h6C2_h5C2 = 0
 use_n2_0_h5C2: -1 own_n2_h5C2 +1 flow_n2_0_h4C2_h5C2 +1 flow_n2_0_v5C2_h5C2 +1 flow_n2_0_h6C2_h5C2 <= 0
 keep_n2_0_v5C2: +1 flow_n2_0_h5C2_v5C2 -1 flow_n2_0_v5C2_h5C2 = 0
 use_n2_0_v5C2: -1 own_n2_v5C2 +1 flow_n2_0_h5C2_v5C2 <= 0
 keep_n2_0_h6C1: +1 flow_n2_0_h5C1_h6C1 -1 flow_n2_0_h6C1_h5C1 -1 flow_n2_0_h6C1_h7C1 +1 flow_n2_0_h7C1_h6C1 = 0
 use_n2_0_h6C1: -1 own_n2_h6C1 +1 flow_n2_0_h5C1_h6C1 +1 flow_n2_0_h7C1_h6C1 <= 0
 keep_n2_0_h6C2: +1 flow_n2_0_h5C2_h6C2 -1 flow_n2_0_h6C2_h5C2 -1 flow_n2_0_h6C2_h7C2 -1 flow_n2_0_h6C2_v6C2 +1 flow_n2_0_v6C2_h6C2
    +1 flow_n2_0_h7C2_h6C2 = 0
 use_n2_0_h6C2: -1 own_n2_h6C2 +1 flow_n2_0_h5C2_h6C2 +1 flow_n2_0_v6C2_h6C2 +1 flow_n2_0_h7C2_h6C2 <= 0
 keep_n2_0_v6C2: +1 flow_n2_0_h6C2_v6C2 -1 flow_n2_0_v6C2_h6C2 = 0
 use_n2_0_v6C2: -1 own_n2_v6C2 +1 flow_n2_0_h6C2_v6C2 <= 0
 keep_n2_0_h7C1: +1 flow_n2_0_h6C1_h7C1 -1 flow_n2_0_h7C1_h6C1 -1 flow_n2_0_h7C1_v7C1 +1 flow_n2_0_v7C1_h7C1 = 0
 use_n2_0_h7C1: -1 own_n2_h7C1 +1 flow_n2_0_h6C1_h7C1 +1 flow_n2_0_v7C1_h7C1 <= 0
 keep_n2_0_h7C2: +1 flow_n2_0_h6C2_h7C2 -1 flow_n2_0_h7C2_h6C2 = 0
 use_n2_0_h7C2: -1 own_n2_h7C2 +1 flow_n2_0_h6C2_h7C2 <= 0
 keep_n2_0_v7C1: +1 flow_n2_0_h7C1_v7C1 -1 flow_n2_0_v7C1_h7C1 = 0
 use_n2_0_v7C1: -1 own_n2_v7C1 +1 flow_n2_0_h7C1_v7C1 <= 0
 keep_n2_1_h0C1: -1 flow_n2_1_h0C1_h1C1 +1 flow_n2_1_h1C1_h0C1 = 0
 use_n2_1_h0C1: -1 own_n2_h0C1 +1 flow_n2_1_h1C1_h0C1 <= 0
 keep_n2_1_h0C2: -1 flow_n2_1_h0C2_h1C2 -1 flow_n2_1_h0C2_v0C2 +1 flow_n2_1_v0C2_h0C2 +1 flow_n2_1_h1C2_h0C2 = 0
 use_n2_1_h0C2: -1 own_n2_h0C2 +1 flow_n2_1_v0C2_h0C2 +1 flow_n2_1_h1C2_h0C2 <= 0
 keep_n2_1_v0C2: +1 flow_n2_1_h0C2_v0C2 -1 flow_n2_1_v0C2_h0C2 = 0
 use_n2_1_v0C2: -1 own_n2_v0C2 +1 flow_n2_1_h0C2_v0C2 <= 0
 keep_n2_1_h1C1: +1 flow_n2_1_h0C1_h1C1 -1 flow_n2_1_h1C1_h0C1 -1 flow_n2_1_h1C1_h2C1 +1 flow_n2_1_h2C1_h1C1 = 0
 use_n2_1_h1C1: -1 own_n2_h1C1 +1 flow_n2_1_h0C1_h1C1 +1 flow_n2_1_h2C1_h1C1 <= 0
 keep_n2_1_h1C2: +1 flow_n2_1_h0C2_h1C2 -1 flow_n2_1_h1C2_h0C2 -1 flow_n2_1_h1C2_h2C2 +1 flow_n2_1_h2C2_h1C2 = 0
 use_n2_1_h1C2: -1 own_n2_h1C2 +1 flow_n2_1_h0C2_h1C2 +1 flow_n2_1_h2C2_h1C2 <= 0
 keep_n2_1_h2C1: +1 flow_n2_1_h1C1_h2C1 -1 flow_n2_1_h2C1_h1C1 -1 flow_n2_1_h2C1_h3C1 -1 flow_n2_1_h2C1_v2C1 +1 flow_n2_1_v2C1_h2C1
    +1 flow_n2_1_h3C1_h2C1 = 0
 use_n2_1_h2C1: -1 own_n2_h2C1 +1 flow_n2_1_h1C1_h2C1 +1 flow_n2_1_v2C1_h2C1 +1 flow_n2_1_h3C1_h2C1 <= 0
 keep_n2_1_h2C2: +1 flow_n2_1_h1C2_h2C2 -1 flow_n2_1_h2C2_h1C2 -1 flow_n2_1_h2C2_h3C2 +1 flow_n2_1_h3C2_h2C2 = 0
 use_n2_1_h2C2: -1 own_n2_h2C2 +1 flow_n2_1_h1C2_h2C2 +1 flow_n2_1_h3C2_h2C2 <= 0
 keep_n2_1_v2C1: +1 flow_n2_1_h2C1_v2C1 -1 flow_n2_1_v2C1_h2C1 = 0
 use_n2_1_v2C1: -1 own_n2_v2C1 +1 flow_n2_1_h2C1_v2C1 <= 0
 keep_n2_1_h3C1: +1 flow_n2_1_h2C1_h3C1 -1 flow_n2_1_h3C1_h2C1 -1 flow_n2_1_h3C1_h4C1 -1 flow_n2_1_h3C1_v3C1 +1 flow_n2_1_v3C1_h3C1
    +1 flow_n2_1_h4C1_h3C1 = 0
 use_n2_1_h3C1: -1 own_n2_h3C1 +1 flow_n2_1_h2C1_h3C1 +1 flow_n2_1_v3C1_h3C1 +1 flow_n2_1_h4C1_h3C1 <= 0
 keep_n2_1_h3C2: +1 flow_n2_1_h2C2_h3C2 -1 flow_n2_1_h3C2_h2C2 -1 flow_n2_1_h3C2_h4C2 +1 flow_n2_1_h4C2_h3C2 = 0
 use_n2_1_h3C2: -1 own_n2_h3C2 +1 flow_n2_1_h2C2_h3C2 +1 flow_n2_1_h4C2_h3C2 <= 0
 keep_n2_1_v3C1: +1 flow_n2_1_h3C1_v3C1 -1 flow_n2_1_v3C1_h3C1 = 0
 use_n2_1_v3C1: -1 own_n2_v3C1 +1 flow_n2_1_h3C1_v3C1 <= 0
 keep_n2_1_h4C1: +1 flow_n2_1_h3C1_h4C1 -1 flow_n2_1_h4C1_h3C1 -1 flow_n2_1_h4C1_h5C1 +1 flow_n2_1_v4C1_h4C1 +1 flow_n2_1_h5C1_h4C1 = 0
 use_n2_1_h4C1: -1 own_n2_h4C1 +1 flow_n2_1_h3C1_h4C1 +1 flow_n2_1_v4C1_h4C1 +1 flow_n2_1_h5C1_h4C1 <= 0
 keep_n2_1_h4C2: +1 flow_n2_1_h3C2_h4C2 -1 flow_n2_1_h4C2_h3C2 -1 flow_n2_1_h4C2_h5C2 -1 flow_n2_1_h4C2_v4C2 +1 flow_n2_1_v4C2_h4C2
    +1 flow_n2_1_h5C2_h4C2 = 0
 use_n2_1_h4C2: -1 own_n2_h4C2 +1 flow_n2_1_h3C2_h4C2 +1 flow_n2_1_v4C2_h4C2 +1 flow_n2_1_h5C2_h4C2 <= 0
 keep_n2_1_v4C1: -1 flow_n2_1_v4C1_v4C2 -1 flow_n2_1_v4C1_h4C1 = -1
 keep_n2_1_v4C2: +1 flow_n2_1_h4C2_v4C2 +1 flow_n2_1_v4C1_v4C2 -1 flow_n2_1_v4C2_h4C2 = 0
 use_n2_1_v4C2: -1 own_n2_v4C2 +1 flow_n2_1_h4C2_v4C2 +1 flow_n2_1_v4C1_v4C2 <= 0
 keep_n2_1_h5C1: +1 flow_n2_1_h4C1_h5C1 -1 flow_n2_1_h5C1_h4C1 -1 flow_n2_1_h5C1_h6C1 +1 flow_n2_1_h6C1_h5C1 = 0
 use_n2_1_h5C1: -1 own_n2_h5C1 +1 flow_n2_1_h4C1_h5C1 +1 flow_n2_1_h6C1_h5C1 <= 0
 keep_n2_1_h5C2: +1 flow_n2_1_h4C2_h5C2 -1 flow_n2_1_h5C2_h4C2 -1 flow_n2_1_h5C2_h6C2 -1 flow_n2_1_h5C2_v5C2 +1 flow_n2_1_h6C2_h5C2 = 0
 use_n2_1_h5C2: -1 own_n2_h5C2 +1 flow_n2_1_h4C2_h5C2 +1 flow_n2_1_h6C2_h5C2 <= 0
 use_n2_1_v5C2: -1 own_n2_v5C2 +1 flow_n2_1_h5C2_v5C2 <= 0
 keep_n2_1_h6C1: +1 flow_n2_1_h5C1_h6C1 -1 flow_n2_1_h6C1_h5C1 -1 flow_n2_1_h6C1_h7C1 +1 flow_n2_1_h7C1_h6C1 = 0
 use_n2_1_h6C1: -1 own_n2_h6C1 +1 flow_n2_1_h5C1_h6C1 +1 flow_n2_1_h7C1_h6C1 <= 0
 keep_n2_1_h6C2: +1 flow_n2_1_h5C2_h6C2 -1 flow_n2_1_h6C2_h5C2 -1 flow_n2_1_h6C2_h7C2 -1 flow_n2_1_h6C2_v6C2 +1 flow_n2_1_v6C2_h6C2
    +1 flow_n2_1_h7C2_h6C2 = 0
 use_n2_1_h6C2: -1 own_n2_h6C2 +1 flow_n2_1_h5C2_h6C2 +1 flow_n2_1_v6C2_h6C2 +1 flow_n2_1_h7C2_h6C2 <= 0
 keep_n2_1_v6C2: +1 flow_n2_1_h6C2_v6C2 -1 flow_n2_1_v6C2_h6C2 = 0
 use_n2_1_v6C2: -1 own_n2_v6C2 +1 flow_n2_1_h6C2_v6C2 <= 0
 keep_n2_1_h7C1: +1 flow_n2_1_h6C1_h7C1 -1 flow_n2_1_h7C1_h6C1 -1 flow_n2_1_h7C1_v7C1 +1 flow_n2_1_v7C1_h7C1 = 0
 use_n2_1_h7C1: -1 own_n2_h7C1 +1 flow_n2_1_h6C1_h7C1 +1 flow_n2_1_v7C1_h7C1 <= 0
 keep_n2_1_h7C2: +1 flow_n2_1_h6C2_h7C2 -1 flow_n2_1_h7C2_h6C2 = 0
 use_n2_1_h7C2: -1 own_n2_h7C2 +1 flow_n2_1_h6C2_h7C2 <= 0
 keep_n2_1_v7C1: +1 flow_n2_1_h7C1_v7C1 -1 flow_n2_1_v7C1_h7C1 = 0
 use_n2_1_v7C1: -1 own_n2_v7C1 +1 flow_n2_1_h7C1_v7C1 <= 0
 pin_n3_v5C1: +1 own_n3_v5C1 = 1
 pin_n3_v6C1: +1 own_n3_v6C1 = 1
 pin_n3_v7C2: +1 own_n3_v7C2 = 1
 keep_n3_0_h0C1: -1 flow_n3_0_h0C1_h1C1 +1 flow_n3_0_h1C1_h0C1 = 0
 use_n3_0_h0C1: -1 own_n3_h0C1 +1 flow_n3_0_h1C1_h0C1 <= 0
 keep_n3_0_h0C2: -1 flow_n3_0_h0C2_h1C2 -1 flow_n3_0_h0C2_v0C2 +1 flow_n3_0_v0C2_h0C2 +1 flow_n3_0_h1C2_h0C2 = 0
 use_n3_0_h0C2: -1 own_n3_h0C2 +1 flow_n3_0_v0C2_h0C2 +1 flow_n3_0_h1C2_h0C2 <= 0
 keep_n3_0_v0C2: +1 flow_n3_0_h0C2_v0C2 -1 flow_n3_0_v0C2_h0C2 = 0
 use_n3_0_v0C2: -1 own_n3_v0C2 +1 flow_n3_0_h0C2_v0C2 <= 0
 keep_n3_0_h1C1: +1 flow_n3_0_h0C1_h1C1 -1 flow_n3_0_h1C1_h0C1 -1 flow_n3_0_h1C1_h2C1 +1 flow_n3_0_h2C1_h1C1 = 0
 use_n3_0_h1C1: -1 own_n3_h1C1 +1 flow_n3_0_h0C1_h1C1 +1 flow_n3_0_h2C1_h1C1 <= 0
 keep_n3_0_h1C2: +1 flow_n3_0_h0C2_h1C2 -1 flow_n3_0_h1C2_h0C2 -1 flow_n3_0_h1C2_h2C2 +1 flow_n3_0_h2C2_h1C2 = 0
 use_n3_0_h1C2: -1 own_n3_h1C2 +1 flow_n3_0_h0C2_h1C2 +1 flow_n3_0_h2C2_h1C2 <= 0
 keep_n3_0_h2C1: +1 flow_n3_0_h1C1_h2C1 -1 flow_n3_0_h2C1_h1C1 -1 flow_n3_0_h2C1_h3C1 -1 flow_n3_0_h2C1_v2C1 +1 flow_n3_0_v2C1_h2C1
    +1 flow_n3_0_h3C1_h2C1 = 0
 use_n3_0_h2C1: -1 own_n3_h2C1 +1 flow_n3_0_h1C1_h2C1 +1 flow_n3_0_v2C1_h2C1 +1 flow_n3_0_h3C1_h2C1 <= 0
 keep_n3_0_h2C2: +1 flow_n3_0_h1C2_h2C2 -1 flow_n3_0_h2C2_h1C2 -1 flow_n3_0_h2C2_h3C2 +1 flow_n3_0_h3C2_h2C2 = 0
 use_n3_0_h2C2: -1 own_n3_h2C2 +1 flow_n3_0_h1C2_h2C2 +1 flow_n3_0_h3C2_h2C2 <= 0
 keep_n3_0_v2C1: +1 flow_n3_0_h2C1_v2C1 -1 flow_n3_0_v2C1_h2C1 = 0
 use_n3_0_v2C1: -1 own_n3_v2C1 +1 flow_n3_0_h2C1_v2C1 <= 0
 keep_n3_0_h3C1: +1 flow_n3_0_h2C1_h3C1 -1 flow_n3_0_h3C1_h2C1 -1 flow_n3_0_h3C1_h4C1 +1 flow_n3_0_h4C1_h3C1 = 0
 use_n3_0_h3C1: -1 own_n3_h3C1 +1 flow_n3_0_h2C1_h3C1 +1 flow_n3_0_h4C1_h3C1 <= 0
 keep_n3_0_h3C2: +1 flow_n3_0_h2C2_h3C2 -1 flow_n3_0_h3C2_h2C2 -1 flow_n3_0_h3C2_h4C2 +1 flow_n3_0_h4C2_h3C2 = 0
 use_n3_0_h3C2: -1 own_n3_h3C2 +1 flow_n3_0_h2C2_h3C2 +1 flow_n3_0_h4C2_h3C2 <= 0
 keep_n3_0_h4C1: +1 flow_n3_0_h3C1_h4C1 -1 flow_n3_0_h4C1_h3C1 -1 flow_n3_0_h4C1_h5C1 +1 flow_n3_0_h5C1_h4C1 = 0
 use_n3_0_h4C1: -1 own_n3_h4C1 +1 flow_n3_0_h3C1_h4C1 +1 flow_n3_0_h5C1_h4C1 <= 0
 keep_n3_0_h4C2: +1 flow_n3_0_h3C2_h4C2 -1 flow_n3_0_h4C2_h3C2 -1 flow_n3_0_h4C2_h5C2 -1 flow_n3_0_h4C2_v4C2 +1 flow_n3_0_v4C2_h4C2
    +1 flow_n3_0_h5C2_h4C2 = 0
 use_n3_0_h4C2: -1 own_n3_h4C2 +1 flow_n3_0_h3C2_h4C2 +1 flow_n3_0_v4C2_h4C2 +1 flow_n3_0_h5C2_h4C2 <= 0
 keep_n3_0_v4C2: +1 flow_n3_0_h4C2_v4C2 -1 flow_n3_0_v4C2_h4C2 = 0
 use_n3_0_v4C2: -1 own_n3_v4C2 +1 flow_n3_0_h4C2_v4C2 <= 0
 keep_n3_0_h5C1: +1 flow_n3_0_h4C1_h5C1 -1 flow_n3_0_h5C1_h4C1 -1 flow_n3_0_h5C1_h6C1 +1 flow_n3_0_v5C1_h5C1 +1 flow_n3_0_h6C1_h5C1 = 0
 use_n3_0_h5C1: -1 own_n3_h5C1 +1 flow_n3_0_h4C1_h5C1 +1 flow_n3_0_v5C1_h5C1 +1 flow_n3_0_h6C1_h5C1 <= 0
 keep_n3_0_h5C2: +1 flow_n3_0_h4C2_h5C2 -1 flow_n3_0_h5C2_h4C2 -1 flow_n3_0_h5C2_h6C2 +1 flow_n3_0_h6C2_h5C2 = 0
 use_n3_0_h5C2: -1 own_n3_h5C2 +1 flow_n3_0_h4C2_h5C2 +1 flow_n3_0_h6C2_h5C2 <= 0
 keep_n3_0_v5C1: -1 flow_n3_0_v5C1_h5C1 = -1
 keep_n3_0_h6C1: +1 flow_n3_0_h5C1_h6C1 -1 flow_n3_0_h6C1_h5C1 -1 flow_n3_0_h6C1_h7C1 -1 flow_n3_0_h6C1_v6C1 +1 flow_n3_0_h7C1_h6C1 = 0
 use_n3_0_h6C1: -1 own_n3_h6C1 +1 flow_n3_0_h5C1_h6C1 +1 flow_n3_0_h7C1_h6C1 <= 0
 keep_n3_0_h6C2: +1 flow_n3_0_h5C2_h6C2 -1 flow_n3_0_h6C2_h5C2 -1 flow_n3_0_h6C2_h7C2 -1 flow_n3_0_h6C2_v6C2 +1 flow_n3_0_v6C2_h6C2
    +1 flow_n3_0_h7C2_h6C2 = 0
 use_n3_0_h6C2: -1 own_n3_h6C2 +1 flow_n3_0_h5C2_h6C2 +1 flow_n3_0_v6C2_h6C2 +1 flow_n3_0_h7C2_h6C2 <= 0
 use_n3_0_v6C1: -1 own_n3_v6C1 +1 flow_n3_0_h6C1_v6C1 +1 flow_n3_0_v6C2_v6C1 <= 0
 keep_n3_0_v6C2: +1 flow_n3_0_h6C2_v6C2 -1 flow_n3_0_v6C2_v6C1 -1 flow_n3_0_v6C2_h6C2 = 0
 use_n3_0_v6C2: -1 own_n3_v6C2 +1 flow_n3_0_h6C2_v6C2 <= 0
 keep_n3_0_h7C1: +1 flow_n3_0_h6C1_h7C1 -1 flow_n3_0_h7C1_h6C1 -1 flow_n3_0_h7C1_v7C1 +1 flow_n3_0_v7C1_h7C1 = 0
 use_n3_0_h7C1: -1 own_n3_h7C1 +1 flow_n3_0_h6C1_h7C1 +1 flow_n3_0_v7C1_h7C1 <= 0
 keep_n3_0_h7C2: +1 flow_n3_0_h6C2_h7C2 -1 flow_n3_0_h7C2_h6C2 -1 flow_n3_0_h7C2_v7C2 +1 flow_n3_0_v7C2_h7C2 = 0
 use_n3_0_h7C2: -1 own_n3_h7C2 +1 flow_n3_0_h6C2_h7C2 +1 flow_n3_0_v7C2_h7C2 <= 0
 keep_n3_0_v7C1: +1 flow_n3_0_h7C1_v7C1 -1 flow_n3_0_v7C1_v7C2 -1 flow_n3_0_v7C1_h7C1 +1 flow_n3_0_v7C2_v7C1 = 0
 use_n3_0_v7C1: -1 own_n3_v7C1 +1 flow_n3_0_h7C1_v7C1 +1 flow_n3_0_v7C2_v7C1 <= 0
 keep_n3_0_v7C2: +1 flow_n3_0_h7C2_v7C2 +1 flow_n3_0_v7C1_v7C2 -1 flow_n3_0_v7C2_v7C1 -1 flow_n3_0_v7C2_h7C2 = 0
 use_n3_0_v7C2: -1 own_n3_v7C2 +1 flow_n3_0_h7C2_v7C2 +1 flow_n3_0_v7C1_v7C2 <= 0
 keep_n3_1_h0C1: -1 flow_n3_1_h0C1_h1C1 +1 flow_n3_1_h1C1_h0C1 = 0
 use_n3_1_h0C1: -1 own_n3_h0C1 +1 flow_n3_1_h1C1_h0C1 <= 0
 keep_n3_1_h0C2: -1 flow_n3_1_h0C2_h1C2 -1 flow_n3_1_h0C2_v0C2 +1 flow_n3_1_v0C2_h0C2 +1 flow_n3_1_h1C2_h0C2 = 0
 use_n3_1_h0C2: -1 own_n3_h0C2 +1 flow_n3_1_v0C2_h0C2 +1 flow_n3_1_h1C2_h0C2 <= 0
 keep_n3_1_v0C2: +1 flow_n3_1_h0C2_v0C2 -1 flow_n3_1_v0C2_h0C2 = 0
 use_n3_1_v0C2: -1 own_n3_v0C2 +1 flow_n3_1_h0C2_v0C2 <= 0
 keep_n3_1_h1C1: +1 flow_n3_1_h0C1_h1C1 -1 flow_n3_1_h1C1_h0C1 -1 flow_n3_1_h1C1_h2C1 +1 flow_n3_1_h2C1_h1C1 = 0
 use_n3_1_h1C1: -1 own_n3_h1C1 +1 flow_n3_1_h0C1_h1C1 +1 flow_n3_1_h2C1_h1C1 <= 0
 keep_n3_1_h1C2: +1 flow_n3_1_h0C2_h1C2 -1 flow_n3_1_h1C2_h0C2 -1 flow_n3_1_h1C2_h2C2 +1 flow_n3_1_h2C2_h1C2 = 0
 use_n3_1_h1C2: -1 own_n3_h1C2 +1 flow_n3_1_h0C2_h1C2 +1 flow_n3_1_h2C2_h1C2 <= 0
 keep_n3_1_h2C1: +1 flow_n3_1_h1C1_h2C1 -1 flow_n3_1_h2C1_h1C1 -1 flow_n3_1_h2C1_h3C1 -1 flow_n3_1_h2C1_v2C1 +1 flow_n3_1_v2C1_h2C1
    +1 flow_n3_1_h3C1_h2C1 = 0
 use_n3_1_h2C1: -1 own_n3_h2C1 +1 flow_n3_1_h1C1_h2C1 +1 flow_n3_1_v2C1_h2C1 +1 flow_n3_1_h3C1_h2C1 <= 0
 keep_n3_1_h2C2: +1 flow_n3_1_h1C2_h2C2 -1 flow_n3_1_h2C2_h1C2 -1 flow_n3_1_h2C2_h3C2 +1 flow_n3_1_h3C2_h2C2 = 0
 use_n3_1_h2C2: -1 own_n3_h2C2 +1 flow_n3_1_h1C2_h2C2 +1 flow_n3_1_h3C2_h2C2 <= 0
 keep_n3_1_v2C1: +1 flow_n3_1_h2C1_v2C1 -1 flow_n3_1_v2C1_h2C1 = 0
 use_n3_1_v2C1: -1 own_n3_v2C1 +1 flow_n3_1_h2C1_v2C1 <= 0
 keep_n3_1_h3C1: +1 flow_n3_1_h2C1_h3C1 -1 flow_n3_1_h3C1_h2C1 -1 flow_n3_1_h3C1_h4C1 +1 flow_n3_1_h4C1_h3C1 = 0
 use_n3_1_h3C1: -1 own_n3_h3C1 +1 flow_n3_1_h2C1_h3C1 +1 flow_n3_1_h4C1_h3C1 <= 0
 keep_n3_1_h3C2: +1 flow_n3_1_h2C2_h3C2 -1 flow_n3_1_h3C2_h2C2 -1 flow_n3_1_h3C2_h4C2 +1 flow_n3_1_h4C2_h3C2 = 0
 use_n3_1_h3C2: -1 own_n3_h3C2 +1 flow_n3_1_h2C2_h3C2 +1 flow_n3_1_h4C2_h3C2 <= 0
 keep_n3_1_h4C1: +1 flow_n3_1_h3C1_h4C1 -1 flow_n3_1_h4C1_h3C1 -1 flow_n3_1_h4C1_h5C1 +1 flow_n3_1_h5C1_h4C1 = 0
 use_n3_1_h4C1: -1 own_n3_h4C1 +1 flow_n3_1_h3C1_h4C1 +1 flow_n3_1_h5C1_h4C1 <= 0
 keep_n3_1_h4C2: +1 flow_n3_1_h3C2_h4C2 -1 flow_n3_1_h4C2_h3C2 -1 flow_n3_1_h4C2_h5C2 -1 flow_n3_1_h4C2_v4C2 +1 flow_n3_1_v4C2_h4C2
    +1 flow_n3_1_h5C2_h4C2 = 0
 use_n3_1_h4C2: -1 own_n3_h4C2 +1 flow_n3_1_h3C2_h4C2 +1 flow_n3_1_v4C2_h4C2 +1 flow_n3_1_h5C2_h4C2 <= 0
 keep_n3_1_v4C2: +1 flow_n3_1_h4C2_v4C2 -1 flow_n3_1_v4C2_h4C2 = 0
 use_n3_1_v4C2: -1 own_n3_v4C2 +1 flow_n3_1_h4C2_v4C2 <= 0
 keep_n3_1_h5C1: +1 flow_n3_1_h4C1_h5C1 -1 flow_n3_1_h5C1_h4C1 -1 flow_n3_1_h5C1_h6C1 -1 flow_n3_1_h5C1_v5C1 +1 flow_n3_1_v5C1_h5C1
    +1 flow_n3_1_h6C1_h5C1 = 0
 use_n3_1_h5C1: -1 own_n3_h5C1 +1 flow_n3_1_h4C1_h5C1 +1 flow_n3_1_v5C1_h5C1 +1 flow_n3_1_h6C1_h5C1 <= 0
 keep_n3_1_h5C2: +1 flow_n3_1_h4C2_h5C2 -1 flow_n3_1_h5C2_h4C2 -1 flow_n3_1_h5C2_h6C2 +1 flow_n3_1_h6C2_h5C2 = 0
 use_n3_1_h5C2: -1 own_n3_h5C2 +1 flow_n3_1_h4C2_h5C2 +1 flow_n3_1_h6C2_h5C2 <= 0
 keep_n3_1_v5C1: +1 flow_n3_1_h5C1_v5C1 -1 flow_n3_1_v5C1_h5C1 = 0
 use_n3_1_v5C1: -1 own_n3_v5C1 +1 flow_n3_1_h5C1_v5C1 <= 0
 keep_n3_1_h6C1: +1 flow_n3_1_h5C1_h6C1 -1 flow_n3_1_h6C1_h5C1 -1 flow_n3_1_h6C1_h7C1 +1 flow_n3_1_v6C1_h6C1 +1 flow_n3_1_h7C1_h6C1 = 0
 use_n3_1_h6C1: -1 own_n3_h6C1 +1 flow_n3_1_h5C1_h6C1 +1 flow_n3_1_v6C1_h6C1 +1 flow_n3_1_h7C1_h6C1 <= 0
 keep_n3_1_h6C2: +1 flow_n3_1_h5C2_h6C2 -1 flow_n3_1_h6C2_h5C2 -1 flow_n3_1_h6C2_h7C2 -1 flow_n3_1_h6C2_v6C2 +1 flow_n3_1_v6C2_h6C2
    +1 flow_n3_1_h7C2_h6C2 = 0
 use_n3_1_h6C2: -1 own_n3_h6C2 +1 flow_n3_1_h5C2_h6C2 +1 flow_n3_1_v6C2_h6C2 +1 flow_n3_1_h7C2_h6C2 <= 0
 keep_n3_1_v6C1: -1 flow_n3_1_v6C1_v6C2 -1 flow_n3_1_v6C1_h6C1 = -1
 keep_n3_1_v6C2: +1 flow_n3_1_h6C2_v6C2 +1 flow_n3_1_v6C1_v6C2 -1 flow_n3_1_v6C2_h6C2 = 0
 use_n3_1_v6C2: -1 own_n3_v6C2 +1 flow_n3_1_h6C2_v6C2 +1 flow_n3_1_v6C1_v6C2 <= 0
 keep_n3_1_h7C1: +1 flow_n3_1_h6C1_h7C1 -1 flow_n3_1_h7C1_h6C1 -1 flow_n3_1_h7C1_v7C1 +1 flow_n3_1_v7C1_h7C1 = 0
 use_n3_1_h7C1: -1 own_n3_h7C1 +1 flow_n3_1_h6C1_h7C1 +1 flow_n3_1_v7C1_h7C1 <= 0
 keep_n3_1_h7C2: +1 flow_n3_1_h6C2_h7C2 -1 flow_n3_1_h7C2_h6C2 -1 flow_n3_1_h7C2_v7C2 = 0
 use_n3_1_h7C2: -1 own_n3_h7C2 +1 flow_n3_1_h6C2_h7C2 <= 0
 keep_n3_1_v7C1: +1 flow_n3_1_h7C1_v7C1 -1 flow_n3_1_v7C1_v7C2 -1 flow_n3_1_v7C1_h7C1 = 0
 use_n3_1_v7C1: -1 own_n3_v7C1 +1 flow_n3_1_h7C1_v7C1 <= 0
 use_n3_1_v7C2: -1 own_n3_v7C2 +1 flow_n3_1_h7C2_v7C2 +1 flow_n3_1_v7C1_v7C2 <= 0
 order_1: +1 track_1 -1 track_2 >= 0
 owner_h0C1: +1 own_n0_h0C1 +1 own_n1_h0C1 +1 own_n2_h0C1 +1 own_n3_h0C1 -1 track_1 <= 0
 owner_h0C2: +1 own_n0_h0C2 +1 own_n1_h0C2 +1 own_n2_h0C2 +1 own_n3_h0C2 -1 track_2 <= 0
 owner_v0C1: +1 own_n0_v0C1 <= 1
 owner_v0C2: +1 own_n0_v0C2 +1 own_n1_v0C2 +1 own_n2_v0C2 +1 own_n3_v0C2 <= 1
 owner_h1C1: +1 own_n0_h1C1 +1 own_n1_h1C1 +1 own_n2_h1C1 +1 own_n3_h1C1 -1 track_1 <= 0
 owner_h1C2: +1 own_n0_h1C2 +1 own_n1_h1C2 +1 own_n2_h1C2 +1 own_n3_h1C2 -1 track_2 <= 0
 owner_v1C1: +1 own_n1_v1C1 <= 1
 owner_v1C2: +1 own_n0_v1C2 <= 1
 owner_h2C1: +1 own_n0_h2C1 +1 own_n1_h2C1 +1 own_n2_h2C1 +1 own_n3_h2C1 -1 track_1 <= 0
 owner_h2C2: +1 own_n0_h2C2 +1 own_n1_h2C2 +1 own_n2_h2C2 +1 own_n3_h2C2 -1 track_2 <= 0
 owner_v2C1: +1 own_n0_v2C1 +1 own_n1_v2C1 +1 own_n2_v2C1 +1 own_n3_v2C1 <= 1
 owner_v2C2: +1 own_n1_v2C2 <= 1
 owner_h3C1: +1 own_n0_h3C1 +1 own_n1_h3C1 +1 own_n2_h3C1 +1 own_n3_h3C1 -1 track_1 <= 0
 owner_h3C2: +1 own_n0_h3C2 +1 own_n1_h3C2 +1 own_n2_h3C2 +1 own_n3_h3C2 -1 track_2 <= 0
 owner_v3C1: +1 own_n2_v3C1 <= 1
 owner_v3C2: +1 own_n1_v3C2 <= 1
 owner_h4C1: +1 own_n0_h4C1 +1 own_n1_h4C1 +1 own_n2_h4C1 +1 own_n3_h4C1 -1 track_1 <= 0
 owner_h4C2: +1 own_n0_h4C2 +1 own_n1_h4C2 +1 own_n2_h4C2 +1 own_n3_h4C2 -1 track_2 <= 0
 owner_v4C1: +1 own_n2_v4C1 <= 1
 owner_v4C2: +1 own_n0_v4C2 +1 own_n1_v4C2 +1 own_n2_v4C2 +1 own_n3_v4C2 <= 1
 owner_h5C1: +1 own_n0_h5C1 +1 own_n1_h5C1 +1 own_n2_h5C1 +1 own_n3_h5C1 -1 track_1 <= 0
 owner_h5C2: +1 own_n0_h5C2 +1 own_n1_h5C2 +1 own_n2_h5C2 +1 own_n3_h5C2 -1 track_2 <= 0
 owner_v5C1: +1 own_n3_v5C1 <= 1
 owner_v5C2: +1 own_n2_v5C2 <= 1
 owner_h6C1: +1 own_n0_h6C1 +1 own_n1_h6C1 +1 own_n2_h6C1 +1 own_n3_h6C1 -1 track_1 <= 0
 owner_h6C2: +1 own_n0_h6C2 +1 own_n1_h6C2 +1 own_n2_h6C2 +1 own_n3_h6C2 -1 track_2 <= 0
 owner_v6C1: +1 own_n3_v6C1 <= 1
 owner_v6C2: +1 own_n0_v6C2 +1 own_n1_v6C2 +1 own_n2_v6C2 +1 own_n3_v6C2 <= 1
 owner_h7C1: +1 own_n0_h7C1 +1 own_n1_h7C1 +1 own_n2_h7C1 +1 own_n3_h7C1 -1 track_1 <= 0
 owner_h7C2: +1 own_n0_h7C2 +1 own_n1_h7C2 +1 own_n2_h7C2 +1 own_n3_h7C2 -1 track_2 <= 0
 owner_v7C1: +1 own_n0_v7C1 +1 own_n1_v7C1 +1 own_n2_v7C1 +1 own_n3_v7C1 <= 1
 owner_v7C2: +1 own_n3_v7C2 <= 1
bounds
 0 <= flow_n0_0_h0C1_h1C1 <= 1
 0 <= flow_n0_0_h0C2_h1C2 <= 1
 0 <= flow_n0_0_h0C2_v0C2 <= 1
 0 <= flow_n0_0_v0C1_v0C2 <= 1
 0 <= flow_n0_0_v0C1_h0C1 <= 1
 0 <= flow_n0_0_v0C2_h0C2 <= 1
 0 <= flow_n0_0_h1C1_h0C1 <= 1
 0 <= flow_n0_0_h1C1_h2C1 <= 1
 0 <= flow_n0_0_h1C2_h0C2 <= 1
 0 <= flow_n0_0_h1C2_h2C2 <= 1
 0 <= flow_n0_0_h1C2_v1C2 <= 1
 0 <= flow_n0_0_h2C1_h1C1 <= 1
 0 <= flow_n0_0_h2C1_h3C1 <= 1
 0 <= flow_n0_0_h2C1_v2C1 <= 1
 0 <= flow_n0_0_h2C2_h1C2 <= 1
 0 <= flow_n0_0_h2C2_h3C2 <= 1
 0 <= flow_n0_0_v2C1_h2C1 <= 1
 0 <= flow_n0_0_h3C1_h2C1 <= 1
 0 <= flow_n0_0_h3C1_h4C1 <= 1
 0 <= flow_n0_0_h3C2_h2C2 <= 1
 0 <= flow_n0_0_h3C2_h4C2 <= 1
 0 <= flow_n0_0_h4C1_h3C1 <= 1
 0 <= flow_n0_0_h4C1_h5C1 <= 1
 0 <= flow_n0_0_h4C2_h3C2 <= 1
 0 <= flow_n0_0_h4C2_h5C2 <= 1
 0 <= flow_n0_0_h4C2_v4C2 <= 1
 0 <= flow_n0_0_v4C2_h4C2 <= 1
 0 <= flow_n0_0_h5C1_h4C1 <= 1
 0 <= flow_n0_0_h5C1_h6C1 <= 1
 0 <= flow_n0_0_h5C2_h4C2 <= 1
 0 <= flow_n0_0_h5C2_h6C2 <= 1
 0 <= flow_n0_0_h6C1_h5C1 <= 1
 0 <= flow_n0_0_h6C1_h7C1 <= 1
 0 <= flow_n0_0_h6C2_h5C2 <= 1
 0 <= flow_n0_0_h6C2_h7C2 <= 1
 0 <= flow_n0_0_h6C2_v6C2 <= 1
 0 <= flow_n0_0_v6C2_h6C2 <= 1
 0 <= flow_n0_0_h7C1_h6C1 <= 1
 0 <= flow_n0_0_h7C1_v7C1 <= 1
 0 <= flow_n0_0_h7C2_h6C2 <= 1
 0 <= flow_n0_0_v7C1_h7C1 <= 1
 0 <= flow_n1_0_h0C1_h1C1 <= 1
 0 <= flow_n1_0_h0C2_h1C2 <= 1
 0 <= flow_n1_0_h0C2_v0C2 <= 1
 0 <= flow_n1_0_v0C2_h0C2 <= 1
 0 <= flow_n1_0_h1C1_h0C1 <= 1
 0 <= flow_n1_0_h1C1_h2C1 <= 1
 0 <= flow_n1_0_h1C2_h0C2 <= 1
 0 <= flow_n1_0_h1C2_h2C2 <= 1
 0 <= flow_n1_0_v1C1_h1C1 <= 1
 0 <= flow_n1_0_h2C1_h1C1 <= 1
 0 <= flow_n1_0_h2C1_h3C1 <= 1
 0 <= flow_n1_0_h2C1_v2C1 <= 1
 0 <= flow_n1_0_h2C2_h1C2 <= 1
 0 <= flow_n1_0_h2C2_h3C2 <= 1
 0 <= flow_n1_0_h2C2_v2C2 <= 1
 0 <= flow_n1_0_v2C1_v2C2 <= 1
 0 <= flow_n1_0_v2C1_h2C1 <= 1
 0 <= flow_n1_0_h3C1_h2C1 <= 1
 0 <= flow_n1_0_h3C1_h4C1 <= 1
 0 <= flow_n1_0_h3C2_h2C2 <= 1
 0 <= flow_n1_0_h3C2_h4C2 <= 1
 0 <= flow_n1_0_h3C2_v3C2 <= 1
 0 <= flow_n1_0_v3C2_h3C2 <= 1
 0 <= flow_n1_0_h4C1_h3C1 <= 1
 0 <= flow_n1_0_h4C1_h5C1 <= 1
 0 <= flow_n1_0_h4C2_h3C2 <= 1
 0 <= flow_n1_0_h4C2_h5C2 <= 1
 0 <= flow_n1_0_h4C2_v4C2 <= 1
 0 <= flow_n1_0_v4C2_h4C2 <= 1
 0 <= flow_n1_0_h5C1_h4C1 <= 1
 0 <= flow_n1_0_h5C1_h6C1 <= 1
 0 <= flow_n1_0_h5C2_h4C2 <= 1
 0 <= flow_n1_0_h5C2_h6C2 <= 1
 0 <= flow_n1_0_h6C1_h5C1 <= 1
 0 <= flow_n1_0_h6C1_h7C1 <= 1
 0 <= flow_n1_0_h6C2_h5C2 <= 1
 0 <= flow_n1_0_h6C2_h7C2 <= 1
 0 <= flow_n1_0_h6C2_v6C2 <= 1
 0 <= flow_n1_0_v6C2_h6C2 <= 1
 0 <= flow_n1_0_h7C1_h6C1 <= 1
 0 <= flow_n1_0_h7C1_v7C1 <= 1
 0 <= flow_n1_0_h7C2_h6C2 <= 1
 0 <= flow_n1_0_v7C1_h7C1 <= 1
 0 <= flow_n1_1_h0C1_h1C1 <= 1
 0 <= flow_n1_1_h0C2_h1C2 <= 1
 0 <= flow_n1_1_h0C2_v0C2 <= 1
 0 <= flow_n1_1_v0C2_h0C2 <= 1
 0 <= flow_n1_1_h1C1_h0C1 <= 1
 0 <= flow_n1_1_h1C1_h2C1 <= 1
 0 <= flow_n1_1_h1C1_v1C1 <= 1
 0 <= flow_n1_1_h1C2_h0C2 <= 1
 0 <= flow_n1_1_h1C2_h2C2 <= 1
 0 <= flow_n1_1_v1C1_h1C1 <= 1
 0 <= flow_n1_1_h2C1_h1C1 <= 1
 0 <= flow_n1_1_h2C1_h3C1 <= 1
 0 <= flow_n1_1_h2C1_v2C1 <= 1
 0 <= flow_n1_1_h2C2_h1C2 <= 1
 0 <= flow_n1_1_h2C2_h3C2 <= 1
 0 <= flow_n1_1_v2C1_h2C1 <= 1
 0 <= flow_n1_1_v2C2_v2C1 <= 1
 0 <= flow_n1_1_v2C2_h2C2 <= 1
 0 <= flow_n1_1_h3C1_h2C1 <= 1
 0 <= flow_n1_1_h3C1_h4C1 <= 1
 0 <= flow_n1_1_h3C2_h2C2 <= 1
 0 <= flow_n1_1_h3C2_h4C2 <= 1
 0 <= flow_n1_1_h3C2_v3C2 <= 1
 0 <= flow_n1_1_h4C1_h3C1 <= 1
 0 <= flow_n1_1_h4C1_h5C1 <= 1
 0 <= flow_n1_1_h4C2_h3C2 <= 1
 0 <= flow_n1_1_h4C2_h5C2 <= 1
 0 <= flow_n1_1_h4C2_v4C2 <= 1
 0 <= flow_n1_1_v4C2_h4C2 <= 1
 0 <= flow_n1_1_h5C1_h4C1 <= 1
 0 <= flow_n1_1_h5C1_h6C1 <= 1
 0 <= flow_n1_1_h5C2_h4C2 <= 1
 0 <= flow_n1_1_h5C2_h6C2 <= 1
 0 <= flow_n1_1_h6C1_h5C1 <= 1
 0 <= flow_n1_1_h6C1_h7C1 <= 1
 0 <= flow_n1_1_h6C2_h5C2 <= 1
 0 <= flow_n1_1_h6C2_h7C2 <= 1
 0 <= flow_n1_1_h6C2_v6C2 <= 1
 0 <= flow_n1_1_v6C2_h6C2 <= 1
 0 <= flow_n1_1_h7C1_h6C1 <= 1
 0 <= flow_n1_1_h7C1_v7C1 <= 1
 0 <= flow_n1_1_h7C2_h6C2 <= 1
 0 <= flow_n1_1_v7C1_h7C1 <= 1
 0 <= flow_n2_0_h0C1_h1C1 <= 1
 0 <= flow_n2_0_h0C2_h1C2 <= 1
 0 <= flow_n2_0_h0C2_v0C2 <= 1
 0 <= flow_n2_0_v0C2_h0C2 <= 1
 0 <= flow_n2_0_h1C1_h0C1 <= 1
 0 <= flow_n2_0_h1C1_h2C1 <= 1
 0 <= flow_n2_0_h1C2_h0C2 <= 1
 0 <= flow_n2_0_h1C2_h2C2 <= 1
 0 <= flow_n2_0_h2C1_h1C1 <= 1
 0 <= flow_n2_0_h2C1_h3C1 <= 1
 0 <= flow_n2_0_h2C1_v2C1 <= 1
 0 <= flow_n2_0_h2C2_h1C2 <= 1
 0 <= flow_n2_0_h2C2_h3C2 <= 1
 0 <= flow_n2_0_v2C1_h2C1 <= 1
 0 <= flow_n2_0_h3C1_h2C1 <= 1
 0 <= flow_n2_0_h3C1_h4C1 <= 1
 0 <= flow_n2_0_h3C2_h2C2 <= 1
 0 <= flow_n2_0_h3C2_h4C2 <= 1
 0 <= flow_n2_0_v3C1_h3C1 <= 1
 0 <= flow_n2_0_h4C1_h3C1 <= 1
 0 <= flow_n2_0_h4C1_h5C1 <= 1
 0 <= flow_n2_0_h4C1_v4C1 <= 1
 0 <= flow_n2_0_h4C2_h3C2 <= 1
 0 <= flow_n2_0_h4C2_h5C2 <= 1
 0 <= flow_n2_0_h4C2_v4C2 <= 1
 0 <= flow_n2_0_v4C2_v4C1 <= 1
 0 <= flow_n2_0_v4C2_h4C2 <= 1
 0 <= flow_n2_0_h5C1_h4C1 <= 1
 0 <= flow_n2_0_h5C1_h6C1 <= 1
 0 <= flow_n2_0_h5C2_h4C2 <= 1
 0 <= flow_n2_0_h5C2_h6C2 <= 1
 0 <= flow_n2_0_h5C2_v5C2 <= 1
 0 <= flow_n2_0_v5C2_h5C2 <= 1
 0 <= flow_n2_0_h6C1_h5C1 <= 1
 0 <= flow_n2_0_h6C1_h7C1 <= 1
 0 <= flow_n2_0_h6C2_h5C2 <= 1
 0 <= flow_n2_0_h6C2_h7C2 <= 1
 0 <= flow_n2_0_h6C2_v6C2 <= 1
 0 <= flow_n2_0_v6C2_h6C2 <= 1
 0 <= flow_n2_0_h7C1_h6C1 <= 1
 0 <= flow_n2_0_h7C1_v7C1 <= 1
 0 <= flow_n2_0_h7C2_h6C2 <= 1
 0 <= flow_n2_0_v7C1_h7C1 <= 1
 0 <= flow_n2_1_h0C1_h1C1 <= 1
 0 <= flow_n2_1_h0C2_h1C2 <= 1
 0 <= flow_n2_1_h0C2_v0C2 <= 1
 0 <= flow_n2_1_v0C2_h0C2 <= 1
 0 <= flow_n2_1_h1C1_h0C1 <= 1
 0 <= flow_n2_1_h1C1_h2C1 <= 1
 0 <= flow_n2_1_h1C2_h0C2 <= 1
 0 <= flow_n2_1_h1C2_h2C2 <= 1
 0 <= flow_n2_1_h2C1_h1C1 <= 1
 0 <= flow_n2_1_h2C1_h3C1 <= 1
 0 <= flow_n2_1_h2C1_v2C1 <= 1
 0 <= flow_n2_1_h2C2_h1C2 <= 1
 0 <= flow_n2_1_h2C2_h3C2 <= 1
 0 <= flow_n2_1_v2C1_h2C1 <= 1
 0 <= flow_n2_1_h3C1_h2C1 <= 1
 0 <= flow_n2_1_h3C1_h4C1 <= 1
 0 <= flow_n2_1_h3C1_v3C1 <= 1
 0 <= flow_n2_1_h3C2_h2C2 <= 1
 0 <= flow_n2_1_h3C2_h4C2 <= 1
 0 <= flow_n2_1_v3C1_h3C1 <= 1
 0 <= flow_n2_1_h4C1_h3C1 <= 1
 0 <= flow_n2_1_h4C1_h5C1 <= 1
 0 <= flow_n2_1_h4C2_h3C2 <= 1
 0 <= flow_n2_1_h4C2_h5C2 <= 1
 0 <= flow_n2_1_h4C2_v4C2 <= 1
 0 <= flow_n2_1_v4C1_v4C2 <= 1
 0 <= flow_n2_1_v4C1_h4C1 <= 1
 0 <= flow_n2_1_v4C2_h4C2 <= 1
 0 <= flow_n2_1_h5C1_h4C1 <= 1
 0 <= flow_n2_1_h5C1_h6C1 <= 1
 0 <= flow_n2_1_h5C2_h4C2 <= 1
 0 <= flow_n2_1_h5C2_h6C2 <= 1
 0 <= flow_n2_1_h5C2_v5C2 <= 1
 0 <= flow_n2_1_h6C1_h5C1 <= 1
 0 <= flow_n2_1_h6C1_h7C1 <= 1
 0 <= flow_n2_1_h6C2_h5C2 <= 1
 0 <= flow_n2_1_h6C2_h7C2 <= 1
 0 <= flow_n2_1_h6C2_v6C2 <= 1
 0 <= flow_n2_1_v6C2_h6C2 <= 1
 0 <= flow_n2_1_h7C1_h6C1 <= 1
 0 <= flow_n2_1_h7C1_v7C1 <= 1
 0 <= flow_n2_1_h7C2_h6C2 <= 1
 0 <= flow_n2_1_v7C1_h7C1 <= 1
 0 <= flow_n3_0_h0C1_h1C1 <= 1
 0 <= flow_n3_0_h0C2_h1C2 <= 1
 0 <= flow_n3_0_h0C2_v0C2 <= 1
 0 <= flow_n3_0_v0C2_h0C2 <= 1
 0 <= flow_n3_0_h1C1_h0C1 <= 1
 0 <= flow_n3_0_h1C1_h2C1 <= 1
 0 <= flow_n3_0_h1C2_h0C2 <= 1
 0 <= flow_n3_0_h1C2_h2C2 <= 1
 0 <= flow_n3_0_h2C1_h1C1 <= 1
 0 <= flow_n3_0_h2C1_h3C1 <= 1
 0 <= flow_n3_0_h2C1_v2C1 <= 1
 0 <= flow_n3_0_h2C2_h1C2 <= 1
 0 <= flow_n3_0_h2C2_h3C2 <= 1
 0 <= flow_n3_0_v2C1_h2C1 <= 1
 0 <= flow_n3_0_h3C1_h2C1 <= 1
 0 <= flow_n3_0_h3C1_h4C1 <= 1
 0 <= flow_n3_0_h3C2_h2C2 <= 1
 0 <= flow_n3_0_h3C2_h4C2 <= 1
 0 <= flow_n3_0_h4C1_h3C1 <= 1
 0 <= flow_n3_0_h4C1_h5C1 <= 1
 0 <= flow_n3_0_h4C2_h3C2 <= 1
 0 <= flow_n3_0_h4C2_h5C2 <= 1
 0 <= flow_n3_0_h4C2_v4C2 <= 1
 0 <= flow_n3_0_v4C2_h4C2 <= 1
 0 <= flow_n3_0_h5C1_h4C1 <= 1
 0 <= flow_n3_0_h5C1_h6C1 <= 1
 0 <= flow_n3_0_h5C2_h4C2 <= 1
 0 <= flow_n3_0_h5C2_h6C2 <= 1
 0 <= flow_n3_0_v5C1_h5C1 <= 1
 0 <= flow_n3_0_h6C1_h5C1 <= 1
 0 <= flow_n3_0_h6C1_h7C1 <= 1
 0 <= flow_n3_0_h6C1_v6C1 <= 1
 0 <= flow_n3_0_h6C2_h5C2 <= 1
 0 <= flow_n3_0_h6C2_h7C2 <= 1
 0 <= flow_n3_0_h6C2_v6C2 <= 1
 0 <= flow_n3_0_v6C2_v6C1 <= 1
 0 <= flow_n3_0_v6C2_h6C2 <= 1
 0 <= flow_n3_0_h7C1_h6C1 <= 1
 0 <= flow_n3_0_h7C1_v7C1 <= 1
 0 <= flow_n3_0_h7C2_h6C2 <= 1
 0 <= flow_n3_0_h7C2_v7C2 <= 1
 0 <= flow_n3_0_v7C1_v7C2 <= 1
 0 <= flow_n3_0_v7C1_h7C1 <= 1
 0 <= flow_n3_0_v7C2_v7C1 <= 1
 0 <= flow_n3_0_v7C2_h7C2 <= 1
 0 <= flow_n3_1_h0C1_h1C1 <= 1
 0 <= flow_n3_1_h0C2_h1C2 <= 1
 0 <= flow_n3_1_h0C2_v0C2 <= 1
 0 <= flow_n3_1_v0C2_h0C2 <= 1
 0 <= flow_n3_1_h1C1_h0C1 <= 1
 0 <= flow_n3_1_h1C1_h2C1 <= 1
 0 <= flow_n3_1_h1C2_h0C2 <= 1
 0 <= flow_n3_1_h1C2_h2C2 <= 1
 0 <= flow_n3_1_h2C1_h1C1 <= 1
 0 <= flow_n3_1_h2C1_h3C1 <= 1
 0 <= flow_n3_1_h2C1_v2C1 <= 1
 0 <= flow_n3_1_h2C2_h1C2 <= 1
 0 <= flow_n3_1_h2C2_h3C2 <= 1
 0 <= flow_n3_1_v2C1_h2C1 <= 1
 0 <= flow_n3_1_h3C1_h2C1 <= 1
 0 <= flow_n3_1_h3C1_h4C1 <= 1
 0 <= flow_n3_1_h3C2_h2C2 <= 1
 0 <= flow_n3_1_h3C2_h4C2 <= 1
 0 <= flow_n3_1_h4C1_h3C1 <= 1
 0 <= flow_n3_1_h4C1_h5C1 <= 1
 0 <= flow_n3_1_h4C2_h3C2 <= 1
 0 <= flow_n3_1_h4C2_h5C2 <= 1
 0 <= flow_n3_1_h4C2_v4C2 <= 1
 0 <= flow_n3_1_v4C2_h4C2 <= 1
 0 <= flow_n3_1_h5C1_h4C1 <= 1
 0 <= flow_n3_1_h5C1_h6C1 <= 1
 0 <= flow_n3_1_h5C1_v5C1 <= 1
 0 <= flow_n3_1_h5C2_h4C2 <= 1
 0 <= flow_n3_1_h5C2_h6C2 <= 1
 0 <= flow_n3_1_v5C1_h5C1 <= 1
 0 <= flow_n3_1_h6C1_h5C1 <= 1
 0 <= flow_n3_1_h6C1_h7C1 <= 1
 0 <= flow_n3_1_h6C2_h5C2 <= 1
 0 <= flow_n3_1_h6C2_h7C2 <= 1
 0 <= flow_n3_1_h6C2_v6C2 <= 1
 0 <= flow_n3_1_v6C1_v6C2 <= 1
 0 <= flow_n3_1_v6C1_h6C1 <= 1
 0 <= flow_n3_1_v6C2_h6C2 <= 1
 0 <= flow_n3_1_h7C1_h6C1 <= 1
 0 <= flow_n3_1_h7C1_v7C1 <= 1
 0 <= flow_n3_1_h7C2_h6C2 <= 1
 0 <= flow_n3_1_h7C2_v7C2 <= 1
 0 <= flow_n3_1_v7C1_v7C2 <= 1
 0 <= flow_n3_1_v7C1_h7C1 <= 1
 constant = 1
binary
 own_n0_h0C1
 own_n0_h0C2
 own_n0_v0C1
 own_n0_v0C2
 own_n0_h1C1
 own_n0_h1C2
 own_n0_v1C2
 own_n0_h2C1
 own_n0_h2C2
 own_n0_v2C1
 own_n0_h3C1
 own_n0_h3C2
 own_n0_h4C1
 own_n0_h4C2
 own_n0_v4C2
 own_n0_h5C1
 own_n0_h5C2
 own_n0_h6C1
 own_n0_h6C2
 own_n0_v6C2
 own_n0_h7C1
 own_n0_h7C2
 own_n0_v7C1
 own_n1_h0C1
 own_n1_h0C2
 own_n1_v0C2
 own_n1_h1C1
 own_n1_h1C2
 own_n1_v1C1
 own_n1_h2C1
 own_n1_h2C2
 own_n1_v2C1
 own_n1_v2C2
 own_n1_h3C1
 own_n1_h3C2
 own_n1_v3C2
 own_n1_h4C1
 own_n1_h4C2
 own_n1_v4C2
 own_n1_h5C1
 own_n1_h5C2
 own_n1_h6C1
 own_n1_h6C2
 own_n1_v6C2
 own_n1_h7C1
 own_n1_h7C2
 own_n1_v7C1
 own_n2_h0C1
 own_n2_h0C2
 own_n2_v0C2
 own_n2_h1C1
 own_n2_h1C2
 own_n2_h2C1
 own_n2_h2C2
 own_n2_v2C1
 own_n2_h3C1
 own_n2_h3C2
 own_n2_v3C1
 own_n2_h4C1
 own_n2_h4C2
 own_n2_v4C1
 own_n2_v4C2
 own_n2_h5C1
 own_n2_h5C2
 own_n2_v5C2
 own_n2_h6C1
 own_n2_h6C2
 own_n2_v6C2
 own_n2_h7C1
 own_n2_h7C2
 own_n2_v7C1
 own_n3_h0C1
 own_n3_h0C2
 own_n3_v0C2
 own_n3_h1C1
 own_n3_h1C2
 own_n3_h2C1
 own_n3_h2C2
 own_n3_v2C1
 own_n3_h3C1
 own_n3_h3C2
 own_n3_h4C1
 own_n3_h4C2
 own_n3_v4C2
 own_n3_h5C1
 own_n3_h5C2
 own_n3_v5C1
 own_n3_h6C1
 own_n3_h6C2
 own_n3_v6C1
 own_n3_v6C2
 own_n3_h7C1
 own_n3_h7C2
 own_n3_v7C1
 own_n3_v7C2
 track_1
 track_2
end

minimize
 objective: +2 net0_path1 +7 net2_path1 +7 net2_path2 +20 shared_2_1 +27 constant
subject to
 one_path_net0: +1 net0_path0 +1 net0_path1 = 1
 one_path_net1: +1 net1_path0 = 1
 one_path_net2: +1 net2_path0 +1 net2_path1 +1 net2_path2 = 1
 cell_2_1: +1 net0_path1 +1 net2_path2 -1 shared_2_1 <= 1
 up_0_2: -0.5 net0_path1 +0.25 net2_path2 -1 crossings_0_2 <= 0
 down_0_2: +0.5 net0_path1 -0.25 net2_path2 -1 crossings_0_2 <= 0
 up_1_2: +1 net2_path1 -1 crossings_1_2 <= 0
 down_1_2: -1 net2_path1 -1 crossings_1_2 <= 0
 crossings_are_paid: -0.5 net0_path1 -0.5 net2_path2 -2 shared_2_1 +1 crossings_0_2 +1 crossings_1_2 <= 0
bounds
 constant = 1
binary
 net0_path0
 net0_path1
 net1_path0
 net2_path0
 net2_path1
 net2_path2
end

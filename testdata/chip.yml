# Light from a coupler is split in two. Each half passes a ring on its way to a switch, whose
# outputs go to detectors. Lengths are in micrometres.
settings:
  die_area: [[0, 0], [420, 160]]
  wg_radius: 5
rules:
  gap: 0.7
library:
  coupler:
    size: [30, 20]
    iloss: 1.5
    pins:
      o1: {pin_offset_x: 30, pin_offset_y: 10, pin_orient: 0}
  splitter:
    size: [24, 4]
    iloss: 0.25
    pins:
      o1: {pin_offset_x: 0, pin_offset_y: 2, pin_orient: 180}
      o2: {pin_offset_x: 24, pin_offset_y: 2.625, pin_orient: 0}
      o3: {pin_offset_x: 24, pin_offset_y: 1.375, pin_orient: 0}
  ring:
    size: [26, 30]
    pins:
      o1: {pin_offset_x: 3, pin_offset_y: 4, pin_orient: 180}
      o2: {pin_offset_x: 23, pin_offset_y: 4, pin_orient: 0}
  switch:
    size: [60, 30]
    iloss: 0.8
    pins:
      o1: {pin_offset_x: 0, pin_offset_y: 10, pin_orient: 180}
      o2: {pin_offset_x: 0, pin_offset_y: 20, pin_orient: 180}
      o3: {pin_offset_x: 60, pin_offset_y: 20, pin_orient: 0}
      o4: {pin_offset_x: 60, pin_offset_y: 10, pin_orient: 0}
  detector:
    size: [40, 16]
    iloss: 0
    pins:
      o1: {pin_offset_x: 0, pin_offset_y: 8, pin_orient: 180}
  pad:
    size: [30, 24]
instances:
  laser: {settings: {macro_type: coupler, placement: [FIXED, [0, 70], N]}}
  split: {settings: {macro_type: splitter, placement: [PLACED, [50, 78], N]}}
  upper: {settings: {macro_type: ring, placement: [PLACED, [120, 116], N]}}
  lower: {settings: {macro_type: ring, placement: [PLACED, [120, 14], FS]}}
  heater: {settings: {macro_type: pad, placement: [PLACED, [118, 68], N]}}
  switch: {settings: {macro_type: switch, placement: [PLACED, [250, 65], N]}}
  north: {settings: {macro_type: detector, placement: [FIXED, [352, 120], W]}}
  east: {settings: {macro_type: detector, placement: [FIXED, [380, 32], N]}}
nets:
  feed: ['laser,o1', 'split,o1']
  arm_up: ['split,o2', 'upper,o1']
  arm_down: ['split,o3', 'lower,o1']
  swap_down: ['upper,o2', 'switch,o1']
  swap_up: ['lower,o2', 'switch,o2']
  out_north: ['switch,o3', 'north,o1']
  out_east: ['switch,o4', 'east,o1']

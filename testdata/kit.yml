# A chip with what a design kit adds. docs/chip-kits.md explains the keys.
settings: {die_area: [[0, 0], [400, 300]], wg_radius: 10}
rules: {angles: 90, euler: 0.5, s_bends: true, separation: 3, max_detour: 100}
library:
  hook:
    size: [80, 120]
    boxes: [[0, 0, 20, 120], [20, 100, 80, 120], [60, 70, 80, 100]]
    pins:
      inner: {pin_offset_x: 20, pin_offset_y: 80, pin_orient: 0}
      low: {pin_offset_x: 20, pin_offset_y: 10, pin_orient: 0}
      top: {pin_offset_x: 80, pin_offset_y: 110, pin_orient: 0}
  block:
    size: [30, 160]
    pins:
      slanted: {pin_offset_x: 0, pin_offset_y: 85, pin_orient: 195}
      low: {pin_offset_x: 0, pin_offset_y: 14, pin_orient: 180}
      top: {pin_offset_x: 0, pin_offset_y: 150, pin_orient: 180}
  coupler:
    size: [10, 10]
    pins:
      o: {pin_offset_x: 5, pin_offset_y: 10, pin_orient: 90}
instances:
  a: {settings: {macro_type: hook, placement: [PLACED, [20, 40], N]}}
  b: {settings: {macro_type: block, placement: [PLACED, [350, 40], N]}}
  south: {settings: {macro_type: coupler, placement: [PLACED, [195, 0], N]}}
  north: {settings: {macro_type: coupler, placement: [PLACED, [195, 220], S]}}
nets:
  inner: ['a,inner', 'b,slanted']
  low:
    ports: ['a,low', 'b,low']
    straight: [60, 0]
  rib:
    ports: ['a,top', 'b,top']
    cross_section: {name: rib, width: 1, radius: 20, gap: 3}
    waypoints: [[200, 270, 0]]
  earlier:
    ports: ['south,o', 'north,o']
    route: [{straight: 210}]

"""What is in a route's way: real shapes, devices, the die's edge, facets and open ports."""

import gdsfactory as gf
import numpy as np
import pytest
from klayout import db
from mask import NM
from scenes import SILENT, check, contents, drawn, extent, passes, place, route, stub, wall

import picopt

pytestmark = SILENT
C = gf.components


def nested(cell: gf.Component, turn: float = 0) -> gf.Component:
    """The same shapes, two levels further down."""
    inner, outer = gf.Component(), gf.Component()
    place(inner, cell, 0, 0, -turn)
    place(outer, inner, 0, 0, turn)
    return outer


@pytest.mark.parametrize("turn", [0, 90, 30])
def test_a_route_passes_a_slot_between_the_shapes_of_one_instance(turn: float) -> None:
    walls, c = gf.Component(), gf.Component()
    wall(walls, 50, 8, 80, 200)
    wall(walls, 50, -200, 80, -8)
    c.add_ref(nested(walls, turn))
    [found] = route(c, stub(c, 0, 0, 0), stub(c, 150, 0, 180))
    assert found.bends == 0


@pytest.mark.parametrize("is_nested", [False, True])
def test_a_route_leaves_a_concave_shape(is_nested: bool) -> None:
    cup, c = gf.Component(), gf.Component()
    corners = [(0, 0), (300, 0), (300, 20), (20, 20), (20, 280), (300, 280), (300, 300), (0, 300)]
    (cup if is_nested else c).add_polygon(corners, layer="WG")
    c.add_ref(nested(cup))
    routes = route(c, stub(c, 100, 150, 0), stub(c, -100, 150, 180))
    check(c, routes)
    assert routes[0].bends == 4


def test_a_route_cuts_the_empty_corner_of_a_round_shape() -> None:
    c = gf.Component()
    place(c, C.circle(radius=200, layer="WG"), 0, 0)
    routes = route(c, stub(c, 130, 190, 0), stub(c, 190, 130, 90))
    check(c, routes)
    assert routes[0].bends == 1


def test_a_port_deep_in_a_block_finds_its_way_between_the_blocks_parts() -> None:
    block, c = gf.Component(), gf.Component()
    block.add_port("o1", port=stub(block, 0, 0, 0))
    place(block, C.mzi(), 80, 0)
    place(block, C.ring_single(), -100, 100)
    wall(block, -200, -200, 300, 300, "DEVREC")
    routes = route(c, place(c, block, 0, 0, 90).ports["o1"], stub(c, 0, 500, 270))
    check(c, routes)
    assert routes[0].length < 560


def test_a_port_leaves_from_under_its_own_heater() -> None:
    c = gf.Component()
    heater = place(c, C.straight_heater_metal(length=100), 0, 0)
    routes = route(c, heater.ports["o2"], stub(c, 200, 100, 270))
    check(c, routes)
    assert routes[0].bends == 1


@pytest.mark.parametrize(
    ("part", "is_arm"), [("straight", True), ("straight_heater_metal", True), ("mzi", False)]
)
def test_a_route_passes_between_devices_but_not_between_arms(part: str, is_arm: bool) -> None:
    pair, c = gf.Component(), gf.Component()
    for y in (-40, 40):
        pair.add_ports(place(pair, gf.get_component(part), 100, y).ports, prefix=f"{y}")
    c.add_ref(pair)
    [found] = route(c, stub(c, 0, 0, 0), stub(c, 500, 0, 180), spare_ports=False)
    assert passes(found, (105, 0)) != is_arm


def test_virtual_instances_are_in_the_way_with_their_shapes() -> None:
    c = gf.Component()
    slanted = c.add_ref_off_grid(C.straight_all_angle(length=200))
    slanted.dcplx_trans = db.DCplxTrans(1, 45, False, 50, -70)
    starts = stub(c, 0, 0, 0), stub(c, 150, -40, 0)
    ends = stub(c, 300, 0, 180), stub(c, 180, -20, 270)
    routes = route(c, starts, ends, spare_ports=False)
    c.insert_vinsts()
    check(c, routes)
    assert routes[1].bends == 1


@pytest.mark.parametrize(("pitch", "bends"), [(3, 4), (30, 0)])
def test_an_array_is_passed_between_its_elements_if_they_leave_room(pitch: int, bends: int) -> None:
    c, tile = gf.Component(), C.rectangle((2, 2), layer="WG", port_type=None, centered=True)
    fill = c.add_ref(tile, columns=10, rows=10, column_pitch=pitch, row_pitch=pitch)
    fill.dcplx_trans = db.DCplxTrans(1, 90, False, 350, -4.5 * pitch)
    routes = route(c, stub(c, 0, 0, 0), stub(c, 450, 0, 180))
    check(c, routes)
    assert routes[0].bends == bends


def test_a_waveguide_passes_under_a_wire_and_not_under_a_pad() -> None:
    c = gf.Component()
    pads = [place(c, C.pad(), 100, y) for y in (-200, 200)]
    route(c, pads[0].ports["e2"], pads[1].ports["e4"])
    assert route(c, stub(c, 0, 0, 0), stub(c, 200, 0, 180))[0].bends == 0
    assert route(c, stub(c, -50, 200, 0), stub(c, 250, 200, 180))[0].bends > 0


def test_routes_start_inside_a_die_template() -> None:
    c = gf.Component()
    die, mzi = place(c, C.die_frame_with_pads(), 0, 0), place(c, C.mzi(), 0, 0)
    optical = [port for port in die.ports if port.port_type == "optical"]
    west, east = (
        min((p for p in optical if p.x * side > 0), key=lambda p: abs(p.y)) for side in (-1, 1)
    )
    routes = route(c, [west, mzi.ports["o2"]], [mzi.ports["o1"], east])
    check(c, routes)
    assert [r.bends for r in routes] == [2, 2]


@pytest.mark.parametrize("style", ["filled", "frame", "nested", "unnamed layer"])
def test_an_outline_that_holds_the_ports_is_the_die(style: str) -> None:
    c, template, die = gf.Component(), gf.Component(), db.DBox(-300, -60, 300, 400)
    outline = db.Region(die.to_itype(NM))
    outline = outline.sized(5000) - outline if style == "frame" else outline
    layer = gf.kcl.layer(987, 0) if style == "unnamed layer" else gf.get_layer("FLOORPLAN")
    (template if style == "nested" else c).shapes(layer).insert(outline)
    c.add_ref(nested(template))
    wall(c, -50, -58.5, 50, 300)
    routes = route(c, stub(c, -200, 0, 0), stub(c, 200, 0, 180), layers=["WG"])
    check(c, routes)
    assert extent(routes).inside(die)


def test_a_concave_outline_is_kept_to_from_a_port_on_its_edge() -> None:
    c = gf.Component()
    corners = [
        (0, 0),
        (400, 0),
        (400, 300),
        (300, 300),
        (300, 100),
        (100, 100),
        (100, 300),
        (0, 300),
    ]
    c.add_polygon(corners, layer="FLOORPLAN")
    routes = route(c, stub(c, 0, 250, 0), stub(c, 380, 250, 180))
    check(c, routes)
    assert (drawn(routes) - db.Region(c.shapes(gf.get_layer("FLOORPLAN")))).is_empty()


def test_an_outline_without_ports_is_reserved() -> None:
    c = gf.Component()
    wall(c, 50, -50, 150, 50, "FLOORPLAN")
    assert route(c, stub(c, 0, 0, 0), stub(c, 200, 0, 180))[0].length > 280


@pytest.mark.parametrize("turn", [0, 90, 180, 270])
def test_no_route_passes_the_facets(turn: float) -> None:
    chip, c = gf.Component(), gf.Component()
    for k, y in enumerate((0, 127)):
        chip.add_port(f"in{k}", port=place(chip, C.edge_coupler_silicon(), 100, y, 180).ports["o1"])
    frame = db.DCplxTrans(1, turn, False, 0, 0)
    couplers, mmi = place(c, chip, 0, 0, turn), place(c, C.mmi2x2(), 400, 60)
    mmi.dcplx_trans = frame * mmi.dcplx_trans
    ends = [mmi.ports["o2"], mmi.ports["o1"]]
    routes = route(c, couplers.ports, ends, crossing_db=5, spare_ports=False)
    check(c, routes)
    assert extent(routes).transformed(frame.inverted()).left > 0


def test_a_route_that_could_only_leave_the_chip_is_refused() -> None:
    c = gf.Component()
    place(c, C.edge_coupler_silicon(), 100, 0, 180)
    wall(c, 100, -1, 500, 1)
    ports = stub(c, 200, 50, 180), stub(c, 200, -50, 180)
    before = contents(c)
    with pytest.raises(picopt.Unroutable):
        route(c, *ports, die=(-100, -100, 500, 100))
    assert contents(c) == before


def test_an_open_port_that_must_be_walled_in_is_named() -> None:
    c = gf.Component()
    a, b = place(c, C.mmi1x2(), 0, 0), place(c, C.mmi1x2(), 200, 80, 180)
    a.name, b.name = "a", "b"
    ports = [a.ports["o2"], a.ports["o3"]], [b.ports["o2"], b.ports["o3"]]
    before = contents(c)
    with pytest.raises(picopt.RoutingWarning, match=r"wall in these open ports: [ab],o1 at"):
        route(c, *ports, crossing=None)
    assert contents(c) == before
    check(c, route(c, *ports, crossing=None, spare_ports=False))


def test_an_open_port_between_two_routes_is_named() -> None:
    c, three = gf.Component(), C.nxn(west=0, east=3, xsize=20, ysize=200, wg_margin=20)
    a, b = place(c, three, 0, 0), place(c, three, 400, 200, 180)
    low, middle, high = sorted(a.ports, key=lambda port: port.y)
    ends = sorted(b.ports, key=lambda port: port.y)
    with pytest.warns(picopt.RoutingWarning, match=f"open ports: nxn,{middle.name} at .*; nxn,"):
        route(c, [low, high], ends[::2])


def test_a_route_winds_through_hundreds_of_instances() -> None:
    c, cells = gf.Component(), [C.mmi1x2(), C.ring_single(), C.grating_coupler_elliptical_te()]
    for column, row in np.ndindex(25, 20):
        place(c, cells[(column + row) % 3], 120 * column, 70 * row)
    routes = route(c, stub(c, -60, 0, 0), stub(c, 900, 560, 180))
    devices = db.Region(c.begin_shapes_rec(gf.get_layer("WG"))).interacting(
        drawn(routes).sized(700)
    )
    assert devices.count() == 1

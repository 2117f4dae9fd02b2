"""Metal: square corners, no shorts, and pads chosen so that no wires cross."""

import random
from typing import Any

import gdsfactory as gf
import pytest
from gdsfactory.typings import Port
from klayout import db
from scenes import METAL, SILENT, check, contents, drawn, kinds, place, route, stub, wall

import picopt

pytestmark = SILENT
C = gf.components


def heaters_and_pads(c: gf.Component, count: int) -> tuple[list[Port], list[Port]]:
    rings = [place(c, C.ring_single_heater(radius=10), 120 * k, 0) for k in range(count)]
    pads = [place(c, C.pad(), 150 * k - 200, 400) for k in range(2 * count)]
    starts = [ring.ports[name] for ring in rings for name in ("l_e1", "r_e3")]
    return starts, [pad.ports["e4"] for pad in pads]


@pytest.mark.parametrize("auto_taper", [False, True])
def test_heaters_reach_their_pads_with_square_corners(auto_taper: bool) -> None:
    c = gf.Component()
    routes = route(c, *heaters_and_pads(c, 3), auto_taper=auto_taper, separation=10)
    check(c, routes, **METAL)
    assert {kind for r in routes for kind in kinds(r)} - {"taper"} == {"straight", "wire_corner"}
    assert max(r.bends for r in routes) <= 3


@pytest.mark.parametrize("seed", range(3))
def test_sort_ports_chooses_the_pads(seed: int) -> None:
    c = gf.Component()
    starts, ends = heaters_and_pads(c, 3)
    random.Random(seed).shuffle(starts)
    routes = route(c, starts, ends, sort_ports=True, auto_taper=False)
    check(c, routes, **METAL)
    assert [r.start_port for r in routes] == starts
    assert sorted(r.end_port.x for r in routes) == [end.x for end in ends]


def test_sort_ports_reverses_a_bundle_that_turns_back() -> None:
    c = gf.Component()
    pads = C.pad_array(columns=3, port_orientation=270)
    left, right = place(c, pads, 0, 0), place(c, pads, 620, 380)
    wall(c, -400, 55, 620, 70, "M3")
    routes = route(c, left.ports, right.ports, sort_ports=True, die=(-400, -400, 1200, 500))
    check(c, routes, **METAL)
    assert [r.end_port.name for r in routes] == ["e13", "e12", "e11"]


def test_wires_that_must_cross_are_refused() -> None:
    c = gf.Component()
    starts, ends = (
        [stub(c, x, y, angle, cross_section="metal_routing") for y in (0, 100)]
        for x, angle in [(0, 0), (200, 180)]
    )
    before = contents(c)
    with pytest.raises(picopt.Unroutable, match="wires on one layer can't cross"):
        route(c, starts, ends[::-1], die=(-10, -50, 210, 150))
    assert contents(c) == before


@pytest.mark.parametrize(
    ("metal", "layer", "blocks"),
    [
        ("metal3", "WG", False),
        ("metal3", "M1", False),
        ("metal3", "M3", True),
        ("metal3", "VIA2", True),
        ("metal3", "DEEPTRENCH", True),
        ("metal1", "HEATER", True),
    ],
)
def test_a_wire_avoids_only_what_it_cannot_pass(metal: str, layer: str, blocks: bool) -> None:
    c = gf.Component()
    wall(c, 80, -40, 120, 40, layer)
    ports = (stub(c, x, 0, angle, cross_section=metal) for x, angle in [(0, 0), (200, 180)])
    assert route(c, *ports)[0].bends == (4 if blocks else 0)


def test_a_wide_wire_keeps_the_gap_from_the_contact_beside_its_own() -> None:
    c, layer = gf.Component(), gf.get_layer("M3")
    wall(c, -10, -2, 0, 2, "M3")
    wall(c, -10, 5.5, 0, 9.5, "M3")
    start = gf.Port("e", center=(0, 0), width=4, orientation=0, layer=layer, port_type="electrical")
    end = stub(c, 200, -80, 180, cross_section="metal3")
    with pytest.raises(picopt.Unroutable, match="too near other metal"):
        route(c, start, end, auto_taper=False)
    check(c, route(c, start, end), **METAL)


def test_a_wire_does_not_shade_a_grating() -> None:
    c = gf.Component()
    place(c, C.grating_coupler_elliptical_te(), 80, 0)
    ports = (stub(c, x, 0, angle, cross_section="metal3") for x, angle in [(0, 0), (200, 180)])
    assert route(c, *ports)[0].bends == 4


def test_a_wire_too_wide_for_its_contact_is_refused_and_not_shorted() -> None:
    c = gf.Component()
    ring, pad = place(c, C.ring_single_heater(radius=10), 0, 0), place(c, C.pad(), 0, 300)
    with pytest.raises(picopt.Unroutable):
        route(c, ring.ports["l_e2"], pad.ports["e4"], auto_taper=False)
    check(c, route(c, ring.ports["l_e2"], pad.ports["e4"], route_width=4), 2, 4, (49, 0))


@pytest.mark.parametrize("offset", [0.001, -3, 9.999, 10, 10.001, 25])
def test_a_sidestep_of_any_size_is_one_wire(offset: float) -> None:
    c, metal = gf.Component(), "metal_routing"
    ports = stub(c, 0, 0, 0, cross_section=metal), stub(c, 99, offset, 180, cross_section=metal)
    [found] = route(c, *ports)
    check(c, [found], **METAL)
    assert found.length == pytest.approx(99 + abs(offset))
    assert len(c.get_netlist()["nets"]) == len(found.instances) + 1


@pytest.mark.parametrize(
    "options",
    [{"bend": "bend_euler"}, {"bend": "wire_corner45"}, {"layer": "M3", "route_width": 10}],
)
def test_wires_take_the_keywords_of_route_bundle(options: dict[str, Any]) -> None:
    c = gf.Component()
    low, high = (
        place(c, C.pad_array(columns=3, port_orientation=angle), x, y)
        for x, y, angle in [(0, 0, 90), (400, 500, 270)]
    )
    routes = route(c, low.ports, high.ports, separation=12, **options)
    assert drawn(routes, "M3").count() == 3
    assert drawn(routes, "M3").isolated_check(9000, False, db.Metrics.Projection).is_empty()


def test_wires_keep_the_separation_between_edges_unless_that_costs_corners() -> None:
    def least_space(height: float) -> float:
        c, metal = gf.Component(), "metal_routing"
        starts = [stub(c, 100 * k, 0, 90, cross_section=metal) for k in range(4)]
        ends = [stub(c, 500 + 100 * k, height, 270, cross_section=metal) for k in range(4)]
        routes = route(c, starts, ends, separation=30)
        assert [r.bends for r in routes] == [2] * 4
        return min(pair.distance() for pair in drawn(routes, "M3").isolated_check(200_000)) / 1000

    assert least_space(400) >= 30
    assert 20 <= least_space(160) < 30


def test_a_transmission_line_gets_round_bends() -> None:
    c, section = gf.Component(), gf.cross_section.gsg(trace_width=20, gap=10, radius=100)
    ports = [stub(c, *pose, cross_section=section) for pose in [(0, 0, 0), (600, 400, 180)]]
    with pytest.raises(ValueError, match="can't turn several conductors"):
        route(c, *ports, section, bend="wire_corner")
    assert drawn(route(c, *ports, section), "M3").count() == 3

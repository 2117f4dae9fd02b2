"""Routes are made of the PDK's cells, in each port's cross-section."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

import gdsfactory as gf
import pytest
from klayout import db
from scenes import SILENT, check, contents, drawn, kinds, place, route, stub, wall

import picopt

pytestmark = SILENT
C = gf.components
CHANNEL = (-10, -40, 410, 140)


def swapped(c: gf.Component, cross_section: str) -> tuple[list[Any], list[Any]]:
    """Two nets that must cross within `CHANNEL`."""
    starts, ends = (
        [stub(c, x, y, angle, cross_section=cross_section) for y in (0, 100)]
        for x, angle in [(0, 0), (400, 180)]
    )
    return starts, ends[::-1]


def rib_crossing(slab: float = 6.5) -> gf.Component:
    cell = gf.Component()
    cell.add_ports(cell.add_ref(C.crossing()).ports)
    wall(cell, -4, -slab / 2, 4, slab / 2, "SLAB90")
    wall(cell, -slab / 2, -4, slab / 2, 4, "SLAB90")
    cell.name = f"rib_crossing_{cell.cell_index()}"
    return cell


@pytest.fixture
def other_kit() -> Iterator[None]:
    """A PDK with only Euler bends, and no cross-section named strip."""
    generic = gf.get_active_pdk()
    names = ["straight", "bend_euler", "bend_s", "taper"]
    gf.Pdk(
        name="other",
        layers=generic.layers,
        cells={name: partial(generic.cells[name], cross_section="core") for name in names},
        cross_sections={"core": partial(gf.cross_section.cross_section, width=0.45, radius=12)},
    ).activate()
    yield
    generic.activate()


@pytest.mark.parametrize("p", [0.5, 1.0, 0.3])
def test_euler_bends_keep_the_gap_with_their_true_shape(p: float) -> None:
    c = gf.Component()
    wall(c, 0, -300, 200, 40)
    starts, ends = (
        [stub(c, x, 20 * k - 60, a) for k in range(3)] for x, a in [(-60, 0), (260, 180)]
    )
    routes = route(c, starts, ends, bend=partial(C.bend_euler, p=p), separation=None)
    check(c, routes)
    assert {kind for r in routes for kind in kinds(r)} == {"straight", "bend_euler"}


def test_a_bend_of_another_shape_gets_the_room_that_it_needs() -> None:
    def bend(radius: float, cross_section: str) -> gf.Component:
        points = [(0, 0), (0.9 * radius, 0), (radius, 0.1 * radius), (radius, radius)]
        return C.bezier(points, cross_section=cross_section, allow_min_radius_violation=True)

    c = gf.Component()
    starts = [stub(c, 0, 6 * k, 0) for k in range(3)]
    ends = [stub(c, 100 - 6 * k, 100, 270) for k in range(3)]
    routes = route(c, starts, ends, bend=bend, separation=None)
    check(c, routes)
    assert all(kinds(r) == ["straight", "bezier", "straight"] for r in routes)


def test_a_cell_that_does_not_fit_is_refused() -> None:
    def fat(length: float, cross_section: str) -> gf.Component:
        cell = C.straight(length, cross_section=cross_section).dup()
        wall(cell, length / 3, -3, length / 2, 3)
        return cell

    c = gf.Component()
    starts, ends = ([stub(c, x, 4 * k, a) for k in range(2)] for x, a in [(0, 0), (200, 180)])
    before = contents(c)
    with pytest.raises(picopt.Unroutable, match="need more room"):
        route(c, starts, ends, straight=fat)
    with pytest.raises(ValueError, match=r"straight: .* ends at \(7, 0\)"):
        route(c, starts, ends, straight=C.straight(7))
    with pytest.raises(ValueError, match=r"bend: .* is not a quarter turn"):
        route(c, starts, ends, bend="bend_euler180")
    assert contents(c) == before


@pytest.mark.parametrize("options", [{"bend": "bend_euler"}, {"route_width": 0.6}, {"angles": 45}])
def test_the_netlist_builds_the_same_layout_again(options: dict[str, Any]) -> None:
    c = gf.Component()
    starts, ends = [stub(c, 0, 0, 0), stub(c, 0, 50, 0, width=2)], [stub(c, 200, 3, 180)]
    routes = route(c, starts, [*ends, stub(c, 200, 150, 180)], "strip", **options)
    netlist = c.get_netlist(serialization_max_digits=9)
    assert len(netlist["nets"]) == sum(len(r.instances) + 1 for r in routes)
    again = gf.read.from_yaml({key: netlist[key] for key in ("instances", "placements")})
    before, after = (db.Region(one.begin_shapes_rec(gf.get_layer("WG"))) for one in (c, again))
    assert (before ^ after).is_empty()


def test_sax_finds_the_fringes_of_a_routed_interferometer() -> None:
    import numpy as np
    import sax

    c = gf.Component()
    split, join = place(c, C.mmi1x2(), 0, 0), place(c, C.mmi1x2(), 300, 4, 180)
    wall(c, 120, 5, 180, 60)
    wall(c, 120, -8, 180, 5)
    [upper] = route(
        c, split.ports["o2"], join.ports["o3"], bend="bend_euler", waypoints=[(100, 90), (200, 90)]
    )
    [lower] = route(c, split.ports["o3"], join.ports["o2"], bend="bend_euler")
    check(c, [upper, lower])
    c.add_port("in", port=split.ports["o1"])
    c.add_port("out", port=join.ports["o1"])
    index = 2.4

    def waveguide(wl: Any = 1.55, length: float = 0.0) -> Any:
        return sax.reciprocal({("o1", "o2"): np.exp(2j * np.pi * index * length / wl)})

    def splitter() -> Any:
        return sax.reciprocal({("o1", "o2"): 0.5**0.5, ("o1", "o3"): 0.5**0.5})

    models = {"straight": waveguide, "bend_euler": waveguide, "bend_s": waveguide}
    circuit, _ = sax.circuit(c.get_netlist(), models | {"mmi1x2": splitter})
    wavelengths = np.linspace(1.54, 1.56, 41)
    expected = np.cos(np.pi * index * (upper.length - lower.length) / wavelengths) ** 2
    assert np.ptp(expected) > 0.9
    assert np.abs(circuit(wl=wavelengths)["in", "out"]) ** 2 == pytest.approx(expected, abs=0.02)


@pytest.mark.usefixtures("other_kit")
def test_a_kit_without_strip_or_circular_bends_is_used_as_it_is() -> None:
    c = gf.Component()
    start = gf.Port("a", center=(0, 0), width=0.45, orientation=0, layer=gf.get_layer("WG"))
    end = gf.Port("b", center=(100, 60), width=1, orientation=180, layer=gf.get_layer("WG"))
    [found] = route(c, start, end)
    assert set(kinds(found)) == {"straight", "bend_euler", "taper"}
    assert {i.cell.info.get("radius", 12) for i in found.instances} == {12}


def test_one_call_takes_each_ports_own_cross_section() -> None:
    c, names = gf.Component(), ["strip", "rib", "nitride", "metal_routing"]
    starts, ends = (
        [stub(c, x, 100 * k + x / 5, a, cross_section=name) for k, name in enumerate(names)]
        for x, a in [(0, 0), (300, 180)]
    )
    routes = route(c, starts, ends)
    for found, name in zip(routes, names, strict=True):
        assert {i.cell.settings["cross_section"] for i in found.instances} == {name}
    check(c, routes[:2])
    check(c, routes[2:3], width=1, layer=(34, 0))


def test_a_port_that_names_no_cross_section_gets_the_one_that_is_drawn() -> None:
    c = gf.Component()
    wall(c, -10, -3.25, 0, 3.25, "SLAB90")
    wall(c, 200, 76.75, 210, 83.25, "SLAB90")
    starts, ends = [stub(c, 0, 0, 0), stub(c, 0, 200, 0)], [stub(c, 200, y, 180) for y in (80, 280)]
    for port in starts + ends:
        port.info = type(port.info)()
    rib, strip = route(c, starts, ends)
    assert (drawn([rib]) - drawn([rib], "SLAB90")).is_empty()
    assert drawn([strip], "SLAB90").is_empty()


def test_a_rib_that_ends_on_a_strip_gets_a_warning() -> None:
    c = gf.Component()
    with pytest.warns(picopt.RoutingWarning, match="is rib, and meets strip at port o2"):
        route(c, stub(c, 0, 0, 0, cross_section="rib"), stub(c, 200, 0, 180))


def test_a_slab_keeps_off_other_cores_or_gets_a_warning() -> None:
    def through(slot: float) -> None:
        c = gf.Component()
        wall(c, 100, slot / 2, 150, 100)
        wall(c, 100, -100, 150, -slot / 2)
        ports = (stub(c, x, 2, angle, cross_section="rib") for x, angle in [(0, 0), (250, 180)])
        route(c, *ports, die=(-10, -100, 260, 100))

    through(8)
    with pytest.warns(picopt.RoutingWarning, match="SLAB90 .* covers another waveguide"):
        through(5)


@pytest.mark.parametrize("name", ["strip", "rib", "nitride"])
def test_ports_of_another_width_get_tapers_in_the_whole_cross_section(name: str) -> None:
    c = gf.Component()
    ports = (stub(c, *pose, cross_section=name, width=2) for pose in [(0, 0, 0), (150, 60, 180)])
    [found] = route(c, *ports, name)
    assert kinds(found)[0] == kinds(found)[-1] == "taper"
    assert found.bends == 2
    check(c, [found], layer=(34, 0) if name == "nitride" else (1, 0))
    assert (drawn([found]) - drawn([found], "SLAB90")).is_empty() == (name != "strip")


def test_a_port_on_another_layer_gets_the_kits_transition() -> None:
    c = gf.Component()
    ports = stub(c, 0, 0, 0), stub(c, 200, 60, 180, cross_section="nitride")
    with pytest.raises(ValueError, match=r"is on layer WGN .* no taper for that"):
        route(c, *ports, layer_transitions={})
    [found] = route(c, *ports)
    assert drawn([found], "WGN").bbox().width() == 20_000
    assert len(c.get_netlist()["nets"]) == len(found.instances) + 1


@pytest.mark.parametrize("bottom", [-5, 1.2])
def test_a_taper_keeps_the_gap(bottom: float) -> None:
    c = gf.Component()
    wall(c, 2, bottom, 6, 5)
    with pytest.raises(picopt.Unroutable, match="shape is in the way"):
        route(c, stub(c, 0, 0, 0, width=2), stub(c, 200, 0, 180), "strip")


def test_routes_wider_than_their_near_ports_are_refused() -> None:
    c = gf.Component()
    splitter = place(c, C.mmi1x2(), 0, 0)
    ports = [splitter.ports["o2"], splitter.ports["o3"]], [stub(c, 150, y, 180) for y in (50, -50)]
    with pytest.raises(picopt.Unroutable, match="the route from another port is in the way"):
        route(c, *ports, route_width=1)


def test_a_width_mismatch_may_be_allowed() -> None:
    c = gf.Component()
    ports = stub(c, 0, 0, 0, width=0.6), stub(c, 200, 0, 180)
    [found] = route(c, *ports, auto_taper=False, allow_width_mismatch=True)
    assert kinds(found) == ["straight"]


def test_a_crossing_must_match_the_whole_cross_section() -> None:
    for name, crossing, cause in [
        ("rib", "crossing", r"lacks the cross-section's 6\.5 µm on layer SLAB90"),
        ("rib", rib_crossing(slab=3), r"lacks the cross-section's 6\.5 µm"),
        ("strip", rib_crossing(), "has layer SLAB90 .* which the cross-section lacks"),
    ]:
        c = gf.Component()
        with pytest.raises(picopt.Unroutable, match=cause):
            route(c, *swapped(c, name), die=CHANNEL, crossing=crossing)
    c = gf.Component()
    routes = route(c, *swapped(c, "rib"), die=CHANNEL, crossing=["crossing", rib_crossing()])
    assert [r.crossings for r in routes] == [1, 1]
    assert (drawn(routes) - drawn(routes, "SLAB90")).is_empty()


def test_a_strip_never_crosses_a_rib() -> None:
    c = gf.Component()
    (strip, _), (strip_end, _) = swapped(c, "strip")
    rib = [stub(c, x, y, a, cross_section="rib") for x, y, a in [(0, 130, 0), (400, -30, 180)]]
    with pytest.raises(picopt.Unroutable, match="different cross-sections can't cross"):
        route(c, [strip, rib[0]], [strip_end, rib[1]], die=CHANNEL)


@pytest.mark.parametrize("options", [{}, {"angles": 0}, {"bend": "bend_euler", "angles": 0}])
@pytest.mark.parametrize("angle", [195, 135, 290.5])
def test_a_slanted_port_is_joined(angle: float, options: dict[str, Any]) -> None:
    c = gf.Component()
    [found] = route(c, stub(c, 0, 0, 0), stub(c, 120, 60, angle), **options)
    last = min(found.instances[-1].ports, key=lambda port: math.dist(port.center, (120, 60)))
    assert last.center == pytest.approx((120, 60), abs=0.001)
    assert math.remainder(last.orientation - angle - 180, 360) == pytest.approx(0, abs=0.001)
    whole = db.Region(c.begin_shapes_rec(gf.get_layer("WG")))
    assert whole.sized(1).merged().count() == 1


def test_near_ports_of_a_slanted_device_are_joined() -> None:
    c = gf.Component()
    a, b = place(c, C.mmi2x2(), 0, 0), place(c, C.mmi2x2(), 200, 100, 30)
    routes = route(c, [a.ports["o3"], a.ports["o4"]], [b.ports["o2"], b.ports["o1"]])
    assert drawn(routes).count() == 2
    assert drawn(routes).isolated_check(700).is_empty()
    assert len(c.get_netlist()["nets"]) == sum(len(r.instances) + 1 for r in routes)

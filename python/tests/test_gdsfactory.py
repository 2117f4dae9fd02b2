"""The gdsfactory router with the generic PDK. KLayout judges the file that gdsfactory writes."""

import re
import runpy
from pathlib import Path

import gdsfactory as gf
import pytest
from gdsfactory.typings import Port
from klayout import db
from mask import NM, Mask
from scenes import METAL, check, contents, kinds, place, route

import picopt
from picopt.gdsfactory import Route, routing_strategies


def reversed_bundle(cross_section: str = "strip") -> tuple[gf.Component, list[Port], list[Port]]:
    """Four nets in reverse order. Unless they go behind the ends, every two must cross."""
    component, stub = gf.Component(), gf.components.straight(10, cross_section=cross_section)
    left = [place(component, stub, -10, 40 * i).ports["o2"] for i in range(4)]
    right = [place(component, stub, 400, 40 * i + 3.217).ports["o1"] for i in range(4)]
    return component, left, right[::-1]


CHANNEL = (-10, -60, 410, 180)


def test_a_reversed_bundle_crosses_in_the_pdks_own_cell() -> None:
    component, left, right = reversed_bundle()
    routes = route(component, left, right)
    mask = check(component, routes)
    assert [r.crossings for r in routes] == [3] * 4
    assert {inst.cell.name for inst in mask.crossings()} == {gf.get_component("crossing").name}
    for r in routes:
        bends = r.loss_db - 3 * 0.18 - 1.5e-4 * r.length
        assert 0 < bends <= 0.02 * r.bends
    # Manhattan: whatever runs further than an arc's chord runs along an axis.
    long_edges = mask.core.edges().with_length(5000, None, False)
    assert all(edge.dx() == 0 or edge.dy() == 0 for edge in long_edges.each())


def test_routes_go_behind_free_ports_only_if_allowed() -> None:
    component, left, right = reversed_bundle()
    routes = route(component, left, right, spare_ports=False)
    check(component, routes)
    assert sum(r.crossings for r in routes) < 12


@pytest.mark.filterwarnings("ignore:Unconnected ports")
@pytest.mark.parametrize("angles", [0, 90])
def test_gdsfactory_finds_every_joint_connected(angles: int) -> None:
    component, left, right = reversed_bundle()
    routes = route(component, left, right, die=CHANNEL, angles=angles)
    joints = sum(len(r.instances) + 1 for r in routes)
    assert len(component.get_netlist()["nets"]) == joints


@pytest.mark.parametrize("angles", [0, 45])
def test_slanted_routes_have_no_cracks_and_fit_in_a_cell(angles: int) -> None:
    routes: list[Route] = []

    @gf.cell(basename=f"slanted_{angles}")
    def slanted() -> gf.Component:
        component, left, right = reversed_bundle()
        routes.extend(route(component, left, right, die=CHANNEL, angles=angles))
        return component

    mask = check(slanted(), routes)
    assert any(inst.cell.name.startswith("picopt_curve") for r in routes for inst in r.instances)
    # At 45 degrees an upright crossing is as good as a slanted one.
    assert angles or any(inst.cell.name.startswith("picopt_crossing") for inst in mask.crossings())


@pytest.mark.parametrize("mirror", [False, True])
@pytest.mark.parametrize("turn", [0, 90, 180, 270])
def test_splitters_with_near_ports_face_any_way(turn: int, mirror: bool) -> None:
    component, splitter = gf.Component(), gf.components.mmi1x2()
    first = place(component, splitter, 0, 0, turn, mirror)
    second = place(component, splitter, 150.001, 70.5, 180)
    assert splitter.ports["o2"].y - splitter.ports["o3"].y == 1.25
    ports1, ports2 = ([inst.ports[name] for name in ["o2", "o3"]] for inst in (first, second))
    check(component, route(component, ports1, ports2))


def test_routes_go_round_instances_arrays_shapes_and_boxes() -> None:
    component, stub = gf.Component(), gf.components.straight(10)
    start, end = (
        place(component, stub, -10, 0).ports["o2"],
        place(component, stub, 500, 0).ports["o1"],
    )
    place(component, gf.components.ring_single(), 70, -5)
    block = gf.components.rectangle((20, 20), layer="WG")
    component.add_ref(block, columns=2, rows=3, column_pitch=21, row_pitch=21).dmove((160, -31))
    component.add_polygon([(280, -20), (300, -20), (300, 40)], layer="WG")
    keep_out = db.DBox(380, -70, 400, 70)
    mask = check(component, route(component, start, end, obstacles=[keep_out]))
    assert (mask.core & db.Region(keep_out.to_itype(NM))).is_empty()


def test_only_the_layers_asked_for_are_in_the_way() -> None:
    def length(**options: object) -> float:
        component, stub = gf.Component(), gf.components.straight(10)
        ports = (
            place(component, stub, -10, 0).ports["o2"],
            place(component, stub, 200, 0).ports["o1"],
        )
        place(component, gf.components.rectangle((40, 80), layer="M3"), 80, -40)
        [found] = route(component, *ports, **options)
        check(component, [found])
        return found.length

    assert length() > 250
    assert length(layers=["WG"]) == pytest.approx(200)


def test_width_and_radius_come_from_the_cross_section() -> None:
    section = gf.cross_section.strip(width=0.8, radius=25)
    component, stub = gf.Component(), gf.components.straight(10, cross_section=section)
    start = place(component, stub, -10, 0).ports["o2"]
    end = place(component, stub, 100, 100, 90).ports["o1"]
    with pytest.raises(ValueError, match=r"is 0\.8 wide, and the cross-section 0\.5"):
        route(component, start, end, "strip", auto_taper=False)
    [found] = route(component, start, end, section, gap=2)
    check(component, [found], gap=2, width=0.8)
    assert min(i.cell.info.get("radius", 25) for i in found.instances) >= 25
    with pytest.raises(picopt.Unroutable):
        route(
            component,
            component.insts[0].ports["o1"],
            component.insts[1].ports["o2"],
            section,
            die=(-30, -30, 130, 130),
        )


@pytest.mark.parametrize("offset", [0.001, 0.4, 7.003])
def test_a_small_offset_takes_an_s_bend(offset: float) -> None:
    component, stub = gf.Component(), gf.components.straight(10)
    start = place(component, stub, -10, 0).ports["o2"]
    [found] = route(component, start, place(component, stub, 60, offset).ports["o1"])
    check(component, [found])
    assert found.length < 63
    assert "bend_s" in kinds(found)


@pytest.mark.parametrize("apart", [0, 0.001, 0.002, 0.003, 1])
def test_ports_that_all_but_touch_are_joined(apart: float) -> None:
    component, stub = gf.Component(), gf.components.straight(10)
    start = place(component, stub, -10, 0).ports["o2"]
    check(component, route(component, start, place(component, stub, apart, 0).ports["o1"]))


def test_a_later_bundle_finds_its_ports_free_and_keeps_clear() -> None:
    component, splitter = gf.Component(), gf.components.mmi1x2()
    first = place(component, splitter, 0, 0)
    upper, lower = place(component, splitter, 150, -80), place(component, splitter, 150, -160)
    routes = route(component, first.ports["o2"], upper.ports["o1"], angles=0)
    routes += route(component, first.ports["o3"], lower.ports["o1"], angles=0)
    check(component, routes)


def test_an_impossible_request_names_its_nets_and_changes_nothing() -> None:
    component, left, right = reversed_bundle()
    component.insts[2].name = "third"
    place(component, gf.components.rectangle((5, 30)), 3, 65).name = "wall"
    before = contents(component)
    with pytest.raises(picopt.Unroutable, match=r"net third,o2 to .*device 'wall'") as error:
        route(component, left, right)
    assert [name.split()[0] for name in error.value.nets] == ["third,o2"]
    assert error.value.picture is not None
    assert contents(component) == before


def test_nets_that_must_cross_need_a_crossing_that_suits() -> None:
    for section, options, cause in [
        ("strip", {"crossing": None}, "crossings are not allowed"),
        ("strip", {"crossing": "mmi2x2"}, "one optical port on each side"),
        ("nitride", {}, "the crossing's port o. is 0.5 wide"),
    ]:
        component, left, right = reversed_bundle(section)
        before = contents(component)
        with pytest.raises(picopt.Unroutable, match=cause) as error:
            route(component, left[1:3], right[1:3], die=(-10, 10, 410, 110), **options)
        assert len(error.value.nets) == 2
        assert contents(component) == before
        assert [r.crossings for r in route(component, left[1:3], right[1:3], **options)] == [0, 0]


def test_a_port_that_faces_its_own_instances_shapes_is_refused() -> None:
    inner = gf.Component()
    inner.add_port("o1", port=place(inner, gf.components.straight(10), 0, 0).ports["o2"])
    place(inner, gf.components.straight(100), 13, -50, 90)
    component = gf.Component()
    start = place(component, inner, 0, 0).ports["o1"]
    end = place(component, gf.components.straight(10), 100, 0).ports["o1"]
    with pytest.raises(picopt.Unroutable, match=r"can't turn out of its port .* at \(10, 0\)"):
        route(component, start, end)


def test_bad_requests_are_value_errors() -> None:
    component, left, right = reversed_bundle()
    pad = place(component, gf.components.pad(), 200, 300).ports["e1"]
    before = contents(component)
    for ports1, ports2, options, cause in [
        (left, right[:3], {}, "ports1 has 4 ports, and ports2 has 3"),
        (left[:1] * 2, right[:2], {}, "used twice"),
        (left[:1], [pad], {}, "is electrical, and the route is a waveguide"),
        (left, right, {"cross_section": ["strip"]}, "found 1, expected one or 4"),
        (left, right, {"gap": -1}, "gap: found -1"),
        (left, right, {"obstacles": [(0, 1)]}, "obstacles: found"),
        (left, right, {"start_angles": 90}, "start_angles: picopt does not support"),
        (left, right, {"seperation": 5}, "seperation: .* did you mean separation"),
        (left, right, {"radius": 1}, "radius"),
        (left, right, {"angles": 30}, "0, 45 or 90"),
        (left, right, {"die": (50, -60, 410, 180)}, "outside the die"),
    ]:
        with pytest.raises(ValueError, match=cause):
            route(component, ports1, ports2, **options)
    assert route(component, [], []) == []
    assert contents(component) == before


def test_it_is_a_routing_strategy_beside_gdsfactorys_own() -> None:
    component = gf.read.from_yaml(
        """
        instances:
          left: {component: mmi2x2}
          right: {component: mmi2x2}
          tap: {component: mmi1x2}
          sink: {component: mmi1x2}
        placements:
          right: {x: 200, y: 40}
          tap: {x: 0, y: 300}
          sink: {x: 200, y: 340}
        routes:
          swap:
            routing_strategy: picopt
            settings: {cross_section: strip, time_limit: 1, max_detour: 100}
            links: {"left,o3": "right,o1", "left,o4": "right,o2"}
          plain:
            settings: {cross_section: strip}
            links: {"tap,o2": "sink,o1"}
        """,
        routing_strategies=routing_strategies(),
    )
    routes = [r for r in component.routes.values() if isinstance(r, Route)]
    assert len(component.routes) == 3
    assert [r.crossings for r in routes] == [1, 1]
    check(component, routes)


def test_the_manuals_examples_run(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]
) -> None:
    page = (Path(__file__).parents[2] / "docs" / "gdsfactory.md").read_text()
    monkeypatch.chdir(tmp_path)
    Path("examples.py").write_text("".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)))
    names = runpy.run_path("examples.py")
    assert capsys.readouterr().out.count("1 crossing") == 2
    assert len(Mask(tmp_path / "sample.gds").crossings()) == 1
    check(names["chip"], names["waveguides"])
    check(names["chip"], names["wires"], **METAL)

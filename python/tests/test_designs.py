"""Whole designs: several bundles, later calls, and gdsfactory's own sample netlists."""

import re
from pathlib import Path
from typing import Any

import gdsfactory as gf
import kfactory as kf
import pytest
import yaml
from scenes import METAL, SILENT, check, contents, kinds, place, route, stub

import picopt
from picopt.gdsfactory import route_bundles, routing_strategies

pytestmark = SILENT
BOX = (-210, -210, 210, 210)


def netlist(links: dict[str, str], **settings: Any) -> dict[str, Any]:
    """Two switches, and a bundle for each link."""
    return {
        "instances": {"a": {"component": "mmi2x2"}, "b": {"component": "mmi2x2"}},
        "placements": {"b": {"x": 200, "y": 40}},
        "routes": {
            start: {"routing_strategy": "picopt", "settings": settings, "links": {start: end}}
            for start, end in links.items()
        },
    }


def test_bundles_of_one_netlist_cross_each_other() -> None:
    design = netlist({"a,o3": "b,o1", "a,o4": "b,o2"})
    design["routes"]["a,o4"]["settings"] = {"radius": 12, "separation": 4}
    c = gf.read.from_yaml(design, routing_strategies=routing_strategies())
    routes = list(c.routes.values())
    check(c, routes)
    assert [r.crossings for r in routes] == [1, 1]
    assert len(c.insts) == 2 + sum(len(r.instances) for r in routes) - 1


def test_a_later_bundle_moves_an_earlier_one_out_of_its_way() -> None:
    c, strategy = gf.Component(), routing_strategies()["picopt"]
    starts = [stub(c, 0, 4 * k, 0) for k in range(4)]
    ends = [stub(c, 100, 80 + 4 * k, 180) for k in range(4)]
    far = strategy(c, [stub(c, 0, 500, 0)], [stub(c, 100, 500, 180)])
    untouched = far[0].instances[0]
    routes = [r for k in (0, 3, 1, 2) for r in strategy(c, [starts[k]], [ends[k]])]
    check(c, far + routes)
    assert [(r.bends, r.crossings) for r in routes] == [(2, 0)] * 4
    assert far[0].instances[0] is untouched


def test_a_bundle_that_fails_leaves_the_earlier_ones() -> None:
    c, strategy = gf.Component(), routing_strategies()["picopt"]
    settings = {"die": BOX, "crossing": None}
    routes = strategy(c, [(stub(c, -200, 0, 0), stub(c, 200, 0, 180))], **settings)
    net = stub(c, 0, -200, 90), stub(c, 0, 200, 270)
    before = contents(c)
    with pytest.raises(picopt.Unroutable, match="crossings are not allowed"):
        strategy(c, [net], **settings)
    assert contents(c) == before
    check(c, routes)


def test_bundles_of_a_schematic_cross_each_other() -> None:
    schematic = kf.DSchematic()
    a, b = (schematic.create_inst(name, "mmi2x2") for name in "ab")
    a.place(x=0, y=0)
    b.place(x=200, y=40)
    schematic.add_route("down", [a["o3"]], [b["o1"]], "picopt")
    schematic.add_route("up", [a["o4"]], [b["o2"]], "picopt", bend="bend_circular")
    cells = gf.get_active_pdk().cells
    c = schematic.create_cell(gf.Component, cells, routing_strategies=routing_strategies())
    found = c.get_netlist()
    assert sum(i["component"] == "crossing" for i in found["instances"].values()) == 1
    assert len(found["nets"]) == len(found["instances"]) + 1


def test_bundles_with_other_bends_cross_and_wires_pass_over_both() -> None:
    c = gf.Component()
    pads = [place(c, gf.components.pad(), x, x) for x in (-150, 150)]
    wires, first, second = route_bundles(
        c,
        [
            {"ports1": pads[0].ports["e3"], "ports2": pads[1].ports["e1"]},
            {"ports1": stub(c, -200, 0, 0), "ports2": stub(c, 200, 30, 180), "die": BOX},
            {
                "ports1": stub(c, 0, -200, 90),
                "ports2": stub(c, 30, 200, 270),
                "die": BOX,
                "bend": "bend_euler",
            },
        ],
    )
    check(c, first + second)
    check(c, wires, **METAL)
    assert (first[0].crossings, second[0].crossings) == (1, 1)


def test_later_calls_cut_crossings_into_an_earlier_route() -> None:
    c = gf.Component()
    [earlier] = route(c, stub(c, 200, 0, 180), stub(c, -200, 0, 0))
    length, loss, routes = earlier.length, earlier.loss_db, [earlier]
    for xs in [(-100, 0), (100,)]:
        ports = ([stub(c, x, y, angle) for x in xs] for y, angle in [(-200, 90), (200, 270)])
        routes += route(c, *ports, die=BOX, crossable=[earlier])
    check(c, routes)
    assert [(r.bends, r.crossings) for r in routes] == [(0, 3), (0, 1), (0, 1), (0, 1)]
    assert kinds(earlier) == ["straight", "crossing"] * 3 + ["straight"]
    assert [i.dcenter[0] for i in earlier.instances[1::2]] == [100, 0, -100]
    assert (earlier.length, earlier.loss_db) == pytest.approx((length, loss + 3 * 0.18))


def test_a_route_of_route_bundle_can_be_crossed() -> None:
    c = gf.Component()
    earlier = gf.routing.route_bundle(c, [stub(c, -200, 0, 0)], [stub(c, 200, 60, 180)], "strip")
    [found] = route(c, stub(c, 0, -200, 90), stub(c, 0, 200, 270), die=BOX, crossable=earlier)
    assert kinds(found) == ["straight", "crossing", "straight"]
    assert len(c.get_netlist()["nets"]) == len(earlier[0].instances) + 1 + 4


def test_only_routes_of_the_same_cross_section_and_component_are_crossed() -> None:
    c = gf.Component()
    ribs = (stub(c, x, 0, angle, cross_section="rib") for x, angle in [(-200, 0), (200, 180)])
    earlier = route(c, *ribs)
    ports = stub(c, 0, -200, 90), stub(c, 0, 200, 270)
    before = contents(c)
    with pytest.raises(picopt.Unroutable):
        route(c, *ports, die=BOX, crossable=earlier)
    assert contents(c) == before
    other = gf.Component()
    with pytest.raises(ValueError, match="not in this component"):
        route(other, stub(other, 0, 0, 0), stub(other, 50, 0, 180), crossable=earlier)


def sample(file: str, name: str | None) -> dict[str, Any]:
    text = (Path(gf.__file__).parent / file).read_text()
    if name is not None:
        [text] = re.findall(rf'\b{name} = """(.*?)"""', text, re.DOTALL)
    design = yaml.safe_load(text)
    design.pop("name", None)
    for bundle in design["routes"].values():
        bundle["routing_strategy"] = "picopt"
    return design


@pytest.mark.parametrize(
    ("file", "name"),
    [
        ("read/from_yaml.py", "sample_mmis"),
        ("read/from_yaml.py", "sample_docstring"),
        ("read/from_yaml.py", "sample_2x2_connections"),
        ("read/from_yaml.py", "port_array_electrical"),
        ("read/from_yaml.py", "port_array_electrical2"),
        ("read/from_yaml.py", "port_array_optical"),
        ("samples/13_component_netlist.py", "yaml"),
        ("samples/route_bundle_yaml.py", "yaml_str"),
        ("samples/demo/circuits/pads.pic.yml", None),
    ],
)
def test_gdsfactorys_sample_netlists_build(file: str, name: str | None) -> None:
    c = gf.read.from_yaml(sample(file, name), routing_strategies=routing_strategies())
    routes = list(c.routes.values())
    check(c, routes, **METAL if routes[0].start_port.port_type == "electrical" else {})


def test_gdsfactorys_sample_of_a_routing_error_is_refused() -> None:
    design = sample("samples/sample_route_error.py", "demo")
    with pytest.raises(ValueError, match=r"is on layer M3 .* auto_taper is off"):
        gf.read.from_yaml(design, routing_strategies=routing_strategies())

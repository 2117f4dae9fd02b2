"""Straight leads, waypoints, steps and bboxes, as `route_bundle` takes them."""

from typing import Any

import gdsfactory as gf
import pytest
from klayout import db
from scenes import METAL, SILENT, check, contents, extent, passes, route, stub, wall

import picopt

pytestmark = SILENT


@pytest.mark.parametrize("keyword", ["start_straight_length", "end_straight_length"])
@pytest.mark.parametrize(("width", "taper"), [(0.5, 0), (2, 10)])
def test_a_lead_is_straight_beyond_the_taper(keyword: str, width: float, taper: float) -> None:
    c = gf.Component()
    ports = (stub(c, 0, y, 0, width=width) for y in (0, 100))
    routes = route(c, *ports, "strip", **{keyword: 80})
    check(c, routes)
    assert extent(routes).right == pytest.approx(taper + 80 + 10.25, abs=0.01)


@pytest.mark.parametrize(
    "guidance",
    [
        {"steps": [{"dx": 300}, {"dy": -200}]},
        {"steps": [{"x": 300}]},
        {"waypoints": [(300, 0), (300, -200)]},
        {"waypoints": [db.DPoint(300, -50), db.DPoint(300, -150)]},
    ],
)
def test_a_u_turn_is_where_it_is_asked_for(guidance: dict[str, Any]) -> None:
    c = gf.Component()
    routes = route(c, stub(c, 0, 0, 0), stub(c, 0, -200, 0), **guidance)
    check(c, routes)
    assert (routes[0].bends, extent(routes).right) == (2, pytest.approx(300.25))


def test_a_route_runs_through_the_ends_of_its_backbone() -> None:
    c = gf.Component()
    [found] = route(c, stub(c, 0, 0, 0), stub(c, 400, 0, 180), waypoints=[(100, 50), (250, 50)])
    assert passes(found, (100, 50), (250, 50))
    assert found.bends == 4


@pytest.mark.parametrize("aside", [5, 20, 60])
def test_a_sidestep_is_where_it_is_asked_for(aside: float) -> None:
    c = gf.Component()
    steps = [{"dx": 150}, {"dy": aside}, {"dx": 100}]
    [found] = route(c, stub(c, 0, 0, 0), stub(c, 400, aside, 180), steps=steps)
    check(c, [found])
    assert passes(found, (135, 0), (165, aside))


@pytest.mark.parametrize("sort_ports", [False, True])
def test_a_bundle_follows_its_backbone_in_lanes(sort_ports: bool) -> None:
    c = gf.Component()
    starts, ends = ([stub(c, x, 30 * k, a) for k in (1, 0, 2)] for x, a in [(0, 0), (700, 180)])
    waypoints = [(150, 200), (300, 400), (500, 400)]
    routes = route(
        c, starts, ends[::-1] if sort_ports else ends, waypoints=waypoints, sort_ports=sort_ports
    )
    check(c, routes)
    for found, left in zip(routes, (0, -3.5, 3.5), strict=True):
        assert passes(found, (200, 200 + left), (300 - left, 300), (450, 400 + left))
        assert found.crossings == 0


def test_wires_follow_steps() -> None:
    c = gf.Component()
    starts, ends = (
        [stub(c, 0, side * y, 0, cross_section="metal3") for y in (100, 140)] for side in (1, -1)
    )
    routes = route(c, starts, ends, steps=[{"dx": 200}, {"dy": -200}], separation=10)
    check(c, routes, **METAL)
    assert extent(routes, "M3").right == pytest.approx(215)


def test_routes_leave_and_avoid_bboxes() -> None:
    c = gf.Component()
    own, other = db.DBox(-50, -50, 60, 50), db.DBox(-100, 60, 120, 90)
    routes = route(c, stub(c, 0, 0, 0), stub(c, 0, 150, 0), bboxes=[own, other])
    check(c, routes)
    assert passes(routes[0], (59, 0))
    assert extent(routes).right > 120


def test_a_bbox_does_not_hide_what_is_in_front_of_a_port() -> None:
    c = gf.Component()
    wall(c, 30, -10, 35, 10)
    with pytest.raises(picopt.Unroutable):
        route(c, stub(c, 0, 0, 0), stub(c, 200, 0, 180), bboxes=[(-20, -50, 60, 50)])


@pytest.mark.parametrize(
    ("guidance", "cause"),
    [
        ({"steps": [{"dx": 9}], "waypoints": [(1, 2), (1, 9)]}, "either steps or waypoints"),
        ({"steps": [{"dz": 9}]}, "steps: found {'dz': 9}"),
        ({"waypoints": [(50, 50)]}, "two places or more"),
        ({"waypoints": [(50, 50), (150, 50), (100, 50)]}, r"doubles back at \(150, 50\)"),
        ({"waypoints": [50, 50]}, "expected x and y"),
        ({"start_straight_length": -1}, "start_straight_length: found -1"),
    ],
)
def test_bad_guidance_is_refused_by_name(guidance: dict[str, Any], cause: str) -> None:
    c = gf.Component()
    ports = stub(c, 0, 0, 0), stub(c, 200, 0, 180)
    before = contents(c)
    with pytest.raises(ValueError, match=cause):
        route(c, *ports, **guidance)
    assert contents(c) == before


def test_keywords_of_route_bundle_that_change_nothing_are_taken() -> None:
    c = gf.Component()
    harmless = {"raise_on_error": True, "on_collision": "error", "taper": None, "router": None}
    [found] = route(c, port1=stub(c, 0, 0, 0), port2=stub(c, 50, 0, 180), **harmless)
    assert found.length == pytest.approx(50)

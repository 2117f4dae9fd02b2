"""A designer's ordinary bundles, with the gdsfactory router's defaults."""

import math
import warnings
from itertools import combinations
from typing import Any

import gdsfactory as gf
import pytest
from klayout import db
from scenes import drawn, stub, wall

import picopt
from picopt.gdsfactory import Route, route


def near_run(routes: list[Route]) -> float:
    """The most that two drawn routes run side by side, with their edges less than 2.4 µm apart."""
    pairs = combinations((drawn([one]) for one in routes), 2)
    near = (a.separation_check(b, 2400, False, db.Metrics.Projection) for a, b in pairs)
    return max(edges.first_edges().merged().length() for edges in near) / 1000


def test_a_dense_fan_out_takes_two_bends_a_net_and_parts_at_once() -> None:
    c = gf.Component()
    starts = [stub(c, 0, 1.5 * (k - 7.5), 0) for k in range(16)]
    ends = [stub(c, 700, 127 * (k - 7.5), 180) for k in range(16)]
    routes = route(c, starts, ends)
    assert [(r.bends, r.crossings) for r in routes] == [(2, 0)] * 16
    assert near_run(routes) < 40


def test_four_sides_of_a_block_nest_on_their_way_to_one_row() -> None:
    c = gf.Component()
    sides = {"west": 4, "east": 4, "north": 4, "south": 4}
    block = c.add_ref(gf.components.nxn(**sides, xsize=200, ysize=200, wg_margin=60))
    starts = sorted(
        block.ports, key=lambda p: (math.degrees(math.atan2(p.y - 100, p.x - 100)) - 90) % 360
    )
    routes = route(c, starts, [stub(c, 100 + 127 * (k - 7.5), -200, 90) for k in range(16)])
    assert (sum(r.bends for r in routes), sum(r.crossings for r in routes)) == (24, 0)
    assert near_run(routes) == 0


def test_a_bus_of_near_ports_is_reversed_in_one_block() -> None:
    c = gf.Component()
    starts, ends = (
        [stub(c, x, 4 * k, angle) for k in range(6)] for x, angle in [(0, 0), (600, 180)]
    )
    routes = route(c, starts, ends[::-1], die=(-10, -300, 610, 300))
    assert [r.crossings for r in routes] == [5] * 6
    assert sum(r.bends for r in routes) <= 24


def test_a_route_crosses_before_it_winds_round_a_circuit() -> None:
    def crossings(**options: Any) -> int:
        c = gf.Component()
        wall(c, -500, -5, -10, 105)
        wall(c, 310, -5, 800, 105)
        starts, ends = (
            [stub(c, x, y, angle) for y in (0, 100)] for x, angle in [(0, 0), (300, 180)]
        )
        return route(c, starts, ends[::-1], **options)[0].crossings

    assert crossings() == 1
    assert crossings(crossing_db=0.18) == 0


def test_a_slot_too_narrow_for_the_separation_gives_a_warning() -> None:
    def through(slot: float) -> None:
        c = gf.Component()
        wall(c, 100, slot / 2, 500, 100)
        wall(c, 100, -100, 500, -slot / 2)
        starts, ends = (
            [stub(c, x, y, angle) for y in (-40, 40)] for x, angle in [(0, 0), (600, 180)]
        )
        route(c, starts, ends, die=(-10, -100, 610, 100))

    with pytest.warns(picopt.RoutingWarning, match="nearer than the separation of 3 µm for 4"):
        through(4)
    with warnings.catch_warnings():
        warnings.simplefilter("error", picopt.RoutingWarning)
        through(9)


def test_the_layout_is_the_same_on_any_number_of_threads() -> None:
    def layout(threads: int) -> list[str]:
        c = gf.Component()
        starts, ends = ([stub(c, x, 60 * k, a) for k in range(5)] for x, a in [(0, 0), (400, 180)])
        routes = route(c, starts, [ends[k] for k in (3, 0, 4, 2, 1)], threads=threads)
        return [f"{ref.cell.name} {ref.dcplx_trans}" for r in routes for ref in r.instances]

    assert layout(1) == layout(3)

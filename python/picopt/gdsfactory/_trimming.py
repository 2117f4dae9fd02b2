"""Makes the matches hold in the drawn cells, whose lengths differ a little from the solver's.

A kit rounds the length of each bend, and every joint moves to the grid. What that adds up to is
taken out of a U-turn or a ripple, by whole steps of the grid.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from math import remainder
from typing import Any

import gdsfactory as gf

import picopt
from picopt import Arc, Corner, Euler, SBend, Straight

from ._chip import Task
from ._line import NOISE
from ._matches import Match
from ._placing import Line, lay_out

PASSES = 6
"""One trim can spoil another match, and a ripple's length is not linear in its height."""

SOLVES = 3
"""Where there is no room to trim, the solver is told what it missed by, and starts again."""

Pieces = list[Any]


def draw_matched(
    task: Task, solve: Callable[[], picopt.SolvedChip]
) -> tuple[picopt.SolvedChip, list[Line]]:
    """Solves and lays out a task, until the lengths of its cells keep its matches."""
    for _ in range(SOLVES):
        solved = solve()
        lines = lay_out(task, solved.routes, solved.junctions)
        drawn = _lengths(task, lines)
        if trimmed := _trimmed(task, solved, lines):
            return solved, trimmed
        task.extras = [
            length - net.parts["length"] for length, net in zip(drawn, solved.nets, strict=False)
        ]
    number, match = max(enumerate(task.matches, 1), key=lambda item: item[1].miss(drawn))
    names = [solved.nets[route].net for path in match.paths for route in path]
    message = (
        f"the kit's cells miss match {number} by {match.miss(drawn):.4f} µm beyond its tolerance "
        f"of {match.tolerance:g}, and lengths change in steps of {2 * gf.kcl.dbu:g}"
    )
    raise picopt.Unroutable("\n  net ".join([message, *names]), names, False, solved.plot().svg)


def _lengths(task: Task, lines: Sequence[Line]) -> list[float]:
    return [link.drawn_length(line.cells) for link, line in zip(task.links, lines, strict=False)]


def _trimmed(task: Task, solved: picopt.SolvedChip, lines: list[Line]) -> list[Line] | None:
    routes, judge = [list(route) for route in solved.routes], None
    for _ in range(PASSES):
        lengths = _lengths(task, lines)
        if not any(match.miss(lengths) for match in task.matches):
            return lines
        settled: set[int] = set()
        for match in task.matches:
            _trim_match(match, routes, lengths, settled)
        judge = judge or task.chip(task.nets(), task.rules())
        if not judge.check(routes).legal:
            break
        lines = lay_out(task, routes, judge.junctions(routes))
    return None


def _trim_match(
    match: Match, routes: list[Pieces], lengths: list[float], settled: set[int]
) -> None:
    """Moves the paths that can be trimmed to those that can't. Earlier matches' routes stay."""
    grid, tolerance, levels = gf.kcl.dbu, match.tolerance, match.levels(lengths)
    free = [
        next((r for r in path if r not in settled and any(_trims(routes[r], grid))), None)
        for path in match.paths
    ]
    settled.update(route for path in match.paths for route in path)
    if not match.miss(lengths):
        return
    anchors = [level for level, route in zip(levels, free, strict=True) if route is None]
    anchors += [] if match.length is None else [match.length]
    low = (min(levels) + max(levels) - tolerance) / 2
    if anchors:
        spare = min(grid, (tolerance - max(anchors) + min(anchors)) / 2)
        low = min(max(low, max(anchors) - tolerance + spare), min(anchors) - spare)
    inset = min(grid, tolerance / 2)
    for level, route, path in zip(levels, free, match.paths, strict=True):
        if route is not None and not low - NOISE <= level <= low + tolerance + NOISE:
            wanted = min(max(level, low + inset), low + tolerance - inset) - level
            before = routes[route]
            routes[route] = next(_trims(before, wanted / path.count(route)), before)
            lengths[route] += sum(p.length for p in routes[route]) - sum(p.length for p in before)


def _trims(route: Pieces, wanted: float) -> Iterator[Pieces]:
    """Copies of `route` that are longer by about what is `wanted`, the least disturbed first."""
    grid = gf.kcl.dbu
    # A leg of no length lies between any two bends.
    pieces = list(route[:1])
    for before, piece in pairwise(route):
        is_joint = not isinstance(before, Straight) and not isinstance(piece, Straight)
        pieces += [Straight(0), piece] if is_joint else [piece]

    def changed(changes: dict[int, Any]) -> Pieces:
        return [new for i, old in enumerate(pieces) if (new := changes.get(i, old)) != Straight(0)]

    step = round(wanted / 2 / grid) * grid
    for legs in _u_turns(pieces):
        if all(pieces[leg].length + step >= 0 for leg in legs):
            yield changed({leg: Straight(pieces[leg].length + step) for leg in legs})
    for first, (out, _, back) in enumerate(zip(pieces, pieces[1:], pieces[2:], strict=False)):
        if isinstance(out, SBend) and isinstance(back, SBend) and out.aside * back.aside < 0:
            rise = grid if out.aside > 0 else -grid
            gain = 2 * (replace(out, aside=out.aside + rise).length - out.length)
            rise *= max(round(wanted / gain), -int(abs(out.aside) / grid / 2))
            out, back = replace(out, aside=out.aside + rise), replace(back, aside=back.aside - rise)
            yield changed({first: out, first + 2: back})


def _u_turns(pieces: Pieces) -> list[tuple[int, int]]:
    """The places of two straights that run against each other, the narrowest U-turn first."""
    turns = (piece.angle if isinstance(piece, Arc | Euler | Corner) else 0 for piece in pieces)
    headings = list(accumulate(turns))
    straights = [place for place, piece in enumerate(pieces) if isinstance(piece, Straight)]
    found = []
    for index, first in enumerate(straights):
        for second in straights[index + 1 :]:
            turn = headings[second] - headings[first]
            if abs(remainder(turn, 180)) < NOISE:
                found += [(first, second)] if abs(remainder(turn, 360)) > 90 else []
                break

    def body(legs: tuple[int, int]) -> tuple[bool, float]:
        is_stub = any(pieces[leg].length < 1 for leg in legs)
        return is_stub, sum(piece.length for piece in pieces[legs[0] + 1 : legs[1]])

    return sorted(found, key=body)

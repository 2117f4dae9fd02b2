"""From a solved chip to the cells of each net."""

from collections.abc import Sequence
from typing import NamedTuple

import gdsfactory as gf

import picopt

from ._cells import Placement
from ._chip import Task
from ._crossing import Crossing
from ._kit import Kit
from ._line import Piece, Pose, between, parts, snap, turn_of, with_squares


class Line(NamedTuple):
    """One net's cells from source to target. Two nets share the placement of their crossing."""

    kit: Kit
    cells: list[Placement]
    crossings: list[Placement]

    @property
    def own_cells(self) -> list[Placement]:
        return [cell for cell in self.cells if not any(cell is c for c in self.crossings)]


class Passage(NamedTuple):
    """One net's way through a crossing."""

    along: float
    """From the net's source to the centre."""
    centre: Pose
    crossing: Placement


def lay_out(
    task: Task,
    solved: Sequence[Sequence[Piece | picopt.Corner]],
    junctions: Sequence[picopt.Crossing],
) -> list[Line]:
    """A line for each link, without its tapers, and then one for each stretch."""
    grid = gf.kcl.dbu
    nets = [(link.kit, link.start.pose, link.end.pose.turned(180)) for link in task.links]
    nets += [(stretch.kit, stretch.start, stretch.end) for stretch in task.stretches]
    routes = [with_squares(route, kit.width) for route, (kit, *_) in zip(solved, nets, strict=True)]
    passages: list[list[Passage]] = [[] for _ in nets]
    for junction in junctions:
        crossing = nets[junction.nets[0]][0].crossing
        assert isinstance(crossing, Crossing)
        x, y = (snap(value, grid) for value in junction.at)
        centre = Pose(x, y, junction.heading).snapped(grid)
        placement = crossing.place(centre)
        for net, along in zip(junction.nets, junction.along, strict=True):
            turns = sum(map(turn_of, between(routes[net], 0, along)))
            quarters = round((nets[net][1].heading + turns - centre.heading) / 90)
            passages[net].append(Passage(along, centre.turned(90 * quarters), placement))
    return [_line(*net, route, own) for net, route, own in zip(nets, routes, passages, strict=True)]


def _line(
    kit: Kit, start: Pose, end: Pose, pieces: Sequence[Piece], passages: Sequence[Passage]
) -> Line:
    def stretch(start: Pose, end: Pose, first: float, last: float) -> list[Placement]:
        return [kit.draw(p) for p in parts(start, end, between(pieces, first, last), gf.kcl.dbu)]

    cells, done = [], 0.0
    for along, centre, crossing in sorted(passages, key=lambda passage: passage.along):
        arm = crossing.length / 2
        cells += [*stretch(start, centre.moved(-arm), done, along - arm), crossing]
        start, done = centre.moved(arm), along + arm
    cells += stretch(start, end, done, sum(piece.length for piece in pieces))
    return Line(kit, cells, [passage.crossing for passage in passages])

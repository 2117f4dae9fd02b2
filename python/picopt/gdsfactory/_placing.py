"""From a solved chip to instances in a component."""

from collections.abc import Sequence
from typing import NamedTuple

import gdsfactory as gf

import picopt

from ._cells import Placement, draw
from ._crossing import Crossing
from ._line import Piece, Pose, between, parts, snap


class Passage(NamedTuple):
    """One net's way through a crossing."""

    along: float
    """From the net's source to the centre."""
    centre: Pose
    crossing: Placement


def lay_out(
    nets: Sequence[picopt.Net],
    solved: picopt.SolvedChip,
    cross_section: gf.CrossSection,
    crossing: Crossing | None,
) -> list[list[Placement]]:
    """Each net's cells from source to target. Two nets share the placement of their crossing."""
    grid = gf.kcl.dbu
    routes = [[Piece.of(piece) for piece in route] for route in solved.routes]  # type: ignore[arg-type]
    passages: list[list[Passage]] = [[] for _ in nets]
    if crossing is not None:
        for junction in solved.junctions:
            x, y = (snap(value, grid) for value in junction.at)
            centre = Pose(x, y, junction.heading).snapped(grid)
            placement = crossing.place(centre)
            for net, along in zip(junction.nets, junction.along, strict=True):
                turns = sum(piece.angle for piece in between(routes[net], 0, along))
                quarters = round((nets[net].source.heading + turns - centre.heading) / 90)
                passages[net].append(Passage(along, centre.turned(90 * quarters), placement))
    arm = 0 if crossing is None else crossing.arm

    def cells(net: picopt.Net, pieces: list[Piece], passages: list[Passage]) -> list[Placement]:
        def stretch(start: Pose, end: Pose, first: float, last: float) -> list[Placement]:
            line = parts(start, end, between(pieces, first, last), grid)
            return [draw(part, cross_section, grid) for part in line]

        placements, pose, done = [], Pose(*net.source.at, net.source.heading), 0.0
        for along, centre, placement in sorted(passages, key=lambda passage: passage.along):
            placements += [*stretch(pose, centre.after(Piece(-arm)), done, along - arm), placement]
            pose, done = centre.after(Piece(arm)), along + arm
        end = Pose(*net.target.at, net.target.heading + 180)
        return placements + stretch(pose, end, done, sum(piece.length for piece in pieces))

    return [cells(*line) for line in zip(nets, routes, passages, strict=True)]


def add_to(
    component: gf.Component, lines: Sequence[Sequence[Placement]]
) -> list[list[gf.ComponentReference]]:
    """Places each line's cells, and a shared one once."""
    placed: dict[int, gf.ComponentReference] = {}
    for placement in (placement for line in lines for placement in line):
        if id(placement) not in placed:
            placed[id(placement)] = instance = component.add_ref(placement.cell)
            instance.dcplx_trans = placement.transform
    return [[placed[id(placement)] for placement in line] for line in lines]

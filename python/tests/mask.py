"""Design-rule and connection checks on a written layout, by KLayout alone."""

import math
from collections.abc import Iterable, Sequence
from pathlib import Path

from klayout import db

Point = tuple[float, float]
NM = 0.001
#: Edges at a wider angle are a corner, and neither a gap nor a neck. The grid bends a right angle.
CORNER = 80


class Mask:
    """The waveguide layer of a GDSII file."""

    def __init__(self, path: Path, layer: tuple[int, int] = (1, 0)) -> None:
        self.layout = db.Layout()
        self.layout.read(str(path))
        assert self.layout.dbu == NM
        self.top = self.layout.top_cell()
        self.core = self.region(layer)

    def region(self, layer: tuple[int, int]) -> db.Region:
        return db.Region(self.top.begin_shapes_rec(self.layout.layer(*layer))).merged()

    def crossings(self) -> list[db.Instance]:
        return [inst for inst in self.top.each_inst() if "crossing" in inst.cell.name]


def narrow_gaps(region: db.Region, least: float) -> db.EdgePairs:
    """Where shapes are nearer than `least`. A crack is such a place too."""
    return region.space_check(round(least / NM), False, db.Metrics.Euclidian, CORNER)


def necks(region: db.Region, width: float) -> db.EdgePairs:
    """Where a waveguide is narrower than `width`, by more than the grid explains."""
    return region.width_check(round(width / NM) - 3, False, db.Metrics.Euclidian, CORNER)


def square(at: Point, reach: float) -> db.Box:
    return db.DBox(at[0] - reach, at[1] - reach, at[0] + reach, at[1] + reach).to_itype(NM)


def ahead(at: Point, heading: float, length: float) -> Point:
    angle = math.radians(heading)
    return at[0] + length * math.cos(angle), at[1] + length * math.sin(angle)


def open_or_shorted(
    region: db.Region, nets: Sequence[tuple[Point, Point]], crossings: Iterable[db.Instance]
) -> list[int]:
    """The nets whose two points `region` does not join, or joins to those of another.

    Light goes straight through a crossing, so each is cut open and its opposite arms are paired.
    """
    centres = [(box.center().x, box.center().y) for box in (inst.dbbox() for inst in crossings)]
    hubs = db.Region([db.Polygon.ellipse(square(centre, 1.5), 32) for centre in centres])
    strands = list((region - hubs).merged().each())
    groups = list(range(len(strands)))

    def group(strand: int) -> int:
        return strand if groups[strand] == strand else group(groups[strand])

    def strand_at(point: Point) -> int | None:
        probe = db.DPoint(*point).to_itype(NM)
        found = (i for i, s in enumerate(strands) if s.bbox().contains(probe) and s.inside(probe))
        return next(found, None)

    for centre in centres:
        arms = (region & db.Region(db.Polygon.ellipse(square(centre, 2.5), 32))) - hubs
        tips = [arm.bbox().center().to_dtype(NM) for arm in arms.merged().each()]
        tips.sort(key=lambda tip: math.atan2(tip.y - centre[1], tip.x - centre[0]))
        assert len(tips) == 4, centre
        for tip, opposite in zip(tips[:2], tips[2:], strict=True):
            one, other = strand_at((tip.x, tip.y)), strand_at((opposite.x, opposite.y))
            assert one is not None and other is not None, centre
            groups[group(one)] = group(other)

    ends = [[None if s is None else group(s) for s in map(strand_at, net)] for net in nets]
    everyone = [end for pair in ends for end in pair]
    return [i for i, (a, b) in enumerate(ends) if a is None or a != b or everyone.count(a) != 2]

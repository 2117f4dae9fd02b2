"""Covers of shapes by boxes, which are what the solver's devices are made of."""

import heapq
from collections.abc import Iterable, Iterator, Sequence
from itertools import count

import gdsfactory as gf
import numpy as np
from klayout import db

WASTE = 3.0
"""The empty area that a box over a curved or slanted shape may hold, in µm²."""

CUTS, PERIMETER_PER_CUT = 32, 25.0
"""A polygon is cut that often at most, and once more for so many µm of its perimeter."""

HULL_WASTE = 0.005
"""The share of a hull's bounding box that one step of it may add."""


def region_of(boxes: Iterable[db.DBox]) -> db.Region:
    dbu, region = gf.kcl.dbu, db.Region()
    for box in boxes:
        region.insert(box.to_itype(dbu))
    return region


def bounds(boxes: Iterable[db.DBox]) -> db.DBox:
    return sum(boxes, db.DBox())


def cover(shapes: db.Region) -> list[db.DBox]:
    """Boxes that hold all of `shapes`, and are exactly those where their edges follow the axes."""
    dbu = gf.kcl.dbu
    return [box.to_dtype(dbu) for polygon in shapes.each_merged() for box in _cover(polygon, dbu)]


def _cover(whole: db.Polygon, dbu: float) -> Iterator[db.Box]:
    """Halves the part whose box is emptiest, again and again."""
    emptiest: list[tuple[float, int, db.Polygon]] = []
    parts, order = [whole], count()
    cuts = CUTS + whole.perimeter() * dbu / PERIMETER_PER_CUT
    while True:
        for part in parts:
            waste = part.bbox().area() - part.area()
            if waste and part.is_rectilinear():
                yield from (box.bbox() for box in part.decompose_trapezoids(db.Polygon.TD_simple))
            elif waste * dbu**2 <= WASTE:
                yield part.bbox()
            else:
                heapq.heappush(emptiest, (-waste, next(order), part))
        if not emptiest or cuts < 1:
            break
        cuts -= 1
        part = heapq.heappop(emptiest)[2]
        halves = (db.Region(part) & db.Region(half) for half in _halves(part.bbox()))
        parts = [polygon for half in halves for polygon in half.each()]
    yield from (part.bbox() for _, _, part in emptiest)


def _halves(box: db.Box) -> tuple[db.Box, db.Box]:
    first, second = box.dup(), box.dup()
    if box.width() > box.height():
        first.right = second.left = box.center().x
    else:
        first.top = second.bottom = box.center().y
    return first, second


def hull(boxes: Sequence[db.DBox]) -> list[db.DBox]:
    """A few boxes that hold these, and whatever lies between two of them along an axis."""
    if len(boxes) < 2:
        return list(boxes)
    waste = HULL_WASTE * bounds(boxes).area()
    sides = np.array([(box.left, box.bottom, box.right, box.top) for box in boxes])
    columns = [db.DBox(*column) for column in _columns(sides, waste)]
    rows = [db.DBox(b, a, d, c) for a, b, c, d in _columns(sides[:, [1, 0, 3, 2]], waste)]
    return cover(region_of(columns + rows))


def _columns(sides: np.ndarray, waste: float) -> Iterator[tuple[float, float, float, float]]:
    """From the lowest to the highest box at each x. Like neighbours are joined."""
    xs, places = np.unique(sides[:, [0, 2]].round(6), return_inverse=True)
    lows, highs = np.full(len(xs) - 1, np.inf), np.full(len(xs) - 1, -np.inf)
    for (first, last), (_, bottom, _, top) in zip(places.reshape(-1, 2), sides, strict=True):
        lows[first:last] = np.minimum(lows[first:last], bottom)
        highs[first:last] = np.maximum(highs[first:last], top)
    column, filled = db.DBox(), 0.0
    for left, right, low, high in zip(xs, xs[1:], lows, highs, strict=False):
        if low > high:
            continue
        box = db.DBox(left, low, right, high)
        if not column.empty() and (column + box).area() - filled - box.area() > waste:
            yield column.left, column.bottom, column.right, column.top
            column, filled = db.DBox(), 0.0
        column, filled = column + box, filled + box.area()
    if not column.empty():
        yield column.left, column.bottom, column.right, column.top


def transformed(boxes: Sequence[db.DBox], transform: db.DCplxTrans) -> list[db.DBox]:
    if transform.is_ortho():
        return [box.transformed(transform) for box in boxes]
    dbu = gf.kcl.dbu
    return cover(db.Region([db.DPolygon(b).transformed(transform).to_itype(dbu) for b in boxes]))


def lead_length(port: db.DCplxTrans, boxes: Sequence[db.DBox], clearance: float) -> float:
    """How far a route runs straight out of `port` to pass those of `boxes` that are in its way."""
    back = port.inverted()
    beside = (box.transformed(back) for box in boxes)
    length = 0.0
    for box in sorted(beside, key=lambda box: box.left):
        if box.bottom < clearance and box.top > -clearance and box.left < length + clearance:
            length = max(length, box.right)
    return length

"""Parts of a route as KLayout regions."""

from collections.abc import Iterable

import gdsfactory as gf
from klayout import db

from ._cells import Placement
from ._kit import Kit
from ._line import Pose


def shapes_of(cells: Iterable[Placement | None], layers: Iterable[int]) -> db.Region:
    shapes = db.Region()
    for cell in filter(None, cells):
        for layer in layers:
            shapes.insert(cell.shapes(layer))
    return shapes


def body_of(cells: Iterable[Placement | None], kit: Kit) -> db.Region:
    """The shapes that must keep the gap."""
    return shapes_of(cells, {strip.layer for strip in kit.profile.body})


def strip(start: Pose, length: float, width: float) -> db.Region:
    outline = db.DPolygon(db.DBox(0, -width / 2, length, width / 2))
    return db.Region(outline.transformed(start.frame).to_itype(gf.kcl.dbu))


def around(start: Pose, length: float, reach: float) -> db.Region:
    """What is within `reach` of a straight."""
    return strip(start.moved(-reach), length + 2 * reach, 2 * reach)


def window_of(region: db.Region) -> db.DBox:
    return region.bbox().to_dtype(gf.kcl.dbu)

"""The cells that draw a waveguide, and where they go."""

import json
import math
from typing import NamedTuple

import gdsfactory as gf
from gdsfactory.typings import CrossSectionSpec
from klayout import db

from ._line import Part, Piece, Pose, snap

SHIM = 0.001
"""gdsfactory draws nothing for a straight of this length, which would leave a crack."""


class Placement(NamedTuple):
    cell: gf.Component
    transform: db.DCplxTrans


def draw(part: Part, cross_section: gf.CrossSection, grid: float) -> Placement:
    """gdsfactory's own straight or bend where one fits exactly, and a curve otherwise."""
    origin = db.DVector(snap(part.start.x, grid), snap(part.start.y, grid))
    frame = db.DCplxTrans(1, 90 * part.start.quarters, False, origin)
    start, end = (_within(frame, pose) for pose in (part.start, part.end))
    if start == (0, 0, 0) and len(part.pieces) == 1:
        if end == (SHIM, 0, 0):
            return Placement(picopt_shim(cross_section), frame)
        if end == (end.x, 0, 0):
            return Placement(gf.components.straight(end.x, cross_section=cross_section), frame)
        if end in [(end.x, end.x, 90), (end.x, -end.x, -90)]:
            bend = gf.components.bend_circular(
                end.x, cross_section=cross_section, allow_min_radius_violation=True
            )
            return Placement(bend, frame * db.DCplxTrans.M0 if end.y < 0 else frame)
    return Placement(picopt_curve(json.dumps([start, end, part.pieces]), cross_section), frame)


def _within(frame: db.DCplxTrans, pose: Pose) -> Pose:
    at = frame.inverted() * db.DPoint(pose.x, pose.y)
    values = (at.x, at.y, math.remainder(pose.heading - frame.angle, 360))
    # A slanted end is left all but exact, so that its corners round as those of its crossing do.
    digits = 6 if pose.is_on_axis else 10
    return Pose(*(round(value, digits) + 0.0 for value in values))


@gf.cell
def picopt_curve(part: str, cross_section: CrossSectionSpec) -> gf.Component:
    """A waveguide of straights and arcs, such as an S-bend.

    Args:
        part: its start, end and pieces as JSON, since a cell's name would round numbers.
        cross_section: what to extrude.
    """
    start, end, pieces = json.loads(part)
    line = Part(Pose(*start), Pose(*end), tuple(Piece(*piece) for piece in pieces))
    section = gf.get_cross_section(cross_section)
    path = gf.Path(line.points(), start_angle=line.start.heading, end_angle=line.end.heading)
    cell = path.extrude(section)
    section.add_bbox(cell)
    cell.info["length"] = sum(piece.length for piece in line.pieces)
    return cell


@gf.cell
def picopt_shim(cross_section: CrossSectionSpec) -> gf.Component:
    """A straight of 1 nm."""
    cell = gf.Component()
    cell.add_ports(gf.components.straight(SHIM, cross_section=cross_section).ports)
    for section in gf.get_cross_section(cross_section).sections:
        if not section.hidden:
            box = db.DBox(0, -section.width / 2, SHIM, section.width / 2).moved(0, section.offset)
            cell.shapes(gf.get_layer(section.layer)).insert(box)
    cell.info["length"] = SHIM
    return cell


def is_curve(cell_name: str) -> bool:
    return cell_name.startswith("picopt_curve")

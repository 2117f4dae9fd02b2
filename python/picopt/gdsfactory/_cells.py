"""Placed cells, and picopt's own cells for the shapes that no kit has."""

import json
from collections.abc import Callable
from dataclasses import astuple
from typing import NamedTuple

import gdsfactory as gf
from gdsfactory.typings import CrossSectionSpec, Port
from klayout import db

import picopt

from ._line import Part, Pose
from ._ports import pose_of

SHIM = 0.001
"""gdsfactory draws nothing for a straight of this length, which would leave a crack."""


class Placement(NamedTuple):
    cell: gf.Component
    transform: db.DCplxTrans
    length: float
    """Of a route's way through it."""

    def shapes(self, layer: int) -> db.Region:
        own = db.Region(self.cell.kdb_cell.begin_shapes_rec(layer))
        return own.transformed(self.transform.to_itrans(gf.kcl.dbu))


def entered(cell: gf.Component, entry: Port, frame: db.DCplxTrans, length: float) -> Placement:
    """`cell`, with `entry` on the origin of `frame`. It is `length` long unless it knows better."""
    transform = frame * pose_of(entry).turned(180).frame.inverted()
    return Placement(cell, transform, float(cell.info.get("length", length)))


def own_cell(factory: Callable[..., gf.Component], *settings: object) -> gf.Component:
    """One of the cells below, which the PDK must know for `from_yaml` to build it again."""
    gf.get_active_pdk().cells.setdefault(factory.__name__, factory)
    return factory(*settings)


def describe(part: Part) -> str:
    """As `picopt_curve` takes it."""
    pieces = [(type(piece).__name__, *astuple(piece)) for piece in part.pieces]
    return json.dumps([part.start, part.end, pieces])


@gf.cell
def picopt_curve(part: str, cross_section: CrossSectionSpec) -> gf.Component:
    """A waveguide that runs at a slant.

    Args:
        part: its start, end and pieces as JSON, since a cell's name would round numbers.
        cross_section: what to extrude.
    """
    start, end, described = json.loads(part)
    pieces = tuple(getattr(picopt, kind)(*sizes) for kind, *sizes in described)
    line = Part(Pose(*start), Pose(*end), pieces)
    section = gf.get_cross_section(cross_section)
    path = gf.Path(line.points())
    path.start_angle, path.end_angle = line.start.heading, line.end.heading
    cell = path.extrude(section)
    section.add_bbox(cell)
    cell.info["length"] = sum(piece.length for piece in pieces)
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


@gf.cell
def picopt_jog(aside: float, cross_section: CrossSectionSpec) -> gf.Component:
    """Two square corners of a wire, which overlap since it steps `aside` by less than its width."""
    section, cell = gf.get_cross_section(cross_section), gf.Component()
    width = section.width
    first = db.DBox(0, -width / 2, width, width / 2)
    cell.shapes(gf.get_layer(section.layer)).insert(first + first.moved(0, aside))
    entry, way_out = gf.components.straight(width, cross_section=cross_section).ports
    cell.add_port(port=entry)
    cell.add_port(port=way_out.copy(db.DCplxTrans(0.0, aside)))
    section.add_bbox(cell)
    cell.info["length"] = width + abs(aside)
    return cell

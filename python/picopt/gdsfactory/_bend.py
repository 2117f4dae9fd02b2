"""The kit's quarter turn, and the solver's piece that is most like it."""

import math
from dataclasses import dataclass

import gdsfactory as gf
import numpy as np
import shapely
from gdsfactory.typings import Port
from klayout import db

from picopt import Arc, Euler

from ._cells import Placement, entered
from ._line import NOISE, trace
from ._ports import pose_of, two_ends
from ._sections import Profile

FACETING = 0.01
"""A drawn bend that strays no further from a piece, in µm, is that piece as a polygon."""


@dataclass(frozen=True)
class Bend:
    """A cell that turns by 90 degrees.

    Attributes:
        radius: What it takes off each leg of its corner.
        is_square: Whether it is a wire's square corner.
        euler: The share of it whose curvature changes, which gdsfactory calls p.
        bulge: How far it strays from that piece. Routes keep that much more gap.
    """

    cell: gf.Component
    entry: Port
    turns_left: bool
    radius: float
    is_square: bool = False
    euler: float = 0.0
    bulge: float = 0.0

    @classmethod
    def of(cls, cell: gf.Component, profile: Profile) -> "Bend":
        entry, way_out = two_ends(cell, profile.core.layer, "bend")
        for port in (entry, way_out):
            if cause := profile.port_mismatch(port):
                raise ValueError(f"bend: its port {port.name} {cause}")
        start = pose_of(entry).turned(180)
        end = pose_of(way_out).seen_from(start)
        radius, turns_left = round(end.x, 6), end.heading > 0
        if abs(abs(end.heading) - 90) > NOISE or abs(abs(end.y) - radius) > NOISE:
            raise ValueError(f"bend: {cell.name} is not a quarter turn with legs of one length")
        if abs(radius - profile.core.width / 2) < NOISE:
            if profile.body != [profile.core]:
                raise ValueError(f"bend: {cell.name} is square, and can't turn several conductors")
            return cls(cell, entry, turns_left, radius, is_square=True)
        plain = cls(cell, entry, turns_left, radius)
        placed = plain.place(db.DCplxTrans(), left=True)
        body = sum((placed.shapes(strip.layer) for strip in profile.body), db.Region())
        corners = [(p.x, p.y) for polygon in body.each() for p in polygon.each_point_hull()]
        outline = shapely.points(np.array(corners).reshape(-1, 2) * gf.kcl.dbu)

        def bulge(euler: float) -> float:
            line = trace(Euler(radius, 90, euler) if euler else Arc(radius, 90))
            reach = shapely.distance(outline, shapely.LineString(line)).max(initial=0)
            return float(reach) - profile.width / 2

        given = cell.settings.get("p")
        shares = [0.0, 0.5, 1.0] + ([float(given)] if isinstance(given, int | float) else [])
        least, euler = min((bulge(share), share) for share in shares if 0 <= share <= 1)
        return cls(cell, entry, turns_left, radius, False, euler, least if least > FACETING else 0)

    def place(self, frame: db.DCplxTrans, left: bool) -> Placement:
        frame = frame if left == self.turns_left else frame * db.DCplxTrans.M0
        length = self.radius * (2 if self.is_square else math.pi / 2)
        return entered(self.cell, self.entry, frame, length)

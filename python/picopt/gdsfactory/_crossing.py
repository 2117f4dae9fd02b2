"""The PDK's crossing: how much room it takes, and how it is placed."""

import json
import math
from dataclasses import dataclass

import gdsfactory as gf
from klayout import db

from ._cells import Placement
from ._line import NOISE, Pose
from ._ports import mismatch, pose_of


class UnusableError(Exception):
    """Why routes can't cross."""


@dataclass(frozen=True)
class Crossing:
    cell: gf.Component
    centre: db.DPoint
    arm: float
    """From the centre to each port."""
    side: float
    """Of the square about the centre that holds all its shapes."""

    @classmethod
    def of(cls, cell: gf.Component, cross_section: gf.CrossSection) -> "Crossing":
        ports = [port for port in cell.ports if port.port_type == "optical"]
        poses = sorted(map(pose_of, ports), key=lambda pose: pose.heading)
        if [pose.heading for pose in poses] != [0, 90, 180, 270]:
            raise UnusableError("the crossing does not have one optical port on each side")
        east, north, west, south = poses
        x, y, arm = north.x, east.y, east.x - north.x
        wanted = [(x, y + arm), (x - arm, y), (x, y - arm)]
        found = (north, west, south)
        if any(math.dist(a[:2], b) > NOISE for a, b in zip(found, wanted, strict=True)):
            raise UnusableError("the crossing's four arms are not in line and of one length")
        for port in ports:
            if cause := mismatch(port, cross_section):
                raise UnusableError(f"the crossing's port {port.name} {cause}")
        box = cell.dbbox()
        reach = max(arm, box.right - x, box.top - y, x - box.left, y - box.bottom)
        return cls(cell, db.DPoint(x, y), arm, 2 * reach)

    def place(self, centre: Pose) -> Placement:
        """`centre` is on the grid."""
        at = db.DPoint(centre.x, centre.y)
        if centre.is_on_axis:
            return Placement(self.cell, db.DCplxTrans(at - self.centre))
        # gdsfactory refuses a cell that holds a slanted instance.
        turn = json.dumps([self.centre.x, self.centre.y, centre.heading % 90])
        return Placement(picopt_crossing(self.cell, turn), db.DCplxTrans(at.to_v()))


@gf.cell
def picopt_crossing(crossing: gf.Component, turn: str) -> gf.Component:
    """A flat copy of a crossing at any angle, with its centre at the origin.

    Args:
        crossing: the upright cell.
        turn: its centre's x and y and the angle as JSON, since a cell's name would round numbers.
    """
    x, y, angle = json.loads(turn)
    # In two steps, since an instance's offset is rounded to the grid.
    centred, cell = gf.Component(), gf.Component()
    centred.add_ports(centred.add_ref(crossing).dmove((-x, -y)).ports)
    centred.flatten()
    cell.add_ports(cell.add_ref(centred).drotate(angle).ports)
    cell.flatten()
    return cell

"""The PDK's crossing: which one suits, how much room it takes, and how it is placed."""

import inspect
import json
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import gdsfactory as gf
from gdsfactory.typings import ComponentSpec
from klayout import db

from ._cells import Placement
from ._line import NOISE, Pose
from ._ports import pose_of
from ._sections import Profile, is_drawn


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
    def of(cls, cell: gf.Component, profile: Profile) -> "Crossing":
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
            if cause := profile.mismatch(cell.kdb_cell, port):
                raise UnusableError(f"the crossing's port {port.name} {cause}")
        for slab in profile.slabs:
            under_core = slab._replace(width=profile.core.width)
            if not all(is_drawn(cell.kdb_cell, pose, under_core, arm) for pose in poses):
                raise UnusableError(f"the crossing interrupts layer {gf.kcl.get_info(slab.layer)}")
        box = cell.dbbox()
        reach = max(arm, box.right - x, box.top - y, x - box.left, y - box.bottom)
        return cls(cell, db.DPoint(x, y), arm, 2 * reach)

    def place(self, centre: Pose) -> Placement:
        """`centre` is on the grid."""
        at = db.DPoint(centre.x, centre.y)
        if centre.is_on_axis:
            return Placement(self.cell, db.DCplxTrans(at - self.centre), 2 * self.arm)
        # gdsfactory refuses a cell that holds a slanted instance.
        turn = json.dumps([self.centre.x, self.centre.y, centre.heading % 90])
        return Placement(picopt_crossing(self.cell, turn), db.DCplxTrans(at.to_v()), 2 * self.arm)


def find_crossing(
    given: ComponentSpec | Sequence[ComponentSpec] | None, profile: Profile
) -> Crossing:
    """The first of the given cells that suits. The default stands for all the PDK's crossings."""
    if given is None:
        raise UnusableError("crossings are not allowed")
    causes = []
    for cell in _candidates(given):
        try:
            return Crossing.of(cell, profile)
        except UnusableError as cause:
            causes.append(cause)
    raise causes[0] if causes else UnusableError("the PDK has no cell named 'crossing'")


def _candidates(given: ComponentSpec | Sequence[ComponentSpec]) -> Iterator[gf.Component]:
    if isinstance(given, Sequence) and not isinstance(given, str):
        yield from map(gf.get_component, given)
        return
    cells = gf.get_active_pdk().cells
    if given != "crossing":
        yield gf.get_component(given)
        return
    for name in sorted(cells, key=len):
        if "crossing" in name and not name.startswith("picopt_") and _needs_nothing(cells[name]):
            yield gf.get_component(name)


def _needs_nothing(factory: Callable[..., object]) -> bool:
    try:
        inspect.signature(factory).bind()
    except TypeError:
        return False
    return True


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

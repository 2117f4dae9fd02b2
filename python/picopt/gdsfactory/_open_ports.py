"""Optical ports that nothing is joined to, and the way out that they keep."""

from collections.abc import Container, Iterator, Sequence

import gdsfactory as gf
from klayout import db

from ._boxes import bounds, lead_length, region_of, transformed
from ._floorplan import Floorplan
from ._hierarchy import Block, Terminal
from ._line import Pose
from ._links import Link
from ._ports import pose_of


class OpenPorts:
    def __init__(self, plan: Floorplan, links: Sequence[Link], die: db.DBox) -> None:
        self._plan = plan
        kit = max((link.kit for link in links), key=lambda kit: kit.bend.radius)
        pitch = kit.width + kit.solver_gap
        turn = kit.bend.radius + pitch
        ends = [end for link in links for end in link.ends]
        needed = [
            _strip(end.pose, max(plan.lead(end), end.straight) + turn, 2 * pitch - kit.width)
            for end in ends
        ]
        all_needed, inside = bounds(needed), plan.extent().enlarged(pitch, pitch)
        used = {pose_of(end.port).key for end in ends}
        self._mouths: dict[Terminal, Pose] = {}
        self._rooms: dict[Terminal, Block] = {}
        for key, port in plan.terminals.items():
            is_joined = key in used or (*key[:2], (key[2] + 180) % 360) in plan.terminals
            if is_joined or not die.contains(port.pose.point):
                continue
            frame = port.pose.frame
            depth = lead_length(frame, port.block.boxes, pitch) if port.block else 0
            self._mouths[port] = port.pose.moved(depth + 0.01)
            strip = db.DBox(0, -kit.width / 2, depth + turn, kit.width / 2)
            room = strip.transformed(frame)
            if room.touches(all_needed) and any(map(room.overlaps, needed)):
                continue
            if not room.inside(inside) and port.pose.is_on_axis:
                strip.right = die.width() + die.height()
            name = f"room {len(self._rooms) + 1} at {port.name.replace(',', ' ')}"
            self._rooms[port] = Block(name, transformed([strip], frame))

    @property
    def rooms(self) -> list[Block]:
        """Keep-outs that leave a later route room to turn out of each port.

        A port that leads out of the component keeps all its way out.
        """
        return list(self._rooms.values())

    def walled_in(
        self, wires: db.Region, promised: Container[tuple[int, int, int]], in_pairs: bool
    ) -> list[Terminal]:
        """The ports whose room `wires` take, or which they enclose.

        Args:
            wires: the new routes.
            promised: the keys of ports that are about to be joined.
            in_pairs: whether ports that are enclosed together may yet be joined to each other.
        """
        window = wires.bbox().to_dtype(gf.kcl.dbu).enlarged(1, 1)
        near = {port: room for port, room in self._rooms.items() if room.box.touches(window)}
        taken = region_of(box for room in near.values() for box in room.boxes) & wires
        places = [polygon.bbox().to_dtype(gf.kcl.dbu) for polygon in taken.each()]
        found = [port for port, room in near.items() if any(map(room.box.overlaps, places))]
        for ports in self._enclosed(wires, window):
            found += [] if in_pairs and len(ports) > 1 else ports
        return [port for port in dict.fromkeys(found) if port.pose.key not in promised]

    def _enclosed(self, wires: db.Region, window: db.DBox) -> Iterator[list[Terminal]]:
        """The ports in each place that had a way out before."""
        dbu = gf.kcl.dbu
        blocks = self._plan.touching(window)
        window = bounds([window, *(block.box for block in blocks)])
        mouths = {
            p: at.point.to_itype(dbu) for p, at in self._mouths.items() if window.contains(at.point)
        }
        if not mouths:
            return
        before = region_of(box for block in blocks for box in block.boxes).merged()
        # Two nanometres close the joints at slanted ports.
        wires = wires.sized(2)
        walls = before.interacting(wires) + wires
        for hole in walls.merged().holes().interacting(wires).each():
            ports = [p for p, at in mouths.items() if hole.bbox().contains(at) and hole.inside(at)]
            if ports and not _is_rest_of(hole, before):
                yield ports


def _is_rest_of(hole: db.Polygon, before: db.Region) -> bool:
    """Whether it is most of a place that was closed already, such as the inside of a seal ring."""
    old = before.holes().interacting(db.Region(hole))
    return any(hole.bbox().inside(o.bbox()) and 2 * hole.area() > o.area() for o in old.each())


def _strip(start: Pose, length: float, width: float) -> db.DBox:
    return db.DBox(0, -width / 2, length, width / 2).transformed(start.frame)

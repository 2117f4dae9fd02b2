"""A component as a picopt chip: its instances as boxes, and its pairs of ports as nets."""

from collections import Counter
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count

import gdsfactory as gf
from gdsfactory.typings import Port
from klayout import db

import picopt

from ._cells import is_curve
from ._line import Pose
from ._ports import pose_of

TOUCH = 0.001
"""A port this near a box, in µm, is on it."""

SLICE = 2.0
"""An earlier route's curve is a row of boxes of this length, since its own box is mostly empty."""


@dataclass
class Block:
    """An instance, a loose shape or a keep-out."""

    name: str
    box: db.DBox
    ports: Sequence[Pose] = ()
    """The optical ones."""
    in_use: dict[str, Pose] = field(default_factory=dict)

    def lead(self, port: Pose, beyond: float, width: float) -> db.DBox:
        """The strip from a port to a length `beyond` this block's edge."""
        box = self.box
        depths = [box.right - port.x, box.top - port.y, port.x - box.left, port.y - box.bottom]
        strip = db.DBox(0, -width / 2, max(0, depths[port.quarters]) + beyond, width / 2)
        return strip.transformed(db.DTrans(port.quarters, False, port.x, port.y))


class Floorplan:
    def __init__(self, component: gf.Component, layers: Sequence[int]) -> None:
        self._blocks: dict[str, Block] = {}
        self._namesakes: Counter[str] = Counter()
        for block in _instances(component, layers):
            self.add(block)
        for layer in layers:
            for shape in component.shapes(layer).each(db.Shapes.SRegions):
                self.add(Block("shape", shape.dbbox()))

    def add(self, block: Block) -> Block:
        self._namesakes[block.name] += 1
        block.name = _unused(block.name, self._blocks, self._namesakes[block.name])
        self._blocks[block.name] = block
        return block

    def port(self, port: Port) -> picopt.Port:
        """Finds the port's block. A port that lies on none gets one without a size."""
        pose = pose_of(port)
        at = db.DPoint(pose.x, pose.y)
        near = db.DBox(at, at).enlarged(TOUCH, TOUCH)
        block = min(
            (block for block in self._blocks.values() if block.box.touches(near)),
            key=lambda block: (_key(pose) not in map(_key, block.ports), block.box.area()),
            default=None,
        ) or self.add(Block("port", db.DBox(at, at)))
        # A port that comes twice keeps its name, for which the chip then refuses it.
        others = {name: other for name, other in block.in_use.items() if other != pose}
        name = _unused(str(port.name).replace(",", "_"), others)
        block.in_use[name] = pose
        return picopt.Port(block.name, name, at=(pose.x, pose.y), heading=pose.heading)

    def lead(self, port: picopt.Port, width: float) -> db.DBox:
        """The strip on which a route runs straight, since it lies in its own instance's box."""
        return self._blocks[port.device].lead(Pose(*port.at, port.heading), 0, width)

    def spare_ports(self, rules: picopt.Rules, die: db.DBox) -> list[Block]:
        """Keep-outs that leave a later route room to turn out of each port that is still free.

        A port that leads out of the component keeps all its way out, so that no route walls it in.
        """
        pitch = rules.width + rules.gap
        reach, blocks, extent = rules.radius + pitch, self._blocks.values(), self.extent()
        used = [(block, pose) for block in blocks for pose in block.in_use.values()]
        needed = [block.lead(pose, reach, 2 * pitch - rules.width) for block, pose in used]
        users = Counter(_key(pose)[:2] for block in blocks for pose in block.ports)
        rooms = []
        for block in blocks:
            for index, pose in enumerate(block.ports, 1):
                if not pose.is_on_axis or users[_key(pose)[:2]] > 1:
                    continue
                room = block.lead(pose, reach, rules.width)
                if any(room.overlaps(lead) for lead in needed):
                    continue
                if not room.inside(extent.enlarged(pitch, pitch)):
                    room = block.lead(pose, die.width() + die.height(), rules.width)
                rooms.append(Block(f"room at port {index} of {block.name}", room))
        return rooms

    def extent(self) -> db.DBox:
        return sum((block.box for block in self._blocks.values()), db.DBox())

    def devices(self, die: db.DBox, more: Sequence[Block]) -> list[picopt.Device]:
        """What lies in `die`, of these blocks and `more`."""
        devices = []
        for block in [*self._blocks.values(), *more]:
            box = block.box & die
            if not box.empty():
                corner, size = (box.left, box.bottom), (box.width(), box.height())
                devices.append(picopt.Device(block.name, corner, size, loss_db=0))
            elif block.in_use:
                raise ValueError(f"{block.name} has a port to route, and lies outside the die")
        return devices


def _instances(component: gf.Component, layers: Sequence[int]) -> Iterator[Block]:
    dbu = component.kcl.dbu
    for instance in component.insts:
        cell = instance.cell
        name = instance.name if instance.is_named() else cell.function_name or cell.name
        boxes = [sum((cell.dbbox(layer) for layer in layers), db.DBox())]
        if is_curve(cell.name):
            boxes = _slices(cell.kdb_cell, layers, dbu)
        ports = [port.dcplx_trans for port in cell.ports if port.port_type == "optical"]
        for transform in instance.instance.dcell_inst.each_cplx_trans():
            poses = [_pose(transform * port) for port in ports]
            for index, box in enumerate(box for box in boxes if not box.empty()):
                yield Block(name, box.transformed(transform), () if index else poses)
    for virtual in component.vinsts:
        box = sum((virtual.dbbox(layer) for layer in layers), db.DBox())
        if not box.empty():
            poses = [pose_of(port.to_dtype()) for port in virtual.ports]
            yield Block(virtual.name or "instance", box, poses)


def _slices(cell: db.Cell, layers: Sequence[int], dbu: float) -> list[db.DBox]:
    shapes = db.Region()
    for layer in layers:
        shapes.insert(cell.begin_shapes_rec(layer))
    box, step = shapes.bbox(), round(SLICE / dbu)
    if box.width() >= box.height():
        starts = range(box.left, box.right, step)
        strips = [db.Box(x, box.bottom, x + step, box.top) for x in starts]
    else:
        starts = range(box.bottom, box.top, step)
        strips = [db.Box(box.left, y, box.right, y + step) for y in starts]
    return [(shapes & db.Region(strip)).bbox().to_dtype(dbu) for strip in strips]


def _pose(transform: db.DCplxTrans) -> Pose:
    return Pose(transform.disp.x, transform.disp.y, transform.angle)


def _key(pose: Pose) -> tuple[int, int, int]:
    return round(pose.x / TOUCH), round(pose.y / TOUCH), round(pose.heading) % 360


def _unused(name: str, taken: Container[str], first_number: int = 2) -> str:
    name = name.strip()
    numbered = (f"{name}_{number}" for number in count(first_number))
    return name if name not in taken else next(new for new in numbered if new not in taken)

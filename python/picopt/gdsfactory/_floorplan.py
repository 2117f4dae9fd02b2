"""A component as the solver's devices and ports."""

from collections import Counter
from collections.abc import Container, Iterable, Sequence
from itertools import count

import gdsfactory as gf
import numpy as np
from klayout import db

import picopt

from ._boxes import bounds, lead_length, transformed
from ._bundle import Bundle
from ._crossable import Stretch
from ._edit import Edit
from ._footprints import Sight
from ._hierarchy import Block, Reader, placements
from ._kit import Kit
from ._layers import Layers
from ._line import TOUCH
from ._links import End, Link
from ._ports import pose_of


class Floorplan:
    """What is in the way of some links, and the block that each of their ends is on.

    Attributes:
        blocks: Each with a name of its own.
        terminals: All optical ports, by the keys of their poses.
    """

    def __init__(
        self,
        edit: Edit,
        links: Sequence[Link],
        stretches: Sequence[Stretch],
        bundle: Bundle,
        layers: Layers,
    ) -> None:
        self._kits = {end: link.kit for link in links for end in link.ends}
        sight = _sight([link.kit for link in links], bundle, layers)
        cut = [stretch.instance.instance for stretch in stretches]
        cells = {instance.cell_index for instance in cut}

        def is_absent(instance: db.Instance) -> bool:
            return edit.is_removed(instance) or (instance.cell_index in cells and instance in cut)

        reader = Reader(edit.component, sight, [pose_of(e.port) for e in self._kits], is_absent)
        self.blocks, self.terminals = reader.blocks, reader.terminals
        self._sides = np.array([_sides(block.box) for block in self.blocks]).reshape(-1, 4)
        self._owners = {end: self._owner(end) for end in self._kits}
        self._join_neighbours(bundle.bboxes)
        for end, owner in self._owners.items():
            if end.taper:
                owner.boxes += _taper_boxes(end, self._kits[end])
        self.blocks += [Block("obstacle", [box]) for box in bundle.obstacles]
        if not sight.sees_devices and bundle.layers is None:
            self.blocks += _gratings(edit.component, sight.layers)
        self._name_blocks()
        self._sides = np.array([_sides(block.box) for block in self.blocks])
        self._ports = self._name_ports()

    def owner(self, end: End) -> Block:
        return self._owners[end]

    def port(self, end: End) -> picopt.Port:
        return self._ports[end]

    def name(self, link: Link) -> str:
        return " to ".join(f"{port.device},{port.name}" for port in map(self.port, link.ends))

    def net(self, link: Link) -> picopt.Net:
        return picopt.Net(self.name(link), self.port(link.start), self.port(link.end))

    def lead(self, end: End) -> float:
        """How far its route runs straight because its own block is in the way."""
        kit = self._kits[end]
        return lead_length(end.pose.frame, self.owner(end).boxes, kit.solver_gap + kit.width / 2)

    def extent(self) -> db.DBox:
        low, high = self._sides[:, :2].min(axis=0), self._sides[:, 2:].max(axis=0)
        return db.DBox(*low, *high)

    def touching(self, box: db.DBox) -> list[Block]:
        """The blocks that have a box that touches `box`."""
        sides = self._sides
        near = (sides[:, :2] <= (box.right, box.top)) & (sides[:, 2:] >= (box.left, box.bottom))
        blocks = (self.blocks[block] for block in np.flatnonzero(near.all(axis=1)))
        return [block for block in blocks if any(box.touches(own) for own in block.boxes)]

    def devices(
        self, die: db.DBox, more: Iterable[Block], margin: float = 0.0
    ) -> list[picopt.Device]:
        """What lies in `die`, of these blocks and `more`, each grown by `margin`."""
        for end, owner in self._owners.items():
            if not die.enlarged(TOUCH, TOUCH).contains(end.pose.point):
                raise ValueError(f"{owner.name} has a port to route that lies outside the die")
        devices = []
        for block in [*self.blocks, *more]:
            grown = [box.enlarged(margin, margin) for box in block.boxes] if margin else block.boxes
            if boxes := [box & die for box in grown if box.touches(die)]:
                whole = bounds(boxes)
                corner, size = (whole.left, whole.bottom), (whole.width(), whole.height())
                parts = tuple(map(_sides, boxes)) if len(boxes) > 1 else ()
                devices.append(picopt.Device(block.name, corner, size, 0, parts))
        return devices

    def _owner(self, end: End) -> Block:
        """A port that lies on no block gets one without a size."""
        pose = pose_of(end.port)
        terminal = self.terminals.get(pose.key)
        if terminal and terminal.block and pose.is_on_axis:
            block = terminal.block
            if any(box.enlarged(TOUCH, TOUCH).contains(pose.point) for box in block.boxes):
                return block
        at = db.DBox(pose.point, pose.point)
        behind = pose.either_side[0]
        block = min(
            self.touching(at.enlarged(TOUCH, TOUCH)),
            key=lambda block: (not any(b.contains(behind) for b in block.boxes), block.box.area()),
            default=Block("port", []),
        )
        if not block.boxes:
            self.blocks.append(block)
        if not any(box.contains(pose.point) for box in block.boxes):
            block.boxes.append(at)
        return block

    def _join_neighbours(self, bboxes: Sequence[db.DBox]) -> None:
        """Makes one block of a port's own and of those that its route can't keep the gap from."""
        self._sides = np.array([_sides(block.box) for block in self.blocks])
        neighbours = [[owner, *self._behind(end)] for end, owner in self._owners.items()]
        for box in bboxes:
            held = box.enlarged(TOUCH, TOUCH)
            inside = [own for end, own in self._owners.items() if held.contains(end.pose.point)]
            self.blocks.append(Block("bbox", [box]))
            neighbours.append([*inside, self.blocks[-1]])
        joined: dict[Block, Block] = {}

        def root(block: Block) -> Block:
            while block in joined:
                block = joined[block]
            return block

        for first, *others in neighbours:
            for other in others:
                if root(other) is not root(first):
                    root(first).boxes += root(other).boxes
                    joined[root(other)] = root(first)
        self.blocks = [block for block in self.blocks if block not in joined]
        self._owners = {end: root(owner) for end, owner in self._owners.items()}

    def _behind(self, end: End) -> list[Block]:
        pose, kit = pose_of(end.port), self._kits[end]
        half = kit.solver_gap + kit.width / 2
        near = db.DBox(-half, -half, 0, half).transformed(pose.frame)
        blocks = self.touching(near)
        if kit.is_wire:
            # Whether that metal is the same net is checked on the drawn wire.
            return blocks
        ahead = db.DBox(10 * TOUCH, -half, half, half).transformed(pose.frame)
        return [block for block in blocks if not any(ahead.overlaps(box) for box in block.boxes)]

    def _name_blocks(self) -> None:
        names: set[str] = set()
        namesakes: Counter[str] = Counter()
        for block in self.blocks:
            namesakes[block.name] += 1
            block.name = _unused(block.name.replace(",", "_"), names, namesakes[block.name])
            names.add(block.name)

    def _name_ports(self) -> dict[End, picopt.Port]:
        ports: dict[End, picopt.Port] = {}
        taken: dict[Block, dict[str, tuple[int, int, int]]] = {}
        for end, owner in self._owners.items():
            # A port that comes twice keeps its name, for which the chip then refuses it.
            known, (x, y, heading) = taken.setdefault(owner, {}), end.pose
            others = [name for name, key in known.items() if key != end.pose.key]
            name = _unused(str(end.port.name).replace(",", "_"), others)
            known[name] = end.pose.key
            ports[end] = picopt.Port(owner.name, name, (x, y), heading, end.straight)
        return ports


def _sight(kits: Sequence[Kit], bundle: Bundle, layers: Layers) -> Sight:
    cores = {strip.layer for kit in kits for strip in [kit.profile.core, *kit.profile.body]}
    narrowest = min(kit.width + 2 * kit.gap for kit in kits)
    is_wire, overhead = kits[0].is_wire, set()
    if bundle.layers is not None:
        blocking = set(bundle.layers)
    elif is_wire:
        blocking = set().union(*map(layers.blocking_current, cores))
    else:
        shared = set.intersection(*({s.layer for s in kit.profile.cladding} for kit in kits))
        blocking, overhead = layers.blocking_light() - shared, layers.above(cores)
    return Sight(frozenset(blocking), frozenset(cores), frozenset(overhead), not is_wire, narrowest)


def _taper_boxes(end: End, kit: Kit) -> list[db.DBox]:
    assert end.taper is not None
    cell = end.taper.cell
    own = {end.port.layer, *(strip.layer for strip in kit.profile.body)}
    return transformed([bounds(cell.dbbox(layer) for layer in own)], end.taper.transform)


def _gratings(component: gf.Component, metal: Iterable[int]) -> list[Block]:
    """A wire over a grating coupler would shade it."""

    def is_grating(cell: gf.kf.KCell) -> bool:
        upward = sum(port.port_type.startswith("vertical") for port in cell.ports.bases)
        is_bare = upward == 1 and all(cell.dbbox(layer).empty() for layer in metal)
        return is_bare and len(cell.ports) <= 3 and "grating" in (cell.function_name or cell.name)

    found = placements(component, is_grating)
    return [
        Block(cell.function_name or cell.name, [cell.dbbox().transformed(at)]) for cell, at in found
    ]


def _sides(box: db.DBox) -> tuple[float, float, float, float]:
    return box.left, box.bottom, box.right, box.top


def _unused(name: str, taken: Container[str], first_number: int = 2) -> str:
    name = name.strip()
    numbered = (f"{name}_{number}" for number in count(first_number))
    return name if name not in taken else next(new for new in numbered if new not in taken)

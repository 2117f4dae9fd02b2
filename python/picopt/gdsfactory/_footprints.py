"""What each cell takes up, in its own coordinates. Each is measured only once."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import gdsfactory as gf
from klayout import db

from ._boxes import bounds, cover, hull, region_of, transformed

THIN = 10.0
"""A cell that is no wider than this, in µm, leaves no room worth having in its bounding box."""

SMALL = 2500.0
"""Nor does a device of no more area than this, in µm²."""


@dataclass(frozen=True)
class Sight:
    """What is in the way of some routes.

    Attributes:
        layers: The layers whose shapes are.
        cores: The routes' own layers. A shape on any other that holds a port is not.
        overhead: The layers whose wires pass above the routes.
        sees_devices: Whether the room between a device's parts is in the way too.
        narrowest: No route fits through a slit of less than this, in µm.
    """

    layers: frozenset[int]
    cores: frozenset[int]
    overhead: frozenset[int]
    sees_devices: bool
    narrowest: float


class Footprints:
    """Each cell's footprint, by the cell's index."""

    def __init__(self, sight: Sight) -> None:
        self.sight = sight
        self._known: dict[int, Footprint] = {}

    def __getitem__(self, cell: int) -> "Footprint":
        if cell not in self._known:
            self._known[cell] = Footprint(cell, self)
        return self._known[cell]


class Footprint:
    def __init__(self, cell: int, others: Footprints) -> None:
        self._others, self._sight = others, others.sight
        kcell = gf.kcl[cell]
        self._has_length = "length" in kcell.info
        self.cell: db.Cell = kcell.kdb_cell
        self.name: str = kcell.function_name or kcell.name
        self.virtual_instances = list(kcell.vinsts)
        self._all_ports = kcell.ports.bases
        self.ports = [
            (str(port.name), port.get_dcplx_trans())
            for port in self._all_ports
            if port.port_type == "optical"
        ]
        boxes = {layer: self.cell.dbbox(layer) for layer in self._sight.layers}
        self.layers = [layer for layer, box in boxes.items() if not box.empty()]
        if self._is_line and not self.ports and self._sight.overhead.issuperset(self.layers):
            self.layers = []
        self.box = bounds(boxes[layer] for layer in self.layers)

    @cached_property
    def _is_line(self) -> bool:
        """Whether it is a piece of a waveguide or wire."""
        return len(self._all_ports) == 2 and self.cell.is_leaf() and self._has_length

    @cached_property
    def is_device(self) -> bool:
        has_ports = self._sight.sees_devices and bool(self.ports)
        return has_ports and not self._is_line and not self._is_assembly()

    @cached_property
    def holds_virtual_instances(self) -> bool:
        """No bounding box counts those."""
        children = (self._others[child] for child in self.cell.each_child_cell())
        return bool(self.virtual_instances) or any(c.holds_virtual_instances for c in children)

    @cached_property
    def coarse(self) -> list[db.DBox]:
        """Its bounding box where that wastes little, and otherwise `fine`."""
        if self.box.empty():
            return []
        is_bent = self._is_line and not self._is_straight()
        is_thin = min(self.box.width(), self.box.height()) <= THIN
        if self.is_device:
            return [self.box] if is_thin or self.box.area() <= SMALL else self.fine
        return [self.box] if self._is_line and is_thin and not is_bent else self.fine

    @cached_property
    def fine(self) -> list[db.DBox]:
        """What it draws, and for a device what lies between that."""
        return hull(self._parts) if self.is_device else self._parts

    @cached_property
    def _parts(self) -> list[db.DBox]:
        own = db.Region()
        for layer in self.layers:
            own.insert(self.cell.shapes(layer))
        boxes = cover(self._without_slits(own))
        return boxes + [box for instance in self.cell.each_inst() for box in self._placed(instance)]

    def _is_assembly(self) -> bool:
        """Whether it holds devices that are not joined. One with a length may be a device's arm."""
        children = ((self._others[i.cell_index], i.size()) for i in self.cell.each_inst())
        devices = sum(n for child, n in children if child.ports and not child._has_length)
        return devices > 1 and region_of(self._parts).sized(2).merged().count() > 1

    def as_fill(self, instance: db.Instance) -> db.DBox | None:
        """The box of an array of this cell that no route fits into, however many it has."""
        if instance.size() < 2 or self._all_ports or not instance.is_regular_array():
            return None
        if len(self.coarse) != 1 or not instance.dcplx_trans.is_ortho():
            return None
        box = self.coarse[0].transformed(instance.dcplx_trans)
        room = box.enlarged(self._sight.narrowest / 2, self._sight.narrowest / 2)
        for step, count in ((instance.da, instance.na), (instance.db, instance.nb)):
            if count > 1 and (step.x * step.y or not room.overlaps(room.moved(step))):
                return None
            box += box.moved(step * (count - 1))
        return box

    def _without_slits(self, shapes: db.Region) -> db.Region:
        """Fills what no route fits into, so that a grating or a crystal is one shape."""
        if shapes.count() < 2:
            return shapes
        half = int(self._sight.narrowest / 2 / gf.kcl.dbu)
        return shapes + shapes.sized(half).sized(-half)

    def _is_straight(self) -> bool:
        first, second = (port.get_dcplx_trans() for port in self._all_ports)
        across = first.inverted() * second
        return bool(across.angle == 180 and abs(across.disp.y) < gf.kcl.dbu / 2)

    def _placed(self, instance: db.Instance) -> Iterator[db.DBox]:
        child = self._others[instance.cell_index]
        if fill := child.as_fill(instance):
            yield fill
        elif child.layers:
            for place in instance.dcell_inst.each_cplx_trans():
                yield from transformed(child.coarse, place)

"""Reading a component through its hierarchy, as deep as the ports to route make necessary."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import gdsfactory as gf
import kfactory as kf
import numpy as np
from kfactory.conf import PROPID
from klayout import db

from ._boxes import bounds, cover, lead_length, region_of, transformed
from ._footprints import Footprint, Footprints, Sight
from ._line import TOUCH, Pose

LONGEST_LEAD = 25.0
"""A device stays whole if its port is no deeper in it than this, in µm, as under a via stack."""

ELBOW_ROOM = 25.0
"""A device this near another's port, in µm, is read finely."""


@dataclass(eq=False)
class Block:
    """A device, a shape or a keep-out."""

    name: str
    boxes: list[db.DBox]

    @property
    def box(self) -> db.DBox:
        return self.boxes[0] if len(self.boxes) == 1 else bounds(self.boxes)


class Terminal(NamedTuple):
    """An optical port of some instance. It has no block if its instance is read in parts."""

    name: str
    pose: Pose
    block: Block | None


class Reader:
    """The blocks and optical ports of a component.

    A device is one block with its interior filled, unless a route must start inside it. Any other
    cell is its parts.
    """

    def __init__(
        self,
        component: gf.Component,
        sight: Sight,
        ends: Sequence[Pose],
        is_absent: Callable[[db.Instance], bool],
    ) -> None:
        self.blocks: list[Block] = []
        self.terminals: dict[tuple[int, int, int], Terminal] = {}
        self._sight, self._footprints, self._ends = sight, Footprints(sight), ends
        self._places = np.array([end[:2] for end in ends])
        self._all_ends = bounds(db.DBox(end.point, end.point) for end in ends)
        ahead = (end.either_side[1] for end in ends)
        self._starts = region_of(db.DBox(at, at).enlarged(TOUCH, TOUCH) for at in ahead)
        top = self._footprints[component.cell_index()]
        self._open(top, db.DCplxTrans(), "", is_absent)

    def _open(
        self,
        parent: Footprint,
        transform: db.DCplxTrans,
        name: str,
        is_absent: Callable[[db.Instance], bool] | None = None,
    ) -> None:
        self._add_shapes(parent, transform, name or "shape")
        prefix = name and f"{name}/"
        for instance in parent.cell.each_inst():
            child = self._footprints[instance.cell_index]
            if not (child.layers or child.ports or child.holds_virtual_instances):
                continue
            own_name = prefix + str(instance.property(PROPID.NAME) or child.name)
            fill = child.as_fill(instance)
            if fill and not self._ends_in(fill.transformed(transform).enlarged(TOUCH, TOUCH)):
                self.blocks.append(Block(own_name, transformed([fill], transform)))
                continue
            for place in instance.dcell_inst.each_cplx_trans():
                if is_absent and is_absent(instance):
                    self._add_ports(child, transform * place, own_name, None)
                else:
                    self._add(child, transform * place, own_name)
        for virtual in parent.virtual_instances:
            self._add_virtual(virtual, transform, prefix + (virtual.name or "instance"))

    def _add(self, cell: Footprint, transform: db.DCplxTrans, name: str) -> None:
        boxes = self._whole(cell, transform)
        block = Block(name, boxes) if boxes else None
        if boxes is None:
            self._open(cell, transform, name)
        elif block:
            self.blocks.append(block)
        self._add_ports(cell, transform, name, block)

    def _whole(self, cell: Footprint, transform: db.DCplxTrans) -> list[db.DBox] | None:
        """The instance's boxes, or None if it is to be read in parts."""
        if cell.holds_virtual_instances or not (cell.is_device or cell.cell.is_leaf()):
            return None
        near = self._ends_in(cell.box.transformed(transform).enlarged(ELBOW_ROOM, ELBOW_ROOM))
        if not near:
            return transformed(cell.coarse, transform)
        own = {Pose.of(transform * port).key for _, port in cell.ports}
        strangers = [end for end in near if end.key not in own]
        if not self._sight.sees_devices:
            return None
        if not strangers:
            boxes = transformed(cell.coarse, transform)
            if all(self._leads_out(cell, transform, boxes, end) for end in near):
                return boxes
        boxes = transformed(cell.fine, transform)
        if any(box.contains(at) for end in strangers for box in boxes for at in end.either_side):
            return None
        ours = (end for end in near if end.key in own)
        return boxes if all(self._leads_out(cell, transform, boxes, end) for end in ours) else None

    def _leads_out(
        self, cell: Footprint, transform: db.DCplxTrans, boxes: Sequence[db.DBox], end: Pose
    ) -> bool:
        """Whether a short straight takes a route out of its own device."""
        dbu, clearance = gf.kcl.dbu, self._sight.narrowest / 2
        length = lead_length(end.frame, boxes, clearance)
        if length > LONGEST_LEAD:
            return False
        if length <= 2 * dbu:
            return True
        lead = db.DPolygon(db.DBox(2 * dbu, -dbu, length, dbu))
        probe = lead.transformed(transform.inverted() * end.frame).to_itype(dbu)
        found = (cell.cell.begin_shapes_rec_touching(c, probe.bbox()) for c in self._sight.cores)
        return all((db.Region(shapes) & db.Region(probe)).is_empty() for shapes in found)

    def _add_shapes(self, cell: Footprint, transform: db.DCplxTrans, name: str) -> None:
        own = {layer: db.Region(cell.cell.shapes(layer)) for layer in cell.layers}
        self._add_regions(own, transform, name)

    def _add_regions(self, own: dict[int, db.Region], transform: db.DCplxTrans, name: str) -> None:
        dbu, shapes = gf.kcl.dbu, db.Region()
        for layer, region in own.items():
            if region.is_empty():
                continue
            placed = region.transformed(transform.to_itrans(dbu))
            if layer not in self._sight.cores:
                # An outline or a blanket, which the route is in from its start.
                placed = placed.not_interacting(self._starts)
            shapes += placed
        for polygon in shapes.each_merged():
            self.blocks.append(Block(name, cover(db.Region(polygon))))

    def _add_virtual(self, virtual: Any, transform: db.DCplxTrans, name: str) -> None:
        cell = virtual.cell
        steps = ((a, b) for a in range(virtual.na) for b in range(virtual.nb))
        for a, b in steps:
            place = transform * db.DCplxTrans(virtual.a * a + virtual.b * b) * virtual.trans
            if not isinstance(cell, kf.VKCell):
                self._add(self._footprints[cell.cell_index()], place, name)
                continue
            layers = self._sight.layers & cell.shapes().keys()
            own = {layer: _region(cell.shapes(layer)) for layer in layers}
            self._add_regions(own, place, name)
            for child in cell.insts:
                self._add_virtual(child, place, name)
            for port in cell.ports:
                if port.port_type == "optical":
                    self._add_port(f"{name},{port.name}", place * port.dcplx_trans, None)

    def _add_ports(
        self, cell: Footprint, transform: db.DCplxTrans, name: str, block: Block | None
    ) -> None:
        if self._sight.sees_devices:
            for port_name, port in cell.ports:
                self._add_port(f"{name},{port_name}", transform * port, block)

    def _add_port(self, name: str, place: db.DCplxTrans, block: Block | None) -> None:
        # A block's port is also that of one of its parts, and the user knows the outer name.
        pose = Pose.of(place)
        inner = self.terminals.get(pose.key)
        self.terminals[pose.key] = Terminal(name, pose, block or (inner.block if inner else None))

    def _ends_in(self, box: db.DBox) -> list[Pose]:
        if not box.touches(self._all_ends):
            return []
        inside = (self._places >= (box.left, box.bottom)) & (self._places <= (box.right, box.top))
        return [self._ends[int(end)] for end in np.flatnonzero(inside.all(axis=1))]


def placements(
    component: gf.Component, is_wanted: Callable[[kf.KCell], bool]
) -> Iterator[tuple[kf.KCell, db.DCplxTrans]]:
    """Where some cells are in `component`, at any depth."""
    top = component.kdb_cell
    wanted = [cell for cell in top.called_cells() if is_wanted(gf.kcl[cell])]
    if wanted:
        instances = top.begin_instances_rec()
        instances.targets = wanted
        for found in instances.each():
            yield gf.kcl[found.inst_cell().cell_index()], found.dtrans() * found.inst_dtrans()


def _region(virtual_shapes: Iterable[Any]) -> db.Region:
    scratch = db.Layout()
    scratch.dbu = gf.kcl.dbu
    shapes = scratch.create_cell("shapes").shapes(scratch.layer())
    for shape in virtual_shapes:
        shapes.insert(shape)
    return db.Region(shapes)

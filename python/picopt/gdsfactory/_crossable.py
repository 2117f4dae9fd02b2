"""The straights of earlier routes, into which a crossing may be cut."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import gdsfactory as gf
from klayout import db

from ._crossing import Crossing
from ._edit import Edit
from ._kit import Kit
from ._line import NOISE, Pose
from ._ports import pose_of
from ._result import Route, update


@dataclass(frozen=True, eq=False)
class Stretch:
    """One straight of an earlier route, in the direction of that route."""

    route: Any
    """One of picopt's, or one of `route_bundle`'s."""
    instance: Any
    start: Pose
    length: float
    kit: Kit

    @property
    def end(self) -> Pose:
        return self.start.moved(self.length)

    @property
    def box(self) -> db.DBox:
        half = self.kit.width / 2
        return db.DBox(0, -half, self.length, half).transformed(self.start.frame)

    def replace(
        self, edit: Edit, cells: Sequence[gf.ComponentReference], crossings: int, loss_db: float
    ) -> None:
        """Puts `cells` in the straight's place, in the component and in its route."""
        route, instances = self.route, self.route.instances
        before, old_instances = dict(vars(route)), list(instances)

        def undo() -> None:
            instances[:] = old_instances
            update(route, **before)

        edit.on_undo(undo)
        edit.remove([self.instance])
        place = next(k for k, instance in enumerate(instances) if instance is self.instance)
        instances[place : place + 1] = cells
        if isinstance(route, Route):
            update(route, crossings=route.crossings + crossings, loss_db=route.loss_db + loss_db)


def stretches(
    component: gf.Component, routes: Iterable[Any], kits: Iterable[Kit]
) -> Iterator[Stretch]:
    """Those that have the cross-section of one of `kits`, and room for its crossing."""
    for route in {id(route): route for route in routes}.values():
        if not hasattr(route, "instances"):
            raise TypeError(f"crossable: found {type(route).__name__}, expected a route")
        for instance in route.instances:
            placed = instance.instance
            if not placed.is_valid() or placed.parent_cell.cell_index() != component.cell_index():
                raise ValueError("crossable: found a route that is not in this component")
        behind = pose_of(route.start_port.to_dtype()).point
        for instance in route.instances:
            ports = [pose_of(port.to_dtype()) for port in instance.ports]
            ports.sort(key=lambda port: port.point.distance(behind))
            start, behind = ports[0].turned(180), ports[-1].point
            if len(ports) == 2 and start.is_on_axis:
                end = ports[1].seen_from(start)
                if abs(end.y) < NOISE and abs(end.heading) < NOISE:
                    for kit in _suited(instance, end.x, kits)[:1]:
                        yield Stretch(route, instance, start.snapped(gf.kcl.dbu), end.x, kit)


def _suited(instance: Any, length: float, kits: Iterable[Kit]) -> list[Kit]:
    cell = gf.Component(base=instance.cell.base)
    if "straight" not in (cell.function_name or cell.name):
        return []
    return [
        kit
        for kit in kits
        if isinstance(kit.crossing, Crossing)
        and length > kit.crossing.side
        and not any(kit.profile.mismatch(cell.kdb_cell, port) for port in cell.ports)
    ]

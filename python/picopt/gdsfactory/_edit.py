"""Changes to a component that are made together or not at all."""

from collections.abc import Callable, Iterable
from typing import Any, Self

import gdsfactory as gf
from klayout import db

from ._cells import Placement


class Edit:
    """Leaving its `with` block undoes all changes, unless `commit` has been called.

    Attributes:
        warnings: What the user is to hear if the changes stay.
    """

    def __init__(self, component: gf.Component) -> None:
        self.component = component
        self.warnings: list[str] = []
        self._undo: list[Callable[[], object]] = []
        # An instance can't be put back as it was, so it stays until the commit.
        self._removed: dict[int, list[db.Instance]] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        while self._undo:
            self._undo.pop()()

    def add(self, placement: Placement) -> gf.ComponentReference:
        instance = self.component.add_ref(placement.cell)
        instance.dcplx_trans = placement.transform
        self._undo.append(instance.instance.delete)
        return instance

    def remove(self, instances: Iterable[Any]) -> None:
        for instance in instances:
            if not self.is_removed(placed := instance.instance):
                self._removed.setdefault(placed.cell_index, []).append(placed)

    def keep(self, instances: Iterable[Any]) -> None:
        """Takes back their removal."""
        for instance in instances:
            if self.is_removed(placed := instance.instance):
                self._removed[placed.cell_index].remove(placed)

    def is_removed(self, instance: db.Instance) -> bool:
        return instance in self._removed.get(instance.cell_index, ())

    def on_undo(self, action: Callable[[], object]) -> None:
        self._undo.append(action)

    def commit(self) -> None:
        self._undo.clear()
        for instances in self._removed.values():
            for instance in instances:
                instance.delete()

    def shapes(self, layer: int, box: db.DBox) -> db.Region:
        """What is drawn on `layer` and touches `box`, but for the removed instances."""
        top = self.component.kdb_cell
        found = db.Region()
        for shape in top.begin_shapes_rec_touching(layer, box).each():
            polygon, path = shape.shape().polygon, shape.path()
            if polygon is not None and not (path and self.is_removed(path[0].inst())):
                found.insert(polygon.transformed(shape.trans()))
        return found

"""The router as a strategy of YAML netlists and schematics, which hand it one bundle at a time."""

from collections.abc import Sequence
from typing import Any, NamedTuple, cast

import gdsfactory as gf
from gdsfactory.pdk import get_routing_strategies
from gdsfactory.typings import RoutingStrategies, RoutingStrategy
from klayout import db

from ._bundle import Bundle
from ._edit import Edit
from ._links import Link
from ._result import Route, update
from ._route import bundle_of, finish
from ._router import Router


def routing_strategies() -> RoutingStrategies:
    """The active PDK's routing strategies, and "picopt", which routes bundles together."""
    return {**get_routing_strategies(), "picopt": cast(RoutingStrategy, Strategy())}


class Routed(NamedTuple):
    """A bundle's routes.

    Attributes:
        shapes: The room that they want on each layer of wires, and under None among waveguides.
    """

    bundle: Bundle
    routes: list[Route]
    shapes: dict[int | None, db.Region]

    @classmethod
    def of(cls, bundle: Bundle, links: Sequence[Link], routes: list[Route]) -> "Routed":
        shapes: dict[int | None, db.Region] = {}
        for link, route in zip(links, routes, strict=True):
            kit, own = link.kit, db.Region()
            for instance in route.instances:
                for layer in {strip.layer for strip in kit.profile.body}:
                    drawn = db.Region(instance.cell.kdb_cell.begin_shapes_rec(layer))
                    own += drawn.transformed(instance.instance.cplx_trans)
            apart = max(kit.gap, (kit.separation or 0) - kit.width)
            level = kit.profile.core.layer if kit.is_wire else None
            room = own.sized(int(apart / 2 / gf.kcl.dbu))
            shapes[level] = shapes.get(level, db.Region()) + room
        return cls(bundle, routes, shapes)

    def meets(self, other: "Routed") -> bool:
        levels = self.shapes.keys() & other.shapes.keys()
        return any(not (self.shapes[one] & other.shapes[one]).is_empty() for one in levels)


class Strategy:
    """Routes a bundle as if it were the only one, and then again with each earlier one it meets.

    In multi-agent path finding, that is known as independence detection.
    """

    def __init__(self) -> None:
        self._component: gf.Component | None = None
        self._routed: list[Routed] = []

    def __call__(
        self, component: Any, ports1: Any = None, ports2: Any = None, **settings: Any
    ) -> list[Route]:
        if ports2 is None and ports1 is not None and not settings.keys() & {"port1", "port2"}:
            ports1, ports2 = _sides(ports1)
        group = [bundle_of(ports1, ports2, **settings)]
        component = self._go_on_with(gf.Component(base=component.base))
        while True:
            with Edit(component) as edit:
                others = [old for old in self._routed if old.bundle not in group]
                edit.remove(i for old in self._routed for r in old.routes for i in r.instances)
                router = Router(edit, group, more_to_come=True)
                found = zip(router.run(), router.links.items(), strict=True)
                new = [Routed.of(bundle, links, routes) for routes, (bundle, links) in found]
                # A bundle that is routed again can't leave a shared crossing behind.
                moved = [old for old in self._routed if old.bundle in group]
                met = [old.bundle for old in others if any(map(old.meets, new + moved))]
                if not met:
                    edit.keep(i for old in others for r in old.routes for i in r.instances)
                    finish(edit)
                    return self._remember(new)
            group = [old.bundle for old in self._routed if old.bundle in met + group] + group[-1:]

    def _go_on_with(self, component: gf.Component) -> gf.Component:
        """Forgets the routes of another component, and those that the user has since deleted."""
        if self._component is None or self._component.base is not component.base:
            self._component, self._routed = component, []
        placed = (i.instance for old in self._routed for r in old.routes for i in r.instances)
        if not all(instance.is_valid() for instance in placed):
            self._routed = []
        return component

    def _remember(self, new: Sequence[Routed]) -> list[Route]:
        """The caller already has the routes of earlier bundles, so those change in place."""
        *again, last = new
        places = {old.bundle: place for place, old in enumerate(self._routed)}
        for routed in again:
            old = self._routed[places[routed.bundle]]
            for route, replacement in zip(old.routes, routed.routes, strict=True):
                update(route, **vars(replacement))
            self._routed[places[routed.bundle]] = routed._replace(routes=old.routes)
        self._routed.append(last)
        return list(last.routes)


def _sides(nets: Any) -> tuple[list[Any], list[Any]]:
    """kfactory 3 gives each net as a tuple of its ports."""
    nets = list(nets)
    if not all(isinstance(net, Sequence) and len(net) == 2 for net in nets):
        raise ValueError("expected ports1 and ports2, or nets of two ports each")
    return [net[0] for net in nets], [net[1] for net in nets]

"""One call's ports and keywords, checked once."""

import inspect
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from difflib import get_close_matches
from typing import Any, Literal

import gdsfactory as gf
import kfactory as kf
from gdsfactory.typings import ComponentSpec, CrossSectionSpec, LayerTransitions, Port
from klayout import db

import picopt
from picopt._arguments import number

from ._layers import index
from ._matches import Match, matches_of

Box = db.DBox | Sequence[float]
"""A KLayout box, or left, bottom, right and top."""

FURTHEST = 1e6
"""No length is greater, in µm."""

IGNORED = {"on_collision", "on_placer_error", "raise_on_error", "collision_check_layers", "router"}
"""picopt always raises an error for a bad route, and `route_bundle` ignores the last one too."""

SOLVE = inspect.signature(picopt.Chip.solve).parameters.keys() - {"self"}


@dataclass(frozen=True, kw_only=True, eq=False)
class Bundle:
    """The arguments of `route`, which describes them."""

    ports1: list[Port]
    ports2: list[Port]
    cross_section: list[CrossSectionSpec | None]
    """For each route."""
    radius: float | None
    route_width: float | None
    gap: float | None
    separation: float | None
    angles: Literal[0, 45, 90]
    straight: ComponentSpec | None
    bend: ComponentSpec | None
    sbend: ComponentSpec | None
    crossing: ComponentSpec | Sequence[ComponentSpec] | None
    auto_taper: bool
    layer_transitions: LayerTransitions | None
    allow_width_mismatch: bool | None
    allow_layer_mismatch: bool | None
    allow_type_mismatch: bool | None
    port_type: str | None
    sort_ports: bool
    start_straight_length: float
    end_straight_length: float
    waypoints: Sequence[Any] | None
    steps: Sequence[Mapping[str, float]] | None
    matches: tuple[Match, ...]
    """With those that `lengths` and `path_length_matching_config` stand for."""
    bboxes: tuple[db.DBox, ...]
    obstacles: tuple[db.DBox, ...]
    layers: frozenset[int] | None
    die: db.DBox | None
    crossable: tuple[Any, ...]
    spare_ports: bool
    db_per_cm: float
    bend_db: float
    crossing_db: float | None
    objective: Literal["total", "worst-path"]
    effort: int | None
    time_limit: float | None
    options: dict[str, Any]
    """Those of the solve."""

    @classmethod
    def of(cls, arguments: Mapping[str, Any]) -> "Bundle":
        given = dict(arguments)
        given["options"] = options = dict(given["options"])
        given["ports1"], given["ports2"] = _ports(given, options)
        given["options"] = _solve_options(options)
        given["cross_section"] = _cross_sections(given)
        given["matches"] = matches_of(given, len(given["ports1"]))
        for name in ("radius", "route_width", "gap", "separation"):
            if given[name] is not None:
                given[name] = number(name, given[name], 0, FURTHEST)
        for name in ("start_straight_length", "end_straight_length"):
            given[name] = number(name, given[name] or 0, 0, FURTHEST)
        if given["angles"] not in (0, 45, 90):
            raise ValueError(f"angles: found {given['angles']!r}, expected 0, 45 or 90")
        for name in ("bboxes", "obstacles"):
            given[name] = tuple(_box(name, box) for box in _or_none(given[name]))
        if given["die"] is not None:
            given["die"] = _box("die", given["die"])
        if given["layers"] is not None:
            given["layers"] = frozenset(map(index, given["layers"]))
        earlier = given["crossable"]
        given["crossable"] = (earlier,) if hasattr(earlier, "instances") else (*_or_none(earlier),)
        return cls(**{field.name: given[field.name] for field in fields(cls)})

    @property
    def chip_key(self) -> tuple[object, ...]:
        """What bundles must agree on to be nets of one chip."""
        room = self.die, self.obstacles, self.bboxes, self.layers, self.spare_ports, self.angles
        losses = self.db_per_cm, self.bend_db, self.crossing_db, self.objective
        return *room, *losses, self.options.get("max_detour")

    @staticmethod
    def joined(bundles: Sequence["Bundle"]) -> "Bundle":
        """The settings of one chip for all these, with the most search that any asks for."""
        efforts = [b.effort for b in bundles if b.effort is not None]
        limits = [b.time_limit for b in bundles if b.time_limit is not None]
        return replace(
            bundles[0],
            crossable=tuple(route for bundle in bundles for route in bundle.crossable),
            effort=max(efforts, default=None),
            time_limit=max(limits, default=None),
            options={name: value for b in bundles for name, value in b.options.items()},
        )


def _or_none(values: Iterable[Any] | None) -> Iterable[Any]:
    return () if values is None else values


def _ports(given: Mapping[str, Any], options: dict[str, Any]) -> tuple[list[Port], list[Port]]:
    def listed(name: str, old_name: str) -> list[Any]:
        ports, old = given[name], options.pop(old_name, None)
        if (ports is None) == (old is None):
            raise ValueError(f"expected either {name} or {old_name}")
        ports = old if ports is None else ports
        return list(ports) if isinstance(ports, Iterable) else [ports]

    starts, ends = listed("ports1", "port1"), listed("ports2", "port2")
    if len(starts) != len(ends):
        raise ValueError(f"ports1 has {len(starts)} ports, and ports2 has {len(ends)}")
    if starts and all(isinstance(pin, kf.DPin) for pin in starts + ends):
        # Older versions of gdsfactory, which some kits need, don't have it.
        from gdsfactory.routing.resolve_pins import resolve_pins

        starts, ends = resolve_pins(starts, ends)
    for port in starts + ends:
        if not isinstance(port, kf.Port | kf.DPort):
            raise TypeError(f"found {type(port).__name__}, expected a port")
    # kfactory's own ports count in database units.
    starts, ends = (
        [p if isinstance(p, kf.DPort) else p.to_dtype() for p in ps] for ps in (starts, ends)
    )
    return starts, ends


def _solve_options(options: Mapping[str, Any]) -> dict[str, Any]:
    """Refuses what is neither an option of the solve nor a keyword that changes nothing."""
    theirs = inspect.signature(gf.routing.route_bundle).parameters
    for name in sorted(options.keys() - SOLVE - IGNORED):
        if name not in theirs:
            known = [*SOLVE, "lengths", *(field.name for field in fields(Bundle))]
            hints = [f"; did you mean {near}?" for near in get_close_matches(name, known, 1)]
            raise ValueError("".join([f"{name}: route has no such keyword", *hints]))
        value, default = options[name], theirs[name].default
        if not (value is default or (isinstance(value, int | float) and value == default)):
            raise ValueError(f"{name}: picopt does not support this keyword of route_bundle")
    return {name: value for name, value in options.items() if name in SOLVE}


def _cross_sections(given: Mapping[str, Any]) -> list[CrossSectionSpec | None]:
    spec, starts = given["cross_section"], given["ports1"]
    if given["layer"] is not None and starts:
        if spec is not None or not given["route_width"]:
            raise ValueError("layer: expected it with a route_width, and without a cross_section")
        kind = given["port_type"] or starts[0].port_type
        spec = gf.cross_section.cross_section(
            width=given["route_width"],
            layer=given["layer"],
            port_names=("e1", "e2") if kind == "electrical" else ("o1", "o2"),
            port_types=(kind, kind),
        )
    if not isinstance(spec, list | tuple):
        return [spec] * len(starts)
    if len(spec) != len(starts):
        raise ValueError(f"cross_section: found {len(spec)}, expected one or {len(starts)}")
    return list(spec)


def _box(name: str, box: Any) -> db.DBox:
    if isinstance(box, db.DBox):
        return box
    if isinstance(box, db.Box):
        return box.to_dtype(gf.kcl.dbu)
    if not hasattr(box, "__len__") or len(box) != 4:
        raise ValueError(f"{name}: found {box!r}, expected a DBox, or left, bottom, right and top")
    return db.DBox(*(number(name, side, -10 * FURTHEST, 10 * FURTHEST) for side in box))

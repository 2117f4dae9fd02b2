"""The functions that a design calls."""

import inspect
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal

import gdsfactory as gf
from gdsfactory.typings import ComponentSpec, CrossSectionSpec, LayerSpec, LayerTransitions, Port
from klayout import db

import picopt

from ._bundle import Box, Bundle
from ._edit import Edit
from ._result import Route
from ._router import Router


def route(
    component: gf.Component,
    ports1: Port | Iterable[Port] | None = None,
    ports2: Port | Iterable[Port] | None = None,
    cross_section: CrossSectionSpec | Sequence[CrossSectionSpec | None] | None = None,
    *,
    layer: LayerSpec | None = None,
    route_width: float | None = None,
    radius: float | None = None,
    gap: float | None = None,
    separation: float | None = 3.0,
    angles: Literal[0, 45, 90] = 90,
    straight: ComponentSpec | None = None,
    bend: ComponentSpec | None = None,
    sbend: ComponentSpec | None = None,
    crossing: ComponentSpec | Sequence[ComponentSpec] | None = "crossing",
    auto_taper: bool = True,
    layer_transitions: LayerTransitions | None = None,
    allow_width_mismatch: bool | None = None,
    allow_layer_mismatch: bool | None = None,
    allow_type_mismatch: bool | None = None,
    port_type: str | None = None,
    sort_ports: bool = False,
    start_straight_length: float = 0.0,
    end_straight_length: float = 0.0,
    waypoints: Sequence[Sequence[float] | db.DPoint] | None = None,
    steps: Sequence[Mapping[str, float]] | None = None,
    lengths: float | Iterable[float | None] | None = None,
    matches: Iterable[Mapping[str, Any]] | None = None,
    path_length_matching_config: Mapping[str, Any] | None = None,
    bboxes: Iterable[Box] | None = None,
    obstacles: Iterable[Box] = (),
    layers: Iterable[LayerSpec] | None = None,
    die: Box | None = None,
    crossable: Iterable[Any] = (),
    spare_ports: bool = True,
    db_per_cm: float = 1.5,
    bend_db: float = 0.01,
    crossing_db: float | None = None,
    objective: Literal["total", "worst-path"] = "total",
    effort: int | None = None,
    time_limit: float | None = None,
    **options: Any,
) -> list[Route]:
    """Joins each of `ports1` to its partner in `ports2`, round what `component` already holds.

    Lengths are in µm. Keywords that `route_bundle` has too mean what they mean there.

    Args:
        component: where the routes go. It is left untouched if there is an error.
        ports1: where the routes start.
        ports2: where they end, in the same order.
        cross_section: one for all routes, or a list with one for each. Default: their ports'.
        layer: with `route_width`, a plain cross-section in place of `cross_section`.
        route_width: the core's width, if not the cross-section's.
        radius: that of the bends, if not the cross-section's.
        gap: from a route's edge to another's, or to an obstacle. Default: 0.7, and 2 for wires.
        separation: what routes keep from centre to centre wherever there is room. Wires keep it
            between their edges if they can.
        angles: straights run at multiples of this. 0 allows any heading.
        straight: the cell for straights. Default: the PDK's "straight".
        bend: the cell for quarter turns. Default: the PDK's "bend_circular", or "bend_euler" if it
            has none, and "wire_corner" for wires.
        sbend: the cell for a sidestep too short for two bends. Default: the PDK's "bend_s".
        crossing: the cell where two routes cross, a list to choose from, or None if none may.
        auto_taper: put the kit's taper on each port of another width or layer.
        layer_transitions: those tapers, if not the PDK's.
        allow_width_mismatch: join a port of another width without a taper. Default: only wires do.
        allow_layer_mismatch: the same for a port on another layer.
        allow_type_mismatch: the same for a wire on an optical port, or the reverse.
        port_type: "electrical" makes the routes wires, whatever their cross-section.
        sort_ports: choose which of `ports2` each route ends at, so that none need cross.
        start_straight_length: how far each route runs straight from its start, after any taper.
        end_straight_length: the same at its end.
        waypoints: the corners of a line that the bundle follows.
        steps: the same as moves from the first port, such as `[{"dx": 100}, {"y": 50}]`.
        lengths: one for all routes, or a list with a length or None for each. Tapers count.
        matches: paths of routes whose lengths are equal or differ by set amounts, such as
            `[{"paths": [[0, 1], 2], "offsets": [0, 40]}]`. The keys are those of `picopt.Match`.
        path_length_matching_config: makes all routes equally long. picopt places the loops itself.
        bboxes: boxes that routes keep out of. A port inside one is left in a straight line.
        obstacles: more boxes to keep out of.
        layers: only shapes on these layers are in the way. Default: those that matter.
        die: the box that routes stay in. Default: the outline that holds the ports, or else the
            component's box with room around it.
        crossable: routes of earlier calls, into whose straights a crossing may be cut.
        spare_ports: leave unconnected ports their way out, and warn where that is impossible.
        db_per_cm: the loss for length.
        bend_db: the loss for each 90° turned.
        crossing_db: the loss to each route of a crossing. Default: 0.18. Unless this or
            `max_detour` is given, a route takes a crossing before a detour of much over 400 µm.
        objective: minimize the sum of the losses, or the worst chain from ports1 to ports2.
        effort: rounds of search, which give the same layout on every machine. Default: 1.
        time_limit: seconds of search in place of `effort`. The layout then depends on the clock.
        options: those of `picopt.Chip.solve`, such as `max_detour`, `seed` and `heuristic_only`.

    Returns:
        A route for each of `ports1`, in their order.

    Raises:
        picopt.Unroutable: some nets, which it names, have no route or can't keep their match.
        ValueError: the ports don't pair up or don't suit the cross-section, or a keyword is out of
            range or not supported.

    Warns:
        picopt.RoutingWarning: two routes found no room for the separation, an open port is walled
            in, or a slab covers another waveguide.
    """
    return _route_together(component, [Bundle.of(locals())])[0]


def route_bundles(
    component: gf.Component, bundles: Iterable[Mapping[str, Any]]
) -> list[list[Route]]:
    """Routes several bundles together, so that none blocks another.

    Args:
        component: where the routes go. It is left untouched if there is an error.
        bundles: for each, `ports1`, `ports2` and any other keywords of `route`.

    Returns:
        The routes of each bundle.
    """
    return _route_together(component, [bundle_of(**keywords) for keywords in bundles])


def bundle_of(*ports: Any, **keywords: Any) -> Bundle:
    """Takes what `route` takes after the component, and has its defaults."""
    arguments = inspect.signature(route).bind(None, *ports, **keywords)
    arguments.apply_defaults()
    return Bundle.of(arguments.arguments)


def finish(edit: Edit) -> None:
    """Keeps an edit. A warning that the user has made an error undoes it."""
    for warning in edit.warnings:
        warnings.warn(warning, picopt.RoutingWarning, stacklevel=4)
    edit.commit()


def _route_together(component: gf.Component, bundles: Sequence[Bundle]) -> list[list[Route]]:
    with Edit(component) as edit:
        routes = Router(edit, bundles).run()
        finish(edit)
    return routes

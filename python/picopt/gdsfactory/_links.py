"""A bundle's pairs of ports, each with its kit, tapers and guidance."""

from collections.abc import Iterable
from dataclasses import dataclass

import gdsfactory as gf
from gdsfactory.typings import CrossSectionSpec, Port

from ._bundle import Bundle
from ._cells import Placement
from ._kit import Kit
from ._layers import Layers
from ._line import Pose
from ._ports import pose_of
from ._sections import Catalogue
from ._tapers import taper_from


@dataclass(frozen=True, eq=False)
class End:
    """A port, and where the solver takes over from it.

    Attributes:
        pose: The port's own, or that of its taper's other end.
        straight: How far the route must run straight from there.
    """

    port: Port
    pose: Pose
    taper: Placement | None
    straight: float


@dataclass(eq=False)
class Link:
    """One route to be found.

    Attributes:
        waypoints: Places that it passes in order, each on a straight along that heading.
    """

    start: End
    end: End
    kit: Kit
    waypoints: tuple[Pose, ...] = ()

    @property
    def ends(self) -> tuple[End, End]:
        return self.start, self.end

    @property
    def extra_length(self) -> float:
        """What its drawn length has beyond that of the solver's net."""
        return sum(end.taper.length for end in self.ends if end.taper)

    def drawn_length(self, cells: Iterable[Placement]) -> float:
        """From port to port, with these cells between its tapers."""
        return self.extra_length + sum(cell.length for cell in cells)


def links_of(
    component: gf.Component, bundle: Bundle, layers: Layers, warnings: list[str]
) -> list[Link]:
    catalogue = Catalogue(layers) if None in bundle.cross_section else None
    kits: list[tuple[CrossSectionSpec, Kit]] = []
    links = []
    for start, end, spec in zip(bundle.ports1, bundle.ports2, bundle.cross_section, strict=True):
        if spec is None:
            assert catalogue is not None
            spec = catalogue.of_pair(component.kdb_cell, (start, end))
            if catalogue.differ_in_slab(spec, end):
                warnings.append(
                    f"the route from {_named(start)} is {spec}, and meets "
                    f"{catalogue.named_by(end)} at {_named(end)} without a transition"
                )
        kit = next((kit for known, kit in kits if known == spec), None)
        if kit is None:
            kit = Kit(spec, bundle, layers)
            kits.append((spec, kit))
        first = _end(start, kit, bundle, bundle.start_straight_length)
        links.append(Link(first, _end(end, kit, bundle, bundle.end_straight_length), kit))
    return links


def _end(port: Port, kit: Kit, bundle: Bundle, straight: float) -> End:
    pose, profile = pose_of(port), kit.profile
    if kit.bend.is_square and not pose.is_on_axis:
        raise ValueError(f"{_named(port)} faces along no axis, which square corners can't join")
    is_electrical = port.port_type.startswith("electrical") or port.port_type in ("dc", "pad")
    if is_electrical != kit.is_wire and not bundle.allow_type_mismatch:
        kind = "a wire" if kit.is_wire else "a waveguide"
        raise ValueError(f"{_named(port)} is {port.port_type}, and the route is {kind}")
    if not profile.port_mismatch(port):
        return End(port, pose, None, straight)
    if bundle.auto_taper and (found := taper_from(port, kit, bundle.layer_transitions)):
        taper, beyond = found
        return End(port, beyond.snapped(gf.kcl.dbu), taper, straight)
    any_width = kit.is_wire if bundle.allow_width_mismatch is None else bundle.allow_width_mismatch
    cause = None if bundle.allow_layer_mismatch else profile.layer_mismatch(port)
    if cause := cause or (None if any_width else profile.width_mismatch(port)):
        remedy = "the kit has no taper for that" if bundle.auto_taper else "auto_taper is off"
        raise ValueError(f"{_named(port)} {cause}, and {remedy}")
    return End(port, pose, None, straight)


def _named(port: Port) -> str:
    return f"port {port.name} at ({port.dx:g}, {port.dy:g})"

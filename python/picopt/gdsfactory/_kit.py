"""The cells and rules of one cross-section."""

from contextlib import suppress
from functools import cached_property
from typing import Any

import gdsfactory as gf
from gdsfactory.typings import ComponentSpec, CrossSectionSpec

from picopt import Arc, Euler, SBend, Straight

from ._bend import Bend
from ._bundle import Bundle
from ._cells import (
    SHIM,
    Placement,
    describe,
    entered,
    own_cell,
    picopt_curve,
    picopt_jog,
    picopt_shim,
)
from ._crossing import Crossing, UnusableError, find_crossing
from ._layers import Layers
from ._line import NOISE, Part, Pose, snap
from ._ports import pose_of, two_ends
from ._sections import Profile

WAVEGUIDE_GAP, WIRE_GAP = 0.7, 2.0
"""From edge to edge in µm, unless a gap is given."""

SAFETY = 0.005
"""Added to the gap, in µm, so that neither the checker's tolerance nor the grid eats into it."""


class Kit:
    """What draws the routes of one cross-section in one bundle."""

    def __init__(self, spec: CrossSectionSpec, bundle: Bundle, layers: Layers) -> None:
        self._bundle = bundle
        self.section = gf.get_cross_section(spec)
        # A name is kept as it is, so that a netlist of the cells can be built again.
        self._settings: dict[str, Any] = {"cross_section": spec}
        if bundle.route_width and bundle.route_width != self.section.width:
            if isinstance(spec, str):
                self.section = gf.get_cross_section(spec, width=bundle.route_width)
                self._settings["width"] = bundle.route_width
            else:
                self.section = self.section.copy(width=bundle.route_width)
        if not isinstance(spec, str):
            self._settings["cross_section"] = self.section
        self.spec: CrossSectionSpec = self.section if "width" in self._settings else spec
        self.profile = Profile(self.section, layers)
        self.is_wire = self.profile.is_wire or bundle.port_type == "electrical"
        default_gap = WIRE_GAP if self.is_wire else WAVEGUIDE_GAP
        self.gap = default_gap if bundle.gap is None else bundle.gap
        self._bend = bundle.bend or self._default_bend()
        self.bend = Bend.of(self._quarter_turn(), self.profile)
        # Only arcs turn by any angle.
        self.angles = 90 if self.bend.is_square or self.bend.euler else bundle.angles

    @property
    def width(self) -> float:
        return self.profile.width

    @property
    def solver_gap(self) -> float:
        return self.gap + self.bend.bulge + SAFETY

    @property
    def separation(self) -> float | None:
        """From centre to centre. As route_bundle does, wires keep the given one between edges."""
        given = self._bundle.separation
        if given is not None and self.is_wire:
            return self.width + given
        # No slab should cover a neighbour's core.
        overhang = self.profile.overhang
        return max(given or 0, self.width + overhang + SAFETY) if overhang else given

    @property
    def close_separation(self) -> float | None:
        """The given one taken between centres, if that still keeps wires apart."""
        given = self._bundle.separation
        is_closer = self.is_wire and given is not None and given >= self.width + self.gap
        return given if is_closer else self.separation

    @property
    def family(self) -> tuple[object, ...]:
        """Equal for kits whose routes can cross each other."""
        crossing = self.crossing.cell.name if isinstance(self.crossing, Crossing) else None
        return self.profile.core, *self.profile.fabricated, self.width, crossing

    @cached_property
    def crossing(self) -> Crossing | UnusableError:
        """One that doesn't suit is an error only once it is needed."""
        if self.is_wire:
            return UnusableError("wires on one layer can't cross")
        try:
            return find_crossing(self._bundle.crossing, self.profile)
        except UnusableError as error:
            return error

    def draw(self, part: Part) -> Placement:
        """The kit's own cell where one fits exactly, and a curve otherwise."""
        grid = gf.kcl.dbu
        origin = Pose(snap(part.start.x, grid), snap(part.start.y, grid), 90 * part.start.quarters)
        start, end = (_rounded(pose.seen_from(origin)) for pose in (part.start, part.end))
        fits = start == (0, 0, 0) and len(part.pieces) == 1
        if fits and (placement := self._kit_cell(part, origin, end)):
            return placement
        curve = own_cell(picopt_curve, describe(Part(start, end, part.pieces)), self.spec)
        return Placement(curve, origin.frame, curve.info["length"])

    def _kit_cell(self, part: Part, origin: Pose, end: Pose) -> Placement | None:
        [piece] = part.pieces
        if end == (SHIM, 0, 0):
            return self._along(own_cell(picopt_shim, self.spec), "straight", origin, end, SHIM)
        if end == (end.x, 0, 0):
            straight = self._bundle.straight or _in_pdk("straight")
            cell = gf.get_component(straight, length=end.x, **self._settings)
            return self._along(cell, "straight", origin, end, end.x)
        if isinstance(piece, SBend | Straight) and end.heading == 0 and self.bend.is_square:
            cell = own_cell(picopt_jog, end.y, self.spec)
            return self._along(cell, "sbend", origin, end, end.x) if end.x == self.width else None
        if isinstance(piece, SBend) and end.heading == 0:
            cell = self._tight(self._bundle.sbend or _in_pdk("bend_s"), size=end[:2])
            return self._along(cell, "sbend", origin, end, piece.length)
        is_quarter_turn = end in [(end.x, end.x, 90), (end.x, -end.x, -90)]
        # A mirrored bend would swap the sides of the cross-section.
        keeps_sides = self.profile.is_symmetric or (end.y > 0) == self.bend.turns_left
        if isinstance(piece, Arc | Euler) and is_quarter_turn and keeps_sides:
            if end.x == self.bend.radius:
                return self.bend.place(origin.frame, left=end.y > 0)
            if isinstance(piece, Arc):
                wider = self._tight(_in_pdk("bend_circular"), radius=end.x)
                return Bend.of(wider, self.profile).place(origin.frame, left=end.y > 0)
        return None

    def _along(
        self, cell: gf.Component, keyword: str, origin: Pose, end: Pose, length: float
    ) -> Placement:
        """Places a cell that was asked to end at `end`, as seen from `origin`."""
        entry, way_out = two_ends(cell, self.profile.core.layer, keyword)
        found = _rounded(pose_of(way_out).seen_from(pose_of(entry).turned(180)))
        if any(abs(a - b) > NOISE for a, b in zip(found, end, strict=True)):
            raise ValueError(
                f"{keyword}: {cell.name} ends at ({found.x:g}, {found.y:g}) from its start, "
                f"expected ({end.x:g}, {end.y:g})"
            )
        for port in (entry, way_out):
            if cause := self.profile.port_mismatch(port):
                raise ValueError(f"{keyword}: its port {port.name} {cause}")
        return entered(cell, entry, origin.frame, length)

    def _tight(self, spec: ComponentSpec, **size: Any) -> gf.Component:
        """A cell that is no tighter than the quarter turn, which a kit may still find too tight."""
        with suppress(ValueError):
            return gf.get_component(spec, **size, **self._settings)
        return gf.get_component(spec, **size, **self._settings, allow_min_radius_violation=True)

    def _default_bend(self) -> ComponentSpec:
        # A square corner would short the conductors of a transmission line.
        if self.is_wire and self.profile.body == [self.profile.core]:
            return _in_pdk("wire_corner")
        if self._bundle.angles != 90:
            return _in_pdk("bend_circular")
        return _in_pdk("bend_circular", "bend_euler")

    def _quarter_turn(self) -> gf.Component:
        radius = self.section.radius if self._bundle.radius is None else self._bundle.radius
        if not self.is_wire:
            if radius is None:
                raise ValueError("the cross-section has no radius, so give one")
            self.section.validate_radius(radius)
        return gf.get_component(self._bend, radius=radius, **self._settings)


def _in_pdk(*names: str) -> ComponentSpec:
    """The first of these cells that the PDK has, or else gdsfactory's own."""
    cells = gf.get_active_pdk().cells
    return next((name for name in names if name in cells), getattr(gf.components, names[0]))


def _rounded(pose: Pose) -> Pose:
    # A slanted end is left all but exact, so that its corners round as those of its crossing do.
    digits = 6 if pose.is_on_axis else 10
    return Pose(*(round(value, digits) + 0.0 for value in pose))

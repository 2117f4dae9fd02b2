"""Cross-sections: the room that one takes, and which one a port has."""

from typing import NamedTuple

import gdsfactory as gf
from gdsfactory.typings import Port
from klayout import db

from ._layers import Layers, index
from ._line import NOISE, Pose
from ._ports import pose_of

PROBE = 0.005
"""How far inside a port's face, and inside a strip's edges, its shapes are looked for, in µm."""


class Strip(NamedTuple):
    """What a cross-section draws on one layer."""

    layer: int
    width: float
    offset: float = 0.0

    @property
    def span(self) -> float:
        """The width of the band about the centre line that holds it."""
        return self.width + 2 * abs(self.offset)


class Profile:
    """A cross-section's strips.

    Attributes:
        cladding: Strips such as a rib's slab, which may overlap those of a neighbour.
        body: The other strips, which keep the gap.
        width: Of the band that holds the body.
    """

    def __init__(self, section: gf.CrossSection, layers: Layers) -> None:
        self._layers = layers
        self.core = Strip(index(section.layer), section.width)
        self.port_type = section.sections[0].port_types[0]
        strips = [
            Strip(index(s.layer), s.width, s.offset) for s in section.sections if not s.hidden
        ]
        boxes = zip(section.bbox_layers or (), section.bbox_offsets or (), strict=False)
        strips += [Strip(index(layer), section.width + 2 * margin) for layer, margin in boxes]
        cores = layers.cores | {self.core.layer}
        self.cladding = [s for s in strips if not s.offset and s.layer not in cores]
        self.body = [s for s in strips if s not in self.cladding]
        self.width = max(strip.span for strip in [self.core, *self.body])
        self.is_symmetric = set(strips) == {s._replace(offset=-s.offset) for s in strips}
        self.fabricated = [s for s in strips if s.layer not in layers.unfabricated]

    @property
    def is_wire(self) -> bool:
        return self.port_type.startswith("electrical")

    @property
    def slabs(self) -> list[Strip]:
        """The cladding that would change another waveguide by covering it."""
        return [strip for strip in self.cladding if strip.layer in self._layers.heights]

    @property
    def overhang(self) -> float:
        """How far a slab reaches beyond the body."""
        return max([0, *((slab.width - self.width) / 2 for slab in self.slabs)])

    def port_mismatch(self, port: Port) -> str | None:
        """Why the core can't join `port`, in words that follow the port's name."""
        return self.width_mismatch(port) or self.layer_mismatch(port)

    def width_mismatch(self, port: Port) -> str | None:
        if abs(port.dwidth - self.core.width) > NOISE:
            return f"is {port.dwidth:g} wide, and the cross-section {self.core.width:g}"
        return None

    def layer_mismatch(self, port: Port) -> str | None:
        if port.layer != self.core.layer:
            layer = gf.kcl.get_info(self.core.layer)
            return f"is on layer {port.layer_info}, and the cross-section on {layer}"
        return None

    def mismatch(self, cell: db.Cell, port: Port) -> str | None:
        """The same for the whole cross-section, by what `cell` has drawn at that port."""
        if cause := self.port_mismatch(port):
            return cause
        pose = pose_of(port)
        for strip in self.fabricated:
            if not is_drawn(cell, pose, strip):
                return f"lacks the cross-section's {_described(strip)}"
        own = {strip.layer for strip in self.fabricated} | {self.core.layer}
        for layer in sorted(self._layers.heights.keys() - own - self._layers.above(own)):
            if is_drawn(cell, pose, self.core._replace(layer=layer)):
                return f"has layer {gf.kcl.get_info(layer)}, which the cross-section lacks"
        return None


def is_drawn(cell: db.Cell, pose: Pose, strip: Strip, depth: float = 2 * PROBE) -> bool:
    """Whether `strip` runs from a port for `depth` into `cell`, on either side if it is offset."""
    dbu, half = cell.layout().dbu, max(strip.width / 2 - PROBE, PROBE)
    for offset in {strip.offset, -strip.offset}:
        box = db.DBox(-depth, offset - half, -PROBE, offset + half)
        probe = db.DPolygon(box).transformed(pose.frame).to_itype(dbu)
        shapes = db.Region(cell.begin_shapes_rec_overlapping(strip.layer, probe.bbox()))
        if (db.Region(probe) - shapes).is_empty():
            return True
    return False


class Catalogue:
    """The PDK's cross-sections, to look those of ports up in."""

    def __init__(self, layers: Layers) -> None:
        self._profiles = {
            name: Profile(section, layers)
            for name, section in layers.cross_sections.items()
            if all(section.sections[0].port_names)
        }

    def named_by(self, port: Port) -> str | None:
        name = str(port.info.get("cross_section"))
        profile = self._profiles.get(name)
        return name if profile and not profile.port_mismatch(port) else None

    def drawn_at(self, cell: db.Cell, port: Port) -> str | None:
        """The one on the port's layer that is most like the shapes behind it, of any width."""

        def unlikeness(name: str) -> tuple[bool, bool, int, bool, float]:
            profile = self._profiles[name]
            extras = [strip for strip in profile.fabricated if strip != profile.core]
            return (
                profile.is_wire != port.port_type.startswith("electrical"),
                not all(is_drawn(cell, pose_of(port), strip) for strip in extras),
                # A heater or a junction at the port is not to be continued along the route.
                len(profile.body),
                profile.width_mismatch(port) is not None,
                -sum(strip.width for strip in extras),
            )

        names = [name for name, p in self._profiles.items() if not p.layer_mismatch(port)]
        return min(names, key=unlikeness, default=None)

    def of_pair(self, cell: db.Cell, ports: tuple[Port, Port]) -> str:
        """The cross-section that either port names, or else the one that is drawn at the first."""
        name = self.named_by(ports[0])
        if name is None and ports[0].layer == ports[1].layer:
            name = self.named_by(ports[1])
        name = name or self.drawn_at(cell, ports[0])
        if name is None:
            raise ValueError(
                f"the PDK doesn't know port {ports[0].name}'s cross-section, and has none on "
                f"layer {ports[0].layer_info}, so give one"
            )
        return name

    def differ_in_slab(self, name: str, port: Port) -> bool:
        """Whether `port` names a cross-section on the same core as `name`, with another slab."""
        other = self.named_by(port)
        if other is None or self._profiles[name].port_mismatch(port):
            return False
        ours, theirs = ({s.layer for s in self._profiles[one].slabs} for one in (name, other))
        return ours != theirs


def _described(strip: Strip) -> str:
    return f"{strip.width:g} µm on layer {gf.kcl.get_info(strip.layer)}"

"""What the active PDK's layers are for, and which of them are in a route's way."""

import re
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import gdsfactory as gf
from gdsfactory.technology import LogicalLayer

# A PDK says what these layers are for only by their names.
OUTLINE = re.compile(r"FLOORPLAN|OUTLINE|BOUNDARY|WAFER|^(DIE|CHIP)$")
ANNOTATION = re.compile(r"^PORT|_PORTS$|PINREC|LABEL|MARKER|NO_?(TILE|FILL)|^(TEXT|TE|TM)$")
ENVELOPE = re.compile(r"DEVREC|PADDING")
TRENCH = re.compile(r"DEEP_?TRENCH|DICING")


def index(layer: gf.typings.LayerSpec) -> int:
    return int(gf.get_layer(layer))


class Layers:
    """The layers of the active PDK, by their indexes in the layout."""

    def __init__(self) -> None:
        self._pdk = gf.get_active_pdk()
        known: Any = self._pdk.layers or ()
        self._names = {index(layer): layer.name.upper() for layer in known}

    def named(self, pattern: re.Pattern[str]) -> set[int]:
        return {layer for layer, name in self._names.items() if pattern.search(name)}

    def unknown(self) -> set[int]:
        """Those that the layout has and the PDK has not."""
        return set(gf.kcl.layer_indexes()) - set(self._names)

    @cached_property
    def unfabricated(self) -> set[int]:
        return self.named(OUTLINE) | self.named(ANNOTATION) | self.named(ENVELOPE)

    @cached_property
    def cross_sections(self) -> dict[str, gf.CrossSection]:
        found = {}
        for name in self._pdk.cross_sections:
            try:
                section = gf.get_cross_section(name)
                index(section.layer)
            except (TypeError, ValueError, LookupError, AttributeError):
                # Kits also register factories that need arguments, or layers of another kit.
                continue
            found[name] = section
        return found

    @cached_property
    def cores(self) -> set[int]:
        """Those that guide light or current in some cross-section."""
        return {index(section.layer) for section in self.cross_sections.values()}

    @cached_property
    def heights(self) -> dict[int, tuple[float, float]]:
        """The bottom and top of each layer that is in the layer stack."""
        heights: dict[int, tuple[float, float]] = {}
        for level in self._pdk.layer_stack.layers.values() if self._pdk.layer_stack else ():
            drawn = level.derived_layer or level.layer
            if isinstance(drawn, LogicalLayer):
                layer, ends = index(drawn.layer), (level.zmin, level.zmin + level.thickness)
                every = (*ends, *heights.get(layer, ()))
                heights[layer] = min(every), max(every)
        return {layer: z for layer, z in heights.items() if layer not in self.unfabricated}

    def above(self, cores: set[int]) -> set[int]:
        """Those that lie clear above all of `cores`."""
        if not cores <= self.heights.keys():
            return set()
        top = max(self.heights[core][1] for core in cores)
        return {layer for layer, (bottom, _) in self.heights.items() if bottom > top}

    def blocking_light(self) -> set[int]:
        return set(gf.kcl.layer_indexes()) - self.named(ANNOTATION)

    def blocking_current(self, metal: int) -> set[int]:
        """Those that a wire on `metal` would be shorted to, or can't bridge."""
        return {metal, *self._vias(metal), *self._level_with(metal), *self.named(TRENCH)}

    def _vias(self, metal: int) -> Iterator[int]:
        for connection in self._pdk.connectivity or ():
            first, *vias, last = map(index, connection)
            if metal in (first, last):
                yield from (via for via in vias if via not in self.cores)

    def _level_with(self, metal: int) -> Iterator[int]:
        if metal in self.heights:
            low, high = self.heights[metal]
            for layer, (bottom, top) in self.heights.items():
                if layer in self.cores and min(high, top) - max(low, bottom) > 1e-6:
                    yield layer

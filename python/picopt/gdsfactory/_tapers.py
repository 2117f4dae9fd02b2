"""What joins a port to a route of another width or layer."""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import gdsfactory as gf
from gdsfactory.typings import LayerTransitions, Port

from ._cells import Placement, entered
from ._kit import Kit
from ._layers import index
from ._line import NOISE, Pose
from ._ports import pose_of


def taper_from(
    port: Port, kit: Kit, transitions: LayerTransitions | None
) -> tuple[Placement, Pose] | None:
    """The kit's taper on `port`, and its other end. None if the kit has no such taper."""
    for cell in _candidates(port, kit, transitions):
        ends = [end for end in cell.ports if end.port_type == port.port_type]
        for entry, way_out in (ends, ends[::-1]) if len(ends) == 2 else ():
            joins = entry.layer == port.layer and abs(entry.dwidth - port.dwidth) < NOISE
            # Within one layer, the taper must carry the whole cross-section.
            if port.layer == kit.profile.core.layer:
                joins = joins and not kit.profile.mismatch(cell.kdb_cell, way_out)
            if joins and not kit.profile.port_mismatch(way_out):
                length = math.dist(entry.dcenter, way_out.dcenter)
                taper = entered(cell, entry, pose_of(port).frame, length)
                return taper, Pose.of(taper.transform * way_out.dcplx_trans)
    return None


def _candidates(
    port: Port, kit: Kit, transitions: LayerTransitions | None
) -> Iterator[gf.Component]:
    pdk, core = gf.get_active_pdk(), kit.profile.core
    given = pdk.layer_transitions if transitions is None else transitions
    known = {_key(layers): spec for layers, spec in given.items()}
    widths: dict[str, Any] = {"width1": port.dwidth, "width2": core.width}
    if spec := known.get((port.layer, core.layer)):
        yield gf.get_component(spec, **widths)
    if spec := known.get((core.layer, port.layer)):
        yield gf.get_component(spec, width1=core.width, width2=port.dwidth)
    if port.layer != core.layer:
        return
    # A kit registers one taper for a layer, drawn in its commonest cross-section, or none.
    names = ["taper_metal", "taper_electrical"] if kit.is_wire else ["taper"]
    plain = next((name for name in names if transitions is None and name in pdk.cells), None)
    if spec := known.get(core.layer, plain):
        for settings in (widths, widths | {"cross_section": kit.spec}):
            with suppress(TypeError):
                yield gf.get_component(spec, **settings)


def _key(layers: Any) -> int | tuple[int, int]:
    """A layer, or a pair of them. Two plain numbers are one layer and its datatype."""
    if isinstance(layers, tuple) and not all(type(part) is int for part in layers):
        return index(layers[0]), index(layers[1])
    return index(layers)

"""Where the ports of gdsfactory are."""

import gdsfactory as gf
from gdsfactory.typings import Port

from ._line import Pose


def pose_of(port: Port) -> Pose:
    """Its place, and the way out of its device."""
    return Pose.of(port.dcplx_trans)


def two_ends(cell: gf.Component, layer: int, keyword: str) -> tuple[Port, Port]:
    """The ports by which a route enters and leaves a straight or a bend."""
    ports = [port for port in cell.ports if port.layer == layer]
    if len(ports) != 2:
        found = f"{cell.name} has {len(ports)} ports on layer {gf.kcl.get_info(layer)}"
        raise ValueError(f"{keyword}: {found}, expected 2")
    return ports[0], ports[1]

"""What picopt needs to know of a gdsfactory port."""

import gdsfactory as gf
from gdsfactory.typings import Port

from ._line import NOISE, Pose


def pose_of(port: Port) -> Pose:
    """Its place, and the way out of its device."""
    transform = port.dcplx_trans
    return Pose(transform.disp.x, transform.disp.y, round(transform.angle, 6) % 360)


def core_layer(cross_section: gf.CrossSection) -> int:
    return int(gf.get_layer(cross_section.layer))


def mismatch(port: Port, cross_section: gf.CrossSection) -> str | None:
    """Why a waveguide of `cross_section` can't join `port`, in words that follow its name."""
    if not (pose := pose_of(port)).is_on_axis:
        return f"faces {pose.heading:g} degrees, and not along an axis"
    if abs(port.dwidth - cross_section.width) > NOISE:
        return f"is {port.dwidth:g} wide, and the cross-section {cross_section.width:g}"
    if port.layer != core_layer(cross_section):
        layer = gf.kcl.get_info(core_layer(cross_section))
        return f"is on layer {port.layer_info}, and the cross-section on {layer}"
    return None

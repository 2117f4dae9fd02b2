"""Where routes may go: inside the die's outline, and behind its facets."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import gdsfactory as gf
from klayout import db

from ._boxes import bounds, cover, region_of
from ._crossable import Stretch
from ._crossing import Crossing
from ._floorplan import Floorplan
from ._hierarchy import Block, placements
from ._layers import OUTLINE, Layers
from ._line import TOUCH, Pose
from ._links import Link
from ._ports import pose_of

EDGE_COUPLER = re.compile(r"edge_?coupler", re.IGNORECASE)

WAY_OUT = 100.0
"""What stays free in front of a facet that is not on the chip's edge, in µm."""


class Die(NamedTuple):
    box: db.DBox
    """What the centre lines stay in."""
    keep_outs: list[Block]
    """The parts of that box that are off the die."""


def find_die(
    component: gf.Component,
    plan: Floorplan,
    links: Sequence[Link],
    stretches: Sequence[Stretch],
    given: db.DBox | None,
    layers: Layers,
    more_room: float,
) -> Die:
    dbu = gf.kcl.dbu
    ends = [pose_of(end.port) for link in links for end in link.ends]
    margin = max(k.kit.width / 2 + max(k.kit.solver_gap, k.kit.profile.overhang) for k in links)
    outline = None if given else _outline(component.kdb_cell, ends, layers)
    if outline is None:
        loose = given or _room_round(plan, links, stretches).enlarged(more_room, more_room)
        loose = loose.enlarged(margin, margin)
        outline = db.Polygon(loose.to_itype(dbu))
    shape = db.Region(outline)
    keep_outs: list[Block] = []
    reach = (outline.bbox().width() + outline.bbox().height()) * dbu
    for facet in _facets(component):
        if _is_edge(facet, ends):
            shape -= region_of([db.DBox(0, -reach, reach, reach).transformed(facet.frame)])
        elif not any(end.key == facet.key for end in ends):
            way_out = db.DBox(0, -margin, WAY_OUT, margin).transformed(facet.frame)
            keep_outs.append(Block(f"way out of facet {len(keep_outs) + 1}", [way_out]))
    box = shape.bbox().to_dtype(dbu).enlarged(-margin, -margin)
    if given:
        box &= given
    # A port may be on the very edge, and only there may a route come so near it.
    at_ports = [db.DBox(end.point, end.point) for end in ends]
    held = [at for at in at_ports if given is None or given.enlarged(TOUCH, TOUCH).contains(at.p1)]
    box = bounds([box, *held])
    notches = region_of(at.enlarged(2 * margin, 2 * margin) for at in at_ports)
    off = region_of([box.enlarged(margin / 2, margin / 2)]) - shape - notches
    if not off.is_empty():
        keep_outs.append(Block("edge of the die", cover(off)))
    return Die(box, keep_outs)


def _room_round(plan: Floorplan, links: Sequence[Link], stretches: Sequence[Stretch]) -> db.DBox:
    kits = {link.kit for link in links}
    radius = max(kit.bend.radius for kit in kits)
    side = max(k.crossing.side if isinstance(k.crossing, Crossing) else k.width for k in kits)
    # Each net of a bundle that changes its order needs a bend and half a crossing.
    lane = max(radius + side / 2, *(max(k.width + k.solver_gap, k.separation or 0) for k in kits))
    room = 6 * radius + 2 * side + len(links) * lane
    leads = (end.pose.moved(end.straight) for link in links for end in link.ends)
    places = [*leads, *(gate for link in links for gate in link.waypoints)]
    boxes = [
        plan.extent(),
        *(s.box for s in stretches),
        *(db.DBox(p.point, p.point) for p in places),
    ]
    return bounds(boxes).enlarged(room, room)


def _outline(top: db.Cell, ends: Sequence[Pose], layers: Layers) -> db.Polygon | None:
    """The smallest outline that holds all ports. It may be drawn filled, or as a frame."""
    dbu = gf.kcl.dbu
    points = [end.either_side[1].to_itype(dbu) for end in ends]
    drawn = [db.Region(top.begin_shapes_rec(layer)) for layer in layers.named(OUTLINE)]
    first = db.Box(points[0], points[0])
    drawn += [db.Region(top.begin_shapes_rec_touching(layer, first)) for layer in layers.unknown()]
    outlines = (
        polygon
        for region in drawn
        for polygon in [*region.merged().each(), *region.merged().holes().each()]
        if all(map(polygon.inside, points))
    )
    return min(outlines, key=lambda polygon: polygon.area(), default=None)


def _facets(component: gf.Component) -> Iterator[Pose]:
    """The tips of edge couplers, which face off the chip."""
    found = placements(component, lambda cell: bool(_tips(cell)))
    poses = (Pose.of(place * tip) for cell, place in found for tip in _tips(cell))
    yield from {pose.key: pose for pose in poses}.values()


def _tips(cell: gf.kf.KCell) -> list[db.DCplxTrans]:
    ports = cell.ports.bases
    if len(ports) == 1 and EDGE_COUPLER.search(cell.function_name or cell.name):
        # Some kits give the facet no port. It is then at the far end.
        inwards = ports[0].get_dcplx_trans() * db.DCplxTrans.R180
        return [inwards * db.DCplxTrans(cell.dbbox().transformed(inwards.inverted()).right, 0)]
    return [port.get_dcplx_trans() for port in ports if port.port_type == "edge_coupler"]


def _is_edge(facet: Pose, ends: Sequence[Pose]) -> bool:
    """Whether the chip can end there, since no port to route lies beyond it."""
    return facet.is_on_axis and all(end.seen_from(facet).x < -TOUCH for end in ends)

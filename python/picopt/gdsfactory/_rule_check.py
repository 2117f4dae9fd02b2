"""Checks on the polygons of whole routes, since a kit's cells may have any shape."""

from collections.abc import Iterator, Sequence

import gdsfactory as gf
from klayout import db

import picopt

from ._boxes import region_of
from ._edit import Edit
from ._floorplan import Floorplan
from ._links import Link
from ._placing import Line
from ._regions import around, body_of, shapes_of, window_of

FACETING = 0.01
"""What a kit's coarse polygons may take off a gap without a word, in µm."""

CORNER = 80
"""Edges at a wider angle than this, in degrees, form a corner and not a gap."""


def least_gap(gap: float) -> int:
    """In database units."""
    return max(0, round((gap - FACETING) / gf.kcl.dbu))


def refuse(plan: Floorplan, message: str, faults: Sequence[tuple[Link, str]]) -> None:
    if faults:
        lines = [f"net {plan.name(link)}: {fault}" for link, fault in faults]
        names = list(dict.fromkeys(plan.name(link) for link, _ in faults))
        raise picopt.Unroutable("\n  ".join([message, *lines]), names)


def refuse_collisions(plan: Floorplan, links: Sequence[Link], lines: Sequence[Line]) -> None:
    """`lines` are those of the links, and then those of the earlier straights."""
    bodies = [body_of(line.own_cells, line.kit).merged() for line in lines]
    wires = sum(bodies[: len(links)], db.Region())
    gap = min(link.kit.gap for link in links)
    near = plan.touching(window_of(wires).enlarged(gap, gap))
    others = sum(bodies[len(links) :], region_of(box for block in near for box in block.boxes))
    leads, fans = db.Region(), db.Region()
    for link in links:
        kit = link.kit
        for end in link.ends:
            # The rules spare a route the gap to its own block, and to routes from near ports.
            lead = plan.lead(end)
            leads += around(end.pose, lead, 2 * kit.solver_gap + 1.5 * kit.width)
            fans += around(end.pose, lead, 2 * (kit.bend.radius + kit.solver_gap + kit.width))
    rule = least_gap(gap), False, db.Metrics.Euclidian, CORNER
    tight = wires.isolated_check(*rule) + wires.separation_check(others, *rule)
    overlaps = wires.merged(False, 2) + ((wires & others) - leads)
    if (places := overlaps + tight.polygons(1).not_interacting(fans)).is_empty():
        return
    faults = [
        (link, f"nearer than {gap:g} µm to something, at {_first(own)}")
        for link, body in zip(links, bodies, strict=False)
        if (own := places.interacting(body)).count()
    ]
    refuse(plan, "the kit's cells need more room than these routes have, so widen the gap", faults)


def slabs_over_cores(
    edit: Edit, plan: Floorplan, links: Sequence[Link], lines: Sequence[Line]
) -> Iterator[str]:
    """Warnings of where a route's slab covers a core that has none of its own."""
    for link, line in zip(links, lines, strict=False):
        core = link.kit.profile.core.layer
        for slab in link.kit.profile.slabs:
            own = shapes_of(line.cells, [slab.layer])
            for end in link.ends:
                own -= around(end.pose, plan.lead(end), slab.width)
            if own.is_empty():
                continue
            bare = edit.shapes(core, window_of(own)) & own
            for other in lines:
                if all(strip.layer != slab.layer for strip in other.kit.profile.cladding):
                    bare += shapes_of(other.cells, [core]) & own
            if bare.count() and (bare := bare - edit.shapes(slab.layer, window_of(bare))).count():
                layer, net = gf.kcl.get_info(slab.layer), plan.name(link)
                yield f"layer {layer} of net {net} covers another waveguide at {_first(bare)}"


def _first(places: db.Region) -> str:
    at = next(places.each()).bbox().center().to_dtype(gf.kcl.dbu)
    return f"({at.x:g}, {at.y:g})"

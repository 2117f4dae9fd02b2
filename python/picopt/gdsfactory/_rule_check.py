"""Checks on real polygons, for what the solver can't see: a kit's cells may have any shape."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import gdsfactory as gf
from klayout import db

import picopt

from ._boxes import region_of
from ._cells import Placement
from ._edit import Edit
from ._floorplan import Floorplan
from ._kit import Kit
from ._line import TOUCH, Pose
from ._links import End, Link
from ._placing import Line
from ._ports import pose_of

FACETING = 0.01
"""What a kit's coarse polygons may take off a gap without a word, in µm."""

CORNER = 80
"""Edges at a wider angle than this, in degrees, form a corner and not a gap."""


def body_of(cells: Iterable[Placement], kit: Kit) -> db.Region:
    """The shapes that must keep the gap."""
    layers = {strip.layer for strip in kit.profile.body}
    return _shapes(cells, layers)


def refuse_blocked_leads(edit: Edit, plan: Floorplan, links: Sequence[Link]) -> None:
    """The solver takes a port's taper, and the way straight out of its own block, to be free."""
    ends = [(link, end) for link in links for end in link.ends]
    mouths = {end: _mouth(end, link.kit) for link, end in ends}
    faults = []
    for link, end in ends:
        if name := _crowder(edit, plan, end, link.kit, mouths) or _blocker(
            edit, plan, end, link.kit
        ):
            faults.append((link, f"{name} is in the way, at {plan.port(end).at}"))
    _refuse(plan, "a route runs straight out of its port's instance, and these can't", faults)


def _mouth(end: End, kit: Kit) -> db.Region:
    """A route's taper and its first few nm."""
    first = _strip(end.pose, 10 * TOUCH, kit.width)
    return first + _shapes(
        [end.taper] if end.taper else [], {end.port.layer, kit.profile.core.layer}
    )


def _crowder(
    edit: Edit, plan: Floorplan, end: End, kit: Kit, mouths: Mapping[End, db.Region]
) -> str | None:
    """What a route comes too near by being of another width than its port."""
    if not end.taper and kit.profile.core.width <= end.port.dwidth:
        return None
    dbu = gf.kcl.dbu
    room = mouths[end].sized(max(round((kit.gap - FACETING) / dbu), -2))
    # A port's neighbours may be nearer than the gap already, and a narrowing taper only helps.
    claimed = room if kit.profile.core.width > end.port.dwidth else mouths[end].sized(-2)
    window = claimed.bbox()
    near = (
        mouth
        for other, mouth in mouths.items()
        if other is not end and mouth.bbox().touches(window)
    )
    if any(not (mouth & claimed).is_empty() for mouth in near):
        return "the route from another port"
    length = room.bbox().to_dtype(dbu).perimeter()
    room &= _strip(pose_of(end.port).moved(10 * TOUCH), length, length)
    box = room.bbox().to_dtype(dbu)
    drawn = sum(
        (edit.shapes(layer, box) for layer in {end.port.layer, kit.profile.core.layer}), db.Region()
    )
    for block in plan.touching(box):
        if block is not plan.owner(end) and not (region_of(block.boxes) & room & drawn).is_empty():
            return block.name
    return None


def _blocker(edit: Edit, plan: Floorplan, end: End, kit: Kit) -> str | None:
    """The port's own block, if its shapes lie on the way out of it."""
    way = (_strip(end.pose, plan.lead(end), kit.width) + _mouth(end, kit)).merged().sized(-2)
    window = way.bbox().to_dtype(gf.kcl.dbu).enlarged(1, 1)
    drawn = edit.shapes(kit.profile.core.layer, window).merged()
    if kit.is_wire:
        # A wire may run on the metal that its port is on.
        drawn = drawn.not_interacting(_square(pose_of(end.port).point, 2 * TOUCH))
    elif not end.taper and plan.lead(end) < TOUCH:
        return None
    return None if (drawn & way).is_empty() else plan.owner(end).name


def refuse_collisions(plan: Floorplan, links: Sequence[Link], lines: Sequence[Line]) -> None:
    """`lines` are those of the links, and then those of the earlier straights."""
    dbu = gf.kcl.dbu
    bodies = [body_of(line.own_cells, line.kit).merged() for line in lines]
    wires, earlier = (
        sum(part, db.Region()) for part in (bodies[: len(links)], bodies[len(links) :])
    )
    if wires.is_empty():
        return
    gap = min(link.kit.gap for link in links)
    least = round((gap - FACETING) / dbu)
    near = plan.touching(wires.bbox().to_dtype(dbu).enlarged(gap, gap))
    boxes = region_of(box for block in near for box in block.boxes) + earlier
    leads, mouths = db.Region(), db.Region()
    for link in links:
        for end in link.ends:
            kit, lead = link.kit, plan.lead(end)
            # The solver lets routes from near ports keep only the ports' distance, for two radii.
            leads += _round_lead(end, lead, 2 * kit.solver_gap + 1.5 * kit.width)
            mouths += _round_lead(end, lead, 2 * (kit.bend.radius + kit.solver_gap + kit.width))
    faults = wires.merged(False, 2) + ((wires & boxes) - leads)
    if least > 0:
        rule = least, False, db.Metrics.Euclidian, CORNER
        tight = wires.isolated_check(*rule) + wires.separation_check(boxes, *rule)
        faults += tight.polygons(1).not_interacting(mouths)
    found = []
    for link, body in zip(links, bodies, strict=False) if not faults.is_empty() else ():
        for fault in list(faults.interacting(body).each())[:1]:
            at = fault.bbox().center().to_dtype(dbu)
            found.append((link, f"nearer than {gap:g} µm to something, at ({at.x:g}, {at.y:g})"))
    _refuse(
        plan, "the kit's cells need more room than these routes have, so give a wider gap", found
    )


def refuse_shorts(
    edit: Edit, plan: Floorplan, links: Sequence[Link], lines: Sequence[Line]
) -> None:
    """The solver lets a wire come near its own block, in which not all metal need be its own."""
    dbu, faults = gf.kcl.dbu, []
    for link, line in zip(links, lines, strict=False):
        kit, ends = link.kit, link.ends
        wire = body_of([*line.cells, *(end.taper for end in ends if end.taper)], kit).merged()
        ports = sum((_square(pose_of(end.port).point, 2 * TOUCH) for end in ends), db.Region())
        for end in ends:
            near = _round_lead(end, plan.lead(end), 3 * kit.solver_gap + 2 * kit.width)
            near += body_of([end.taper] if end.taper else [], kit)
            window = near.bbox().to_dtype(dbu).enlarged(kit.gap, kit.gap)
            metal = edit.shapes(kit.profile.core.layer, window).merged()
            own, other = metal.interacting(ports), metal.not_interacting(ports)
            # Contacts that are nearer than the gap already need only keep their distance.
            gap = round((kit.gap - FACETING) / dbu)
            least = min(
                [gap, *(pair.distance() for pair in own.separation_check(other, gap).each())]
            )
            if not (
                other.interacting(wire).is_empty()
                and wire.separation_check(other, least).is_empty()
            ):
                faults.append((link, f"at {plan.port(end).at}"))
    _refuse(
        plan,
        "these wires come too near other metal at their ports, so make them narrower",
        faults,
    )


def slabs_over_cores(
    edit: Edit, plan: Floorplan, links: Sequence[Link], lines: Sequence[Line]
) -> Iterator[str]:
    """Warnings of where a route's slab covers a core that has none of its own."""
    dbu = gf.kcl.dbu
    for link, line in zip(links, lines, strict=False):
        for slab in link.kit.profile.slabs:
            own = _shapes(line.cells, [slab.layer])
            for end in link.ends:
                own -= _round_lead(end, plan.lead(end), slab.width)
            if own.is_empty():
                continue
            window, core = own.bbox().to_dtype(dbu), link.kit.profile.core.layer
            bare = edit.shapes(core, window) & own
            for other in lines:
                if all(strip.layer != slab.layer for strip in other.kit.profile.cladding):
                    bare += _shapes(other.cells, [core]) & own
            if not bare.is_empty():
                bare -= edit.shapes(slab.layer, window)
            if not bare.is_empty():
                at = next(bare.each()).bbox().center().to_dtype(dbu)
                yield (
                    f"layer {gf.kcl.get_info(slab.layer)} of net {plan.name(link)} covers another "
                    f"waveguide at ({at.x:g}, {at.y:g})"
                )


def _shapes(cells: Iterable[Placement], layers: Iterable[int]) -> db.Region:
    shapes = db.Region()
    for cell in cells:
        for layer in layers:
            shapes.insert(cell.shapes(layer))
    return shapes


def _square(at: db.DPoint, reach: float) -> db.Region:
    return region_of([db.DBox(at, at).enlarged(reach, reach)])


def _strip(start: Pose, length: float, width: float) -> db.Region:
    strip = db.DPolygon(db.DBox(0, -width / 2, length, width / 2))
    return db.Region(strip.transformed(start.frame).to_itype(gf.kcl.dbu))


def _round_lead(end: End, length: float, reach: float) -> db.Region:
    return _strip(end.pose.moved(-reach), length + 2 * reach, 2 * reach)


def _refuse(plan: Floorplan, message: str, faults: Sequence[tuple[Link, str]]) -> None:
    if faults:
        lines = [f"net {plan.name(link)}: {fault}" for link, fault in faults]
        names = list(dict.fromkeys(plan.name(link) for link, _ in faults))
        raise picopt.Unroutable("\n  ".join([message, *lines]), names)

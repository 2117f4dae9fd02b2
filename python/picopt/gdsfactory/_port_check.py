"""Checks on real polygons at the ports, where the solver lets a route come near its own block."""

from collections.abc import Mapping, Sequence

from klayout import db

from ._boxes import region_of
from ._edit import Edit
from ._floorplan import Floorplan
from ._kit import Kit
from ._line import TOUCH
from ._links import End, Link
from ._placing import Line
from ._ports import pose_of
from ._regions import around, body_of, shapes_of, strip, window_of
from ._rule_check import least_gap, refuse


def refuse_blocked_leads(edit: Edit, plan: Floorplan, links: Sequence[Link]) -> None:
    """The solver takes a port's taper, and the way straight out of its own block, to be free."""
    mouths = {end: _mouth(end, link.kit) for link in links for end in link.ends}
    faults = []
    for link in links:
        for end in link.ends:
            kit, name = link.kit, None
            if end.taper or kit.profile.core.width > end.port.dwidth:
                name = _neighbour(end, kit, mouths) or _other_blocker(edit, plan, end, kit)
            if name := name or _own_blocker(edit, plan, end, kit):
                faults.append((link, f"{name} is in the way, at {plan.port(end).at}"))
    refuse(plan, "a route runs straight out of its port's instance, and these can't", faults)


def refuse_shorts(
    edit: Edit, plan: Floorplan, links: Sequence[Link], lines: Sequence[Line]
) -> None:
    """Not all metal in a wire's own block need be its own net."""
    faults = []
    for link, line in zip(links, lines, strict=False):
        kit, gap = link.kit, least_gap(link.kit.gap)
        wire = body_of([link.start.taper, *line.cells, link.end.taper], kit).merged()
        contacts = _contact(link.start, kit) + _contact(link.end, kit)
        for end in link.ends:
            near = around(end.pose, plan.lead(end), 3 * kit.solver_gap + 2 * kit.width)
            window = window_of(near + _mouth(end, kit)).enlarged(kit.gap, kit.gap)
            metal = edit.shapes(kit.profile.core.layer, window).merged()
            own, other = metal.interacting(contacts), metal.not_interacting(contacts)
            # Contacts that are nearer than the gap already need only keep their distance.
            least = min([gap, *(pair.distance() for pair in own.separation_check(other, gap))])
            if other.interacting(wire).count() or wire.separation_check(other, least).count():
                faults.append((link, f"at {plan.port(end).at}"))
    refuse(plan, "these wires come too near other metal, so make them narrower", faults)


def _contact(end: End, kit: Kit) -> db.Region:
    """Where the middle of each conductor meets the port."""
    middles = (pose_of(end.port).moved(0, conductor.offset) for conductor in kit.profile.body)
    return sum((around(middle, 0, 2 * TOUCH) for middle in middles), db.Region())


def _mouth(end: End, kit: Kit) -> db.Region:
    """A route's taper and its first few nm."""
    taper = shapes_of([end.taper], {end.port.layer, kit.profile.core.layer})
    return taper + strip(end.pose, 10 * TOUCH, kit.width)


def _own_blocker(edit: Edit, plan: Floorplan, end: End, kit: Kit) -> str | None:
    """The port's own block, if its shapes lie on the way out of it."""
    if not end.taper and plan.lead(end) < TOUCH:
        return None
    way = (strip(end.pose, plan.lead(end), kit.width) + _mouth(end, kit)).sized(-2)
    drawn = edit.shapes(kit.profile.core.layer, window_of(way).enlarged(1, 1)).merged()
    if kit.is_wire:
        # A wire may run on the metal that its port is on.
        drawn = drawn.not_interacting(_contact(end, kit))
    return None if (drawn & way).is_empty() else plan.owner(end).name


def _other_blocker(edit: Edit, plan: Floorplan, end: End, kit: Kit) -> str | None:
    """A block whose shapes are in front of the port, and within the gap of its taper."""
    room = _mouth(end, kit).sized(least_gap(kit.gap))
    window = window_of(room)
    room &= strip(pose_of(end.port).moved(10 * TOUCH), window.perimeter(), window.perimeter())
    room &= edit.shapes(end.port.layer, window) + edit.shapes(kit.profile.core.layer, window)
    others = (block for block in plan.touching(window) if block is not plan.owner(end))
    return next((block.name for block in others if (region_of(block.boxes) & room).count()), None)


def _neighbour(end: End, kit: Kit, mouths: Mapping[End, db.Region]) -> str | None:
    """Near ports excuse near routes, but not routes that are wider than those ports."""
    widens = kit.profile.core.width > end.port.dwidth
    room = mouths[end].sized(least_gap(kit.gap) if widens else -2)
    window = room.bbox()
    for other, mouth in mouths.items():
        if other is not end and mouth.bbox().touches(window) and (mouth & room).count():
            return "the route from another port"
    return None

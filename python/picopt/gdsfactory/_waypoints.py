"""`waypoints` and `steps`: from a bundle's backbone to the places that each route passes."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import gdsfactory as gf
from klayout import db

from picopt._arguments import number

from ._bundle import FURTHEST, Bundle
from ._line import TOUCH, Pose
from ._links import Link


def guide(bundle: Bundle, links: Sequence[Link]) -> None:
    """Gives each link its lane along the backbone, and with `sort_ports` the end that suits it."""
    corners = _backbone(bundle, links[0])
    if not corners:
        return
    legs = list(pairwise(corners))
    first, last = _heading(*legs[0]), _heading(*legs[-1][::-1])
    lanes = _left_to_right(links, [link.start.pose for link in links], first)
    if bundle.sort_ports:
        ends = [link.end for link in _left_to_right(links, [k.end.pose for k in links], last)]
        for link, end in zip(lanes, ends[::-1], strict=True):
            link.end = end
    # As in route_bundle, the separation of lanes is between their edges.
    space = max(bundle.separation or 0, *(link.kit.solver_gap + TOUCH for link in links))
    spread = sum(link.kit.width + space for link in links)
    entry = _room_for(
        [link.start.pose.moved(link.start.straight) for link in links], first, links, spread
    )
    exit_ = _room_for(
        [link.end.pose.moved(link.end.straight) for link in links], last, links, spread
    )
    left = spread / 2
    for link in lanes:
        half = (link.kit.width + space) / 2
        link.waypoints = tuple(_gates(link, _offset(corners, left - half), entry, exit_))
        left -= 2 * half


def _backbone(bundle: Bundle, link: Link) -> list[db.DPoint]:
    """Its corners, with route_bundle's meaning. Each leg follows an axis."""
    start, end = link.start.pose, link.end.pose
    has_waypoints = bundle.waypoints is not None and len(bundle.waypoints) > 0
    if bundle.steps and has_waypoints:
        raise ValueError("expected either steps or waypoints, and found both")
    if bundle.steps:
        name, points = "steps", list(_walk(start.point, bundle.steps))
        if len(points) == 1:
            # A lone step says where the bundle crosses over to its ends.
            [at], is_level = points, end.quarters % 2 == 0
            points = [
                db.DPoint(at.x, p.y) if is_level else db.DPoint(p.x, at.y) for p in (start, end)
            ]
            points = points if points[0] != points[1] else [start.point, at]
    elif bundle.waypoints is not None and has_waypoints:
        name, points = "waypoints", [_point(point) for point in bundle.waypoints]
    else:
        return []
    corners, is_level = points[:1], start.quarters % 2 == 1
    for point in points[1:]:
        before = corners[-1]
        if min(abs(point.x - before.x), abs(point.y - before.y)) >= TOUCH:
            elbow = db.DPoint(before.x, point.y) if is_level else db.DPoint(point.x, before.y)
            _extend(corners, elbow, name)
        _extend(corners, point, name)
        is_level = _heading(*corners[-2:]).quarters % 2 == 0 if len(corners) > 1 else is_level
    if len(corners) < 2:
        raise ValueError(f"{name}: expected two places or more, which give a direction")
    return corners


def _walk(at: db.DPoint, steps: Sequence[Any]) -> Iterator[db.DPoint]:
    for step in steps:
        if not isinstance(step, dict) or not step.keys() <= {"x", "y", "dx", "dy"}:
            raise ValueError(f"steps: found {step!r}, expected a dictionary of x, y, dx or dy")
        to = {key: number("steps", value, -FURTHEST, FURTHEST) for key, value in step.items()}
        at = db.DPoint(to.get("x", at.x) + to.get("dx", 0), to.get("y", at.y) + to.get("dy", 0))
        yield at


def _point(point: Any) -> db.DPoint:
    if isinstance(point, db.DPoint):
        return point
    if not hasattr(point, "__len__") or len(point) != 2:
        raise ValueError(f"waypoints: found {point!r}, expected x and y")
    return db.DPoint(*(number("waypoints", value, -FURTHEST, FURTHEST) for value in point))


def _extend(corners: list[db.DPoint], point: db.DPoint, name: str) -> None:
    if point.distance(corners[-1]) < TOUCH:
        return
    if len(corners) > 1:
        turn = _heading(corners[-1], point).quarters - _heading(*corners[-2:]).quarters
        if turn % 4 == 2:
            raise ValueError(
                f"{name}: the way doubles back at ({corners[-1].x:g}, {corners[-1].y:g})"
            )
        if turn == 0:
            corners.pop()
    corners.append(point)


def _heading(at: db.DPoint, to: db.DPoint) -> Pose:
    """At one end of a leg, towards the other."""
    quarters = round(math.degrees(math.atan2(to.y - at.y, to.x - at.x)) / 90) % 4
    return Pose(at.x, at.y, 90.0 * quarters)


def _left_to_right(links: Sequence[Link], ports: Sequence[Pose], mouth: Pose) -> list[Link]:
    """The order in which routes from these ports enter `mouth` without crossing."""
    centre = db.DPoint(*(sum(port[axis] for port in ports) / len(ports) for axis in (0, 1)))
    # Routes from a side that faces away go round the nearer way, and lie outermost.
    main = Pose(centre.x, centre.y, ports[0].heading)
    if len({port.quarters for port in ports}) > 1:
        main = _heading(centre, mouth.point)

    def leftness(pair: tuple[Link, Pose]) -> tuple[float, float]:
        port = pair[1]
        seen = port.seen_from(main)
        side = round(seen.heading / 90)
        side = side if abs(side) < 2 else (2 if seen.y > 0 else -2)
        return side, port.seen_from(Pose(0, 0, port.heading)).y

    return [link for link, _ in sorted(zip(links, ports, strict=True), key=leftness, reverse=True)]


def _room_for(ports: Sequence[Pose], mouth: Pose, links: Sequence[Link], spread: float) -> float:
    """How far along the backbone's outer leg all routes from `ports` can have joined it."""
    radius = max(link.kit.bend.radius for link in links)

    def needed(port: Pose) -> float:
        seen = port.seen_from(mouth)
        if abs(seen.heading) < 45:
            in_line = len(links) == 1 and abs(seen.y) < TOUCH
            return seen.x + (0 if in_line else 2 * radius + spread)
        return seen.x + (radius if abs(seen.heading) < 135 else -math.inf)

    return max(0, *(needed(port) + _margin(link) for port, link in zip(ports, links, strict=True)))


def _margin(link: Link) -> float:
    """The straight that the solver needs on either side of a waypoint."""
    return (link.kit.width + link.kit.solver_gap) / 2 + 10 * TOUCH


def _offset(corners: Sequence[db.DPoint], left: float) -> list[db.DPoint]:
    shifts = [_heading(a, b).moved(0, left).point - a for a, b in pairwise(corners)]
    none = db.DVector()
    sums = [before + after for before, after in pairwise([none, *shifts, none])]
    return [corner + shift for corner, shift in zip(corners, sums, strict=True)]


def _gates(link: Link, lane: list[db.DPoint], entry: float, exit_: float) -> Iterator[Pose]:
    """One in the middle of each leg, or where a leg has a free end or a short neighbour, there."""
    inset, grid = link.kit.bend.radius + _margin(link), gf.kcl.dbu
    legs = [(_heading(a, b), a.distance(b)) for a, b in pairwise(lane)]
    rooms = [[inset, length - inset] for _, length in legs]
    rooms[0][0], rooms[-1][1] = entry, legs[-1][1] - exit_
    is_short = [True, *(low > high for low, high in rooms), True]
    # Where the backbone starts or ends with a sidestep, only the port's own line can hold it.
    if is_short[1] and _is_ahead(link.start.pose, lane[0], link.start.straight + 2 * inset):
        yield Pose(lane[0].x, lane[0].y, link.start.pose.heading).moved(-inset).snapped(grid)
    for leg, ((start, _), (low, high)) in enumerate(zip(legs, rooms, strict=True)):
        if low > high:
            continue
        places = [at for at, pins in ((low, is_short[leg]), (high, is_short[leg + 2])) if pins]
        if not places or (len(places) == 2 and high - low < 2 * inset):
            places = [(low + high) / 2]
        yield from (start.moved(along).snapped(grid) for along in places)
    if is_short[-2] and _is_ahead(link.end.pose, lane[-1], link.end.straight + 2 * inset):
        arrival = Pose(lane[-1].x, lane[-1].y, link.end.pose.heading + 180)
        yield arrival.moved(inset).snapped(grid)


def _is_ahead(port: Pose, point: db.DPoint, least: float) -> bool:
    seen = port.frame.inverted() * point
    return port.is_on_axis and abs(seen.y) < TOUCH and seen.x > least

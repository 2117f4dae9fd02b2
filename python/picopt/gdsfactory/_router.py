"""Routing bundles together: from a component to chips, and from their routes back to cells."""

import math
from collections.abc import Iterable, Sequence
from contextlib import nullcontext, suppress
from typing import Any

import gdsfactory as gf
from klayout import db

import picopt

from ._bundle import Bundle
from ._chip import Task
from ._crossable import stretches
from ._die import find_die
from ._edit import Edit
from ._floorplan import Floorplan
from ._layers import Layers
from ._line import turned_by
from ._links import Link, links_of
from ._open_ports import OpenPorts
from ._pairing import sort_ports
from ._placing import Line
from ._port_check import refuse_blocked_leads, refuse_shorts
from ._ports import pose_of
from ._regions import body_of
from ._result import Route
from ._rule_check import refuse_collisions, slabs_over_cores
from ._trimming import draw_matched
from ._waypoints import guide

MOST_NAMED = 8
"""A warning names no more ports than this."""


class Router:
    """Routes bundles as part of an edit.

    Attributes:
        links: Those of each bundle, in the order of its ports1.
    """

    def __init__(self, edit: Edit, bundles: Sequence[Bundle], more_to_come: bool = False) -> None:
        self._edit, self._layers, self._more_to_come = edit, Layers(), more_to_come
        self.links = {b: links_of(edit.component, b, self._layers, edit.warnings) for b in bundles}
        self._bundles = {link: bundle for bundle, links in self.links.items() for link in links}
        self._routes: dict[Link, Route] = {}

    def run(self) -> list[list[Route]]:
        for bundle, links in self.links.items():
            if links:
                guide(bundle, links)
        for links in self._chips():
            self._route(links)
        return [[self._routes[link] for link in links] for links in self.links.values()]

    def _chips(self) -> list[list[Link]]:
        """The links that one chip can hold. Waveguides come first, since wires pass over them."""
        chips: dict[object, list[Link]] = {}
        for link, bundle in sorted(self._bundles.items(), key=lambda item: item[0].kit.is_wire):
            kit = link.kit
            level = kit.profile.core.layer if kit.is_wire else None
            key = level, kit.bend.is_square, kit.bend.euler, bundle.chip_key
            chips.setdefault(key, []).append(link)
        return list(chips.values())

    def _route(self, links: list[Link]) -> None:
        task = self._task(links)
        try:
            self._route_task(task, links)
        except picopt.Unroutable as error:
            # Meanders stay near the component if they can, but an open die is no reason to fail.
            if error.proved or not task.matches:
                raise
            wider = self._task(links, _room_for_meanders(task))
            if wider.die.box == task.die.box:
                raise
            self._route_task(wider, links)

    def _route_task(self, task: Task, links: list[Link]) -> None:
        refuse_blocked_leads(self._edit, task.plan, links)
        self._sort_ports(task)
        spare = task.bundle.spare_ports and not links[0].kit.is_wire
        open_ports = OpenPorts(task.plan, links, task.die.box) if spare else None
        solved, lines = _draw(task, open_ports)
        if any(slabs_over_cores(self._edit, task.plan, links, lines)):
            task.clears_slabs = True
            with suppress(picopt.Unroutable):
                solved, lines = _draw(task, open_ports)
        if links[0].kit.is_wire:
            refuse_shorts(self._edit, task.plan, links, lines)
        self._warn(task, solved, lines, open_ports)
        self._place(task, solved, lines)

    def _task(self, links: list[Link], more_room: float = 0) -> Task:
        component = self._edit.component
        bundle = Bundle.joined(list(dict.fromkeys(self._bundles[link] for link in links)))
        kits = list(dict.fromkeys(link.kit for link in links))
        earlier = list(stretches(component, [*bundle.crossable, *self._routes.values()], kits))
        plan = Floorplan(self._edit, links, earlier, bundle, self._layers)
        die = find_die(component, plan, links, earlier, bundle.die, self._layers, more_room)
        places = {link: place for place, link in enumerate(links)}
        matches = [
            among
            for owner, own in self.links.items()
            for match in owner.matches
            if (among := match.among([places.get(link) for link in own]))
        ]
        return Task(plan, die, links, earlier, bundle, matches)

    def _sort_ports(self, task: Task) -> None:
        # A kit belongs to one bundle, and a backbone has already given the order.
        for kit in dict.fromkeys(link.kit for link in task.links):
            links = [link for link in task.links if link.kit is kit and not link.waypoints]
            if len(links) > 1 and self._bundles[links[0]].sort_ports:
                sort_ports(task, links)

    def _warn(
        self,
        task: Task,
        solved: picopt.SolvedChip,
        lines: Sequence[Line],
        open_ports: OpenPorts | None,
    ) -> None:
        warnings = self._edit.warnings
        warnings += [
            text.removesuffix(", which may couple their light") if lines[0].kit.is_wire else text
            for text in solved.warnings
        ]
        warnings += slabs_over_cores(self._edit, task.plan, task.links, lines)
        if open_ports is None:
            return
        wires = db.Region()
        for link, line in zip(task.links, lines, strict=False):
            wires += body_of(line.cells, link.kit)
        promised = {pose_of(end.port).key for link in self._bundles for end in link.ends}
        if ports := open_ports.walled_in(wires.merged(), promised, self._more_to_come):
            names = [f"{p.name} at ({p.pose.x:g}, {p.pose.y:g})" for p in ports[:MOST_NAMED]]
            names += [f"and {len(ports) - MOST_NAMED} more"] if len(ports) > MOST_NAMED else []
            warnings.append(f"the routes wall in these open ports: {'; '.join(names)}")

    def _place(self, task: Task, solved: picopt.SolvedChip, lines: Sequence[Line]) -> None:
        placed: dict[int, gf.ComponentReference] = {}

        def add(cells: Iterable[Any]) -> list[gf.ComponentReference]:
            """Places a crossing only once."""
            cells = [cell for cell in cells if cell]
            for cell in cells:
                if id(cell) not in placed:
                    placed[id(cell)] = self._edit.add(cell)
            return [placed[id(cell)] for cell in cells]

        found = zip(task.links, lines, solved.nets, solved.routes, strict=False)
        for link, line, score, pieces in found:
            length = link.drawn_length(line.cells)
            loss_db = score.loss + (task.crossing_db - task.price) * len(line.crossings)
            self._routes[link] = Route(
                start_port=link.start.port,
                end_port=link.end.port,
                length=length,
                bends=int(score.parts["bends"]),
                crossings=len(line.crossings),
                loss_db=loss_db + task.bundle.db_per_cm * (length - score.parts["length"]) / 1e4,
                instances=add([link.start.taper, *line.cells, link.end.taper]),
                turned=sum(map(turned_by, pieces)),
            )
        for stretch, line in zip(task.stretches, lines[len(task.links) :], strict=True):
            if crossings := len(line.crossings):
                stretch.replace(
                    self._edit, add(line.cells), crossings, crossings * task.crossing_db
                )


def _room_for_meanders(task: Task) -> float:
    """Enough for some nests of arches round the widest match, and a spiral of the longest delay."""
    pitch = max(link.kit.separation or link.kit.width + link.kit.gap for link in task.links)
    turn = pitch + 2 * max(link.kit.bend.radius for link in task.links)
    paths = max(len(match.paths) for match in task.matches)
    delay = max(max(map(abs, match.offsets)) + (match.length or 0) for match in task.matches)
    return 4 * (paths + 1) * turn + 2 * math.sqrt(delay * pitch)


def _draw(task: Task, open_ports: OpenPorts | None) -> tuple[picopt.SolvedChip, list[Line]]:
    solved, lines = draw_matched(task, lambda: _solve(task, open_ports))
    refuse_collisions(task.plan, task.links, lines)
    return solved, lines


def _solve(task: Task, open_ports: OpenPorts | None) -> picopt.SolvedChip:
    """Routes take the room of open ports only if they must."""
    if open_ports and open_ports.rooms:
        with suppress(picopt.Unroutable):
            return task.solve(open_ports.rooms)
    if len(task.links) > 1 and any(k.kit.close_separation != k.kit.separation for k in task.links):
        return _solve_wires(task)
    return task.solve()


def _solve_wires(task: Task) -> picopt.SolvedChip:
    """They keep the separation between their edges, unless that costs corners."""
    found = []
    with suppress(picopt.Unroutable):
        found.append(task.solve())
    task.is_close = True
    with suppress(picopt.Unroutable) if found else nullcontext():
        found.append(task.solve())
    return min(found, key=lambda solved: (solved.bends, len(solved.warnings)))

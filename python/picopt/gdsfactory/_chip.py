"""Links in a floorplan as a picopt chip, and its solve."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import picopt

from ._bundle import Bundle
from ._crossable import Stretch
from ._crossing import Crossing
from ._die import Die
from ._floorplan import Floorplan
from ._hierarchy import Block
from ._kit import SAFETY, Kit
from ._links import Link
from ._matches import Match

PROHIBITIVE_DB = 100.0
"""The loss of a crossing where there is no cell for one, so that it is the last resort."""

CROSSING_DB = 0.18
"""Measured on silicon strips. docs/gdsfactory-reference.md has the source."""

WORTHWHILE_DETOUR = 400.0
"""About how far a route goes out of its way to avoid one crossing, in µm, unless told otherwise.
By the loss alone it would go 2.4 mm, round a whole circuit."""

EFFORT = 1
"""The rounds of search, unless a time limit is given."""


class Task:
    """Its chip's nets are the links and then the stretches, in their order.

    Attributes:
        crossing_db: What a crossing loses.
        price: What the search takes it to lose.
        matches: Among its links.
        extras: How much longer each link is expected to be drawn than the solver's net.
        clears_slabs: Whether the gap is wide enough for a slab. That also keeps two slabs apart,
            so it is the second choice.
        is_close: Whether wires keep the separation only between their centres.
    """

    def __init__(
        self,
        plan: Floorplan,
        die: Die,
        links: Sequence[Link],
        stretches: Sequence[Stretch],
        bundle: Bundle,
        matches: Sequence[Match],
    ) -> None:
        self.plan, self.die, self.links, self.bundle = plan, die, links, bundle
        self.stretches, self.clears_slabs, self.is_close = stretches, False, False
        self.matches, self.extras = matches, [link.extra_length for link in links]
        kits = dict.fromkeys([link.kit for link in links] + [stretch.kit for stretch in stretches])
        self._names = _names(list(kits))
        self._may_cross = any(isinstance(kit.crossing, Crossing) for kit in kits)
        self.crossing_db = self.price = (
            CROSSING_DB if bundle.crossing_db is None else bundle.crossing_db
        )
        if bundle.crossing_db is None and bundle.options.get("max_detour") is None:
            # Both routes of a crossing pay for it.
            self.price = min(self.price, bundle.db_per_cm * WORTHWHILE_DETOUR / 1e4 / 2)

    def solve(self, keep_outs: Sequence[Block] = ()) -> picopt.SolvedChip:
        nets = self.nets()
        names = [net.name for net in nets]
        matches = [match.for_solver(names, self.extras) for match in self.matches]
        chip = self.chip(nets, self.rules(), keep_outs, matches)
        try:
            solved = chip.solve(**self._options())
        except picopt.Unroutable as error:
            raise self._explained(error) from None
        if not self._may_cross:
            self._refuse_crossings(nets, solved)
        return solved

    def chip(
        self,
        nets: Sequence[picopt.Net],
        rules: picopt.Rules,
        keep_outs: Sequence[Block] = (),
        matches: Sequence[picopt.Match] = (),
    ) -> picopt.Chip:
        box = self.die.box
        devices = self.plan.devices(box, [*self.die.keep_outs, *keep_outs])
        corners = (box.left, box.bottom), (box.right, box.top)
        return picopt.Chip(corners, devices, nets, rules, self.bundle.objective, matches=matches)

    def rules(self) -> picopt.Rules:
        """Those of the first link. If the kits differ, each net has its own."""
        kit, bundle = self.links[0].kit, self.bundle
        own = self._cross_section(kit)
        return picopt.Rules(
            width=kit.width,
            radius=kit.width if kit.bend.is_square else kit.bend.radius,
            gap=self._gap(kit),
            crossing=own.crossing or 0,
            separation=self._separation(kit),
            angles=kit.angles,
            euler=kit.bend.euler,
            s_bends=kit.angles == 90 and not kit.bend.is_square,
            corners=kit.bend.is_square,
            db_per_cm=bundle.db_per_cm,
            bend_db=bundle.bend_db,
            crossing_db=self.price if self._may_cross else PROHIBITIVE_DB,
        )

    def nets(self) -> list[picopt.Net]:
        plan, sections = self.plan, {kit: self._cross_section(kit) for kit in self._names}
        if len(set(sections.values())) == 1:
            sections = {}
        nets = [
            replace(plan.net(link), cross_section=sections.get(link.kit), waypoints=link.waypoints)
            for link in self.links
        ]
        for number, stretch in enumerate(self.stretches, 1):
            # A fixed net's ports need only name some device.
            name = f"straight {number} of the earlier routes"
            source, target = (
                replace(port, name=f"{side} of {name}", at=at[:2], heading=at.heading, straight=0)
                for port, side, at in [
                    (nets[0].source, "start", stretch.start),
                    (nets[0].target, "end", stretch.end.turned(180).snapped(1e-6)),
                ]
            )
            fixed = [picopt.Straight(stretch.length)]
            nets.append(picopt.Net(name, source, target, sections.get(stretch.kit), route=fixed))
        return nets

    def _cross_section(self, kit: Kit) -> picopt.CrossSection:
        if isinstance(kit.crossing, Crossing):
            # The excess leaves a straight between a crossing and whatever comes next.
            side = kit.crossing.side + 4 * SAFETY
        elif self._may_cross or kit.is_wire:
            side = 0
        else:
            # A stand-in, so that an error can name the nets that have to cross.
            side = 2 * (kit.width + self._gap(kit))
        radius = None if kit.bend.is_square else kit.bend.radius
        name, gap = self._names[kit], self._gap(kit)
        return picopt.CrossSection(name, kit.width, radius, gap, side, self._separation(kit) or 0)

    def _separation(self, kit: Kit) -> float | None:
        return kit.close_separation if self.is_close else kit.separation

    def _gap(self, kit: Kit) -> float:
        return max(kit.solver_gap, kit.profile.overhang + SAFETY if self.clears_slabs else 0)

    def _options(self) -> dict[str, Any]:
        bundle = self.bundle
        if bundle.time_limit is not None:
            return {**bundle.options, "time_limit": bundle.time_limit, "effort": bundle.effort}
        return {**bundle.options, "effort": EFFORT if bundle.effort is None else bundle.effort}

    def _explained(self, error: picopt.Unroutable) -> picopt.Unroutable:
        """Adds why the nets can't simply cross."""
        causes = {str(k.crossing) for k in self._names if not isinstance(k.crossing, Crossing)}
        if len(set(self._names.values())) > 1:
            causes.add("routes of different cross-sections can't cross")
        if error.proved or not causes or len(self.links) < 2:
            return error
        message = "\n  note: ".join([str(error), *sorted(causes)])
        return picopt.Unroutable(message, error.nets, error.proved, error.picture)

    def _refuse_crossings(self, nets: Sequence[picopt.Net], solved: picopt.SolvedChip) -> None:
        crossed = sorted({net for junction in solved.junctions for net in junction.nets})
        if names := [nets[net].name for net in crossed]:
            cause = self.links[crossed[0]].kit.crossing
            message = f"{cause}, and no way was found for these nets to avoid each other"
            picture = solved.plot().svg
            raise picopt.Unroutable("\n  net ".join([message, *names]), names, False, picture)


def _names(kits: Sequence[Kit]) -> dict[Kit, str]:
    """The solver lets nets cross only if their cross-sections have the same name."""
    names: dict[object, str] = {}
    return {
        kit: names.setdefault(kit.family, f"{kit.section.name} {len(names) + 1}") for kit in kits
    }

"""`sort_ports`: which start goes to which end, so that no routes need cross."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np
from scipy.optimize import linear_sum_assignment

import picopt

from ._chip import Task
from ._links import Link

THREAD = 0.05
"""The width of a trial route, in µm."""


def sort_ports(task: Task, links: Sequence[Link]) -> None:
    """Hands the ends of `links` round among them. They have one kit."""
    ends = [link.end for link in links]
    starts, targets = (
        np.array([end.pose.moved(end.straight + links[0].kit.bend.radius)[:2] for end in side])
        for side in ([link.start for link in links], ends)
    )
    # Squares keep the order of two rows, whatever their offset.
    distances = np.square(starts[:, np.newaxis] - targets).sum(axis=2)
    for link, end in zip(links, linear_sum_assignment(distances)[1], strict=True):
        link.end = ends[end]
    # If even routes that may cross don't fit, the real solve says why.
    with suppress(picopt.Unroutable):
        _uncross(links, _trial(task, links).junctions)


def _trial(task: Task, links: Sequence[Link]) -> picopt.SolvedChip:
    """Short routes that cross wherever they like.

    They are threads, whose crossings need no room, and the obstacles are thicker in return.
    """
    kit, box = links[0].kit, task.die.box
    rules = picopt.Rules(
        width=THREAD,
        radius=0.1,
        gap=THREAD,
        crossing=3 * THREAD,
        angles=90,
        bend_db=0.0001,
        crossing_db=0.0001,
    )
    devices = task.plan.devices(box, task.die.keep_outs, kit.width / 2 + kit.gap - 2 * THREAD)
    corners = (box.left, box.bottom), (box.right, box.top)
    chip = picopt.Chip(corners, devices, map(task.plan.net, links), rules, "total")
    return chip.solve(effort=0, threads=task.bundle.options.get("threads"))


def _uncross(links: Sequence[Link], junctions: Sequence[picopt.Crossing]) -> None:
    """Two routes that swap their tails at each crossing no longer cross."""
    switches: list[list[tuple[float, int, float]]] = [[] for _ in links]
    for junction in junctions:
        for own, other in ((0, 1), (1, 0)):
            switch = junction.along[own], junction.nets[other], junction.along[other]
            switches[junction.nets[own]].append(switch)
    ends = [link.end for link in links]
    for net, link in enumerate(links):
        along = 0.0
        while ahead := [switch for switch in switches[net] if switch[0] > along]:
            _, net, along = min(ahead)
        link.end = ends[net]

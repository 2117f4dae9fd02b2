"""A route's centre line, cut into the parts that one cell each draws."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import NamedTuple, TypeAlias

import gdsfactory as gf
import numpy as np
from klayout import db

from picopt import Arc, Corner, Euler, SBend, Straight

NOISE = 1e-6
"""Lengths and angles that differ by less are equal."""

STRAY = 0.00025
"""How far a chord may stray from its curve, in µm."""

TOUCH = 0.001
"""Ports that are this near, in µm, are in one place."""

Piece: TypeAlias = Straight | Arc | Euler | SBend


class Pose(NamedTuple):
    """A place in µm, and a heading in degrees."""

    x: float
    y: float
    heading: float

    @classmethod
    def of(cls, frame: db.DCplxTrans) -> "Pose":
        at = frame.disp
        return cls(at.x, at.y, round(frame.angle, 6) % 360)

    @property
    def frame(self) -> db.DCplxTrans:
        """From coordinates in which it is at the origin and heads east."""
        return db.DCplxTrans(1, self.heading, False, self.x, self.y)

    @property
    def point(self) -> db.DPoint:
        return db.DPoint(self.x, self.y)

    @property
    def either_side(self) -> tuple[db.DPoint, db.DPoint]:
        """A point just behind it, and one just ahead."""
        return self.moved(-10 * TOUCH).point, self.moved(10 * TOUCH).point

    @property
    def key(self) -> tuple[int, int, int]:
        """Equal for ports in one place that face the same way."""
        return round(self.x / TOUCH + 0.01), round(self.y / TOUCH + 0.01), round(self.heading) % 360

    @property
    def quarters(self) -> int:
        """The nearest axis, in quarter turns from east."""
        return round(self.heading / 90) % 4

    @property
    def is_on_axis(self) -> bool:
        return abs(math.remainder(self.heading, 90)) < NOISE

    def moved(self, ahead: float, left: float = 0.0) -> "Pose":
        cos, sin = math.cos(math.radians(self.heading)), math.sin(math.radians(self.heading))
        x, y = self.x + ahead * cos - left * sin, self.y + ahead * sin + left * cos
        return Pose(x, y, self.heading)

    def turned(self, angle: float) -> "Pose":
        return self._replace(heading=self.heading + angle)

    def after(self, piece: Piece) -> "Pose":
        if isinstance(piece, Straight):
            return self.moved(piece.length)
        if isinstance(piece, SBend):
            return self.moved(piece.ahead, piece.aside)
        # An Euler bend has the ends of its arc.
        half = piece.angle / 2
        chord = 2 * piece.radius * math.sin(math.radians(abs(half)))
        return self.turned(half).moved(chord).turned(half)

    def seen_from(self, other: "Pose") -> "Pose":
        at = other.frame.inverted() * self.point
        return Pose(at.x, at.y, math.remainder(self.heading - other.heading, 360))

    def snapped(self, grid: float) -> "Pose":
        """On the grid, if it heads along an axis. Cells can meet exactly only there."""
        if not self.is_on_axis:
            return self
        return Pose(snap(self.x, grid), snap(self.y, grid), 90.0 * self.quarters)


def snap(value: float, grid: float) -> float:
    # A route often lies midway between two grid lines, where noise must not choose between them.
    return round(value / grid + 0.001) * grid


def turn_of(piece: Piece) -> float:
    return piece.angle if isinstance(piece, Arc | Euler) else 0.0


def turned_by(piece: Piece | Corner) -> float:
    """The degrees that a piece turns, left and right."""
    if isinstance(piece, SBend):
        return 2 * math.degrees(math.atan2(2 * abs(piece.aside), piece.ahead))
    return 0.0 if isinstance(piece, Straight) else abs(piece.angle)


def trace(piece: Piece) -> np.ndarray:
    """Points along a piece that starts at the origin and heads east."""
    if isinstance(piece, Straight):
        return np.array([(0, 0), (piece.length, 0)])
    if isinstance(piece, SBend):
        t = np.linspace(0, 1, 2 + math.ceil(math.sqrt(abs(piece.aside) / STRAY)))
        x, y = t * (1.5 - 1.5 * t + t * t), t * t * (3 - 2 * t)
        return np.column_stack([piece.ahead * x, piece.aside * y])
    chords = math.ceil(piece.length / math.sqrt(8 * STRAY * piece.radius))
    if isinstance(piece, Euler):
        return gf.path.euler(piece.radius, piece.angle, piece.p, True, max(chords, 8)).points
    angles = np.radians(np.linspace(0, abs(piece.angle), chords + 1))
    side = math.copysign(piece.radius, piece.angle)
    return np.column_stack([piece.radius * np.sin(angles), side * (1 - np.cos(angles))])


class Part(NamedTuple):
    """Pieces that lead from `start` to within a few nm of `end`."""

    start: Pose
    end: Pose
    pieces: tuple[Piece, ...]

    def points(self) -> np.ndarray:
        """A polyline from `start` to exactly `end`."""
        pose, points = self.start, [self.start[:2]]
        for piece in self.pieces:
            points += [pose.moved(*point)[:2] for point in trace(piece)[1:]]
            pose = pose.after(piece)
        line = np.array(points)
        along = np.cumsum([0, *np.linalg.norm(np.diff(line, axis=0), axis=1)])
        return np.asarray(line + np.outer(along / along[-1], self.end[:2] - line[-1]))


def between(pieces: Iterable[Piece], start: float, end: float) -> list[Piece]:
    """What lies between two lengths along `pieces`, with neighbouring straights as one.

    Both lengths are on straights.
    """
    kept: list[Piece] = []
    for piece in pieces:
        length = min(end, piece.length) - max(start, 0)
        start, end = start - piece.length, end - piece.length
        if not isinstance(piece, Straight):
            kept += [piece] if length > piece.length / 2 else []
        elif length > 0 and kept and isinstance(kept[-1], Straight):
            kept[-1] = Straight(kept[-1].length + length)
        elif length > 0:
            kept.append(Straight(length))
    return kept


def with_squares(pieces: Iterable[Piece | Corner], width: float) -> list[Piece]:
    """Gives each sharp corner the room of its square, which has the ends of an arc.

    A sidestep too short for two squares becomes one piece, with the ends of an S-bend.
    """
    kept: list[Piece] = []
    owed = 0.0
    for piece in pieces:
        if isinstance(piece, Corner):
            before = kept.pop() if kept and isinstance(kept[-1], Straight) else Straight(0)
            left = before.length - width / 2
            # gdsfactory takes the ports of a straight of a few nm to overlap.
            is_short = abs(left) > TOUCH / 2 and left < 5 * TOUCH
            if is_short and kept and turn_of(kept[-1]) == -piece.angle:
                kept[-1] = SBend(width, math.copysign(left + width, -piece.angle))
            else:
                kept += [Straight(left), Arc(width / 2, piece.angle)]
            owed = width / 2
        elif isinstance(piece, Straight):
            before = kept.pop() if kept and isinstance(kept[-1], Straight) else Straight(0)
            kept.append(Straight(before.length + piece.length - owed))
            owed = 0.0
        else:
            kept.append(piece)
    return kept


def parts(start: Pose, end: Pose, pieces: Sequence[Piece], grid: float) -> list[Part]:
    """Cuts a line wherever it heads along an axis, and puts the cuts on the grid."""
    found: list[Part] = []
    pose, first, pending = start, start, []
    for piece in _within_quadrants(start.heading, _aimed(start, end, pieces)):
        pose = pose.after(piece)
        if piece.length > grid / 4:
            pending.append(piece)
        cut = pose.snapped(grid)
        if pose.is_on_axis and math.dist(first[:2], cut[:2]) > grid / 2:
            step = Straight(math.dist(first[:2], cut[:2]))
            found.append(Part(first, cut, tuple(pending) or (step,)))
            first, pending = cut, []
        elif pose.is_on_axis:
            pending = []
    rest = math.dist(first[:2], end[:2])
    if rest > (2.5 if found else 0.5) * grid:
        return [*found, Part(first, end, tuple(pending) or (Straight(rest),))]
    # The last part takes up what the route misses its port by. Ports that touch need no part.
    return [*found[:-1], *(last._replace(end=end) for last in found[-1:])]


def _aimed(start: Pose, end: Pose, pieces: Sequence[Piece]) -> list[Piece]:
    """Takes up the nm by which `pieces` miss `end` in those that the kit draws in any size."""
    poses = list(accumulate(pieces, Pose.after, initial=start))
    miss, aimed = end.point - poses[-1].point, list(pieces)
    for place, (pose, piece) in reversed(list(enumerate(zip(poses, pieces, strict=False)))):
        seen = pose.frame.inverted() * miss
        if not pose.is_on_axis:
            break
        if isinstance(piece, SBend):
            aimed[place] = replace(piece, aside=piece.aside + seen.y)
            miss = pose.frame * db.DVector(seen.x, 0)
        elif isinstance(piece, Straight) and piece.length > abs(seen.x):
            aimed[place] = Straight(piece.length + seen.x)
            miss = pose.frame * db.DVector(0, seen.y)
    return aimed


def _within_quadrants(heading: float, pieces: Iterable[Piece]) -> Iterator[Piece]:
    for piece in pieces:
        if isinstance(piece, Arc):
            low, high = sorted((heading, heading + piece.angle))
            axes = range(math.ceil((low + NOISE) / 90), math.floor((high - NOISE) / 90) + 1)
            shares = sorted((90 * axis - heading) / piece.angle for axis in axes)
            for a, b in pairwise([0, *shares, 1]):
                yield replace(piece, angle=(b - a) * piece.angle)
        else:
            yield piece
        heading += turn_of(piece)

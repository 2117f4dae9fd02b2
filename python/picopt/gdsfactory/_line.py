"""A route's centre line, cut into the parts that one cell each draws."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import picopt

NOISE = 1e-6
"""Lengths and angles that differ by less are equal."""

STRAY = 0.00025
"""How far a chord may stray from its arc, in µm."""


class Piece(NamedTuple):
    """A straight, or an arc that turns left by `angle` degrees."""

    length: float
    angle: float = 0.0

    @classmethod
    def of(cls, piece: picopt.Straight | picopt.Arc) -> "Piece":
        if isinstance(piece, picopt.Straight):
            return cls(piece.length)
        return cls(piece.radius * math.radians(abs(piece.angle)), piece.angle)

    @property
    def radius(self) -> float:
        return self.length / math.radians(abs(self.angle)) if self.angle else math.inf

    def share(self, share: float) -> "Piece":
        return Piece(share * self.length, share * self.angle)


class Pose(NamedTuple):
    """A place in µm, and a heading in degrees."""

    x: float
    y: float
    heading: float

    @property
    def quarters(self) -> int:
        """The nearest axis, in quarter turns from east."""
        return round(self.heading / 90) % 4

    @property
    def is_on_axis(self) -> bool:
        return abs(math.remainder(self.heading, 90)) < NOISE

    def after(self, piece: Piece) -> "Pose":
        half = math.radians(piece.angle) / 2
        chord = piece.length * (math.sin(half) / half if half else 1)
        towards = math.radians(self.heading) + half
        x, y = self.x + chord * math.cos(towards), self.y + chord * math.sin(towards)
        return Pose(x, y, self.heading + piece.angle)

    def turned(self, angle: float) -> "Pose":
        return self._replace(heading=self.heading + angle)

    def snapped(self, grid: float) -> "Pose":
        """On the grid, if it heads along an axis. Cells can meet exactly only there."""
        if not self.is_on_axis:
            return self
        return Pose(snap(self.x, grid), snap(self.y, grid), 90.0 * self.quarters)


def snap(value: float, grid: float) -> float:
    # A route often lies midway between two grid lines, where noise must not choose between them.
    return round(value / grid + 0.001) * grid


class Part(NamedTuple):
    """Pieces that lead from `start` to within a few nm of `end`."""

    start: Pose
    end: Pose
    pieces: tuple[Piece, ...]

    def points(self) -> list[tuple[float, float]]:
        """A polyline from `start` to exactly `end`."""
        pose, run = self.start, 0.0
        stops = [(run, pose)]
        for piece in self.pieces:
            chords = max(1, math.ceil(piece.length / math.sqrt(8 * STRAY * piece.radius)))
            shares = [piece.share(chord / chords) for chord in range(1, chords + 1)]
            stops += [(run + share.length, pose.after(share)) for share in shares]
            run, pose = stops[-1]
        miss_x, miss_y = self.end.x - pose.x, self.end.y - pose.y
        return [(at.x + miss_x * along / run, at.y + miss_y * along / run) for along, at in stops]


def between(pieces: Iterable[Piece], start: float, end: float) -> list[Piece]:
    """What lies between two lengths along `pieces`, with neighbouring straights as one."""
    kept: list[Piece] = []
    for piece in pieces:
        length = min(end, piece.length) - max(start, 0)
        start, end = start - piece.length, end - piece.length
        if length <= 0:
            continue
        if kept and not kept[-1].angle and not piece.angle:
            kept[-1] = Piece(kept[-1].length + length)
        else:
            kept.append(piece.share(length / piece.length))
    return kept


def parts(start: Pose, end: Pose, pieces: Sequence[Piece], grid: float) -> list[Part]:
    """Cuts a line wherever it heads along an axis, and puts the cuts on the grid."""
    found: list[Part] = []
    pose, first, pending = start, start, []
    for piece in _within_quadrants(start.heading, pieces):
        pose = pose.after(piece)
        if piece.length > NOISE:
            pending.append(piece)
        cut = pose.snapped(grid)
        if pose.is_on_axis and math.dist(first[:2], cut[:2]) > grid / 2:
            found.append(Part(first, cut, tuple(pending)))
            first, pending = cut, []
    rest = math.dist(first[:2], end[:2])
    if rest > (2.5 if found else 0.5) * grid:
        return [*found, Part(first, end, tuple(pending) or (Piece(rest),))]
    # The last part takes up what the route misses its port by. Ports that touch need no part.
    return [*found[:-1], *(last._replace(end=end) for last in found[-1:])]


def _within_quadrants(heading: float, pieces: Iterable[Piece]) -> Iterator[Piece]:
    for piece in pieces:
        low, high = sorted((heading, heading + piece.angle))
        axes = range(math.ceil((low + NOISE) / 90), math.floor((high - NOISE) / 90) + 1)
        shares = sorted((90 * axis - heading) / piece.angle for axis in axes)
        yield from (piece.share(b - a) for a, b in pairwise([0, *shares, 1]))
        heading += piece.angle

"""Matched lengths on a chip, in µm."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any


@dataclass(frozen=True)
class Match:
    """Paths that must be equally long, or differ by set amounts.

    Take each path's length less its offset, and `length` if it is given. The largest and the least
    of those differ by at most `tolerance`.

    Attributes:
        paths: Each is the name of a net, or those of several whose lengths add up.
        offsets: One for each path, or none if all are 0.
        length: An absolute length.
        tolerance: What the lengths may differ by.
        equal_turning: Whether all paths must also turn by the same number of degrees.
    """

    paths: Sequence[str | Sequence[str]]
    _: KW_ONLY
    offsets: Sequence[float] = ()
    length: float | None = None
    tolerance: float = 0.002
    equal_turning: bool = False


@dataclass(frozen=True)
class PathScore:
    """What sets the phase of one path of a match.

    Attributes:
        nets: The names of its nets.
        length: Along the centre lines, and through crossings.
        bends: Neighbouring arcs that turn the same way are one.
        turned: The degrees turned, left and right.
        crossings: The passes through a crossing.
    """

    nets: list[str]
    length: float
    bends: int
    turned: float
    crossings: int


@dataclass(frozen=True)
class MatchScore:
    """How a routing keeps one match.

    Attributes:
        spread: How far the paths' lengths, less their offsets, differ from each other and from a
            given length.
        paths: In the match's order.
    """

    spread: float
    paths: list[PathScore]


def to_plain(match: Match) -> dict[str, Any]:
    if not isinstance(match, Match) or isinstance(match.paths, str):
        raise TypeError(f"matches: found {match!r}, expected a Match with a list of paths")

    def names(path: object) -> list[object]:
        return list(path) if isinstance(path, Iterable) and not isinstance(path, str) else [path]

    paths = [names(path) for path in match.paths]
    return vars(match) | {"paths": paths, "offsets": list(match.offsets)}


def from_plain(plain: dict[str, Any]) -> Match:
    paths = tuple(tuple(path) for path in plain["paths"])
    fields: dict[str, Any] = plain | {"paths": paths, "offsets": tuple(plain["offsets"])}
    return Match(**fields)


def scores_of(report: Mapping[str, Any]) -> list[MatchScore]:
    return [
        MatchScore(score["spread"], [PathScore(**path) for path in score["paths"]])
        for score in report.get("matches", ())
    ]

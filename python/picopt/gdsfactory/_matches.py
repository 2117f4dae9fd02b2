"""The keywords that ask for lengths, as matches among a bundle's routes."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import picopt
from picopt._arguments import listed, number, require, whole

LONGEST = 1e7
"""No length is greater, in µm."""

KEYS = "paths", "offsets", "length", "tolerance", "equal_turning"

LOOP_KEYS = "element", "loop_position", "loop_side", "loops"
"""`route_bundle` needs to be told where its meanders go. picopt finds the places itself."""


@dataclass(frozen=True)
class Match:
    """As `picopt.Match`, but each path is the places of its routes in some list."""

    paths: tuple[tuple[int, ...], ...]
    offsets: tuple[float, ...]
    length: float | None = None
    tolerance: float = picopt.Match.tolerance
    equal_turning: bool = False

    def levels(self, lengths: Sequence[float]) -> list[float]:
        """Each path's length less its offset."""
        sums = (sum(lengths[route] for route in path) for path in self.paths)
        return [total - offset for total, offset in zip(sums, self.offsets, strict=True)]

    def miss(self, lengths: Sequence[float]) -> float:
        """How far the spread is beyond the tolerance."""
        levels = self.levels(lengths) + ([] if self.length is None else [self.length])
        return max(round(max(levels) - min(levels) - self.tolerance, 8), 0)

    def among(self, places: Sequence[int | None]) -> "Match | None":
        """With each route at its place in another list. None if that list has none of them."""
        moved = [[places[route] for route in path] for path in self.paths]
        paths = tuple(tuple(place for place in path if place is not None) for path in moved)
        if any(paths) and any(None in path for path in moved):
            raise ValueError("a match holds routes that can't be routed together, such as wires")
        return replace(self, paths=paths) if any(paths) else None

    def for_solver(self, names: Sequence[str], extras: Sequence[float]) -> picopt.Match:
        """Each route is drawn longer than the solver's net by its extra."""
        return picopt.Match(
            [[names[route] for route in path] for path in self.paths],
            offsets=[round(-level, 9) + 0.0 for level in self.levels(extras)],
            length=self.length,
            tolerance=self.tolerance,
            equal_turning=self.equal_turning,
        )


def matches_of(given: Mapping[str, Any], count: int) -> tuple[Match, ...]:
    """Those of `matches`, `lengths` and `path_length_matching_config`, among `count` routes."""
    described, lengths = given["matches"], given["lengths"]
    described = [described] if isinstance(described, Mapping) else described or ()
    matches = [
        _match(f"matches[{place}]", keys, count)
        for place, keys in enumerate(listed("matches", described))
    ]
    lengths = list(lengths) if isinstance(lengths, Iterable) else [lengths] * count
    if len(lengths) != count:
        raise ValueError(f"lengths: found {len(lengths)}, expected one for each of {count} routes")
    matches += [
        Match(((route,),), (0.0,), number("lengths", length, 0, LONGEST))
        for route, length in enumerate(lengths)
        if length is not None
    ]
    if (config := given["path_length_matching_config"]) is not None and count:
        _require_keys("path_length_matching_config", config, LOOP_KEYS)
        matches.append(Match(tuple((route,) for route in range(count)), (0.0,) * count))
    return tuple(matches)


def _match(name: str, keys: Any, count: int) -> Match:
    def path(routes: Any) -> tuple[int, ...]:
        routes = routes if isinstance(routes, Iterable) else [routes]
        return tuple(whole(f"a route of {name}", route, 0, count - 1) for route in routes)

    _require_keys(name, keys, KEYS)
    paths = tuple(map(path, listed(f"paths of {name}", keys.get("paths", ()))))
    if not paths or not all(paths):
        raise ValueError(f"{name}: expected paths, each a route's index or a list of some")
    offsets, length = keys.get("offsets"), keys.get("length")
    offsets = [0.0] * len(paths) if offsets is None else listed(f"offsets of {name}", offsets)
    if len(offsets) != len(paths):
        raise ValueError(f"{name}: found {len(offsets)} offsets, expected {len(paths)}")
    equal_turning = keys.get("equal_turning", False)
    require(f"equal_turning of {name}", equal_turning, equal_turning in (0, 1), "True or False")
    return Match(
        paths,
        tuple(number(f"offsets of {name}", offset, -LONGEST, LONGEST) for offset in offsets),
        None if length is None else number(f"length of {name}", length, 0, LONGEST),
        number(f"tolerance of {name}", keys.get("tolerance", Match.tolerance), 0, LONGEST),
        bool(equal_turning),
    )


def _require_keys(name: str, keys: Any, known: Sequence[str]) -> None:
    require(name, keys, isinstance(keys, Mapping), "a dictionary")
    for key in keys:
        if key not in known:
            raise ValueError(f"{name}: found the key {key!r}, expected one of {', '.join(known)}")

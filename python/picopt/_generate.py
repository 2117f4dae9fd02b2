"""Seeded random instances."""

from typing import Any, Literal, TypedDict, Unpack, overload

from . import _core
from ._arguments import choice, number, whole
from ._channel import Channel
from ._chip import Chip
from ._instance import Instance
from ._read import parse
from ._tree import Tree
from ._waveguides import Waveguides


class WaveguideOptions(TypedDict, total=False):
    width: int
    height: int | None
    nets: int
    pins: Literal["uniform", "local", "edge"]
    propagation: int
    crossing: int
    bending: int


class ChannelOptions(TypedDict, total=False):
    columns: int
    nets: int | None
    pins: int | None
    depth: int | None
    acyclic: bool


class TreeOptions(TypedDict, total=False):
    pins: int
    segments: int
    extent: int


class ChipOptions(TypedDict, total=False):
    nets: int
    layout: Literal[
        "scatter",
        "loops",
        "shuffle",
        "mesh",
        "fan-out",
        "u-turn",
        "slot",
        "permutation",
        "phased-array",
        "matched-shuffle",
    ]
    radius: float
    gap: float
    angles: Literal[0, 45, 90]


_OPTIONS = {
    "waveguide": WaveguideOptions.__annotations__,
    "channel": ChannelOptions.__annotations__,
    "tree": TreeOptions.__annotations__,
    "chip": ChipOptions.__annotations__,
}


@overload
def generate(
    kind: Literal["waveguide"], *, seed: int = 1, **options: Unpack[WaveguideOptions]
) -> Waveguides: ...
@overload
def generate(
    kind: Literal["channel"], *, seed: int = 1, **options: Unpack[ChannelOptions]
) -> Channel: ...
@overload
def generate(kind: Literal["tree"], *, seed: int = 1, **options: Unpack[TreeOptions]) -> Tree: ...
@overload
def generate(kind: Literal["chip"], *, seed: int = 1, **options: Unpack[ChipOptions]) -> Chip: ...
def generate(kind: str, *, seed: int = 1, **options: Any) -> Instance[Any, Any]:
    """A random instance: the one that `picopt generate` writes for the same options and seed.

    >>> generate("waveguide", width=20, nets=8, pins="edge", seed=3)
    <Waveguides: 8 nets on a 20x20 grid>

    Args:
        kind: `waveguide`, `channel`, `tree` or `chip`.
        seed: The same seed gives the same instance.
        options: Those of the kind, each of which has the command's default:

            - waveguide: the grid's `width` and `height`, the number of `nets`, where their `pins`
              lie (`uniform`, `local` or `edge`), and the losses `propagation`, `crossing` and
              `bending`.
            - channel: the numbers of `columns`, `nets` and `pins`, the `depth` of the pockets for
              the irregular format, and `acyclic` to leave out cycles of vertical constraints.
            - tree: the numbers of `pins` and existing `segments`, and the largest coordinate,
              `extent`.
            - chip: the number of `nets`, the `layout` (`scatter`, `loops`, `shuffle` or `mesh`, or
              the bundles `fan-out`, `u-turn`, `slot` and `permutation`, or with matched lengths
              `phased-array` and `matched-shuffle`), and the rules `radius`,
              `gap` and `angles`.

    Raises:
        InputError: No instance fits these options, or it is past the limits on size.
    """
    known = _OPTIONS[choice("kind", kind, *_OPTIONS)]
    arguments = [kind]
    for name, value in options.items():
        if name not in known:
            raise TypeError(f"{name}: a {kind} has no such option, only {', '.join(known)}")
        if value is not None:
            arguments += _as_arguments(name, value, known[name])
    return parse(_core.generate(arguments, whole("seed", seed, 0, 2**64 - 1)))


def _as_arguments(name: str, value: object, annotation: Any) -> list[str]:
    """An option as the command takes it. The command knows the defaults."""
    words = [word for word in getattr(annotation, "__args__", ()) if isinstance(word, str)]
    if annotation is bool:
        return [f"--{name}"] if value else []
    if words:
        return [f"--{name}", choice(name, value, *words)]
    if annotation is float:
        return [f"--{name}", repr(abs(number(name, value, 0, 1_000_000)))]
    return [f"--{name}", str(whole(name, value, 0, 2**32 - 1))]

"""Chips: waveguides with real geometry. Lengths are in µm, and angles in degrees."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, is_dataclass
from typing import Any, TypeAlias

from . import _core
from ._files import File, Path, write
from ._instance import Instance, Objective
from ._matches import Match, MatchScore, from_plain, scores_of, to_plain
from ._results import Solved

Point: TypeAlias = tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class Rules:
    """A chip's design rules and loss figures.

    Attributes:
        width: Of a waveguide.
        radius: The least radius of an arc.
        gap: From a waveguide's edge to another's or to a device.
        crossing: The side of a crossing's square, or 0 if no nets may cross.
        angles: With 45 or 90, straights run at its multiples. 0 allows any heading.
        db_per_cm: The loss for length.
        bend_db: The loss for each 90° turned.
        crossing_db: The loss to each of the two nets of a crossing.
        max_detour: How much longer than its shortest way round the devices a net may be.
        separation: What nets keep from centre to centre, wherever there is room.
        euler: Above 0, bends are `Euler` bends with this `p`. It needs `angles=90`.
        s_bends: Whether a step aside that is too short for two quarter turns is an `SBend`. It
            needs `angles=90`.
        corners: Whether nets turn by a square `Corner` and never cross, as metal does. It needs
            `angles=90`.
    """

    width: float = 0.5
    radius: float = 5.0
    gap: float = 0.7
    crossing: float = 8.0
    angles: int = 0
    db_per_cm: float = 1.5
    bend_db: float = 0.01
    crossing_db: float = 0.5
    max_detour: float | None = None
    separation: float | None = None
    euler: float = 0.0
    s_bends: bool = False
    corners: bool = False


@dataclass(frozen=True)
class CrossSection:
    """The `Rules` of some nets, where they differ from the chip's.

    Two nets cross only if their cross-sections have the same name. Those of one name must agree in
    `width` and `crossing`. Between two nets, the larger `gap` and `separation` count.
    """

    name: str
    width: float | None = None
    radius: float | None = None
    gap: float | None = None
    crossing: float | None = None
    separation: float | None = None


class _Bend:
    @property
    def length(self) -> float:
        """The length of its centre line."""
        return _core.piece_length(_plain(self))


@dataclass(frozen=True)
class Straight:
    """A straight piece of a route."""

    length: float


@dataclass(frozen=True)
class Arc(_Bend):
    """A round piece of a route. A positive angle turns left."""

    radius: float
    angle: float


@dataclass(frozen=True)
class Euler(_Bend):
    """A bend with the ends of an `Arc`, whose curvature changes over the share `p` of its angle."""

    radius: float
    angle: float
    p: float


@dataclass(frozen=True)
class SBend(_Bend):
    """A step to the left: the cubic Bézier curve whose inner control points lie halfway ahead."""

    ahead: float
    aside: float


@dataclass(frozen=True)
class Corner(_Bend):
    """A square corner, which has no length. It turns left by 90 or -90 degrees."""

    angle: float


Piece: TypeAlias = Straight | Arc | Euler | SBend | Corner


@dataclass(frozen=True)
class Device:
    """A box on a chip, or a union of boxes. One without nets is an obstacle.

    Attributes:
        name: What ports, faults and the layout call it.
        corner: Its lower left corner.
        size: Its width and height.
        loss_db: What light loses from any input to any output.
        boxes: The left, bottom, right and top of each box that it is made of, on the chip. They lie
            within `corner` and `size`, all of which a device without any takes up.
    """

    name: str
    corner: Point
    size: tuple[float, float]
    loss_db: float = 0.1
    boxes: Sequence[tuple[float, float, float, float]] = ()


@dataclass(frozen=True)
class Port:
    """One end of a net.

    Attributes:
        device: The name of its device.
        name: Its name on that device.
        at: Its place on the chip, which may lie inside the device.
        heading: The way out of the device, anticlockwise from east.
        straight: How far its net runs straight from it at least.
    """

    device: str
    name: str
    at: Point
    heading: float
    straight: float = 0.0


@dataclass(frozen=True)
class Net:
    """Two ports to join by a waveguide, in the direction of the light.

    Attributes:
        cross_section: Its own rules.
        waypoints: Places that it passes, in order: x, y and a heading along an axis.
        route: The pieces of a fixed net, which others keep clear of or cross.
    """

    name: str
    source: Port
    target: Port
    cross_section: CrossSection | None = None
    waypoints: Sequence[tuple[float, float, float]] = ()
    route: Sequence[Piece] | None = None


@dataclass(frozen=True)
class Crossing:
    """A place where two nets cross at a right angle.

    Attributes:
        nets: Their places in the chip's list, the lower first.
        at: Its centre.
        heading: That of the first net there.
        along: How far along each net the centre lies.
    """

    nets: tuple[int, int]
    at: Point
    heading: float
    along: tuple[float, float]


Routes: TypeAlias = Sequence[Sequence[Piece]]


class SolvedChip(Solved[Routes]):
    """A routing of a chip. Its `objective` and `lower_bound` are in millionths of a dB.

    Attributes:
        worst_path_db: The most that any chain of nets and devices loses, or None on a cycle.
        total_db: The sum of the nets' losses.
        length: The sum of their lengths.
        crossings: The number of places where two nets cross.
    """

    worst_path_db: float | None
    total_db: float
    length: float
    crossings: int
    _judge: "Chip"

    @property
    def longest_near_run(self) -> float | None:
        """The longest stretch on which two nets are nearer than the rule `separation`, if set."""
        length: float | None = self.report.get("longest_near_run")
        return length

    @property
    def match_scores(self) -> list[MatchScore]:
        """The spread of each of the chip's matches, and the figures of its paths."""
        return scores_of(self.report)

    @property
    def routes(self) -> Routes:
        """For each net, the list of its pieces from the source port."""
        return self.values

    @property
    def junctions(self) -> list[Crossing]:
        """Where its nets cross."""
        return self._judge.junctions(self)

    def write_gds(self, path: Path) -> None:
        """Save the layout as GDSII."""
        self._judge.write_gds(self, path)


class Chip(Instance[Routes, SolvedChip]):
    """Placed devices, and the nets between their ports. Lengths are in µm, and angles in degrees.

    A solution is a route for each net, in their order: its pieces from the source port.

    Args:
        die: The lower left and upper right corner of the room for devices and routes.
        devices: The devices and obstacles.
        nets: The nets.
        rules: The design rules and loss figures. Default: `Rules()`.
        objective: The loss that counts: along the worst path, or the total.
        matches: The paths whose lengths are matched.

    Raises:
        InputError: For whatever a chip's file would be refused for.
    """

    problem = "chip"
    _solved = SolvedChip
    _depth = 2

    def __init__(
        self,
        die: tuple[Point, Point],
        devices: Iterable[Device],
        nets: Iterable[Net],
        rules: Rules | None = None,
        objective: Objective = "worst-path",
        *,
        matches: Iterable[Match] = (),
    ) -> None:
        named_rules = asdict(rules or Rules())
        for optional in ("max_detour", "separation"):
            if named_rules[optional] is None:
                del named_rules[optional]
        self._build(
            die,
            [_plain_part(device) for device in devices],
            [_plain_part(net) for net in nets],
            named_rules,
            objective,
            [to_plain(match) for match in matches],
        )

    @property
    def die(self) -> tuple[Point, Point]:
        """The die's lower left and upper right corner."""
        low, high = self._parts[0]
        return low, high

    @property
    def devices(self) -> list[Device]:
        """The devices and obstacles."""
        return [Device(**device | {"boxes": tuple(device["boxes"])}) for device in self._parts[1]]

    @property
    def nets(self) -> list[Net]:
        """The nets, in the order of a solution's routes."""
        return [_net(**net) for net in self._parts[2]]

    @property
    def rules(self) -> Rules:
        """The design rules and loss figures."""
        rules = dict(self._parts[3])
        kinds = {"angles": int, "euler": float, "s_bends": bool, "corners": bool}
        return Rules(**rules | {name: kind(rules[name] or 0) for name, kind in kinds.items()})

    @property
    def objective(self) -> Objective:
        """The loss that counts, which is the total where the nets form a cycle."""
        objective: Objective = self._parts[4]
        return objective

    @property
    def matches(self) -> list[Match]:
        """The paths whose lengths are matched. Each path is a tuple of names."""
        return [from_plain(plain) for plain in self._parts[5]]

    def junctions(self, solution: Routes | SolvedChip | File) -> list[Crossing]:
        """Where the nets of a legal routing cross."""
        return [Crossing(*plain) for plain in self._native.crossings(self._legal_file(solution))]

    def write_gds(self, solution: Routes | SolvedChip | File, path: Path) -> None:
        """Save the layout of a legal routing as GDSII.

        Raises:
            IllegalSolution: It is illegal. `check` names all of its faults.
        """
        write(path, self._native.gds(self._legal_file(solution)))

    def _lower(self, values: Routes) -> object:
        return [[_plain(piece) for piece in route] for route in values]

    def _lift(self, plain: Any) -> Routes:
        return [[_piece(piece) for piece in route] for route in plain]


def _plain_part(part: Any) -> Any:
    """A part with its fields by name. Rows become tuples, since serde takes no NumPy array."""
    if isinstance(part, str | float | int | dict | None):
        return part
    if isinstance(part, Straight | _Bend):
        return _plain(part)
    if is_dataclass(part):
        return {name: _plain_part(value) for name, value in vars(part).items()}
    return tuple(map(_plain_part, part)) if hasattr(part, "__len__") else part


def _net(
    name: str, source: Any, target: Any, cross_section: Any, waypoints: Any, route: Any
) -> Net:
    return Net(
        name,
        Port(**source),
        Port(**target),
        cross_section and CrossSection(**cross_section),
        tuple(waypoints),
        None if route is None else tuple(map(_piece, route)),
    )


_PIECES: dict[str, Any] = {kind.__name__: kind for kind in (Straight, Arc, Euler, SBend, Corner)}


def _plain(piece: object) -> dict[str, Any]:
    """A piece as serde has it: its kind, with its one number or with its numbers by name."""
    for name, kind in _PIECES.items():
        if isinstance(piece, kind):
            numbers = vars(piece)
            return {name: numbers if len(numbers) > 1 else next(iter(numbers.values()))}
    raise TypeError(f"found {piece!r}, expected a piece: {', '.join(_PIECES)}")


def _piece(plain: dict[str, Any]) -> Piece:
    ((name, numbers),) = plain.items()
    piece: Piece = _PIECES[name](**numbers) if isinstance(numbers, dict) else _PIECES[name](numbers)
    return piece

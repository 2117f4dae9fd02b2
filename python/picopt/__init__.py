"""An optimizing router that says how good its answer is.

`read` or `generate` an instance, or build a `Waveguides`, `Channel`, `Tree` or `Chip`. Solving it
gives a checked solution together with a lower bound that no solution can beat.

>>> import picopt
>>> grid = picopt.Waveguides(3, 3, nets=[((0, 0), (2, 1))])
>>> solved = grid.solve(time_limit=10)
>>> solved.objective, solved.lower_bound, solved.status
(6, 6, 'optimal')
>>> grid.check([[(0, 0), (1, 0), (1, 1), (2, 1)]]).objective
9
"""

import atexit

from . import _core
from ._channel import Channel, ChannelRouting, Horizontal, SolvedChannel, Vertical
from ._chip import (
    Arc,
    Chip,
    Corner,
    Crossing,
    CrossSection,
    Device,
    Euler,
    Net,
    Port,
    Rules,
    SBend,
    SolvedChip,
    Straight,
)
from ._errors import (
    CertificateError,
    Error,
    IllegalSolution,
    InputError,
    InputWarning,
    RoutingWarning,
    Unroutable,
)
from ._generate import generate
from ._instance import Instance
from ._matches import Match, MatchScore, PathScore
from ._picture import Picture
from ._read import parse, read
from ._results import Bounds, Fault, NetScore, Progress, Solved, Verdict
from ._tree import SolvedTree, Tree
from ._waveguides import SolvedWaveguides, Waveguides

__all__ = [
    "Arc",
    "Bounds",
    "CertificateError",
    "Channel",
    "ChannelRouting",
    "Chip",
    "Corner",
    "CrossSection",
    "Crossing",
    "Device",
    "Error",
    "Euler",
    "Fault",
    "Horizontal",
    "IllegalSolution",
    "InputError",
    "InputWarning",
    "Instance",
    "Match",
    "MatchScore",
    "Net",
    "NetScore",
    "PathScore",
    "Picture",
    "Port",
    "Progress",
    "RoutingWarning",
    "Rules",
    "SBend",
    "Solved",
    "SolvedChannel",
    "SolvedChip",
    "SolvedTree",
    "SolvedWaveguides",
    "Straight",
    "Tree",
    "Unroutable",
    "Verdict",
    "Vertical",
    "Waveguides",
    "generate",
    "parse",
    "read",
]
__version__ = _core.VERSION

atexit.register(_core.wind_down)

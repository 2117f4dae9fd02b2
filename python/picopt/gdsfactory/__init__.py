"""A router for gdsfactory that places crossings, keeps its clearance and reports each route's loss.

It needs gdsfactory, which the extra ``picopt[gdsfactory]`` installs.
"""

from ._result import Route
from ._route import route, route_bundles
from ._strategy import routing_strategies

__all__ = ["Route", "route", "route_bundles", "routing_strategies"]

"""A router for gdsfactory that places crossings, keeps its clearance and reports each route's loss.

It needs gdsfactory, which the extra ``picopt[gdsfactory]`` installs.
"""

from ._route import Route, route, routing_strategies

__all__ = ["Route", "route", "routing_strategies"]

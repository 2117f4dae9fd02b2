"""What `route` returns."""

from dataclasses import dataclass

import gdsfactory as gf
from gdsfactory.typings import Port


@dataclass(frozen=True)
class Route:
    """One waveguide or wire that `route` has placed.

    It is kept up to date when a later call cuts a crossing into it, or routes it again.
    """

    start_port: Port
    end_port: Port
    length: float
    """From port to port, through its tapers and crossings, in µm."""
    bends: int
    crossings: int
    loss_db: float
    instances: list[gf.ComponentReference]
    """From start to end. A crossing is in the lists of both its routes."""
    turned: float = 0.0
    """The degrees that it turns, left and right."""


def update(route: object, **fields: object) -> None:
    """The user can't change a route, but it must follow the layout."""
    vars(route).update(fields)

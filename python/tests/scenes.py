"""What the tests of the gdsfactory router build their components from, and judge them by."""

import math
from collections.abc import Iterable, Sequence
from functools import partial
from itertools import combinations
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import gdsfactory as gf
import pytest
from gdsfactory.typings import Port
from klayout import db
from mask import NM, Mask, ahead, narrow_gaps, necks, open_or_shorted, square

import picopt.gdsfactory
from picopt.gdsfactory import Route

gf.gpdk.PDK.activate()
# gdsfactory would otherwise open a viewer on a collision of its own routes.
gf.CONF.on_collision = gf.CONF.on_placer_error = "error"

route = partial(picopt.gdsfactory.route, heuristic_only=True)
SILENT = pytest.mark.filterwarnings("error::picopt.RoutingWarning", "ignore:Unconnected ports")
METAL: dict[str, Any] = {"gap": 2, "width": 10, "layer": (49, 0)}


def place(
    component: gf.Component,
    cell: gf.Component,
    x: float,
    y: float,
    turn: float = 0,
    mirror: bool = False,
) -> gf.ComponentReference:
    instance = component.add_ref(cell)
    instance.dcplx_trans = db.DCplxTrans(1, turn, mirror, x, y)
    return instance


def stub(component: gf.Component, x: float, y: float, angle: float, **settings: Any) -> Port:
    """A short straight, whose free end is at (x, y) and faces that way."""
    instance = component.add_ref(gf.components.straight(10, **settings)).dmove((-10, 0))
    return instance.drotate(angle).dmove((x, y)).ports[1]


def wall(
    component: gf.Component, left: float, bottom: float, right: float, top: float, layer: Any = "WG"
) -> None:
    component.add_polygon([(left, bottom), (right, bottom), (right, top), (left, top)], layer=layer)


def contents(component: gf.Component) -> tuple[list[str], list[int]]:
    shapes = [component.shapes(layer).size() for layer in component.kcl.layer_indexes()]
    return [str(instance.instance) for instance in component.insts], [n for n in shapes if n]


def drawn(routes: Iterable[Route], layer: str = "WG") -> db.Region:
    region = db.Region()
    for instance in (instance for one in routes for instance in one.instances):
        own = db.Region(instance.cell.begin_shapes_rec(gf.get_layer(layer)))
        region += own.transformed(instance.instance.cplx_trans)
    return region.merged()


def extent(routes: Iterable[Route], layer: str = "WG") -> db.DBox:
    return drawn(routes, layer).bbox().to_dtype(NM)


def passes(one: Route, *points: tuple[float, float], layer: str = "WG") -> bool:
    shapes = drawn([one], layer)
    return all(not (shapes & db.Region(square(at, 0.01))).is_empty() for at in points)


def kinds(one: Route) -> list[str]:
    return [instance.cell.function_name for instance in one.instances]


def length_of(instance: gf.ComponentReference) -> float:
    if "crossing" in instance.cell.name:
        return max(math.dist(a.center, b.center) for a, b in combinations(instance.ports, 2))
    return instance.cell.info["length"]


def check(
    component: gf.Component,
    routes: Sequence[Route],
    gap: float = 0.7,
    width: float = 0.5,
    layer: tuple[int, int] = (1, 0),
) -> Mask:
    """Asserts that the written layout joins each route's ports and keeps the rules."""
    with TemporaryDirectory() as folder:
        mask = Mask(component.write_gds(Path(folder) / "routed.gds"), layer)
    placed = {(i.cell.name, str(i.dcplx_trans)) for r in routes for i in r.instances}
    wires, devices, index = db.Region(), db.Region(), mask.layout.layer(*layer)
    devices.insert(mask.top.shapes(index))
    for instance in mask.top.each_inst():
        is_wire = (instance.cell.name, str(instance.dcplx_trans)) in placed
        for transform in instance.cell_inst.each_cplx_trans():
            (wires if is_wire else devices).insert(instance.cell.begin_shapes_rec(index), transform)
    wires.merge()
    ports = [port for r in routes for port in (r.start_port, r.end_port)]
    mouths = db.Region([square(port.center, 0.02) for port in ports])
    inside = [ahead(port.center, port.orientation, -0.01) for port in ports]
    ends = list(zip(inside[::2], inside[1::2], strict=True))

    # Current spreads through all that it touches, and light does not.
    is_metal = all(port.port_type == "electrical" for port in ports)
    joined = mask.core if is_metal else wires + (devices & mouths)
    assert open_or_shorted(joined, ends, [] if is_metal else mask.crossings()) == []
    assert list(narrow_gaps(wires, gap)) == []
    # Alone, a route shorter than it is wide would be a neck.
    stubs = [square(ahead(p.center, p.orientation, -width / 2), width / 2) for p in ports]
    narrowest = min(width, *(port.dwidth for port in ports))
    assert list(necks(joined if is_metal else wires + db.Region(stubs), narrowest)) == []
    assert (wires & devices).sized(-1).is_empty()
    leads = db.Region([square(port.center, 3 * (gap + max(width, port.dwidth))) for port in ports])
    assert (wires.separation_check(devices, round(gap / NM)).polygons(1) - leads).is_empty()
    assert is_metal or 2 * len(mask.crossings()) == sum(r.crossings for r in routes)
    for r in routes:
        assert sum(map(length_of, r.instances)) == pytest.approx(r.length, abs=0.002)
    return mask

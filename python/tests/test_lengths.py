"""Matched lengths, on a chip and in the cells that gdsfactory draws."""

import pickle
import random
import re
import runpy
from pathlib import Path
from typing import Any

import gdsfactory as gf
import numpy as np
import pytest
from scenes import METAL, SILENT, check, contents, drawn, kinds, length_of, place, route, stub

import picopt
from picopt.gdsfactory import Route, routing_strategies

pytestmark = SILENT
C = gf.components


def length(one: Route) -> float:
    return sum(map(length_of, one.instances))


def spread(routes: list[Route], offsets: Any = 0) -> float:
    return round(float(np.ptp(np.array([length(one) for one in routes]) - offsets)), 6)


def test_a_chip_keeps_its_matches_and_reports_each_path() -> None:
    plain = picopt.generate("chip", layout="fan-out", nets=3)
    assert isinstance(plain, picopt.Chip)
    match = picopt.Match([["n_0", "n_1"], "n_2"], offsets=np.array([0, 25]), equal_turning=True)
    die = (-300, -300), (plain.die[1][0] + 300, plain.die[1][1] + 300)
    chip = picopt.Chip(die, plain.devices, plain.nets, matches=[match])
    expected = picopt.Match((("n_0", "n_1"), ("n_2",)), offsets=(0, 25), equal_turning=True)
    assert chip.matches == pickle.loads(pickle.dumps(chip)).matches == [expected]

    solved = chip.solve(heuristic_only=True)
    [score] = solved.match_scores
    both, alone = score.paths
    assert (both.nets, score.spread <= 0.002) == (["n_0", "n_1"], True)
    assert (alone.length, alone.turned) == pytest.approx((both.length + 25, both.turned), abs=0.002)
    assert "misses match 1 by" in str(chip.check(plain.solve(heuristic_only=True).routes))
    with pytest.raises(picopt.InputError, match="match 1: there is no net 'n_9'"):
        picopt.Chip(die, plain.devices, plain.nets, matches=[picopt.Match(["n_0", "n_9"])])


@pytest.mark.parametrize("bend", ["bend_circular", "bend_euler"])
@pytest.mark.parametrize("wanted", [338.123, 360, 700.001, 9000])
def test_a_delay_line_has_its_length_with_its_tapers(bend: str, wanted: float) -> None:
    c = gf.Component()
    ports = stub(c, 0, 0, 0, width=2), stub(c, 300, 40, 180, width=1)
    [found] = route(c, *ports, "strip", bend=bend, lengths=wanted, die=(-10, -100, 310, 100))
    check(c, [found])
    assert kinds(found).count("taper") == 2
    assert abs(length(found) - wanted) < 0.002001
    # The polygons agree with what the cells say of themselves.
    tapers = 10 * (2 + 1 - 2 * 0.5) / 2
    assert (drawn([found]).area() / 1e6 - tapers) / 0.5 == pytest.approx(wanted, rel=3e-4)


@pytest.mark.parametrize("seed", range(8))
def test_a_bundle_off_the_grid_is_matched_on_it(seed: int) -> None:
    rng, c = random.Random(seed), gf.Component()
    count, near, far = rng.randint(2, 7), rng.uniform(3.1, 9), rng.uniform(45, 127)
    starts = [stub(c, 0, round(near * k, 3), 0) for k in range(count)]
    ends = [stub(c, 600.001, round(far * (k - 1.3), 3), 180) for k in range(count)]
    offsets = [round(rng.uniform(0, 30), 3) for _ in range(count)]
    style = [{"bend": "bend_euler"}, {}, {"angles": 0}, {"angles": 45}][seed % 4]
    routes = route(c, starts, ends, matches=[{"paths": range(count), "offsets": offsets}], **style)
    check(c, routes)
    assert spread(routes, offsets) <= 0.002


def test_an_open_die_grows_to_hold_a_long_delay() -> None:
    c = gf.Component()
    [found] = route(c, stub(c, 0, 0, 0), stub(c, 100, 0, 180), lengths=20_000)
    check(c, [found])
    assert abs(length(found) - 20_000) < 0.002001
    assert c.dbbox().area() < 4 * 3 * 20_000


def test_routes_that_cross_are_matched_and_turn_equally() -> None:
    c = gf.Component()
    starts, ends = ([stub(c, x, 90 * k, a) for k in range(3)] for x, a in [(0, 0), (700, 180)])
    match = {"paths": [0, 1, 2], "equal_turning": True}
    routes = route(c, starts, ends[::-1], matches=[match], die=(-10, -90, 710, 270))
    assert len(check(c, routes).crossings()) == 3
    assert spread(routes) <= 0.002
    assert [one.turned for one in routes] == pytest.approx([routes[0].turned] * 3, abs=0.001)


def test_a_route_may_be_in_two_matches_and_have_a_length() -> None:
    c = gf.Component()
    starts, ends = (
        [stub(c, x, 150 * k + x / 9, a) for k in range(4)] for x, a in [(0, 0), (450, 180)]
    )
    matches = [{"paths": [[0, 1], 2], "offsets": [0, 7]}, {"paths": [1, 3], "offsets": [0, 33.3]}]
    routes = route(c, starts, ends, matches=matches, lengths=[None, None, None, 600])
    check(c, routes)
    a, b, both, last = map(length, routes)
    assert (both - a - b, last - b, last) == pytest.approx((7, 33.3, 600), abs=0.002001)


def test_wires_and_yaml_bundles_are_matched_too() -> None:
    c = gf.Component()
    settings: dict[str, Any] = {"cross_section": "metal_routing"}
    starts = [stub(c, 0, 60 * k, 0, **settings) for k in range(3)]
    ends = [stub(c, 500, 150 * k, 180, **settings) for k in range(3)]
    routes = route(c, starts, ends, path_length_matching_config={"loops": 2})
    check(c, routes, **METAL)
    assert spread(routes) <= 0.002

    netlist = """
    instances: {a: {component: mmi2x2}, b: {component: mmi2x2}}
    placements: {b: {x: 300, y: 80}}
    routes:
      arms:
        routing_strategy: picopt
        settings: {matches: [{paths: [0, 1], offsets: [0, 100]}], effort: 0}
        links: {"a,o3": "b,o2", "a,o4": "b,o1"}
    """
    built = gf.read.from_yaml(netlist, routing_strategies=routing_strategies())
    assert spread(list(built.routes.values()), [0, 100]) <= 0.002


def test_sax_finds_the_free_spectral_range_of_a_set_difference() -> None:
    import sax

    c, difference, group_index = gf.Component(), 120, 4.2
    split, join = place(c, C.mmi1x2(), 0, 0), place(c, C.mmi1x2(), 300, 25, 180)
    arms = [split["o2"], split["o3"]], [join["o3"], join["o2"]]
    match = {"paths": [0, 1], "offsets": [0, difference]}
    check(c, route(c, *arms, bend="bend_euler", matches=[match]))
    c.add_port("in", port=split["o1"])
    c.add_port("out", port=join["o1"])

    def waveguide(wl: Any = 1.55, length: float = 0.0) -> Any:
        index = 2.4 - (wl - 1.55) * (group_index - 2.4) / 1.55
        return sax.reciprocal({("o1", "o2"): np.exp(2j * np.pi * index * length / wl)})

    def splitter() -> Any:
        return sax.reciprocal({("o1", "o2"): 0.5**0.5, ("o1", "o3"): 0.5**0.5})

    models = dict.fromkeys(["straight", "bend_euler", "bend_s"], waveguide)
    circuit, _ = sax.circuit(c.get_netlist(), models | {"mmi1x2": splitter})
    wavelengths = np.linspace(1.52, 1.58, 20_001)
    power = np.abs(np.asarray(circuit(wl=wavelengths)["in", "out"])) ** 2
    inner = power[1:-1]
    dips = wavelengths[1:-1][(inner < power[:-2]) & (inner <= power[2:]) & (inner < 0.01)]
    free_range = (dips[-1] - dips[0]) / (len(dips) - 1)
    assert dips[0] * dips[-1] / group_index / free_range == pytest.approx(difference, rel=2e-4)


@pytest.mark.parametrize(
    ("keywords", "error", "words"),
    [
        ({"lengths": [500]}, ValueError, "lengths: found 1, expected one for each of 2"),
        ({"lengths": "long"}, ValueError, "lengths: found 4"),
        ({"lengths": [None, -1]}, ValueError, "lengths: found -1"),
        ({"matches": [{"paths": [0, 2]}]}, ValueError, r"a route of matches\[0\]: found 2"),
        ({"matches": [{"path": [0, 1]}]}, ValueError, "found the key 'path'"),
        ({"matches": [{"paths": [0, []]}]}, ValueError, "expected paths"),
        ({"matches": [{"paths": [0, 1], "offsets": [3]}]}, ValueError, "found 1 offsets"),
        ({"matches": [[0, 1]]}, TypeError, "expected a dictionary"),
        ({"path_length_matching_config": {"loop": 1}}, ValueError, "found the key 'loop'"),
        ({"lengths": [None, 250]}, picopt.Unroutable, "misses its match by 49.99.* = 250"),
        ({"lengths": 9000, "die": (-10, -5, 310, 55)}, picopt.Unroutable, "short of the 9000 µm"),
    ],
)
def test_what_cant_be_matched_is_refused_and_leaves_nothing(
    keywords: dict[str, Any], error: type[Exception], words: str
) -> None:
    c = gf.Component()
    starts, ends = ([stub(c, x, y, a) for y in (0, 50)] for x, a in [(0, 0), (300, 180)])
    before = contents(c)
    with pytest.raises(error, match=words):
        route(c, starts, ends, **keywords)
    assert contents(c) == before


def test_the_manuals_phased_array_has_its_delays(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]
) -> None:
    page = (Path(__file__).parents[2] / "docs" / "matching.md").read_text()
    monkeypatch.chdir(tmp_path)
    Path("example.py").write_text("".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)))
    runpy.run_path("example.py")
    lengths = [float(line.split()[0]) for line in capsys.readouterr().out.splitlines()]
    assert np.diff(lengths) == pytest.approx([12] * 15, abs=0.002001)

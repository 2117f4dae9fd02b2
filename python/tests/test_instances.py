"""Each problem: built or read, solved, checked, verified and drawn."""

import dataclasses
import pickle
from xml.etree import ElementTree

import pytest

import picopt
from picopt import Arc, ChannelRouting, Device, Horizontal, Net, Port, Straight, Vertical

SAMPLES = {
    "waveguide.in": (picopt.Waveguides, 27),
    "channel-straight.in": (picopt.Channel, 2),
    "channel-irregular.in": (picopt.Channel, 4),
    "tree.in": (picopt.Tree, 156),
    "chip.yml": (picopt.Chip, None),
}


def is_svg(text):
    return ElementTree.fromstring(text).tag == "{http://www.w3.org/2000/svg}svg"


@pytest.mark.parametrize("name", SAMPLES)
def test_a_solution_scores_the_same_in_every_form(name, testdata, tmp_path):
    kind, optimum = SAMPLES[name]
    instance = picopt.read(testdata / name)
    assert type(instance) is kind
    solved = instance.solve(heuristic_only=optimum is None)
    if optimum is not None:
        assert (solved.objective, solved.lower_bound, solved.status) == (
            optimum,
            optimum,
            "optimal",
        )
    assert instance.lower_bound <= solved.lower_bound

    out, from_values = tmp_path / "out", tmp_path / "values"
    solved.write(out)
    instance.write_solution(solved.values, from_values)
    forms = [solved, solved.values, solved.solution, out, str(out), out.read_bytes(), from_values]
    assert {instance.check(form).objective for form in forms} == {solved.objective}
    assert instance.read_solution(out) == solved.values
    for start in solved.values, [solved.values], forms, forms[1:]:
        assert instance.solve(heuristic_only=True, warm_start=start).objective <= solved.objective

    instance.write(tmp_path / "in")
    for again in picopt.read(tmp_path / "in"), pickle.loads(pickle.dumps(instance)):
        assert again.check(solved.values).objective == solved.objective
    assert pickle.loads(pickle.dumps(solved)).plot() == solved.plot()


@pytest.mark.parametrize("name", SAMPLES)
def test_a_notebook_shows_instances_and_results(name, testdata):
    instance = picopt.read(testdata / name)
    solved = instance.solve(heuristic_only=True)
    both = instance.plot(solved, solved.values)
    for shown in instance, solved, instance.check(solved.values), instance.check(b""), both:
        assert is_svg(shown._repr_svg_())
    assert instance.check(solved.values)._repr_svg_() == solved.plot().svg != instance.plot().svg
    assert both.svg.count('class="panel"') == 2


def test_waveguides_are_read_back_and_their_paths_scored(grid, testdata):
    assert grid.to_text() == (testdata / "waveguide.in").read_text()
    assert (grid.width, grid.height) == (5, 5)
    assert (grid.propagation, grid.crossing, grid.bending) == (1, 10, 3)
    solved = grid.solve()
    assert [(path[0], path[-1]) for path in solved.paths] == grid.nets
    assert solved.steps + 3 * solved.bends + 10 * solved.crossings == 27
    assert sum(net.loss for net in solved.nets) == 27
    assert (solved.uncrowded, solved.unpaid_crossings) == (True, 0)
    assert repr(solved) == "<SolvedWaveguides: loss 27, lower bound 27, optimal>"
    as_lists = [[list(cell) for cell in path] for path in solved.paths]
    assert grid.check(as_lists).objective == 27


def test_an_illegal_routing_is_a_verdict_that_names_the_net():
    grid = picopt.Waveguides(3, 3, nets=[((0, 0), (1, 0))])
    paths = [[(0, 0), (0, -1), (1, -1), (1, 0)]]
    verdict = grid.check(paths)
    assert (verdict.objective, verdict.status, bool(verdict)) == (None, "illegal", False)
    assert (verdict.faults[0].net, verdict.faults[0].line) == ("0", None)
    paths[0][:] = [(0, 0), (1, 0)]
    assert "illegal" in verdict._repr_svg_()
    assert not grid.check([[(0, 0), (2**40, 0), (1, 0)]])
    assert grid.check([]).errors
    with pytest.raises(TypeError):
        grid.check([[(0.5, 0)]])


@pytest.mark.parametrize(("levels", "opening"), [(None, "NumNet 1"), ([0, 0], "T0")])
def test_a_channel_of_either_format_is_routed_by_hand(levels, opening):
    channel = picopt.Channel([7, 0], [0, 7], top_levels=levels)
    assert channel.to_text().startswith(opening)
    assert (channel.top, channel.bottom, channel.bottom_levels) == ([1, 0], [0, 1], [0, 0])
    wires = [Horizontal(row=1, left=0, right=1), Vertical(0, 1, 2), Vertical(1, 0, 1)]
    assert channel.solve().routing == ChannelRouting(1, [wires])
    assert channel.check(ChannelRouting(1, [wires])).wirelength == 3
    assert channel.check(ChannelRouting(1, [wires[:2]])).faults[0].net == channel.net_names[0]


def test_pockets_and_segments():
    assert picopt.Channel([1, 0, 1], [0, 0, 0], top_levels=[1, 1, 1]).solve().tracks == 0
    channel = pickle.loads(pickle.dumps(picopt.Channel([1, 0], [0, 1]).writing_segments()))
    assert channel.solve().solution.startswith(".begin")


def test_a_tree_uses_its_existing_segments():
    tree = picopt.Tree([(0, 0), (5, 0), (5, 2)], existing=[(0, 1)])
    assert (tree.pins[2], tree.existing) == ((5, 2), [(0, 1)])
    assert tree.solve().segments == [(1, 2)]
    assert tree.check([(0, 2)]).objective == 7
    assert not tree.check([(0, -1)])


def test_a_chip_is_built_and_routed_by_hand(testdata):
    devices = [Device("laser", (0, 0), (20, 20), 1.5), Device("detector", (80, 10), (20, 20), 0)]
    link = Net("link", Port("laser", "out", (20, 10), 0), Port("detector", "in", (80, 20), 180))
    chip = picopt.Chip(((0, 0), (100, 40)), devices, [link])
    assert (chip.die, chip.devices, chip.nets) == (((0, 0), (100, 40)), devices, [link])
    verdict = chip.check([[Straight(25), Arc(5, 90), Arc(5, -90), Straight(25)]])
    assert verdict.worst_path_db == pytest.approx(1.529856, abs=1e-6)
    assert not chip.check([[Straight(25), Arc(4, 90), Straight(2), Arc(4, -90), Straight(27)]])

    wider = dataclasses.replace(chip.rules, radius=8, angles=45)
    other = picopt.Chip(chip.die, devices, [link], wider, objective="total")
    assert (other.rules, other.objective) == (wider, "total")
    solved = other.solve(heuristic_only=True)
    assert min(piece.radius for piece in solved.routes[0] if isinstance(piece, Arc)) >= 8
    assert solved.objective == pytest.approx(solved.total_db * 1e6, abs=1)


def test_a_chip_takes_any_sequences_and_enforces_its_longest_detour():
    np = pytest.importorskip("numpy")
    devices = [Device("a", np.array([0, 0]), [20, 20]), Device("b", (80, np.int64(10)), (20, 20))]
    link = Net("link", Port("a", "out", [20, 10], 0), Port("b", "in", np.array([80.0, 20]), 180))
    chip = picopt.Chip(((0, 0), (100, 40)), devices, [link], picopt.Rules(max_detour=1))
    assert (chip.devices[0], chip.rules.max_detour) == (Device("a", (0, 0), (20, 20)), 1)
    assert chip.nets[0].target.at == (80, 20)
    verdict = chip.check([[Straight(25), Arc(5, 90), Arc(5, -90), Straight(25)]])
    assert "max_detour is 1" in str(verdict.faults[0])
    assert chip.solve(heuristic_only=True).length < 61.83


def test_the_default_rules_are_those_of_a_file():
    text = "{settings: {die_area: [[0, 0], [9, 9]]}, instances: {}, nets: {}, library: {}}"
    assert picopt.parse(text, format="chip").rules == picopt.Rules()


def test_a_chips_routing_has_its_crossings_and_a_layout(testdata, tmp_path):
    chip, routes = picopt.read(testdata / "chip.yml"), testdata / "chip.json"
    assert len(chip.junctions(routes)) == chip.check(routes).crossings > 0
    solved = chip.solve(heuristic_only=True, objective="total")
    assert solved.objective == pytest.approx(sum(net.loss for net in solved.nets) * 1e6, abs=1)
    assert len(solved.junctions) == solved.crossings
    solved.write_gds(tmp_path / "chip.gds")
    assert (tmp_path / "chip.gds").read_bytes().startswith(b"\x00\x06\x00\x02")


@pytest.mark.parametrize("name", ["waveguide.in", "channel-irregular.in"])
def test_a_certificate_is_verified_and_resumed_from(name, testdata, tmp_path):
    instance, path = picopt.read(testdata / name), tmp_path / "cert"
    solved = instance.solve()
    solved.write_certificate(path)
    bound = solved.certified_lower_bound
    assert instance.verify(solved.certificate).lower_bound == bound
    assert instance.check(solved, certificate=path).lower_bound == bound
    resumed = instance.solve(time_limit=0, warm_start=solved.values, warm_certificate=path)
    assert (resumed.objective, resumed.lower_bound) == (solved.objective, bound)


def test_a_chip_keeps_what_a_kit_adds_to_it() -> None:
    hook = Device("hook", (0, 0), (60, 60), boxes=((0, 0, 20, 60), (20, 50, 60, 60)))
    far = Device("far", (280, 0), (20, 60))
    rib = picopt.CrossSection("rib", width=1, radius=10)
    source, target = Port("hook", "o", (20, 20), 0, 50), Port("far", "o", (280, 24), 180)
    old = Port("far", "a", (150, 0), 90), Port("far", "b", (150, 200), 270)
    nets = [
        Net("new", source, target, rib, waypoints=((100, 20, 0),)),
        Net("old", *old, rib, route=(Straight(200),)),
    ]
    rules = picopt.Rules(angles=90, euler=0.5, s_bends=True)
    chip = picopt.Chip(((0, 0), (300, 200)), [hook, far], nets, rules)
    assert (chip.devices, chip.nets, chip.rules) == ([hook, far], nets, rules)
    assert picopt.parse(chip.to_text()).to_text() == chip.to_text()

    solved = chip.solve(heuristic_only=True)
    assert [type(piece) for piece in solved.routes[0]] == [Straight, picopt.SBend, Straight]
    assert sum(piece.length for route in solved.routes for piece in route) == pytest.approx(
        solved.length
    )
    assert solved.crossings == 1
    assert chip.check(solved.routes).objective == solved.objective
    assert picopt.Euler(10, 90, 0.5).length == pytest.approx(16.637, abs=1e-3)

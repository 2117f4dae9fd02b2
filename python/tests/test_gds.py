"""The GDSII that picopt writes, as KLayout reads it."""

import subprocess
import sys
from pathlib import Path

import pytest
from klayout import db
from mask import NM, Mask, ahead, narrow_gaps, necks, open_or_shorted, square

import picopt

TESTDATA = Path(__file__).parents[2] / "testdata"
DEVICES = (68, 0)


def command(*arguments: object) -> None:
    subprocess.run([sys.executable, "-m", "picopt", *map(str, arguments), "-q"], check=True)


def outline(device: picopt.Device) -> db.DBox:
    return db.DBox(0, 0, *device.size).moved(*device.corner)


def ports(chip: picopt.Chip) -> list[picopt.Port]:
    return [port for net in chip.nets for port in (net.source, net.target)]


def faults(chip: picopt.Chip, mask: Mask) -> list[str]:
    rules = chip.rules
    boxes = {d.name: outline(d).to_itype(NM) for d in chip.devices}
    just_outside = [ahead(port.at, port.heading, 2 * NM) for port in ports(chip)]
    ends = list(zip(just_outside[::2], just_outside[1::2], strict=True))

    def around_ports(reach: float) -> db.Region:
        """From each port to the edge of its device, and `reach` beyond that every way."""
        zones = db.Region()
        for port in ports(chip):
            ray = square(port.at, NM) + square(ahead(port.at, port.heading, 1e4), NM)
            zones.insert((ray & boxes[port.device]).enlarged(round(reach / NM)))
        return zones

    def outside(pairs: db.EdgePairs, zones: db.Region) -> db.Region:
        return pairs.polygons(1) - zones

    # The rules hold to 2 nm, and the grid moves each of two edges by up to 0.7 nm.
    gap = rules.gap - 4 * NM
    devices = mask.region(DEVICES)
    near_devices = mask.core.separation_check(devices, round(gap / NM))
    own_lead = around_ports(3 * (rules.gap + rules.width))
    found = {
        "open or shorted": open_or_shorted(mask.core, ends, mask.crossings()),
        "crack": narrow_gaps(mask.core, rules.gap / 2),
        "neck": necks(mask.core, rules.width),
        "spacing": outside(narrow_gaps(mask.core, gap), around_ports(2 * rules.radius + gap)),
        "near a device": outside(near_devices, own_lead),
        "in a device": (mask.core & devices) - own_lead,
    }
    return [kind for kind, places in found.items() if list(places)]


@pytest.mark.parametrize(
    "recipe",
    [
        "--layout scatter --nets 20",
        "--layout loops --nets 12 --angles 45 --radius 10 --gap 1.5",
        "--layout shuffle --nets 16",
        "--layout shuffle --nets 16 --angles 90",
    ],
)
def test_a_routed_chip_is_connected_and_keeps_its_gaps(recipe: str, tmp_path: Path) -> None:
    instance, routes, gds = (tmp_path / name for name in ["chip.yml", "routes.json", "chip.gds"])
    command("generate", "chip", *recipe.split(), "-o", instance)
    command(instance, routes, "--gds", gds, "--heuristic-only", "--max-detour", 1000)
    chip, mask = picopt.read(instance), Mask(gds)
    assert isinstance(chip, picopt.Chip)
    assert faults(chip, mask) == []
    verdict = chip.check(routes)
    assert len(mask.crossings()) == verdict.crossings
    assert verdict.crossings > 0 or "shuffle" not in recipe
    area = (verdict.length - verdict.crossings * chip.rules.width) * chip.rules.width
    assert mask.core.area() * NM**2 == pytest.approx(area, rel=2e-3)


@pytest.fixture
def sample(tmp_path: Path) -> tuple[picopt.Chip, Mask]:
    chip = picopt.read(TESTDATA / "chip.yml")
    assert isinstance(chip, picopt.Chip)
    chip.write_gds(TESTDATA / "chip.json", tmp_path / "chip.gds")
    return chip, Mask(tmp_path / "chip.gds")


def test_the_sample_has_its_crossing_and_its_outlines(sample: tuple[picopt.Chip, Mask]) -> None:
    chip, mask = sample
    assert faults(chip, mask) == []
    assert [str(inst.dcplx_trans) for inst in mask.crossings()] == ["r0 *1 190,100"]
    outlines = {str(shape.bbox().to_dtype(NM)) for shape in mask.region(DEVICES).each()}
    assert outlines == {str(outline(device)) for device in chip.devices}


@pytest.mark.parametrize(
    ("damage", "kind"),
    [
        (db.Box(40_000, 79_750, 40_001, 80_250), "open or shorted"),
        (db.Box(40_000, 80_000, 40_001, 80_250), "crack"),
        (db.Box(39_000, 80_200, 41_000, 80_250), "neck"),
        (db.Box(150_000, 120_900, 170_000, 121_400), "spacing"),
        (db.Box(120_000, 67_000, 140_000, 67_500), "near a device"),
        (db.Box(120_000, 80_000, 140_000, 80_500), "in a device"),
    ],
)
def test_these_checks_find_damage(
    sample: tuple[picopt.Chip, Mask], damage: db.Box, kind: str
) -> None:
    chip, mask = sample
    mask.core = (mask.core ^ db.Region(damage)).merged()
    assert kind in faults(chip, mask)


@pytest.mark.parametrize(
    "rules",
    [
        picopt.Rules(angles=90, euler=0.5, s_bends=True),
        picopt.Rules(angles=90, corners=True, width=2, gap=1),
    ],
)
def test_other_bends_are_drawn_whole_and_keep_their_gaps(
    rules: picopt.Rules, tmp_path: Path
) -> None:
    plain = picopt.generate("chip", layout="slot", nets=12, gap=3, angles=90)
    assert isinstance(plain, picopt.Chip)
    chip = picopt.Chip(plain.die, plain.devices, plain.nets, rules)
    solved = chip.solve(heuristic_only=True)
    solved.write_gds(tmp_path / "chip.gds")
    mask = Mask(tmp_path / "chip.gds")
    assert faults(chip, mask) == []
    assert mask.core.area() * NM**2 == pytest.approx(solved.length * rules.width, rel=1e-3)

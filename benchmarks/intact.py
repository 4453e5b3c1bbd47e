"""Speed and memory of the intact check on DTMB 5415, beside navaltoolbox in the same run.

Usage: python benchmarks/intact.py [path to dtmb5415.stl]
The exit status is 1 if a goal is missed.
"""

import itertools
import json
import resource
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from unittest import mock

import attrs
import numpy as np

import righting
from righting import Quantity, limits
from righting.rules.checking.case import Case
from righting.rules.limits.ladder import Care
from timing import median_times, report

DEFAULT_MESH = Path(__file__).resolve().parents[2] / "shared/data/hulls/dtmb5415.stl"
HEELS = [5.0 * step for step in range(19)]
SHIP = """
format = 1
rules = ["usn-wind", "imo-general"]
units = {{ length = "m", mass = "t" }}
particulars = {{ length = 142.0, breadth = 19.06 }}
hull = {{ file = {mesh}, unit = "m" }}
rule.usn-wind.wind_speed = "100 kn"
condition = [
  {{ name = "Design", displacement = 8635, lcg = 71.67, kg = 7.555, {windage} }},
  {{ name = "High KG", displacement = 8635, lcg = 71.67, kg = 8.4, {windage} }},
]

[uncertainty]
kg = {{ distribution = "normal", std = 0.15 }}
displacement = {{ distribution = "normal", cov = 0.01 }}
lcg = {{ distribution = "normal", std = 0.3 }}
windage = {{ distribution = "normal", cov = 0.05 }}
wind_speed = {{ distribution = "gumbel", cov = 0.1 }}
"""

# Every timed call gets a KG of its own, so that neither program can reuse a result.
nudges = (1e-6 * step for step in itertools.count(1))


def nudged(condition):
    return attrs.evolve(condition, kg=condition.kg + Quantity(next(nudges), "m"))


def subdivided(triangles: np.ndarray) -> np.ndarray:
    """The same surface in four times the triangles."""
    a, b, c = triangles.transpose(1, 0, 2)
    ab, bc, ca = (a + b) / 2, (b + c) / 2, (c + a) / 2
    quarters = [(a, ab, ca), (ab, b, bc), (ca, bc, c), (ab, bc, ca)]
    return np.concatenate([np.stack(quarter, axis=1) for quarter in quarters])


def million_samples(ship_file: str) -> None:
    """Runs in a process of its own, so that the peak memory is this job's."""
    ship = righting.load_ship(ship_file)
    start = time.perf_counter()
    ship = attrs.evolve(ship, conditions=ship.conditions[1:])
    found = righting.check(ship, method="monte-carlo", cov=1e-6, budget=1_000_000).conditions[0]
    assert found.system.cycles == 1_000_000
    pf = [rule.reliability.pf for rule in found.rules]
    print(json.dumps([peak_megabytes(), time.perf_counter() - start, pf[1]]))


def peak_megabytes() -> float:
    status = Path("/proc/self/status")
    if status.exists():  # On Linux, ru_maxrss starts at the parent's figure.
        return int(status.read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e6
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def unaudited(job):
    """Return the job as it would run if the shortcuts were trusted."""
    lifted = Case.lifted

    def trusting(case, *arguments):
        return attrs.evolve(lifted(case, *arguments), exact=None)

    def by_the_table(ladders):
        return [ladder.spans(system, Care.NONE) for ladder, system in ladders]

    def run():
        with (
            mock.patch.object(Case, "lifted", trusting),
            mock.patch("righting.rules.limits.condition.confirmed_spans", by_the_table),
        ):
            return job()

    return run


def measure(mesh: Path, ship_file: Path) -> list[tuple[str, str, str, bool]]:
    import navaltoolbox

    calculator = navaltoolbox.StabilityCalculator(
        navaltoolbox.Vessel(navaltoolbox.Hull(str(mesh))), 1025.0
    )
    ship = righting.load_ship(ship_file)
    fine_hull = attrs.evolve(ship.form, triangles=subdivided(subdivided(ship.form.triangles)))
    fine_ship, heels = attrs.evolve(ship, form=fine_hull), Quantity(HEELS, "deg")
    design, high = ship.conditions

    def peer():
        return calculator.gz_curve(8635e3, (71.67, 0.0, 7.555 + next(nudges)), HEELS)

    def curve(of=ship):
        return righting.gz_curve(of, nudged(design), heels)

    def verdict(condition):
        return righting.check(attrs.evolve(ship, conditions=[nudged(condition)])).conditions[0]

    def curves():
        at = Quantity(np.linspace(6500, 9900, 20), "t")
        return limits(attrs.evolve(ship, conditions=[nudged(design)]), displacements=at).curves

    def command():
        arguments = [sys.executable, "-m", "righting", "check", ship_file]
        subprocess.run(arguments, check=True, capture_output=True)

    theirs, ours, fine, limiting, *verdicts = median_times(
        (peer, 1),
        (curve, 200),
        (lambda: curve(fine_ship), 50),
        (curves, 1),
        (lambda: verdict(design), 1),
        (lambda: verdict(high), 1),
    )
    jobs = [partial(verdict, each) for each in (design, high)]
    pairs = median_times(*((each, 1) for job in jobs for each in (job, unaudited(job))), rounds=15)
    audit = max(pairs[0] / pairs[1], pairs[2] / pairs[3])
    (whole,) = median_times((command, 1), rounds=3)
    apart = np.abs(curve().gz.m_as("m") - peer().values())[:17].max()
    child = subprocess.check_output([sys.executable, __file__, "--million", ship_file])
    peak, seconds, pf = json.loads(child)
    found = verdict(high)
    assert len(found.variables) == 5
    assert all(point.limit.max_kg_at_target_beta is not None for point in curves())
    limits_peak = float(subprocess.check_output([sys.executable, __file__, "--limits", ship_file]))
    assert all(rule.reliability.converged for rule in found.rules)

    print(f"navaltoolbox, one 19-angle curve   {theirs * 1e3:8.1f} ms")
    print(f"Righting, the same curve           {ours * 1e3:8.3f} ms")
    print(f"  greatest difference to 80°       {apart * 1e3:8.1f} mm")
    print(f"  with {len(fine_hull.triangles)} triangles             {fine * 1e3:8.3f} ms")
    for condition, spent in zip(ship.conditions, verdicts, strict=True):
        print(f"Whole verdict, {condition.name:<20}{spent * 1e3:8.1f} ms")
    print(f"Both limiting curves, 20 points    {limiting:8.2f} s")
    print(f"A million samples of 8 rules       {seconds:8.1f} s")
    print(f"  pf of A1 ≥ 1.4 A2, and check's   {pf:8.4f} {found.rules[1].reliability.pf:.4f}\n")
    slower = max(verdicts) / theirs
    return [
        ("GZ curve, times faster", f"{theirs / ours:.0f}", "≥ 300", theirs / ours >= 300),
        ("Slower verdict / navaltoolbox curve", f"{slower:.2f}", "< 1", slower < 1),
        ("Verdict with the audit / without", f"{audit:.2f}", "≤ 1.25", audit <= 1.25),
        ("Cost of 16 times the triangles", f"{fine / ours:.1f}", "≤ 6", fine / ours <= 6),
        ("Peak MB, a million samples", f"{peak:.0f}", "< 500", peak < 500),
        ("Limits / navaltoolbox curve", f"{limiting / theirs:.1f}", "< 10", limiting < 10 * theirs),
        ("Peak MB, limits", f"{limits_peak:.0f}", "< 500", limits_peak < 500),
        ("Whole command, two conditions, s", f"{whole:.1f}", "≤ 3", whole <= 3),
    ]


def main() -> int:
    if sys.argv[1:2] == ["--million"]:
        million_samples(sys.argv[2])
        return 0
    if sys.argv[1:2] == ["--limits"]:
        limits(righting.load_ship(sys.argv[2]))
        print(peak_megabytes())
        return 0
    mesh = Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else DEFAULT_MESH
    if not mesh.is_file():
        print(f"The benchmark needs the DTMB 5415 mesh, which is not at {mesh}", file=sys.stderr)
        return 2
    with tempfile.TemporaryDirectory() as folder:
        ship_file = Path(folder, "ship.toml")
        windage = "windage = { area = 1500, lever = 9.0 }"
        ship_file.write_text(SHIP.format(mesh=json.dumps(str(mesh)), windage=windage))
        return report(measure(mesh, ship_file))


if __name__ == "__main__":
    sys.exit(main())

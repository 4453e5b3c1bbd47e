"""The reliability methods on published problems: accuracy, coverage, and speed beside OpenTURNS.

Usage: python benchmarks/problems.py [path to reliability_problems.json]
The exit status is 1 if a goal is missed.
"""

import ast
import json
import math
import statistics
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

import righting
from timing import median_times, report

DEFAULT_PROBLEMS = Path(__file__).resolve().parents[2] / "shared/cases/reliability_problems.json"
SAMPLING = (
    *("auto", "monte-carlo", "antithetic", "conditional", "conditional-antithetic"),
    *("importance", "subset"),
)
SEEDS = 200
COVERAGE_BUDGET = 200_000
TUNING_SEEDS = 40
SAMPLES = 4_000_000


def ours(case):
    return righting.define_problem(variables=case["variables"], margin=case["margin"])


def in_exprtk(node) -> str:
    """The expression as OpenTURNS writes it."""
    match node:
        case ast.IfExp(test, body, other):
            return f"if({in_exprtk(test)}, {in_exprtk(body)}, {in_exprtk(other)})"
        case ast.Call(function, arguments):
            return f"{function.id}({', '.join(map(in_exprtk, arguments))})"
    return ast.unparse(node).replace("**", "^")


def theirs(case):
    import openturns as ot

    families = {
        "normal": ot.Normal,
        "lognormal": lambda mean, std: ot.LogNormalMuSigma(mean, std).getDistribution(),
    }
    marginals = [
        families[v["distribution"]](v["mean"], v["std"]) for v in case["variables"].values()
    ]
    formula = in_exprtk(ast.parse(case["margin"], mode="eval").body)
    function = ot.SymbolicFunction(list(case["variables"]), [formula])
    vector = ot.CompositeRandomVector(function, ot.RandomVector(ot.JointDistribution(marginals)))
    return ot.ThresholdEvent(vector, ot.Less(), 0.0)


def run_theirs(algorithm, block, blocks):
    algorithm.setBlockSize(block)
    algorithm.setMaximumOuterSampling(blocks)
    algorithm.setMaximumCoefficientOfVariation(-1.0)
    algorithm.run()
    return algorithm.getResult().getProbabilityEstimate()


def direct_simulation(case):
    """Samples a second, ours and theirs at its best block size."""
    import openturns as ot

    problem, event = ours(case), theirs(case)

    def mine():
        found = righting.reliability(problem, method="monte-carlo", cov=1e-6, budget=SAMPLES)
        assert found.reliability.cycles == SAMPLES

    def peer(block):
        algorithm = ot.ProbabilitySimulationAlgorithm(event, ot.MonteCarloExperiment())
        return run_theirs(algorithm, block, SAMPLES // block)

    jobs = [(mine, 1), (lambda: peer(10_000), 1), (lambda: peer(100_000), 1)]
    own, *others = median_times(*jobs, rounds=3)
    return SAMPLES / own, SAMPLES / min(others)


def error_and_time(run, truth):
    """The true CoV, as the RMS relative error over seeds, and the time of one run."""
    start = time.perf_counter()
    errors = [run(seed) / truth - 1 for seed in range(TUNING_SEEDS)]
    return math.sqrt(np.mean(np.square(errors))), (time.perf_counter() - start) / TUNING_SEEDS


def time_to_ten_percent(case):
    """Each side's time for a true CoV of 10%.

    Ours is tightened until it is within that. Theirs is timed with 5,000 samples a level in one
    block. It gets the credit where fewer would do, and is not charged where it needs more.
    """
    import openturns as ot

    problem, event = ours(case), theirs(case)

    def peer(seed):
        ot.RandomGenerator.SetSeed(seed)
        return run_theirs(ot.SubsetSampling(event), 5000, 1)

    for cov in (0.1, 0.08, 0.06, 0.04):
        error, own = error_and_time(
            lambda seed, cov=cov: righting.reliability(problem, seed=seed, cov=cov).reliability.pf,
            case["pf"],
        )
        if error <= 0.1:
            break
    their_error, other = error_and_time(peer, case["pf"])
    return error, own, their_error, other * min(their_error / 0.1, 1.0) ** 2


def coverage(job):
    """The shares of runs that warn, and that do not but whose interval holds the truth."""
    case, method = job
    problem, warned, covered = ours(case), 0, 0
    for seed in range(SEEDS):
        found = righting.reliability(
            problem, method=method, seed=seed, cov=0.1, budget=COVERAGE_BUDGET
        ).reliability
        if found.warnings or not found.converged:
            warned += 1
        elif found.interval:
            # The reference has five digits.
            covered += found.interval[0] * 0.9999 <= case["pf"] <= found.interval[1] * 1.0001
    return warned / SEEDS, covered / SEEDS


def main() -> int:
    path = Path(sys.argv[1]) if len(sys.argv) > 1 else DEFAULT_PROBLEMS
    if not path.is_file():
        print(f"The benchmark needs the problems, which are not at {path}", file=sys.stderr)
        return 2
    cases = json.loads(path.read_text())

    own_rate, their_rate = direct_simulation(next(c for c in cases if c["name"] == "RP8"))
    print(f"Direct simulation of RP8, million samples a second: {own_rate / 1e6:.1f}")
    print(f"  and OpenTURNS: {their_rate / 1e6:.1f}\n")

    print(f"{'':20}{'default':>9}{'auto at 10%':>20}{'OpenTURNS subset':>26}")
    print(f"{'':20}{'error':>9}{'true CoV':>11}{'ms':>9}{'CoV at 5000':>15}{'least ms':>11}")
    rows, misses = [], []
    for case in cases:
        misses.append(righting.reliability(ours(case)).reliability.pf / case["pf"] - 1)
        rows.append(row := time_to_ten_percent(case))
        figures = f"{row[0]:11.1%}{row[1] * 1e3:9.1f}{row[2]:15.1%}{row[3] * 1e3:11.1f}"
        print(f"{case['name']:<20}{misses[-1]:9.1%}{figures}", flush=True)
    _, own, _, other = np.sum(rows, axis=0)
    worst, loosest = max(map(abs, misses)), max(row[0] for row in rows)
    print(f"{'Total':<40}{own * 1e3:9.1f}{other * 1e3:26.1f}")
    print(f"Median of the time ratios: {statistics.median(r[1] / r[3] for r in rows):.2f}\n")

    print(f"95% intervals over {SEEDS} seeds, at a CoV of 10% within {COVERAGE_BUDGET:,} calls")
    print(f"{'':24}{'warns':>8}{'covers, if not':>16}{'covers or warns, on its worst problem':>40}")
    least = []
    with ProcessPoolExecutor() as pool:
        for method in SAMPLING:
            warned, covered = np.transpose(list(pool.map(coverage, [(c, method) for c in cases])))
            either = warned + covered
            least.append(either.min())
            weakest = f"{cases[either.argmin()]['name']} {either.min():.1%}"
            silent = covered.sum() / (1 - warned).sum()
            print(f"{method:<24}{warned.mean():8.1%}{silent:16.1%}{weakest:>40}", flush=True)
    print()
    speed = own_rate / their_rate
    return report(
        [
            ("auto's worst error in pf", f"{worst:.1%}", "≤ 10%", worst <= 0.1),
            ("Direct simulation, times faster", f"{speed:.1f}", "≥ 3", speed >= 3),
            (
                "Time to 10% / OpenTURNS subset",
                f"{own / other:.2f}",
                "< 1",
                own < other and loosest <= 0.1,
            ),
            ("Least coverage or warning", f"{min(least):.1%}", "≥ 90%", min(least) >= 0.9),
        ]
    )


if __name__ == "__main__":
    sys.exit(main())

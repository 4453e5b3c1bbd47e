"""What the benchmarks share."""

import statistics
import time
from collections.abc import Callable


def median_times(*jobs: tuple[Callable[[], object], int], rounds: int = 7) -> list[float]:
    """Each job's median time. They take turns, so that a busy moment slows all alike."""
    times: list[list[float]] = [[] for _ in jobs]
    for job, _ in jobs:
        job()
    for _ in range(rounds):
        for (job, repeats), record in zip(jobs, times, strict=True):
            start = time.perf_counter()
            for _ in range(repeats):
                job()
            record.append((time.perf_counter() - start) / repeats)
    return [statistics.median(record) for record in times]


def report(goals: list[tuple[str, str, str, bool]]) -> int:
    """Print each name, figure and goal, and return the exit status."""
    for name, figure, goal, met in goals:
        print(f"{name:<38}{figure:>6}   goal {goal:<7}{'met' if met else 'MISSED'}")
    return 0 if all(met for *_, met in goals) else 1

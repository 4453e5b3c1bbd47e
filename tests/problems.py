"""Defining reliability problems for tests."""

import righting


def variable(mean, std, distribution="normal", **more):
    return {"distribution": distribution, "mean": mean, "std": std, **more}


def standard(count):
    return {f"x{number}": variable(0, 1) for number in range(1, count + 1)}


def solve(problem=None, options=None, **keys):
    problem = problem or righting.define_problem(**keys)
    return righting.reliability(problem, **(options or {})).reliability

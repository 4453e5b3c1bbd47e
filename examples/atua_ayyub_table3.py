"""Table 3 of Atua and Ayyub (1997): one ship's capsizing probability by six methods.

The simulations stop at the table's coefficients of variation. Their cycles and estimates depend
on the random numbers, so they match the paper's within those coefficients only.
"""

from pathlib import Path

import righting

problem = righting.load_problem(Path(__file__).with_name("atua_ayyub.toml"))


def show(method, ours, paper):
    print(f"{method:<27}{ours:<38}{paper}")


show("Method", "Righting", "The paper")
result = righting.reliability(problem, method="factor-of-safety")
show("Deterministic", result.status, "stable")
show("Factor of safety", f"{result.reliability.factor_of_safety:.2f}", "1.20")

for name, method in (("First-order second moment", "fosm"), ("Advanced second moment", "form")):
    found = righting.reliability(problem, method=method).reliability
    show(name, f"beta {found.beta:.6f}, pf {found.pf:.7f}", "beta 1.301707, pf 0.0965083")

for name, method, cov, paper in (
    ("Direct simulation", "monte-carlo", 0.067, "N 2000, pf 0.0988, CoV 0.067"),
    ("Conditional expectation", "conditional", 0.062, "N 900, pf 0.09647, CoV 0.062"),
):
    found = righting.reliability(problem, method=method, cov=cov).reliability
    show(name, f"N {found.cycles}, pf {found.pf:.4f}, CoV {found.cov:.3f}", paper)

"""Shama's closed-form risk, as blocks and as JSON."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from righting.engine.verdict import Status
from righting.reports.basis import assumption_blocks, assumptions_as_json
from righting.reports.documents.blocks import Block, Cell, Paragraph, Picture, Table, warnings
from righting.reports.documents.numbers import Number, Units
from righting.reports.json_values import dumps, number
from righting.rules.shama.risk import Risk, RiskStudy

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def risk_as_json(study: RiskStudy, status: Status) -> str:
    cases = [
        {
            "name": risk.name,
            "status": risk.status,
            "reason": risk.reason,
            "ratio": risk.ratio,
            "beta": risk.beta,
            "pf": risk.pf,
            "figures": {name: number(value) for name, value in risk.figures.items()},
        }
        for risk in study.risks
    ]
    return dumps(
        {
            "status": status,
            "capacity_cov": study.capacity_cov,
            "demand_cov": study.demand_cov,
            "cases": cases,
            "warnings": study.warnings,
            "assumptions": assumptions_as_json(study.assumptions),
        }
    )


def risk_blocks(study: RiskStudy) -> Iterator[Block]:
    names = list(dict.fromkeys(name for risk in study.risks for name in risk.figures))

    def row(risk: Risk) -> list[Cell]:
        figures = (Number.of(risk.figures.get(name), 1) for name in names)
        found = Number(risk.ratio, 3), Number(risk.beta, 3), Number(risk.pf, 5, style="g")
        return [risk.name, *figures, *found]

    yield Paragraph(f"For u = {study.capacity_cov:g} and v = {study.demand_cov:g}.")
    headings = ["Case", *(name.replace("_", " ").capitalize() for name in names), "F", "β", "Risk"]
    yield Table(headings, map(row, study.risks))
    yield from (Paragraph(risk.reason, label=risk.name) for risk in study.risks if risk.reason)
    yield from warnings(study.warnings)
    yield from assumption_blocks(study.assumptions, besides=study.warnings)
    yield risk_picture(study)
    yield Paragraph(
        "It takes dynamical stability and heeling work as independent and normal, with these "
        "coefficients of variation. It leaves out motion, so it serves to compare designs."
    )


def risk_picture(study: RiskStudy) -> Picture:
    def draw(figure: "Figure", _: Units) -> None:
        from righting.reports.reliability.risk_plot import draw_risk

        draw_risk(figure, study)

    return Picture("The risk against F, as u varies and as v varies.", (10.5, 4.8), draw)

"""The usual box's booklet, laid out in the ways that yards and programs lay one out."""

import numpy as np
import pytest
from workbooks import xlsx

import oracles
import righting
from righting import InputError
from ships import SHARED, gz_at, needs_shared

DRAUGHTS, HEELS = [3.0, 4.0, 5.0], [10, 20, 30, 40]
HEADER = ["draught [m]", "displacement [t]", "LCB [m]", "KM [m]"]
FOOT = 0.3048


def level(trim=0, x=lambda lcb: lcb):
    return [[t, 738 * t, x(30 + 5 * trim / t), t / 2 + 12 / t] for t in DRAUGHTS]


def trimmed(trim="trim [m]", lcb="LCB [m]", sign=1, **options):
    rows = [[sign * s, *row] for s in (-1, 0, 1) for row in level(s, **options)]
    return [[trim, *HEADER[:2], lcb, HEADER[3]], *rows]


def blocks(*titles):
    parts = ([[title], HEADER, *level(s)] for s, title in enumerate(titles, -1))
    return [row for part in parts for row in part]


def sheets(*names):
    return {name: [HEADER, *level(s)] for s, name in enumerate(names, -1)}


def with_column(heading, value, rows=None):
    header, *rows = rows or [HEADER, *level()]
    return [[*header, heading], *([*row, value] for row in rows)]


def levers(header="KN {} [m]", kg=0, unit=1):
    rows = [
        [t, *(oracles.box_gz(np.radians(a), draught=t, kg=kg) / unit for a in HEELS)]
        for t in DRAUGHTS
    ]
    return [["draught [m]", *map(header.format, HEELS)], *rows]


def turned(rows):
    return list(zip(*rows, strict=True))


LONG_FORM = [["Δ [t]", "Heel", "KN"]] + [
    [738 * t, f"{heel}°", kn]
    for t, *row in levers()[1:]
    for heel, kn in zip(HEELS, row, strict=True)
]


def load(workshop, hydrostatics=None, cross_curves=None, lcg=29.5, **keys):
    def saved(table):
        if isinstance(table, dict):
            return workshop.file(xlsx(table), ".xlsx").name
        return workshop.file("\n".join(";".join(map(str, row)) for row in table), ".csv").name

    tables = {"hydrostatics": saved(hydrostatics or trimmed())}
    tables |= {"cross_curves": saved(cross_curves or levers())} | keys
    return workshop.load({"lcg": lcg}, hull=None, particulars={"length": 60}, booklet=tables)


def floating(ship):
    return righting.check(ship).conditions[0]


@pytest.mark.parametrize(
    ("table", "keys"),
    [
        (trimmed("Trim (+ve by stern) m", sign=-1), {}),
        (trimmed("Trim by stern [m]", sign=-1), {}),
        (trimmed("Trim (aft -) [m]"), {}),
        (trimmed("Trim (Ta-Tf) [m]", sign=-1), {}),
        ([*trimmed(sign=-1), ["Trim is positive by the stern"]], {}),
        (trimmed(lcb="LCB from midship [m]", x=lambda x: x - 30), {}),
        (trimmed(lcb="LCB fwd of aft perp. [m]"), {}),
        (trimmed(lcb="LCB (m aft of FP)", x=lambda x: 60 - x), {}),
        ([["LCB and LCF from amidships, + aft"], *trimmed(x=lambda x: 30 - x)], {}),
        (trimmed(x=lambda x: 30 - x), {"x_from": "midship", "x_positive": "aft"}),
        ([[r[0] if r[1] in (3, HEADER[0]) else "", *r[1:]] for r in trimmed()], {}),
        (
            [
                ["Trim", "T", "Displ. SW", "L.C.B.", "KMt", "KML"],
                *with_column("", 80, trimmed())[1:],
            ],
            {},
        ),
        (turned(trimmed()), {}),
        ([*turned(trimmed(sign=-1))[:2], ["Fluid"], *turned(trimmed())[2:], ["Trim: + aft"]], {}),
        ([["MS Box", "Draught", 4, "Displacement", 2952, "Depth", 8], *trimmed()], {}),
        ([["LCB aft of midship is negative"], *trimmed(x=lambda x: x - 30)], {}),
        (blocks(*(f"Ship;Box;Trim;{s};Density;1.025" for s in (-1, 0, 1))), {}),
        (blocks("Trim = -1.0 m", "Even keel", "Trim = 100 cm"), {}),
        (blocks("Trim 1,0 m by stern", "Trim;0;m", "1 m trim by the head"), {}),
        (blocks(*(f"Fixed Trim = {s} m (+ve by stern)" for s in (1, 0, -1))), {}),
        (blocks("Trim: Aft 1.00", "Trim: zero", "Trim: Fwd 1.00"), {}),
        ([HEADER, *(row for s in (-1, 0, 1) for row in [[f"Trim: {s}"], *level(s)])], {}),
        ([r for s in (-1, 1) for r in [[f"Trim {s} m"], *turned([HEADER, *level(s)])]], {}),
        (sheets("Trim -1", "Trim 0", "trim_+1.0m") | {"KN": levers()}, {}),
        (sheets("1", "0", "-1"), {"trim_positive": "stern"}),
        (blocks("Stern trim 1 m", "Stern trim 0 m", "Bow trim 1 m"), {}),
        (blocks(*(f"Trim (Ta-Tf) = {s} m" for s in (1, 0, -1))), {}),
        (blocks(*(f"Trim = {s} m (0 = even keel)" for s in (-1, 0, 1))), {}),
        (
            [
                ["Trim", "Mean", "Displ.", "", ""],
                ["", "draught", "SW", "LCB", "KM"],
                *trimmed()[1:],
            ],
            {},
        ),
        (sheets("1m aft", "Level", "1m fwd"), {}),
        ({f"Page {s + 2}": [[f"Trim = {s} m"], HEADER, *level(s)] for s in (1, 0, -1)}, {}),
    ],
)
def test_layouts_of_the_hydrostatics(workshop, table, keys):
    found = floating(load(workshop, table, **keys))
    assert found.hydrostatics.trim.magnitude == pytest.approx(-0.5 / 1.25)
    assert found.gm.magnitude == pytest.approx(1)


@pytest.mark.parametrize(
    ("heading", "value"),
    [
        ("MTc tonne.m", 36.9),
        ("MCTC (t·m/cm)", 36.9),
        ("MCT 1 cm [t-m]", 36.9),
        ("Moment to change trim, t.m/m", 3690),
        ("MT1 [ft*LT]", 36.9 * 2.54 / FOOT / 1.0160469088),
    ],
)
def test_spellings_of_mct(workshop, heading, value):
    found = floating(load(workshop, with_column(heading, value)))
    assert found.hydrostatics.trim.magnitude == pytest.approx(-0.5 * 2952 / 3690)


@pytest.mark.parametrize(
    "table",
    [
        *map(levers, ["{}", "{}°", "{} deg", "KN{}", "KN_{}_m", "{} [deg]", "φ={}°", "KN({}°)"]),
        levers("KN {}.0 deg. Starb. ft", unit=FOOT),
        [["draught [m]", "KN [ft]"], ["", *HEELS], *levers(unit=FOOT)[1:]],
        [["Draught", "Heel angle"], ["m", *HEELS], *levers()[1:]],
        [["", *HEELS], ["draught", *["KN [ft]"] * 4], *levers(unit=FOOT)[1:]],
        [["Assumed KG = 3.0 m"], *levers("GZ {}", kg=3)],
        with_column("KG [m]", 3, levers("GZ {}", kg=3)),
        with_column("Assumed VCG m", 3, levers()),
        turned(levers()),
        turned(levers("{}°")),
        [["Free to trim, 3 draughts"], ["Draught \\ Heel", *HEELS], *levers()[1:]],
        [r[:3] for r in levers()] + [[r[0], *r[3:]] for r in levers()],
        LONG_FORM,
        {"Hydrostatics": trimmed(), "KN": levers("{}")},
    ],
)
def test_layouts_of_the_cross_curves(workshop, table):
    expected = [oracles.box_gz(np.radians(heel)) for heel in HEELS]
    assert gz_at(load(workshop, cross_curves=table, lcg=30), HEELS) == pytest.approx(expected)


@pytest.mark.parametrize(("key", "rows"), [("cross_curves", levers()), ("hydrostatics", trimmed())])
def test_another_table_may_hold_the_angles(workshop, key, rows):
    table = with_column("flooding angle [deg]", 35, with_column("deck edge angle", 25, rows))
    found = floating(load(workshop, **{key: table}))
    assert found.flooding_angle.m_as("deg") == pytest.approx(35)
    assert found.hydrostatics.deck_edge_angle.m_as("deg") == pytest.approx(25)


def test_of_two_levers_one_must_be_chosen(workshop):
    rows = [(heel, heel / 50, heel / 100) for heel in (0, *HEELS)]
    table = {"file": str(workshop.table("Heel [deg],GZ [m],GZ corr. [m]", rows))}
    with pytest.raises(InputError, match=r'"GZ corr. .m." may matter'):
        workshop.load({"gz": table})
    for keys, gz in (({"columns": {"gz": "GZ corr."}}, 0.2), ({"ignore": ["GZ corr."]}, 0.4)):
        assert gz_at(workshop.load({"gz": table | keys}), [20]) == pytest.approx([gz])


TWO_LINES = [["T", "Fresh water", "LCB", "KM"], ["", "displacement", "", ""], *level()]
MISTYPED = sheets("Trim -1", "Trim 0") | {"Trim 1": [[*HEADER[:3], "KN [m]"], *level(1)]}
SPOILT = sheets("Trim -1", "Trim 0") | {"Trim 1": [level(1)[0], HEADER, *level(1)[1:]]}
SHIFTED = {"A": levers(), "B": [levers()[0], *([t + 0.1, *row] for t, *row in levers()[1:])]}
FROM_MIDSHIP = [[*HEADER[:2], "LCB from midship", "KM"], *level(x=lambda x: x - 30)]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"hydrostatics": trimmed(x=lambda x: x - 30)}, 'x_from = "midship"'),
        ({"hydrostatics": trimmed(lcb="LCB from AP") + trimmed(lcb="LCB from FP")}, "unclear"),
        ({"x_from": "midship"}, "LCB comes to 60 m"),
        ({"hydrostatics": FROM_MIDSHIP}, "which way is not said"),
        ({"hydrostatics": trimmed(lcb="LCB from midship", x=lambda x: 30 - x)}, "x_positive"),
        ({"hydrostatics": trimmed("Trim by stern"), "trim_positive": "bow"}, "goes against"),
        ({"hydrostatics": trimmed("Trim angle")}, 'if "Trim angle" is the trim'),
        ({"hydrostatics": blocks("Trim - 1 m", "Trim 0")}, "sign of the trim"),
        ({"hydrostatics": blocks("Trim -1 deg", "Trim 0")}, "expected a length"),
        ({"hydrostatics": sheets("Trim -1", "Other")}, "these rows have no trim"),
        ({"hydrostatics": sheets("1", "2")}, 'sheet "1", row 2 has the same displacement'),
        ({"hydrostatics": [[*HEADER[:3], "KML"], *level()]}, 'no column is named "km"'),
        ({"hydrostatics": [[*HEADER[:3], "KM [ft]"], *level()]}, "imply KM"),
        ({"hydrostatics": [HEADER, ["mld", "SW", "AP", "long."], *level()]}, 'named "km"'),
        ({"hydrostatics": with_column("Displacement extreme", 3000)}, "two columns"),
        ({"hydrostatics": [["T", "Displ. FW", "LCB", "KM"], *level()]}, '"displacement"'),
        ({"hydrostatics": [["In fresh water"], *trimmed()]}, "water of 1 t/m³"),
        ({"hydrostatics": [["Density = 1000 kg/m3"], *trimmed()]}, "water of 1 t/m³"),
        ({"hydrostatics": with_column("MCT [t*m]", 3690)}, "does not suit a ship 60 m long"),
        ({"cross_curves": levers("GZ {}", kg=3)}, "needs the KG that it assumes"),
        ({"cross_curves": [["KG = 3 m"], *levers("{}", kg=3)]}, "to say which they are"),
        ({"cross_curves": levers("{}", unit=FOOT)}, "imply KM"),
        ({"cross_curves": with_column("NK 50", 4, levers())}, '"NK 50" is not KN'),
        ({"cross_curves": with_column("KN10", 4, levers())}, 'two columns are named "KN 10"'),
        ({"hydrostatics": TWO_LINES}, 'no column is named "displacement"'),
        ({"hydrostatics": trimmed(lcb="LCB from frame 2 [m]")}, "datum .* is not known"),
        ({"hydrostatics": trimmed(lcb="LCB fwd of transom [m]")}, "datum .* is not known"),
        ({"hydrostatics": [["KM above the waterline"], *trimmed()]}, "above the baseline"),
        ({"hydrostatics": blocks("Stern trim -1 m", "Trim 0")}, "sign of the trim"),
        ({"hydrostatics": sheets("Aft 1", "Aft 0")}, "if they are for different trims"),
        ({"hydrostatics": trimmed("TR")}, 'if "TR" is the trim'),
        ({"cross_curves": SHIFTED}, "overlap .* if they are for different trims"),
        ({"hydrostatics": MISTYPED}, '"Trim 1", row 1: "KN .m." stands where .* has "KM'),
        ({"hydrostatics": SPOILT}, '"Trim 1", row 1: this row of numbers is above'),
        (
            {
                "hydrostatics": trimmed("Trim (+ve by stern)", sign=-1),
                "cross_curves": with_column("Trim", 0.4, levers()),
            },
            "positive by the stern in .* but this table does not say",
        ),
        *(
            ({"cross_curves": with_column(heading, 32, levers())}, "may matter.*flooding angle")
            for heading in ("Flooding angle (unprotected)", "Theta f", "Vent [deg]")
        ),
        ({"cross_curves": with_column("Angle", 32, levers())}, "which angle it is"),
        ({"hydrostatics": with_column("Flood. ang.", 32)}, "may matter"),
        ({"cross_curves": LONG_FORM[:-1]}, "no KN at 40°"),
        ({"cross_curves": [*LONG_FORM, [2214, 10, 0.5]]}, "line 2 has the same displacement"),
    ],
)
def test_what_could_be_misread_is_refused(workshop, options, message):
    with pytest.raises(InputError, match=message):
        load(workshop, **options)


@needs_shared
def test_the_sofia_workbook_gives_what_the_tidy_tables_give(workshop):
    tidy = SHARED / "cases/sofia.toml"
    book = SHARED / "data/sofia/SSS_Sofia_Pantokarens_Angle_HydrostaticCurves.xlsx"
    columns = 'columns = { draught = "T, м", displacement = "M, т", km = "Zmo, м" }'
    text = tidy.read_text("utf-8")
    for name, entry in {
        "hydrostatics": f'"HydrostaticCurves", {columns}',
        "cross_curves": '"Pantokarens"',
        "flooding_angles": '"Angle"',
        "deck_edge_angles": '"DeckAngle"',
    }.items():
        text = text.replace(
            f'"../data/sofia/{name}.csv"', f"{{ file = '{book}', sheet = {entry} }}"
        )
    ships = map(righting.load_ship, (workshop.file(text.encode("cp1251"), ".toml"), tidy))
    for found, expected in zip(*(righting.check(ship).conditions for ship in ships), strict=True):
        assert found.curve.gz.magnitude == pytest.approx(expected.curve.gz.magnitude, abs=1e-4)
        assert [rule.status for rule in found.rules] == [rule.status for rule in expected.rules]
        for name in ("trim", "draught", "km", "lcf", "deck_edge_angle"):
            ours, theirs = (getattr(each.hydrostatics, name) for each in (found, expected))
            assert ours.magnitude == pytest.approx(theirs.magnitude, abs=1e-4)
        assert abs(found.flooding_angle - expected.flooding_angle).m_as("deg") < 1e-3


@needs_shared
def test_the_maxsurf_export_reads_as_it_is(workshop):
    ship = workshop.load(
        {"gz": str(SHARED / "data/maxsurf_gz_export.txt")}, units={"length": "ft", "mass": "t"}
    )
    assert gz_at(ship, [1, 20, 90]) == pytest.approx([0.011, 0.254, -0.391])

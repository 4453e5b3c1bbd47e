"""Reading a user's own scatter table."""

import math

import numpy as np
import pytest
import xlsxwriter

from righting import InputError
from righting.rules.seaway import direct
from righting.ship_models.floated import Floated
from righting.ship_models.seaway.scatter import north_atlantic
from ships import SHARED, needs_shared

SHARES = [[0.1, 0.2, 0.0], [0.05, 0.3, 0.1], [0.0, 0.05, 0.2]]
BODY = "0.5,10,20,0\n1.5,5,30,10\n2.5,0,5,20\n"
TURNED = "6.5,10,5,0\n7.5,20,30,5\n8.5,0,10,20\n"
LONG = "0.5,6.5,10\n0.5,7.5,20\n1.5,6.5,5\n1.5,7.5,30\n1.5,8.5,10\n2.5,7.5,5\n2.5,8.5,20\n"


def grid(corner="Hs/Tz", body=BODY):
    return f"{corner},6.5,7.5,8.5\n{body}"


def load(workshop, text, seaway=None, **options):
    name = workshop.file(text, ".csv").name
    entry = {"file": name, **options} if options else name
    return workshop.load(seaway={"scatter": entry} | (seaway or {}))


def assert_is_the_usual(found):
    assert (found.heights.tolist(), found.periods.tolist()) == ([0.5, 1.5, 2.5], [6.5, 7.5, 8.5])
    assert found.shares == pytest.approx(np.array(SHARES))


@pytest.mark.parametrize(
    "text",
    [
        grid(),
        grid("Hs [m] \\ Tz [s]"),
        "Tz (s) / Hs (m),0.5,1.5,2.5\n" + TURNED,
        ",Significant wave height [m],,\nZero crossing period,0.5,1.5,2.5\n" + TURNED,
        "Area 9\nObservations:,100\n,Tz [s],,\n" + grid("Hm0 [m]") + "Source: a hindcast,,,\n",
        "Tz [s],6.5,7.5,8.5\nHs [m],,,\n" + BODY,
        "Table of Tz and Hs in 300 ft of water\n" + grid(""),
        ",,Tz,,\n,,6.5,7.5,8.5\nHs,0.5,10,20,\n,1.5,5,30,10\n,2.5,,5,20\n",
        "Hs/Tz,6-7,7 - 8,8–9\n2 to 3,,5,20\n1-2 m,5,30,10\n0-1,10,20,-\n",
        "Hs/Tz,<7,7-8,>8\n<1,10,20,0\n1-2,5,30,10\n2+,0,5,20\n",
        "Hs/Tz;6,5;7,5;8,5\n0,0-1,0;0,1;0,2;\n1,0-2,0;0,05;0,3;0,1\n2,0-3,0;;0,05;0,2\n",
        "Hs/Tz,6.5,7.5,8.5,Sum\n0.5,10,20,0,30\n1.5,5,30,10,45\n2.5,0,5,20,25\nAll,15,55,30,100\n",
        "Hs/Tz,6.5,7.5,8.5,\n0.5,10,20,0,30\n1.5,5,30,10,45\n2.5,0,5,20,25\n,15,55,30,100\n",
        "Hs/Tz,0.5,6.5,7.5,8.5\n0,,,,\n0.5,,10%,20%,0%\n1.5,,5%,30%,10%\n2.5,,0%,5%,20%\n",
        "Hs [cm]/Tz  6.5  7.5  8.5\n50  10  20  0\n150  5  30  10\n250  0  5  20\n",
        "Hs [m],Tz [s],count\n" + LONG + "Total,,100\n",
        "Wave height,Zero up-crossing period,Probability [%]\n" + LONG + "2.5,6.5,\n",
        "n,Tz,Hs\n10,6-7,0-1\n20,7-8,0-1\n5,6-7,1-2\n30,7-8,1-2\n10,8-9,1-2\n5,7-8,2-3\n20,8-9,2-3",
    ],
)
def test_the_same_seas_however_they_are_written(workshop, text):
    assert_is_the_usual(load(workshop, text).seaway.scatter)


def test_a_workbook(workshop):
    with xlsxwriter.Workbook(workshop.folder / "seas.xlsx") as book:
        book.add_worksheet("Notes").write(0, 0, "From a hindcast")
        sheet = book.add_worksheet("Seas")
        sheet.write_row(2, 1, ["Hs [m] / Tz [s]", 6.5, 7.5, 8.5])
        for number, row in enumerate(SHARES):
            sheet.write_row(3 + number, 1, [number + 0.5, *row])
    assert_is_the_usual(workshop.load(seaway={"scatter": "seas.xlsx"}).seaway.scatter)


@pytest.mark.parametrize(
    "text", [grid("Hs_ft/Tz_s"), "Wave heights in feet\n" + grid(), "Hs (ft),Tz,n\n" + LONG]
)
def test_feet(workshop, text):
    assert load(workshop, text).seaway.scatter.heights.tolist() == [0.15, 0.46, 0.76]


def moment(order):
    """Of Bretschneider's spectrum, with a peak frequency of 1."""
    return 1.25 ** (order / 4) * math.gamma(1 - order / 4)


@pytest.mark.parametrize(
    ("text", "options", "peakedness", "ratio"),
    [
        (grid("Hs/Tp"), {}, 1, moment(2) ** -0.5),
        (grid("Hs/T"), {"period": "Tp"}, 1, moment(2) ** -0.5),
        ("Hs,Peak period [s],count\n" + LONG, {}, 1, moment(2) ** -0.5),
        (grid("Hm0/Tm01"), {}, 1, moment(1) / moment(2) ** 0.5),
        (grid('"Hs/Tm-1,0"'), {}, 1, 1 / moment(-1) / moment(2) ** 0.5),
        # The usual figure for JONSWAP's mean spectrum is Tp = 1.2859 Tz.
        (grid("Hs/Tp"), {}, 3.3, 1 / 1.2859),
    ],
)
def test_other_periods_are_converted_by_the_spectrum(workshop, text, options, peakedness, ratio):
    found = load(workshop, text, {"peakedness": peakedness}, **options).seaway.scatter
    assert found.periods == pytest.approx(ratio * np.array([6.5, 7.5, 8.5]), abs=0.006)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (grid(body=BODY.replace("30", "-30")), "line 3, column 3: a count cannot be negative"),
        (grid(body=BODY.replace("30", "3O")), 'line 3, column 3: "3O" is not a number'),
        (grid(body=BODY.replace("1.5", "l.5")), "line 3: expected a bin"),
        (grid(body=BODY.replace("0.5", "O.5")), "line 2: expected a bin"),
        (grid(body=BODY.replace("1.5", "1.5:")), "line 3: expected a bin"),
        (grid(body=BODY.replace("1.5", "")), "line 3: expected a bin"),
        (grid(body=BODY.replace("1.5,5,", "1.5,")), "line 3: the row has 3 cells"),
        (grid(body=BODY.replace("2.5", "1.5")), "line 4, column 2: .* also at line 3"),
        (grid(body=BODY.replace("2.5", "45")), "line 4, column 3: Hs must be at most 30 m"),
        (grid().replace("6.5", "1.5"), "line 2, column 2: Tz must be at least 2 s"),
        (grid().replace("8.5", "8,5x"), "line 2: the row has"),
        (grid().replace("8.5", "eight"), "line 1, column 4: expected a bin"),
        (grid() + grid(), "line 5: expected a bin"),
        (grid(body="<1,1,2,3\n<2,2,3,4\n"), "line 3, column 2: .* overlaps"),
        (grid(body="0.5,0,,0\n1.5,,,\n"), "the table is empty"),
        (grid(body=""), "expected a grid"),
        ("", "expected a grid"),
        (grid("Hs/T"), "not clear which period"),
        ("Hs,Mean period,count\n" + LONG, "not clear which period"),
        (grid("Tz/Hs", "3.5,1,1,1\n4.5,1,1,1\n"), "steeper than waves can be"),
        ("Hs,Tz,count\n" + LONG + "0.5,6.5,10\n", "line 9: this sea state is also at line 2"),
        ("Hs,Tz,count\n" + LONG + "3.5,6.5,-1\n", "line 9: a count cannot be negative"),
        ("Hs,Tz,count\n" + LONG + "3.5,6,5,1\n", "line 9: the row has 4 cells"),
        ("Hs,Tz,thing\n" + LONG, 'no column is named "count"'),
    ],
)
def test_a_bad_table_is_refused_with_its_place(workshop, text, cause):
    with pytest.raises(InputError, match=rf"\.csv: .*{cause}"):
        load(workshop, text)


def test_the_key_cannot_go_against_the_heading(workshop):
    with pytest.raises(InputError, match="the table says Tp"):
        load(workshop, grid("Hs/Tp"), period="Tz")


def test_a_verdict_in_other_seas_says_so(workshop):
    ship = load(workshop, grid(), {"linear_damping": 0.05})
    cautions = direct.long_term_cautions(Floated.of(ship, ship.conditions[0]).datum.nominal)
    assert any(".csv, not the North Atlantic" in str(each) for each in cautions)


@needs_shared
def test_the_north_atlantic_reads_as_the_built_in_table(workshop):
    file = (SHARED / "rules/north_atlantic_scatter.csv").as_posix()
    found, built_in = workshop.load(seaway={"scatter": file}).seaway.scatter, north_atlantic()
    for name in ("heights", "periods", "shares"):
        assert getattr(found, name) == pytest.approx(getattr(built_in, name), rel=1e-12)

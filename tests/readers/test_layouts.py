"""Tests of settings, rows that are left out, further sheets, and tables with unusual layouts."""

import pytest

from pierlib import read_piers
from pierlib.readers.job import Job
from pierlib.readers.piers import read_pier_schedule
from tests.readers.saving import P4, P8, Page, expected, read, refusal, table

HEADER, ROW4, ROW8 = table()
MATERIALS = Page([["Concrete", "C35/45"], ["Steel", "B400"]], "Materials")


@pytest.mark.parametrize(
    "above",
    [
        [["Viaduct over the river"], ["Friction", 0.08], ["Concrete", "C35/45"], []],
        [["Concrete", "C35/45"], ["Friction", 0.08]],
        [["Friction", 0.08], ["Concrete", "C35/45"]],
        [["Friction:", 0.08, None, "Concrete:", "C35/45"]],
        [["Friction = 0.08"], ["Concrete: C35/45"]],
        [["Friction 0.08"], ["Concrete C35/45"]],
        [
            ["Section 2"],
            ["Rev", "B", "Drawn", "G"],
            ["Checked by", None, "Date"],
            ["Friction", 0.08],
            ["Hormigón", "C35"],
        ],
        [["Cement", "N"], ["Self weight", "yes"], ["Bearing surface", "Steel"], ["μ", 0.08], ["Concrete", "C35/45"]],
        [["Footings"], ["Concrete", "C25/30"], ["Piers"], ["Concrete", "C35/45"], ["Friction", "-", 0.08]],
        [["Element", "Concrete", "Friction"], ["Footings", "C25/30"], ["Piers", "C35/45", 0.08], []],
        [[None, "Friction", "μ", "=", 8, "%"], [None, "Concrete class", None, "C35/45", "to EN 206"]],
        [["Friction", "%", 8], ["Bearings", "sliding"], ["Hormigón", "HA-35"]],
        [["Friction (%)", "Concrete"], [8, "C35/45"], []],
        [["Friction", 0.08], ["μ", "8 %"], ["Concrete", "C35/45"], ["Steel"], ["Ec", None, "MPa"]],
    ],
)
def test_settings_above_the_header_apply_to_every_pier(as_csv, above):
    piers, notes = read(as_csv([*above, *table()]))
    assert piers == expected(friction=0.08, concrete="C35/45")
    assert "friction = 0.08 (row" in notes


def test_settings_under_the_table_apply_too(as_csv):
    rows = [*table(), [], ["Friction", 0.08], ["Concrete = C35/45"], ["Loads are from model 7"]]
    piers, notes = read(as_csv(rows))
    assert piers == expected(friction=0.08, concrete="C35/45")
    assert "Loads are from model 7" in notes


def test_settings_may_give_most_of_the_columns(as_csv):
    common = {name: value for name, value in P4.items() if P8[name] == value}
    assert read(as_csv([*map(list, common.items()), *table(without=common)]))[0] == expected()


def test_a_piers_own_value_holds_against_a_setting_and_is_named(as_csv):
    piers, notes = read(as_csv([["Friction", 0.08], *table(friction=[None, 0.04])]))
    assert piers == expected(friction=[0.08, 0.04])
    assert "in place of the setting, 0.08: P8, 0.04" in notes


@pytest.mark.parametrize(
    ("above", "cause"),
    [
        ([["Frction", 0.08]], "row 1, Frction: unknown setting; did you mean friction?"),
        ([["Frction = 0.08"]], "did you mean friction?"),
        ([["Friction", 0, 8]], "more than one value"),
        ([["Concrete", "C35/45", "C40/50"]], "more than one value"),
        ([["Friction", 0.05], ["Friction", 0.08]], "row 2, Friction: two cells disagree"),
        ([["Friction", "high"]], "row 1, Friction: 'high' is not a number"),
        ([["Concrete", "C33"]], "row 1, Concrete: 'C33' is no concrete class"),
        ([["Cover", 40]], "give its unit"),
        ([["Cover", 40, "yd"]], "give its unit"),
    ],
)
def test_a_faulty_setting_is_refused_once(as_csv, above, cause):
    message = refusal(as_csv([*above, *table()]))
    assert cause in message
    assert "\n" not in message


def test_a_setting_beside_the_table_is_refused(as_xlsx):
    assert "above the header" in refusal(as_xlsx([[*HEADER, None, "Friction", 0.08], ROW4, ROW8]))
    assert "above the header" in refusal(as_xlsx([HEADER, [*ROW4, None, "Friction", 0.08], ROW8]))


def test_a_setting_or_a_second_table_among_the_piers_is_refused(as_csv):
    for rows in ([["Friction", 0.08], ROW8], [[], ["Pier", "Friction"], ["P4", 0.08]]):
        assert refusal(as_csv([HEADER, ROW4, *rows])).endswith("Put it above the table, or on its own sheet")


def test_a_sentence_that_speaks_of_a_column_is_not_taken_for_a_title(as_csv):
    notes = read(as_csv([["All piers: friction 0.08"], *table(), ["Notes:"], [1, "See the report"]]))[1]
    assert "Left out, though it mentions friction: row 1" in notes
    assert "remarks: row 5, 'Notes:'; row 6, '1, See the report'" in notes


def test_withdrawn_settings_and_other_words_are_named(as_xlsx):
    above = [["Friction", 0.1], ["Friction", 0.2], ["# Friction", 0.3], ["Friction", 0.05, 0.08], ["Span", 60, "m"]]
    above += [["All the bearings are to be replaced in 2040"]]
    piers, notes = read(as_xlsx(Page([*above, *table()], hidden_rows={1}, struck={(2, 1), (2, 2), (4, 2)})))
    assert piers == expected(friction=0.08)
    for words in ("hidden: row 1", "row 2, 'Friction, 0.2'", "row 4, '0.05'", "comments: row 3", "Span, 60, m", "2040"):
        assert words in notes


def test_the_jobs_details(as_xlsx, tmp_path):
    above = [["Pier schedule"], ["Project:", "River viaduct", None, "Job no.", 2417], ["By", "AB", "Checked", "CD"]]
    schedule = read_pier_schedule(as_xlsx([*above, *table()], Page([["Fecha", "2025-03-31"]], "Cover")))
    assert schedule.job == Job("River viaduct", "2417", "AB", "CD", "2025-03-31")
    pier = ", ".join(f"{key}: {value}" for key, value in P4.items())
    for text in (
        f"job: {{name: River viaduct, author: AB}}\nfriction: 0.08\npiers: [{{{pier}}}]",
        f"{{job: River viaduct, author: AB, friction: 0.08, {pier}}}",
    ):
        (tmp_path / "piers.yaml").write_text(text)
        schedule = read_pier_schedule(tmp_path / "piers.yaml")
        assert (schedule.job, schedule.rows[0].friction) == (Job("River viaduct", author="AB"), 0.08)


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        *((name, "totals") for name in ("Max", "TOTAL", "Max. values", "Promedio", "Sous-total", "Summe:", "Σ")),
        *((name, "comments") for name in ("# P9", "#P9", "#9", "// P9")),
    ],
)
def test_summaries_and_comments_are_left_out_and_named(as_csv, name, reason):
    piers, notes = read(as_csv([HEADER, ROW4, [name, *ROW8[1:]], ROW8]))
    assert piers == expected()
    assert f"Left out, as {reason}" in notes
    assert f"row 3, '{name}'" in notes


@pytest.mark.parametrize("names", [["#1", "#2"], ["P4 max", "P4 min"], ["A", "B"], ["H", "D"], ["m", "t"]])
def test_names_that_only_look_like_something_else(as_csv, names):
    assert read(as_csv(table(name=names))) == (expected(name=names), "")
    assert read(as_csv(zip(*table(name=names), strict=True))) == (expected(name=names), "")


def test_hidden_and_struck_out_rows_and_a_sheet_of_materials(as_xlsx):
    rows = table(P4, P8, P8 | {"name": "P9 old"}, P8 | {"name": "P10 deleted"})
    piers, notes = read(as_xlsx(Page(rows, hidden_rows={4}, struck={(5, at) for at in range(1, 12)}), MATERIALS))
    assert piers == expected(concrete="C35/45", steel="B400")
    for words in ("hidden: row 4, 'P9 old'", "struck out: row 5, 'P10 deleted'", "'B400' (sheet 'Materials', row 2)"):
        assert words in notes


def test_hidden_and_struck_out_columns_and_cells(as_xlsx):
    rows = table(friction=0.08)
    piers, notes = read(as_xlsx(Page(rows, hidden_columns={12})))
    assert (piers, notes) == (expected(friction=0.08), "Read, though hidden: column 'friction'.")
    assert read(as_xlsx(Page(rows, struck={(1, 12)}))) == (expected(), "Left out, as struck out: column 'friction'.")
    assert "row 3 (P8), column friction: it is struck out" in refusal(as_xlsx(Page(rows, struck={(3, 12)})))


def test_a_file_with_every_row_left_out_says_so(as_xlsx):
    assert "no piers\nLeft out, as hidden: row 2" in refusal(as_xlsx(Page(table(), hidden_rows={2, 3})))


def test_revisions_need_a_choice_of_sheet(as_xlsx, as_csv):
    path = as_xlsx(Page(table(P4 | {"distance_m": 120}), "Rev A"), Page(table(), "Rev B"), MATERIALS)
    assert "'Rev A', 'Rev B' each hold such a table; choose one, as in --sheet" in refusal(path)
    piers, notes = read(path, sheet="rev b")
    assert piers == expected(concrete="C35/45", steel="B400")
    assert "Left out: sheet 'Rev A'" in notes
    assert read_pier_schedule(path, "rev b").sheet == "Rev B"
    assert "unknown sheet" in refusal(path, sheet="Rev C")
    assert "sheet 'Materials': no row is a header" in refusal(path, sheet="Materials")
    assert "has no sheets" in refusal(as_csv(table()), sheet="Rev B")


def test_other_sheets_are_named_and_change_nothing(as_xlsx):
    others = [
        Page([["Concrete", "C25/30"], ["Width (m)", 9]], "Footings"),
        Page([["name", "friction"], ["P4", 0.1], ["P8", 0.1]], "Bearings"),
        Page([["Friction", 0.2]], "Before", is_hidden=True),
        Page([["Friction", 0.2]], "Settings (old)"),
        Page([["Friction", 0.2]], "P4"),
        Page([["Pier", "P8"], ["Friction", 0.2]], "Detail"),
        Page([["Wind speed", 27], ["Gust", 1.4], ["Terrain", 2], ["Height", 30]], "Calc"),
    ]
    piers, notes = read(as_xlsx(table(), *others))
    assert piers == expected()
    assert all(f"sheet '{page.name}'" in notes for page in others)
    assert "'Bearings', with friction" in notes


def test_a_long_sheet_of_settings_is_not_taken_for_a_pier(as_xlsx):
    common = {name: value for name, value in P4.items() if P8[name] == value} | {"friction": 0.08, "steel": "B400"}
    settings = Page([["Name", "River viaduct"], *map(list, common.items()), ["Concrete", "C35/45"]], "Data")
    assert read(as_xlsx(settings, table(without=common)))[0] == expected(friction=0.08, steel="B400", concrete="C35/45")


A_PIER_A_COLUMN = [
    ["Pier", None, "P4", "P8"], ["Geometry"], ["Height", "m", 30, 27], ["Width", "m", 6.48, 6.48],
    ["Depth", "m", 2.4, 2.4], ["Wall thickness", "mm", 300, 300], ["Loads"], ["Permanent load", "kN", 19000, 19000],
    ["Design load", "kN", 38000, 37000], ["Deck"], ["Distance to fixed point", "m", 420, 690],
    ["Temperature range", "°C", 30, 30], ["Shrinkage strain", "με", 250, 250], ["Creep strain", "με", 300, 300],
]  # fmt: skip


@pytest.mark.parametrize("first", [["Pier", None], [None, None], ["Parameter", "Unit"]])
def test_a_pier_a_column(as_xlsx, first):
    rows = [[*first, "P4", "P8"], *A_PIER_A_COLUMN[1:]]
    assert read(as_xlsx(rows))[0] == expected()
    assert read(as_xlsx([row[:3] for row in rows]))[0] == expected(P4)


def test_a_pier_a_column_with_all_that_a_row_may_have(as_xlsx):
    rows = [[*row, *row[3:], *row[3:]] for row in A_PIER_A_COLUMN]
    rows[0][4:] = ["P9", "Max", "Notes"]
    assert "may mean deck_concrete or concrete" in refusal(as_xlsx([*rows, ["Concrete", None, "C35/45"]]))
    rows += [
        [],
        ["Concrete", None, "C35/45"],
        ["Ground level", "m", 612.4, 618.1],
        ["Checked against model 7"],
        ["Preliminary"],
    ]
    page = Page([["Friction", 0.08], *rows], hidden_columns={5}, merged=["C17:F17"])
    piers, notes = read(as_xlsx(page))
    assert piers == expected(friction=0.08, concrete="C35/45")
    assert all(
        words in notes for words in ("column E, 'P9'", "column F, 'Max'", "Ground level", "model 7", "Preliminary")
    )
    rows[2][3] = "x"
    assert "column D (P8), row Geometry Height [m]: 'x' is not a number" in refusal(as_xlsx(rows))


@pytest.mark.parametrize("merged", [(), ("A1:A3", "B1:E1", "F1:G1", "H1:K1", "L1:M1", "N1:O1")])
def test_a_header_over_several_rows(as_xlsx, merged):
    header = [
        ["Pier", "Geometry", None, None, None, "Load", None, "Deck", None, None, None, "Top", None, "Pile cap"],
        [None, "Height", "Width", "Depth", "Wall", "permanent", "design", "Distance", "ΔT", "Shrinkage", "Creep"],
        [None, "m", "m", "m", "m", "kN", "kN", "m", "°C", "-", "-", "m", "m", "m", "m"],
    ]
    header[1] += ["Width", "Depth", "Width", "Depth"]
    rows = [[*row, 5, 2, 9, 7] for row in table(eps_temperature=30)[1:]]
    piers, notes = read(as_xlsx(Page([*header, *rows], merged=merged)))
    assert piers == expected(top_width_m=5, top_depth_m=2)
    assert "not used by pierlib: column 'Pile cap Width [m]'; column 'Pile cap Depth [m]'" in notes


def test_an_office_schedule_needs_no_edit(as_xlsx):
    rows = [
        ["River viaduct", None, None, "Job No.", 2417], ["Made by", "AB", "Date", "01/02/25", "Checked by", "CD"], [],
        ["Concrete grade", "C32/40"], ["Reinforcement", "B500B"], ["Temperature range", 30, "°C"],
        ["Shrinkage strain", -250, "x10-6"], ["Creep strain", -300, "µε"], [],
        ["Pier ref", "Ground level", "Pier height", "Section", None, None, "Vertical loads", None, "Dist.", "Bearing"],
        [None, None, None, "Width", "Depth", "Wall", "Dead", "ULS max"],
        [None, "(mAOD)", "(m)", "(mm)", "(mm)", "(mm)", "(kN)", "(kN)", "(m)"],
        ["P4", 612.4, 30, 6480, 2400, 300, 19000, 38000, -420, "Free"],
        ["P8", 618.1, 27, 6480, 2400, 300, 19000, 37000, 690, "Guided"], ["Total", None, 57],
    ]  # fmt: skip
    assert read(as_xlsx(Page(rows, merged=["A10:A12", "D10:F10", "G10:H10"])))[0] == expected(concrete="C32/40")


def test_a_header_with_a_row_of_symbols(as_csv):
    names = ["Pier", "Height", "Width", "Depth", "Wall", "Permanent load", "Design load", "Distance", *HEADER[8:]]
    symbols = [None, "H", "b", "h", "t", "Np", "Nmax", "x0", "εT", "εcs", "εcc"]
    assert read(as_csv([names, symbols, [None, *"mmmm", "kN", "kN", "m"], ROW4, ROW8]))[0] == expected()


def test_one_unknown_unit_does_not_void_its_row(as_csv):
    header, *rows = table(Skew=3)
    header[1:5] = "height", "width", "depth", "wall"
    units = [None, "m", "m", "m", "m", *[None] * 6, "gon"]
    assert read(as_csv([header, units, *rows]))[0] == expected()
    units[2] = "yd"
    assert refusal(as_csv([header, units, *rows])).count("\n") == 0


def test_python_is_warned_of_what_is_left_out(as_xlsx):
    path = as_xlsx(Page(table(Shaft=[30, 27], without=["height_m"]), "B", hidden_rows={3}), Page(table(), "A"))
    with pytest.warns(UserWarning, match="hidden: row 3, 'P8'"):
        assert [pier.height_m for pier in read_piers(path, sheet="B", columns={"Shaft": "height_m"})] == [30]

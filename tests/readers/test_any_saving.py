"""However a table is laid out, worded and saved, it gives the clean one's piers, and all that is left out is named."""

import random

import pytest

from pierlib.readers.words import vocabulary
from tests.readers.saving import Page, expected, read, write_csv, write_ods, write_xlsx

# Each column's headings, and its units with how many of each make one of ours.
LENGTHS = {"m": 1, "cm": 100, "mm": 1000}
LOADS = {"kN": 1, "MN": 0.001}
STRAINS = {"": 1, "‰": 1000, "με": 1e6}
WAYS = {
    "name": (["name", "Pier", "Pila", "Pile", "Pfeiler"], None),
    "height_m": (["Height", "Altura", "Hauteur", "Höhe", "H"], LENGTHS),
    "width_m": (["WIDTH", "Ancho", "Largeur", "Breite", "b"], LENGTHS),
    "depth_m": (["depth", "Canto", "Profondeur", "Tiefe", "c"], LENGTHS),
    "wall_m": (["Wall thickness", "Espesor", "Épaisseur", "Wanddicke", "t"], LENGTHS),
    "permanent_load_kN": (["Permanent load", "Carga permanente", "Charge permanente", "Ständige Last", "Np"], LOADS),
    "design_load_kN": (["Design load", "Carga de cálculo", "Charge de calcul", "Bemessungslast", "NEd"], LOADS),
    "distance_m": (["Distance", "Distancia al punto fijo", "Distance au point fixe", "Festpunktabstand"], LENGTHS),
    "eps_temperature": (["ΔT", "Temperature range", "Variación térmica", "Temperaturänderung"], {"°C": 1e5}),
    "eps_shrinkage": (["Shrinkage", "Retracción", "Retrait", "Schwinden", "εcs"], STRAINS),
    "eps_creep": (["Creep", "Fluencia", "Fluage", "Kriechen", "εcc"], STRAINS),
    "friction": (["Friction", "Rozamiento", "Frottement", "Reibungsbeiwert", "μ"], {"": 1, "%": 100}),
    "concrete": (["Concrete class", "Hormigón", "Béton", "Betongüte"], None),
    "bearing": (["Bearing", "Apoyo", "Appui", "Lager"], None),
}
SIGNED = ("distance_m", "eps_shrinkage", "eps_creep")


def clean_piers(chance):
    shared = {
        "width_m": chance.choice([5, 6.48]), "wall_m": 0.35, "eps_temperature": chance.choice([3e-4, 4.5e-4]),
        "eps_shrinkage": 2.5e-4, "eps_creep": 3e-4, "friction": chance.choice([0.04, 0.08]),
        "concrete": chance.choice(["C32/40", "C40/50"]),
    }  # fmt: skip
    piers = [
        {
            "name": f"P{number}", "height_m": chance.randint(80, 400) / 10, "depth_m": chance.randint(18, 30) / 10,
            "permanent_load_kN": chance.randrange(9000, 20000, 50), "design_load_kN": chance.randint(25000, 40000),
            "distance_m": chance.randint(1, 900), "bearing": chance.choice(["sliding", "fixed"]),
        } | shared
        for number in range(1, chance.randint(2, 6))
    ]  # fmt: skip
    return piers, list(shared)


def as_typed(chance, column, piers):
    """Return a random way to type one column: its heading, its unit and the piers' values."""
    titles, units = WAYS[column]
    values = [pier[column] for pier in piers]
    if column == "bearing":
        words = vocabulary.section("words")
        values = [chance.choice(words[value] + (words["guided"] if value == "sliding" else [])) for value in values]
    if units is None:
        return chance.choice(titles), "", values
    unit, sign = chance.choice(list(units)), chance.choice([1, -1]) if column in SIGNED else 1
    return chance.choice(titles), unit, [float(f"{sign * value * units[unit]:.10g}") for value in values]


def joined(chance, title, unit):
    return chance.choice(["{} ({})", "{} [{}]", "{}, {}"]).format(title, unit) if unit else title


def setting(chance, title, unit, values):
    forms = [[joined(chance, title, unit), values[0]], [f"{title}:", values[0], unit], [title, unit, values[0]]]
    return [cell for cell in chance.choice(forms) if cell != ""]


def saved(chance, folder, piers, shared):
    """Save the piers in a random layout. Return the file, and the words that its notes must hold."""
    write = chance.choice([write_csv, write_csv, write_xlsx, write_ods])
    is_workbook, is_turned = write is not write_csv, len(piers) > 1 and chance.random() < 0.3
    apart = chance.sample(shared, chance.randint(0, len(shared)))
    settings = [setting(chance, *as_typed(chance, column, piers)) for column in apart]
    columns = [as_typed(chance, column, piers) for column in WAYS if column not in apart]
    others = chance.sample([("Drawing no.", "", "D-17"), ("Ground level", "m", 612.4), ("Notes", "", "see plan")], 2)
    columns += [(title, unit, [value] * len(piers)) for title, unit, value in others]
    names, *rest = columns
    chance.shuffle(rest)
    name_at = 0 if is_turned else chance.randint(0, 2)
    titles, units, values = zip(*rest[:name_at], names, *rest[name_at:], strict=True)
    header = chance.choice([[titles, units], [[joined(chance, *pair) for pair in zip(titles, units, strict=True)]]])

    records = [list(record) for record in zip(*values, strict=True)]
    kinds = ["Max", "Total", "# P90", *(["P91 hidden", "P92 struck"] if is_workbook else [])]
    intruders = chance.sample(kinds, chance.randint(0, 3))
    for name in intruders:
        record = [name if at == name_at else cell for at, cell in enumerate(records[0])]
        records.insert(chance.randint(1, len(records)), record)

    on_own_sheet = is_workbook and chance.random() < 0.5
    above = (
        [["River viaduct"]] * chance.randint(0, 1) + ([] if on_own_sheet else settings) + [[]] * chance.randint(0, 1)
    )
    lines = [[cell if cell != "" else None for cell in line] for line in (*header, *records)]
    page = Page([*above, *(map(list, zip(*lines, strict=True)) if is_turned else lines)])
    for at, line in enumerate(lines, 1):
        if line[name_at] == "P91 hidden":
            page.hidden_columns.add(at) if is_turned else page.hidden_rows.add(len(above) + at)
        if line[name_at] == "P92 struck":
            page.struck.add((len(above) + 1, at) if is_turned else (len(above) + at, name_at + 1))
    named = [*intruders, *(title for title, _, _ in others), *apart]
    if is_workbook:
        pages = [page, Page(settings, "Data")] if on_own_sheet and settings else [page]
        return write(folder / "piers", *chance.sample(pages, len(pages))), named
    delimiter, decimal = chance.choice([",.", ";,", ";.", "\t,"])
    return write(
        folder / "piers", page.rows, delimiter, chance.choice(["utf-8", "utf-8-sig", "utf-16"]), decimal
    ), named


@pytest.mark.parametrize("seed", range(100))
def test_any_saving_gives_the_clean_tables_piers(seed, tmp_path):
    chance = random.Random(seed)
    piers, shared = clean_piers(chance)
    path, named = saved(chance, tmp_path, piers, shared)
    found, notes = read(path)
    assert found == expected(*piers)
    assert [words for words in named if words not in notes] == []

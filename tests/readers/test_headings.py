"""Tests of how headings and values are interpreted."""

import random

import pytest
from pydantic import BaseModel

from pierlib import Pier
from pierlib.readers.schedule import Form, read_schedule
from pierlib.readers.words import vocabulary
from pierlib.readers.words.fields import specs_of
from pierlib.readers.words.headings import Headings
from tests.readers.saving import P4, expected, read, refusal, table

SPANISH = """\
Pila;P.K.;Cota cimentación (m);Altura (m);Ancho (m);Canto (m);Espesor (m);Carga permanente (kN);Carga de cálculo (kN);\
Distancia al punto fijo (m);ΔT (°C);Retracción (‰);Fluencia (‰);Apoyo;Hormigón
P4;12+420;612,40;30;6,48;2,40;0,30;19000;38000;-420;30;-0,25;-0,30;libre;HA-30
P8;13+530;618,10;27;6,48;2,40;0,30;19000;37000;690;30;-0,25;-0,30;guiado;HA-30
"""


def test_a_spanish_schedule(tmp_path):
    (tmp_path / "pilas.csv").write_text(SPANISH, encoding="utf-8")
    piers, notes = read(tmp_path / "pilas.csv")
    assert piers == expected()
    for words in (
        "not used by pierlib: column 'Cota cimentación (m)'",
        "'Canto (m)' = depth_m",
        "guided",
        "full temperature",
    ):
        assert words in notes


@pytest.mark.parametrize(
    "header",
    [
        "Pier No.;Height H (m);Width in m;Depth (m);Wall thk (m);Dead load (kN);ULS load (kN);Dist. (m);Thermal strain;"
        "Shrinkage;Creep",
        "Pile;Hauteur (m);Largeur (m);Profondeur (m);Épaisseur (m);Charge permanente (kN);Charge ELU (kN);"
        "Distance au point fixe (m);Déformation thermique;Retrait;Fluage",
        "Pfeiler;Hoehe [m];Breite [m];Tiefe [m];Wanddicke [m];Ständige Last [kN];Bemessungslast [kN];"
        "Abstand zum Festpunkt [m];Temperaturdehnung;Schwinden;Kriechen",
        "ID;L [m];b [m];c [m];t [m];N_p [kN];N,Ed [kN];Distance D [m];ε_T;εcs;εcc",
    ],
)
def test_usual_headers(as_csv, header):
    assert read(as_csv([header.split(";"), *table()[1:]]))[0] == expected()


def test_every_phrase_of_the_vocabulary_leads_to_its_column():
    headings = Headings([Pier])
    for spec in specs_of(Pier):
        for phrase in (spec.name, *vocabulary.section("columns").get(spec.name, ())):
            text = f"{phrase} [{spec.ending}]" if spec.ending and phrase != spec.name else phrase
            assert spec.name in [key.spec.name for key in headings.keys(text)], text


@pytest.mark.parametrize(
    ("title", "value", "column", "meant"),
    [
        ("Steel", "B400", "steel", "B400"),
        ("Steel (cm²/m)", 40, "reinforcement_cm2_m", 40),
        ("Concrete", "C32/40", "concrete", "C32/40"),
        ("Concrete (MPa)", 33, "fck_MPa", 33),
        ("E (GPa)", 31, "Ec_MPa", 31000),
        ("Width at top (m)", 5, "top_width_m", 5),
        ("Canto en cabeza (cm)", 200, "top_depth_m", 2),
        ("µ", "4 %", "friction", 0.04),
        ("φ", 1.5, "creep_coefficient", 1.5),
        ("Recubrimiento (cm)", 4, "cover_mm", 40),
        ("kθ (MN·m/rad)", 218, "foundation_stiffness_kNm_rad", 218_000),
        ("Foundation stiffness", "2×10^7 kNm/rad", "foundation_stiffness_kNm_rad", 2e7),
        ("Foundation tilt (mrad)", 2, "foundation_tilt", 0.002),
        ("Lager", "fest", "bearing", "fixed"),
        ("Bearing type", "Free sliding", "bearing", "sliding"),
        ("Forma", "cajón", "shape", "box"),
        ("Diameter (m)", 0, "diameter_m", None),
    ],
)
def test_further_columns(as_csv, title, value, column, meant):
    assert read(as_csv(table(**{title: value})))[0] == expected(**{column: meant})


@pytest.mark.parametrize(
    "title",
    ["Drawing no.", "Ground level (m)", "Pile cap width (m)", "Pile diameter (m)", "Weight (kN)", "Bearing ref",
     "Span (m)", "Notes", "No.", "Phase", "Zeichnung", "Deck width (m)", "Top of pier level (m)", "X"],
)  # fmt: skip
def test_a_column_that_is_plainly_not_ours_is_left_out_and_named(as_csv, title):
    assert read(as_csv(table(**{title: [7, 8]}))) == (
        expected(),
        f"Left out, as not used by pierlib: column '{title}'.",
    )


@pytest.mark.parametrize(
    ("title", "value", "cause"),
    [
        ("fricton", 0.08, "did you mean friction?"),
        ("Friction, max", 0.08, "did you mean friction?"),
        ("Friction (manufacturer)", 0.08, "did you mean friction?"),
        ("Section", "Type A", "needs a YAML file"),
        ("Footing width (yd)", 9, "did you mean footing_width_m?"),
        ("Rozamento", 0.08, "did you mean friction?"),
        ("self wieght", "no", "did you mean self_weight?"),
        ("top_widht_m", 5, "did you mean top_width_m?"),
        ("transvers_force_kN", 900, "did you mean transverse_force_kN?"),
        ("Cover (yd)", 1, "Its units are mm"),
        ("Type", "fixed", "did you mean bearing?"),
        ("Seismic X (kN)", 900, "it holds a load"),
        ("Load (kN)", 900, "may mean design_load_kN or permanent_load_kN"),
        ("Horizontal force (kN)", 900, "may mean longitudinal_force_kN or transverse_force_kN"),
        ("h (m)", 2.4, "may mean depth_m or height_m"),
        ("Creep", 0.3, "may mean creep_coefficient or eps_creep"),
    ],
)
def test_a_doubtful_column_is_refused_until_it_is_settled(as_csv, title, value, cause):
    path = as_csv(table(**{title: value}))
    assert cause in refusal(path)
    assert read(path, columns={title: "ignore"})[0] == expected()


def test_no_slip_in_one_of_our_names_is_left_out():
    chance, headings = random.Random(1), Headings([Pier])
    for name in (name for name in Pier.model_fields if name != "name"):
        for _ in range(2):
            at = chance.randrange(len(name) - 1)
            slip = (
                name[:at] + chance.choice([name[at + 1] + name[at], name[at + 1], f"x{name[at + 1]}"]) + name[at + 2 :]
            )
            assert any(headings.meaning(slip, [1])), slip


def test_the_user_may_say_what_any_heading_means(as_csv):
    path = as_csv(table(without=["wall_m"], **{"Skin (mm)": 300}))
    assert "wall_m" in refusal(path)
    for columns in ({"skin": "wall_m"}, {"Skin (mm)": "wall_m"}, {"Skin (mm)": "wall_mm"}):
        assert read(path, columns=columns)[0] == expected()
    assert "did you mean wall_m?" in refusal(path, columns={"Skin": "wal_m"})
    assert "--column 'Slip' matches no heading" in read(path, columns={"Skin": "wall_m", "Slip": "friction"})[1]


@pytest.mark.parametrize(
    ("value", "strain"),
    [(30, 3e-4), ("30 °C", 3e-4), (-30, 3e-4), ("-10 to +40", 5e-4), ("−15/+25", 4e-4), ("±20", 4e-4)],
)
def test_a_temperature_range_is_taken_whole(as_csv, value, strain):
    piers, notes = read(as_csv(table(without=["eps_temperature"], ΔT=value)))
    assert piers == expected(eps_temperature=strain)
    assert "full temperature range times 1e-05" in notes


def test_a_steel_decks_expansion(as_csv):
    rows = [["Thermal expansion", 1.2e-5, "1/°C"], ["ΔT", 50, "°C"], *table(without=["eps_temperature"])]
    assert read(as_csv(rows))[0] == expected(eps_temperature=6e-4)


def test_distances_from_chainages(as_csv):
    rows = table(without=["distance_m"], Chainage=["12+420", "PK 13+530,0"])
    assert read(as_csv([["Fixed point", "12+840"], *rows]))[0] == expected()
    assert "the chainage of the fixed point" in refusal(as_csv(rows))
    assert "column Chainage" in refusal(as_csv(table(Chainage="12+42")))


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"concrete": "C30/37", "fck_MPa": 50}, "concrete is C30/37, and fck_MPa is 50"),
        ({"steel": "B400", "fyk_MPa": 500}, "steel is B400, and fyk_MPa is 500"),
        ({"ΔT": 40}, "it is 0.0003, but the full temperature range"),
        ({"Chainage": "12+420", "Fixed point": "12+000"}, "it is 690, but the distance from the fixed point"),
        ({"Altura (m)": 30}, "it gives height_m as 30, and height_m as 27"),
    ],
)
def test_two_cells_that_disagree_are_named(as_csv, columns, cause):
    message = refusal(as_csv(table(**columns)))
    assert "two cells disagree" in message
    assert cause in message


def test_a_strength_under_its_class_is_taken_and_named(as_csv):
    piers, notes = read(as_csv(table(concrete="C30/37", fck_MPa=[26, 30])))
    assert piers == expected(fck_MPa=[26, 30])
    assert "concrete is C30/37, and fck_MPa is 26, which was taken: P4." in notes


def test_a_guided_bearing_under_a_transverse_force_has_the_worst_guide_unless_it_is_given(as_csv):
    piers, _ = read(as_csv(table(bearing="guided", transverse_force_kN=900)))
    assert {pier["guide"] for pier in piers} == {"composite"}
    rows = table(bearing="guided", transverse_force_kN=900, guide="PTFE")
    assert read(as_csv(rows))[0] == expected(transverse_force_kN=900, guide="ptfe")


def test_a_tension_keeps_its_sign_and_no_message_asks_to_drop_one(as_csv):
    lifted = {"transverse_force_kN": 50, "concurrent_load_kN": -600}
    assert read(as_csv(table(**lifted)))[0] == expected(**lifted)
    for spec in specs_of(Pier):
        if spec.least >= 0 and spec.name not in ("distance_m", "eps_temperature", "eps_shrinkage", "eps_creep"):
            message = refusal(as_csv(table(P4, **{spec.name: -(spec.least or spec.most)})))
            assert "under the minimum allowed" in message
            assert " sign" not in message


def test_zero_and_blank_mean_the_same_wherever_the_default_is_zero(as_csv):
    zeros = [name for name, field in Pier.model_fields.items() if field.default == 0]
    assert len(zeros) > 4
    assert read(as_csv(table(**dict.fromkeys(zeros, 0)))) == read(as_csv(table(**dict.fromkeys(zeros))))


class Support(BaseModel):
    name: str
    chainage_m: float
    eps_creep: float = 0


class Deck(BaseModel):
    braking_kN: float


def test_a_schedule_of_any_model(as_csv):
    form = Form(Support, "supports", whole=Deck)
    rows = [["Frenado", 0.9, "MN"], ["Fluencia", -0.3, "‰"], ["Nombre", "P.K."], ["E1", "12+000"], ["P1", "12+060,5"]]
    schedule = read_schedule(as_csv(rows), form)
    assert schedule.whole == Deck(braking_kN=900)
    assert [(s.name, s.chainage_m, s.eps_creep) for s in schedule.rows] == [("E1", 12000, 3e-4), ("P1", 12060.5, 3e-4)]
    with pytest.raises(ValueError, match="braking_kN: it is required"):
        read_schedule(as_csv(rows[1:]), form)

"""A concrete and a steel, with their partial factors and the set of stress-strain laws that the analysis takes."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from pierlib.caching import cached
from pierlib.inputs import Description, Inputs
from pierlib.materials import en1992, laws, names, steel_curves, stress_strain_table
from pierlib.materials.laws import Law, Laws, Piece
from pierlib.materials.stress_strain_table import Points

LawSet = Literal["nonlinear", "design"]
Edition = Annotated[
    Literal[2004, 2023], BeforeValidator(lambda year: {"2004": 2004, "2023": 2023}.get(str(year), year))
]
ConcreteTable = Annotated[Points, AfterValidator(lambda points: stress_strain_table.checked(points, "concrete"))]
SteelTable = Annotated[Points, AfterValidator(lambda points: stress_strain_table.checked(points, "steel"))]
DEFAULT_STEEL_MODULUS = 200_000.0  # MPa
_ConcreteStrain = Annotated[float | None, Field(ge=0.001, le=0.01)]

# Other models declare these four inputs again, with another default or another key.
ConcreteClass = Annotated[
    str,
    BeforeValidator(names.concrete_class),
    Description(
        "Concrete",
        "The concrete's strength class, from C12/15 to C90/105, or to C100/115 with the 2023 edition. For any other "
        "strength give `fck_MPa`.",
    ),
]
SteelGrade = Annotated[
    str,
    BeforeValidator(names.steel_grade),
    Description(
        "Steel",
        "The grade of the reinforcing steel, from B400 to B700. Its ductility class is B unless the grade ends in A "
        "or C. For any other strength give `fyk_MPa`.",
    ),
]
AlphaCc = Annotated[
    float,
    Field(ge=0.5, le=1),
    Description(
        "Long-term strength factor",
        "The factor on the concrete's strength in the design stress-strain law. With the 2023 edition it stands for "
        "ktc, and ηcc is applied too.",
        symbol="αcc",
        clause="EN 1992-2 3.1.6",
    ),
]
SteelCurve = Annotated[
    Literal["thesis", "en1992"],
    Description(
        "Steel's curve",
        "How the steel hardens in the non-linear stress-strain law. `en1992` follows the code. `thesis` hardens by 10 "
        "% (5 % for class A) at a strain of 1 %, far sooner than real bars do.",
        clause="EN 1992-1-1 Figure 3.8",
    ),
]


class MaterialProperties(Inputs):
    """The inputs that define a concrete and a steel. A property left at None follows from the class or the grade."""

    concrete: ConcreteClass = "C30/37"
    steel: SteelGrade = "B500"
    laws: Annotated[
        LawSet,
        Description(
            "Stress-strain laws",
            "The stress-strain laws of the analysis. `nonlinear` takes mean strengths and a global safety factor. "
            "`design` takes the parabola-rectangle, and steel that is flat at fyd.",
            clause="EN 1992-2 5.7 and EN 1992-1-1 3.1.7",
        ),
    ] = "nonlinear"
    edition: Annotated[
        Edition,
        Description(
            "Edition, for materials", "The edition of EN 1992-1-1 whose formulas give the concrete's properties."
        ),
    ] = 2004
    fck_MPa: Annotated[
        float | None,
        Description(
            "Concrete's strength, fck",
            "The concrete's characteristic cylinder strength. Beyond the code's strongest class it needs a "
            "`concrete_table`.",
            if_not_given="by the class",
        ),
    ] = Field(default=None, ge=12, le=250)
    Ec_MPa: Annotated[
        float | None,
        Description(
            "Concrete's modulus, Ec",
            "The concrete's modulus of elasticity.",
            if_not_given="Ecm by fck; or the first slope of `concrete_table`",
            clause="EN 1992-1-1 Table 3.1",
        ),
    ] = Field(default=None, ge=5_000, le=80_000)
    fctm_MPa: Annotated[
        float | None,
        Description(
            "Tensile strength, fctm",
            "The concrete's mean tensile strength.",
            if_not_given="by fck",
            clause="EN 1992-1-1 Table 3.1",
        ),
    ] = Field(default=None, ge=0, le=20)
    eps_c1: Annotated[
        _ConcreteStrain,
        Description(
            "Strain at the peak, εc1",
            "The concrete's strain at the peak of the non-linear stress-strain law.",
            if_not_given="by fck",
            clause="EN 1992-1-1 Table 3.1",
        ),
    ] = None
    eps_cu1: Annotated[
        _ConcreteStrain,
        Description(
            "Ultimate strain, εcu1",
            "The concrete's ultimate strain in the non-linear stress-strain law.",
            if_not_given="by fck",
            clause="EN 1992-1-1 Table 3.1",
        ),
    ] = None
    eps_c2: Annotated[
        _ConcreteStrain,
        Description(
            "Strain at the plateau, εc2",
            "The concrete's strain at the end of the parabola in the design stress-strain law.",
            if_not_given="by fck",
            clause="EN 1992-1-1 Table 3.1",
        ),
    ] = None
    eps_cu2: Annotated[
        _ConcreteStrain,
        Description(
            "Ultimate strain, εcu2",
            "The concrete's ultimate strain in the design stress-strain law.",
            if_not_given="by fck",
            clause="EN 1992-1-1 Table 3.1",
        ),
    ] = None
    parabola_exponent: Annotated[
        float | None,
        Description(
            "Parabola's exponent, n",
            "The exponent of the parabola in the concrete's design stress-strain law.",
            if_not_given="by fck",
            clause="EN 1992-1-1 3.1.7 and Table 3.1",
        ),
    ] = Field(default=None, ge=1, le=3)
    tension_stiffening: Annotated[
        float,
        Description(
            "Tension stiffening ends, × εcr",
            "The strain at which the concrete's tension has fallen to zero, as a multiple of the cracking strain. It "
            "must be over 1, or 0 for no tension stiffening.",
        ),
    ] = Field(default=20.0, ge=0, le=100)
    alpha_cc: AlphaCc = 1.0
    gamma_c: Annotated[
        float,
        Description("Factor, concrete", "The partial factor on the concrete's strength.", symbol="γc"),
    ] = Field(default=1.5, ge=1, le=2.5)
    fyk_MPa: Annotated[
        float | None,
        Description(
            "Steel's strength, fyk",
            "The characteristic yield strength of the reinforcing steel.",
            if_not_given="by the grade",
        ),
    ] = Field(default=None, ge=150, le=1200)
    Es_MPa: Annotated[
        float | None,
        Description(
            "Steel's modulus, Es",
            "The steel's modulus of elasticity.",
            if_not_given="200 000; or the first slope of `steel_table`",
        ),
    ] = Field(default=None, ge=100_000, le=250_000)
    steel_curve: SteelCurve = "thesis"
    hardening: Annotated[
        float | None,
        Description(
            "Steel's hardening",
            "The steel's stress at its strain limit divided by its yield stress, in the non-linear stress-strain law.",
            if_not_given="by `steel_curve`",
        ),
    ] = Field(default=None, ge=1, le=1.5)
    eps_su: Annotated[
        float | None,
        Description(
            "Steel's strain limit, εsu",
            "The strain at which the steel fails. Given without `hardening`, it can only cut the `en1992` curve short.",
            if_not_given="0.9·εuk on the non-linear `en1992` curve without `hardening`; the end of `steel_table`; "
            "else 0.01",
        ),
    ] = Field(default=None, ge=0.003, le=0.2)
    gamma_s: Annotated[
        float,
        Description("Factor, steel", "The partial factor on the strength of bars and tendons.", symbol="γs"),
    ] = Field(default=1.15, ge=1, le=2)
    concrete_table: Annotated[
        ConcreteTable | None,
        Description(
            "Concrete's stress-strain table",
            "A stress-strain table in place of the code's law for the concrete: a file's name, or a list of [strain, "
            "stress in MPa]. It is used as it stands, with no partial factor. Give `fck_MPa` too.",
        ),
    ] = None
    steel_table: Annotated[
        SteelTable | None,
        Description(
            "Steel's stress-strain table",
            "A stress-strain table in place of the code's law for the steel: a file's name, or a list of [strain, "
            "stress in MPa]. It is used as it stands, with no partial factor. Give `fyk_MPa` too.",
        ),
    ] = None


class Material(MaterialProperties):
    """A concrete and a steel, with the properties of EN 1992, any of which the user may override.

    A stress-strain table replaces the code's law in the set that `laws` names. It takes no partial factor.
    """

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        """Refuse properties that do not fit together, or from which no stress-strain law can be built."""
        if self.fck > en1992.STRONGEST[self.edition] and not self.concrete_table:
            raise ValueError(
                f"EN 1992-1-1:{self.edition} ends at fck = {en1992.STRONGEST[self.edition]} MPa; "
                f"a concrete of {self.fck:g} MPa needs a concrete_table"
            )
        if 0 < self.tension_stiffening <= 1:
            raise ValueError("tension_stiffening is a multiple of the cracking strain: over 1, or 0 for none")
        if self.steel_table and self.eps_su and self.eps_su > self.steel_table[-1][0]:
            raise ValueError("eps_su lies beyond the last strain of steel_table")
        self.packed()
        return self

    @property
    def fck(self) -> float:
        """Return the concrete's characteristic strength in MPa: as given, or else that of its class."""
        return self.fck_MPa or names.strength(self.concrete)

    @property
    def fyk(self) -> float:
        """Return the steel's characteristic yield strength in MPa: as given, or else that of its grade."""
        return self.fyk_MPa or names.strength(self.steel)

    @property
    def fcd(self) -> float:
        """Return fck/γc in MPa, without αcc. The relative load PN and the mechanical ratio Pw refer to this value."""
        return self.fck / self.gamma_c

    @property
    def fyd(self) -> float:
        """Return the steel's design yield strength fyk/γs, in MPa."""
        return self.fyk / self.gamma_s

    @property
    def design_strength(self) -> float:
        """Return αcc·ηcc·fck/γc in MPa, which is the plateau of the concrete's design stress-strain law.

        In the 2023 edition, `alpha_cc` stands for ktc. In the 2004 edition, ηcc is 1.
        """
        return self.alpha_cc * self.properties.eta_cc * self.fcd

    @property
    def properties(self) -> en1992.Concrete:
        """Return the concrete's properties by the code's formulas, but with any values that the user gave."""
        return _properties(self)

    @property
    def Ec(self) -> float:
        """Return the concrete's modulus of elasticity, in MPa."""
        return self.properties.Ec_MPa

    @property
    def Es(self) -> float:
        """Return the steel's modulus in MPa: as given, or the first slope of its table, or else the default."""
        if self.Es_MPa:
            return self.Es_MPa
        return stress_strain_table.first_slope(self.steel_table) if self.steel_table else DEFAULT_STEEL_MODULUS

    def concrete_law(self, law_set: LawSet) -> Law:
        """Return the concrete's stress-strain law without tension: the user's table, or the code's law of that set."""
        if self.concrete_table:
            self._check_table_serves(law_set)
            compression = [(strain, stress) for strain, stress in self.concrete_table if strain > 0]
            return Law(laws.straight(compression), [], upper=compression[-1][0])
        return self._design_concrete() if law_set == "design" else self._nonlinear_concrete()

    def _design_concrete(self) -> Law:
        """Return the concrete's design stress-strain law, the parabola-rectangle of EN 1992-1-1 3.1.7."""
        concrete = self.properties
        if concrete.eps_c2 > concrete.eps_cu2:
            raise ValueError(f"eps_c2 ({concrete.eps_c2:g}) is over eps_cu2 ({concrete.eps_cu2:g})")
        return laws.parabola_rectangle(self.design_strength, concrete.eps_c2, concrete.eps_cu2, concrete.n)

    def _nonlinear_concrete(self) -> Law:
        """Return the concrete's stress-strain law for non-linear analysis (EN 1992-1-1 eq. 3.14).

        The peak stress is 1.1·(γs/γc)·ηcc·fck, as the safety format of EN 1992-2 5.7 requires.
        """
        concrete = self.properties
        peak = en1992.MEAN_YIELD * self.gamma_s * concrete.eta_cc * self.fcd
        if concrete.eps_c1 > concrete.eps_cu1:
            raise ValueError(f"eps_c1 ({concrete.eps_c1:g}) is over eps_cu1 ({concrete.eps_cu1:g})")
        if laws.sargin_factor(peak, concrete.Ec_MPa, concrete.eps_c1) <= 1.02 * concrete.eps_cu1 / concrete.eps_c1:
            raise ValueError(
                f"Ec_MPa ({concrete.Ec_MPa:g}) is too low for fck = {self.fck:g} MPa: "
                "EN 1992-1-1 eq. 3.14 falls to zero stress before eps_cu1"
            )
        return laws.sargin(peak, concrete.Ec_MPa, concrete.eps_c1, concrete.eps_cu1)

    def steel_law(self, law_set: LawSet) -> Law:
        """Return the steel's stress-strain law, which is the same in tension and compression.

        The user's table is taken if there is one.
        Otherwise the design law is elastic and then flat at fyd, and the non-linear law hardens from 1.1·fyk.
        """
        if self.steel_table:
            self._check_table_serves(law_set)
            return laws.symmetric(self.steel_table, self.eps_su or self.steel_table[-1][0])
        fy = self.fyd if law_set == "design" else en1992.MEAN_YIELD * self.fyk
        yield_strain = fy / self.Es
        limit, hardening = steel_curves.end_of_curve(
            "level" if law_set == "design" else self.steel_curve, self.steel, yield_strain, self.eps_su, self.hardening
        )
        if yield_strain >= limit:
            raise ValueError(f"eps_su ({limit:g}) is under the steel's yield strain ({yield_strain:g})")
        return laws.symmetric([(yield_strain, fy), (limit, hardening * fy)], limit)

    def stiffening(self) -> list[Piece]:
        """Return the tension branch of the concrete's stress-strain law, which adds stiffness but never strength.

        The branch is that of the user's table, if there is one. The code's design stress-strain law has none.
        """
        if self.concrete_table:
            return laws.straight([point for point in self.concrete_table if point[0] < 0][::-1])
        if self.laws == "design":
            return []
        return laws.tension_stiffening(self.Ec, self.properties.fctm_MPa, self.tension_stiffening)

    def packed(self, tendon: Law | None = None) -> Laws:
        """Return the stress-strain laws of the set that `laws` names, as arrays for the compiled section solver.

        `tendon` is the law of the prestressing steel, for a section that has tendons.
        """
        return _pack(self, tendon) if tendon else _packed(self)

    def _check_table_serves(self, law_set: LawSet) -> None:
        """Raise a ValueError unless the user's stress-strain table was given for this set of laws.

        A table takes no partial factor, so it cannot serve as both the design law and the non-linear law.
        """
        if law_set != self.laws:
            raise ValueError(
                f"the stress-strain table is a law of the {self.laws} set, and this needs the {law_set} set"
            )


@cached
def _properties(material: Material) -> en1992.Concrete:
    """Return the concrete's properties by the formulas of the material's edition, with the user's values in place.

    With a stress-strain table, the modulus is the table's first slope unless it is given.
    """
    code = (en1992.concrete_2023 if material.edition == 2023 else en1992.concrete_2004)(material.fck)
    given = {name: getattr(material, name, None) for name in code._fields} | {"n": material.parabola_exponent}
    if material.concrete_table and material.Ec_MPa is None:
        given["Ec_MPa"] = stress_strain_table.first_slope(material.concrete_table)
    return code._replace(**{name: value for name, value in given.items() if value is not None})


def _pack(material: Material, tendon: Law | None = None) -> Laws:
    """Return the material's stress-strain laws, and the tendons' if any, as arrays for the compiled section solver."""
    concrete, steel = material.concrete_law(material.laws), material.steel_law(material.laws)
    return laws.pack(concrete, steel, material.stiffening(), tendon)


_packed = cached(_pack)

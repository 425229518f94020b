"""A concrete and a steel, with their partial factors and the law set to analyse them by."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from pierlib.caching import cached
from pierlib.materials import en1992, laws, names, steel_curves, stress_strain_table
from pierlib.materials.laws import Law, Laws, Piece
from pierlib.materials.stress_strain_table import Points

LawSet = Literal["nonlinear", "design"]
Edition = Annotated[
    Literal[2004, 2023], BeforeValidator(lambda year: {"2004": 2004, "2023": 2023}.get(str(year), year))
]
SteelCurve = Literal["thesis", "en1992"]
ConcreteTable = Annotated[Points, AfterValidator(lambda points: stress_strain_table.checked(points, "concrete"))]
SteelTable = Annotated[Points, AfterValidator(lambda points: stress_strain_table.checked(points, "steel"))]
DEFAULT_STEEL_MODULUS = 200_000.0  # MPa
_CONCRETE_STRAIN = Field(default=None, ge=0.001, le=0.01)


class MaterialProperties(BaseModel):
    """What may be said of a material. A property left at None takes the value that the class or grade implies."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    concrete: Annotated[str, BeforeValidator(names.concrete_class)] = "C30/37"
    steel: Annotated[str, BeforeValidator(names.steel_grade)] = "B500"
    laws: LawSet = "nonlinear"
    edition: Edition = 2004
    fck_MPa: float | None = Field(default=None, ge=12, le=250)
    Ec_MPa: float | None = Field(default=None, ge=5_000, le=80_000)
    fctm_MPa: float | None = Field(default=None, ge=0, le=20)
    eps_c1: float | None = _CONCRETE_STRAIN
    eps_cu1: float | None = _CONCRETE_STRAIN
    eps_c2: float | None = _CONCRETE_STRAIN
    eps_cu2: float | None = _CONCRETE_STRAIN
    parabola_exponent: float | None = Field(default=None, ge=1, le=3)
    tension_stiffening: float = Field(default=20.0, ge=0, le=100)
    alpha_cc: float = Field(default=1.0, ge=0.5, le=1)
    gamma_c: float = Field(default=1.5, ge=1, le=2.5)
    fyk_MPa: float | None = Field(default=None, ge=150, le=1200)
    Es_MPa: float | None = Field(default=None, ge=100_000, le=250_000)
    steel_curve: SteelCurve = "thesis"
    hardening: float | None = Field(default=None, ge=1, le=1.5)
    eps_su: float | None = Field(default=None, ge=0.003, le=0.2)
    gamma_s: float = Field(default=1.15, ge=1, le=2)
    concrete_table: ConcreteTable | None = None
    steel_table: SteelTable | None = None


class Material(MaterialProperties):
    """A material: EN 1992 properties, any of them overridden, or stress-strain tables in place of the code's laws.

    A table is used as given, with no partial factor, as the law of the set named by `laws`.
    """

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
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
        return self.fck_MPa or names.strength(self.concrete)

    @property
    def fyk(self) -> float:
        return self.fyk_MPa or names.strength(self.steel)

    @property
    def fcd(self) -> float:
        """The strength that PN and Pw refer to: fck/γc, without αcc."""
        return self.fck / self.gamma_c

    @property
    def fyd(self) -> float:
        return self.fyk / self.gamma_s

    @property
    def design_strength(self) -> float:
        """The plateau of the design set's concrete law, in MPa. In the 2023 edition `alpha_cc` stands for ktc."""
        return self.alpha_cc * self.properties.eta_cc * self.fcd

    @property
    def properties(self) -> en1992.Concrete:
        """The code's concrete properties, with the user's in place."""
        return _properties(self)

    @property
    def Ec(self) -> float:
        return self.properties.Ec_MPa

    @property
    def Es(self) -> float:
        return self.Es_MPa or (
            stress_strain_table.first_slope(self.steel_table) if self.steel_table else DEFAULT_STEEL_MODULUS
        )

    def concrete_law(self, law_set: LawSet) -> Law:
        """The concrete without tension: its table, or the code's law of that set."""
        if self.concrete_table:
            self._needs_own_set(law_set)
            compression = [(strain, stress) for strain, stress in self.concrete_table if strain > 0]
            return Law(laws.straight(compression), [], upper=compression[-1][0])
        return self._design_concrete() if law_set == "design" else self._nonlinear_concrete()

    def _design_concrete(self) -> Law:
        """The parabola-rectangle of EN 1992-1-1 3.1.7."""
        p = self.properties
        if p.eps_c2 > p.eps_cu2:
            raise ValueError(f"eps_c2 ({p.eps_c2:g}) is over eps_cu2 ({p.eps_cu2:g})")
        return laws.parabola_rectangle(self.design_strength, p.eps_c2, p.eps_cu2, p.n)

    def _nonlinear_concrete(self) -> Law:
        """EN 1992-1-1 eq. 3.14, with the peak of EN 1992-2 5.7: 1.1·(γs/γc)·fck."""
        p = self.properties
        peak = en1992.MEAN_YIELD * self.gamma_s * p.eta_cc * self.fcd
        if p.eps_c1 > p.eps_cu1:
            raise ValueError(f"eps_c1 ({p.eps_c1:g}) is over eps_cu1 ({p.eps_cu1:g})")
        if laws.sargin_factor(peak, p.Ec_MPa, p.eps_c1) <= 1.02 * p.eps_cu1 / p.eps_c1:
            raise ValueError(
                f"Ec_MPa ({p.Ec_MPa:g}) is too low for fck = {self.fck:g} MPa: "
                "EN 1992-1-1 eq. 3.14 falls to zero stress before eps_cu1"
            )
        return laws.sargin(peak, p.Ec_MPa, p.eps_c1, p.eps_cu1)

    def steel_law(self, law_set: LawSet) -> Law:
        """Its table; or elastic and then level at fyd in the design set, or hardening from 1.1·fyk in the other."""
        if self.steel_table:
            self._needs_own_set(law_set)
            return laws.symmetric(self.steel_table, self.eps_su or self.steel_table[-1][0])
        fy = self.fyd if law_set == "design" else en1992.MEAN_YIELD * self.fyk
        yield_strain = fy / self.Es
        limit, gain = steel_curves.end_of_curve(
            "level" if law_set == "design" else self.steel_curve, self.steel, yield_strain, self.eps_su, self.hardening
        )
        if yield_strain >= limit:
            raise ValueError(f"eps_su ({limit:g}) is under the steel's yield strain ({yield_strain:g})")
        return laws.symmetric([(yield_strain, fy), (limit, gain * fy)], limit)

    def stiffening(self) -> list[Piece]:
        """The concrete's tension branch, which adds stiffness but never strength."""
        if self.concrete_table:
            return laws.straight([point for point in self.concrete_table if point[0] < 0][::-1])
        if self.laws == "design":
            return []
        return laws.tension_stiffening(self.Ec, self.properties.fctm_MPa, self.tension_stiffening)

    def packed(self, tendon: Law | None = None) -> Laws:
        """The law set named by `laws`, ready for the kernel."""
        return _pack(self, tendon) if tendon else _packed(self)

    def _needs_own_set(self, law_set: LawSet) -> None:
        if law_set != self.laws:
            raise ValueError(
                f"the stress-strain table is a law of the {self.laws} set, and this needs the {law_set} set"
            )


@cached
def _properties(material: Material) -> en1992.Concrete:
    code = (en1992.concrete_2023 if material.edition == 2023 else en1992.concrete_2004)(material.fck)
    given = {name: getattr(material, name, None) for name in code._fields} | {"n": material.parabola_exponent}
    if material.concrete_table and material.Ec_MPa is None:
        given["Ec_MPa"] = stress_strain_table.first_slope(material.concrete_table)
    return code._replace(**{name: value for name, value in given.items() if value is not None})


def _pack(material: Material, tendon: Law | None = None) -> Laws:
    concrete, steel = material.concrete_law(material.laws), material.steel_law(material.laws)
    return laws.pack(concrete, steel, material.stiffening(), tendon)


_packed = cached(_pack)

"""The hardening of reinforcing steel after yield: by EN 1992, by the thesis, or none."""

from typing import Literal

from pierlib.materials import en1992, names

_THESIS_STRAIN_LIMIT = 0.01


def end_of_curve(
    curve: Literal["en1992", "thesis", "level"],
    grade: str,
    yield_strain: float,
    given_limit: float | None,
    given_hardening: float | None,
) -> tuple[float, float]:
    """Return a steel's strain limit, and the ratio of its stress at that limit to its yield stress.

    The "en1992" curve is line A of EN 1992-1-1 Figure 3.8, as EN 1992-2 5.7 takes it, and ends at 0.9·εuk.
    The "thesis" curve hardens by 10 % (5 % for ductility class A) at a strain of 1 %.
    The "level" curve does not harden.
    `given_limit` and `given_hardening` are the user's own values of the two results, or None.
    A given limit alone can only shorten the "en1992" curve.
    """
    ductility = names.ductility_class(grade)
    limit = given_limit or _THESIS_STRAIN_LIMIT
    if curve == "level":
        return limit, 1.0
    if given_hardening:
        return limit, given_hardening
    if curve == "thesis":
        return limit, 1.05 if ductility == "A" else 1.10
    k, eps_uk = en1992.DUCTILITY[ductility]
    limit = min(given_limit or eps_uk, en1992.USABLE_STRAIN * eps_uk)
    return limit, 1 + (k - 1) * (limit - yield_strain) / (eps_uk - yield_strain)

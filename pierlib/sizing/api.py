"""`design`, `check` and `diagram`, for one pier or for many."""

from collections.abc import Callable, Iterable
from typing import TypeVar, overload

from pierlib.pier.model import Pier
from pierlib.sizing.advice import design_with_advice
from pierlib.sizing.check import check_pier
from pierlib.sizing.diagram import diagram_pier
from pierlib.sizing.parallel import solve_each
from pierlib.sizing.results import Check, Design, Diagram

R = TypeVar("R")


def _each(solve: Callable[[Pier], R], piers: Pier | Iterable[Pier]) -> R | list[R]:
    """Return `solve(pier)` for one pier, or a list of such results for many. Many piers are solved in parallel.

    This lets `design`, `check` and `diagram` accept either a `Pier` or a list. Anything else raises TypeError.
    """
    if isinstance(piers, Pier):
        return solve(piers)
    listed = list(piers)
    if not all(isinstance(pier, Pier) for pier in listed):
        raise TypeError("give a Pier or a list of them; read_piers(path) reads a file")
    return list(solve_each(solve, listed))


@overload
def design(piers: Pier) -> Design: ...
@overload
def design(piers: Iterable[Pier]) -> list[Design]: ...
def design(piers: Pier | Iterable[Pier]) -> Design | list[Design]:
    """Return the reinforcement to provide in a pier: the least that passes every check, rounded up to real bars.

    Give one `Pier` for one result, or several for a list. `status` says whether there is a feasible design.
    The reinforcement ratio Pw by the closed form (the thesis's formulas) is given beside it, only for comparison.
    """
    return _each(design_with_advice, piers)


@overload
def check(piers: Pier) -> Check: ...
@overload
def check(piers: Iterable[Pier]) -> list[Check]: ...
def check(piers: Pier | Iterable[Pier]) -> Check | list[Check]:
    """Return the verdict of every check on the reinforcement that a pier is given (`reinforcement_cm2_m`).

    Give one `Pier` for one result, or several for a list.
    """
    return _each(check_pier, piers)


@overload
def diagram(piers: Pier) -> Diagram: ...
@overload
def diagram(piers: Iterable[Pier]) -> list[Diagram]: ...
def diagram(piers: Pier | Iterable[Pier]) -> Diagram | list[Diagram]:
    """Return a pier's interaction diagrams: the deck's displacement u_ULS at which it fails, against its axial load N.

    They also give the load N* below which the bearing slides before the pier fails, and u*, which is u_ULS at N*.
    Give one `Pier` for one result, or several for a list. Each pier needs its reinforcement.
    """
    return _each(diagram_pier, piers)

"""The lines of a calculation, as a checker reads them."""

import math
import re
from typing import NamedTuple

from pierlib.rounding import significant

_SYMBOL = re.compile(r"\{([^{}]+)\}")


class Step(NamedTuple):
    """`name = formula = numbers = result unit`, by `clause`. All text is plain; `numbers` may be empty."""

    name: str
    formula: str
    numbers: str
    result: float
    unit: str = ""
    clause: str = ""


class Block(NamedTuple):
    """Steps that belong together."""

    title: str
    steps: list[Step]


class Working:
    """Steps that build on each other. A formula names earlier results in braces, so it is typed once for both forms.

    It computes nothing: each result is the value that the solver returned.
    """

    def __init__(self, **known: float) -> None:
        self.known, self._steps = known, list[Step]()

    def add(self, symbol: str, formula: str, result: float, unit: str = "", clause: str = "") -> None:
        values = [self.known[name] for name in _SYMBOL.findall(formula)]
        has_numbers = values and all(value > -math.inf for value in (*values, result))  # none is NaN
        numbers = _SYMBOL.sub(lambda match: self._value(match[1]), formula) if has_numbers else ""
        self._steps.append(Step(symbol, _SYMBOL.sub(r"\1", formula), numbers, float(result), unit, clause))
        self.known[symbol] = float(result)

    def take(self) -> list[Step]:
        """The steps added since the last call."""
        steps, self._steps = self._steps, []
        return steps

    def _value(self, symbol: str) -> str:
        value = self.known[symbol]
        return f"({significant(value)})" if value < 0 else significant(value)


class DiscardedWorking(Working):
    """For the many trials whose steps nobody reads."""

    def add(self, symbol: str, formula: str, result: float, unit: str = "", clause: str = "") -> None:
        pass

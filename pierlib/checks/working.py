"""The lines of a calculation, as a checking engineer reads them on the calculation sheet."""

import math
import re
from typing import NamedTuple

from pierlib.rounding import significant

_SYMBOL = re.compile(r"\{([^{}]+)\}")


class Step(NamedTuple):
    """One line of a calculation: `name = formula = numbers = result unit`, by `clause`.

    All its text is plain text. `numbers` is empty where the formula is only a description.
    """

    name: str
    formula: str
    numbers: str
    result: float
    unit: str = ""
    clause: str = ""


class Block(NamedTuple):
    """Steps that belong together, under a title."""

    title: str
    steps: list[Step]


class Working:
    """A record of steps that build on each other.

    It computes nothing: each result is the value that the solver returned.
    `known` holds the value of each symbol that a later formula may name.
    """

    def __init__(self, **known: float) -> None:
        """Start an empty record of steps for the calculation sheet. `known` gives the values that formulas may name."""
        self.known, self._steps = known, list[Step]()

    def add(self, symbol: str, formula: str, result: float, unit: str = "", clause: str = "") -> None:
        """Record one step of the calculation sheet, and remember its result under `symbol` for later steps.

        The formula names earlier symbols in braces, such as "{M}/{N}".
        So it is typed once, and is printed both with symbols and with their values.
        """
        values = [self.known[name] for name in _SYMBOL.findall(formula)]
        has_numbers = values and all(value > -math.inf for value in (*values, result))  # NaN fails this test too
        numbers = _SYMBOL.sub(lambda match: self._value(match[1]), formula) if has_numbers else ""
        self._steps.append(Step(symbol, _SYMBOL.sub(r"\1", formula), numbers, float(result), unit, clause))
        self.known[symbol] = float(result)

    def take(self) -> list[Step]:
        """Return the steps recorded since the last call, so that they form one block of the calculation sheet.

        A new list is started. The symbols' values are kept, since the formulas of the next block may name them.
        """
        steps, self._steps = self._steps, []
        return steps

    def _value(self, symbol: str) -> str:
        """Return a symbol's value as text for a formula. A negative one is put in brackets, to keep the signs clear."""
        value = self.known[symbol]
        return f"({significant(value)})" if value < 0 else significant(value)


class DiscardedWorking(Working):
    """A record that keeps no steps. It saves time wherever no calculation sheet is written."""

    def add(self, symbol: str, formula: str, result: float, unit: str = "", clause: str = "") -> None:
        """Ignore one step of a calculation, to save time where no calculation sheet is written.

        A check can thus write its steps in the same way, whether or not anybody will read them.
        """

"""How an input is declared. An input is a column of a table or a key of a YAML file, and is a field of a model.

Each input is described once, on its field:

    cover_mm: Annotated[
        float,
        Description("Cover", "The concrete cover to the horizontal bars."),
    ] = Field(default=50.0, ge=10, le=200)

The template, the calculation sheet, `help()`, the JSON schemas and docs/inputs.md all take their words from there.
After a change, `make reference` writes the last two again.
"""

from typing import Any

from pydantic import BaseModel, ConfigDict, Field


class Inputs(BaseModel):
    """A set of inputs that a user gives. It refuses unknown keys and numbers that are not finite, and is immutable."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


def Description(
    label: str, meaning: str, *, symbol: str = "", unit: str = "", if_not_given: str = "", clause: str = ""
) -> Any:
    """Return the words that explain an input, as a pydantic `Field` to put in the input's `Annotated` type.

    `label` becomes the field's `title`. Keep it short, because the calculation sheet prints it in a narrow column.
    `meaning` becomes the field's `description`, in whole sentences. Other keys and values go in `backticks`.
    `symbol` is the one that the working on the calculation sheet uses.
    `unit` is needed only where the input's name does not end in its unit.
    `if_not_given` says what is taken in place of the input, where the field's own default does not tell that.
    `clause` names the standard and its clause.
    The range and a plain default belong in the field's own `Field(...)`, and are not repeated in words.

    Give only string literals, and put a comma after the call, so that the formatter keeps it on lines of its own.
    Rewording then leaves the solvers' fingerprint as it is (see digests.py), and no stored result is computed again.
    """
    details = {"symbol": symbol, "unit": unit, "if_not_given": if_not_given, "clause": clause}
    return Field(title=label, description=meaning, json_schema_extra={k: text for k, text in details.items() if text})


def as_list(given: Any) -> Any:
    """Return a single value as a list of one, so that a user need not type the brackets. A list is left as it is."""
    return given if isinstance(given, list | tuple) else [given]

"""Recognises the columns of pierlib's own tables of results, so that `check` can read what `design` wrote."""

from collections.abc import Sequence
from dataclasses import fields

from pierlib.pier.model import Pier
from pierlib.sizing.results import Check, Design

RESULT_PREFIX = "result_"  # before a result that has the name of an input column
_SIGNATURE = {"Pw", "governs"}  # every table of results has these columns


def result_columns(titles: Sequence[str]) -> set[str]:
    """Return those of a table's titles that are results of pierlib, and so must not be read as inputs.

    A part of a result starts with the result's name, as general_A_u_uls_m does.
    """
    if not set(titles) >= _SIGNATURE:
        return set()
    names = {field.name for result in (Design, Check) for field in fields(result)} | {"top_bars"}
    starts = (RESULT_PREFIX, *(f"{name}_" for name in names - set(Pier.model_fields)))
    return {title for title in titles if title in names or title.startswith(starts)} - set(Pier.model_fields)

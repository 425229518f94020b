"""No result depends on what was computed before it."""

import dataclasses
import json
import re
import subprocess
import sys

import pytest

from pierlib import read_piers
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.transverse.verdict import check_transverse
from pierlib.pier.reinforcement import Steel
from tests.support import ROOT

# It prints the designs of some piers. With "watched", every cache computes each result afresh, and tests its arguments.
PROGRAM = """
import dataclasses, enum, json, sys, types
import numpy, pydantic
from pierlib import caching

def is_immutable(value):
    if isinstance(value, tuple | frozenset):
        return all(map(is_immutable, value))
    if isinstance(value, pydantic.BaseModel):
        return value.model_config["frozen"] and is_immutable(tuple(value.__dict__.values()))
    if dataclasses.is_dataclass(value):
        return value.__dataclass_params__.frozen
    return isinstance(value, numpy.generic | float | int | str | bytes | enum.Enum | type | types.FunctionType | None)

def watched(function):
    def uncached(*arguments, **named):
        assert is_immutable((*arguments, *named.values())), f"{function.__qualname__} is keyed on a changeable value"
        return function(*arguments, **named)
    return uncached

if sys.argv[1] == "watched":
    caching.cached = caching.cached_on_object = watched
import pierlib

files = ("wind.csv", "ages-and-shapes.yaml", "aashto-pier.yaml", "polygon-pier.yaml")
piers = [pier for file in files for pier in pierlib.read_piers(f"examples/{file}")]
order = -1 if sys.argv[1] == "watched" else 1
print(json.dumps([dataclasses.asdict(pierlib.design(pier)) for pier in piers[::order]][::order]))
"""


def test_designs_are_the_same_without_the_caches_and_in_another_order():
    def designs(mode):
        done = subprocess.run([sys.executable, "-c", PROGRAM, mode], cwd=ROOT, capture_output=True, text=True)
        assert (done.returncode, done.stderr) == (0, "")
        return json.loads(done.stdout)

    assert designs("watched") == designs("cached")


def test_the_reinforcement_for_bending_belongs_to_one_reinforced_pier():
    """It caps the longitudinal moment of a simplified method, so it changes the result."""
    (pier,) = (each for each in read_piers(ROOT / "examples/wind.csv") if each.name == "P4 simplified")
    steel, for_bending = Steel(60, 60), Steel(10, 10)
    uncapped = Reinforced(pier, steel)
    before = check_transverse(uncapped).utilisation
    capped = check_transverse(dataclasses.replace(uncapped, steel_for_bending=for_bending)).utilisation
    assert capped == check_transverse(Reinforced(pier, steel, steel_for_bending=for_bending)).utilisation < before
    assert check_transverse(uncapped).utilisation == before
    with pytest.raises(dataclasses.FrozenInstanceError):
        uncapped.steel_for_bending = for_bending


def test_no_module_keeps_a_cache_of_its_own():
    own_cache = re.compile(r"^@?(\w+ = )?(functools\.)?(lru_)?cache\b|^\s*global ", re.MULTILINE)
    assert not [path for path in (ROOT / "pierlib").rglob("*.py") if own_cache.search(path.read_text("utf-8"))]

"""A user's type checker sees pierlib's real types, as they are installed from a wheel."""

import os
import shutil
import subprocess
import sys

from tests.support import ROOT

# `--strict` reports an ignore that is not needed, so each line that has one must be an error of that kind.
PROGRAM = """
from typing import assert_type

import pierlib

pier = pierlib.Pier(
    name="P9", height_m=34, width_m=6.48, depth_m=2.4, wall_m=0.3, permanent_load_kN=19_000, design_load_kN=38_000,
    distance_m=900, eps_temperature=3e-4,
)
assert_type(pier.height_m, float)
assert_type(pier.wall_m, float | None)
assert_type(pierlib.design(pier).Pw, float | None)
assert_type(pierlib.design(pier).checks[0].name, str)
assert_type([design.status for design in pierlib.design([pier])], list[str])
assert_type(pierlib.check(pier).safe, bool)
assert_type(pierlib.diagram([pier])[0].name, str)
assert_type(pierlib.read_piers("piers.csv"), list[pierlib.Pier])
assert_type(pierlib.read_viaduct("viaduct.yaml"), pierlib.Viaduct)
assert_type(pierlib.viaduct("viaduct.yaml", optimise=True).cost, float | None)
assert_type(pierlib.Lookup("results").piers([pier])[0].name, str)
assert_type(pierlib.InputError("a fault").faults, list[str])
assert_type(pierlib.__version__, str)

pierlib.Lookup()(PN=0.2, Pt=8, Pb=2.7, xi=0.01, ua=0.01, ub=0.02).pw  # type: ignore[attr-defined]
pierlib.desing(pier)  # type: ignore[attr-defined]
pierlib.design(pier).reinforcment  # type: ignore[attr-defined]
pierlib.design([pier]).Pw  # type: ignore[attr-defined]
pierlib.design(34.0)  # type: ignore[call-overload]
pierlib.Pier(name="P9")  # type: ignore[call-arg]
pier.hieght_m  # type: ignore[attr-defined]
"""
# Only to save time, mypy reads no library but pydantic.
SETTINGS = """
[mypy]
follow_imports = skip
[mypy-pierlib.*,pydantic.*]
follow_imports = normal
[mypy-numpy.*]
follow_imports_for_stubs = True
"""


def test_mypy_sees_the_real_types_in_a_wheel(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    shutil.unpack_archive(next(tmp_path.glob("*.whl")), tmp_path / "site", "zip")
    assert (tmp_path / "site/pierlib/py.typed").is_file()
    (tmp_path / "program.py").write_text(PROGRAM)
    (tmp_path / "mypy.ini").write_text(SETTINGS)
    command = [sys.executable, "-m", "mypy", "--strict", "--cache-dir", os.devnull, "program.py"]
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr

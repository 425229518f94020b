"""Data flows one way: a package imports only from those before it."""

import ast

import pytest

from tests.support import ROOT

BASE = ["_version", "errors", "status", "rounding", "caching", "charts", "digests", "atomic"]
BASE += ["machine_code", "compiled", "inputs", "input_text"]
PURE = ["materials", "section", "pier", "closed_form", "general", "checks", "sizing", "bridge"]
ORDER = [*BASE, *PURE, "readers", "study", "sweep", "store", "lookup", "reports", "jobs", "cli", "__main__", "__init__"]
SOURCES = sorted(path.relative_to(ROOT) for package in ("pierlib", "charts") for path in (ROOT / package).rglob("*.py"))
IMPURE = {"matplotlib", "xarray", "zarr", "dask", "yaml", "openpyxl", "shutil", "pathlib"}


def imports(path):
    for node in ast.walk(ast.parse((ROOT / path).read_bytes())):
        if isinstance(node, ast.ImportFrom):
            assert not node.level or path.parts[0] == "charts", "the caches' fingerprints follow absolute imports"
            yield from (f"{node.module}.{alias.name}".split(".") for alias in node.names)
        elif isinstance(node, ast.Import):
            assert not any(alias.name.startswith(("pierlib", "charts")) for alias in node.names), "use from … import"
            yield from (alias.name.split(".") for alias in node.names)


def test_the_tests_mirror_the_packages():
    packages = {path.parent.name for path in (ROOT / "pierlib").glob("*/__init__.py")}
    folders = {path.parent.name for path in (ROOT / "tests").glob("*/test_*.py")}
    assert folders - {"validation", "workflow"} == packages - {"jobs"}  # the jobs are tested through the workflow


@pytest.mark.parametrize("path", SOURCES, ids=str)
def test_imports_flow_one_way(path):
    names = list(imports(path))
    libraries = {name[0] for name in names}
    assert not libraries & {"structuralcodes", "openseespy", "benchmarks", "tests"}
    assert "charts" not in libraries, "it is installed as pierlib.charts"
    if path.parts[0] == "charts":
        assert "pierlib" not in libraries
        return
    layer = path.parts[1].removesuffix(".py")
    assert {name[1] for name in names if name[0] == "pierlib"} <= set(ORDER[: ORDER.index(layer) + 1])
    if layer in PURE:
        assert not libraries & IMPURE
        assert not {name[1] for name in names if name[0] == "pierlib"} & {"atomic", "charts"}

"""The undocumented parts of numba and Snakemake that pierlib uses still work, and no other file uses any.

If a new version of a library breaks one, the failure names the library, the part and our file.
"""

import ast
import gc
import json
from contextlib import contextmanager
from importlib import import_module
from importlib.metadata import version
from operator import attrgetter

import pytest

from tests.support import ROOT, snakemake

OUR_FILE = {"numba": "pierlib/machine_code.py", "snakemake": "pierlib/jobs/snakemake_internals.py"}


@contextmanager
def relying_on(library, names):
    try:
        yield
    except Exception as error:
        pytest.fail(f"{library} {version(library)} has changed {names}, which {OUR_FILE[library]} uses: {error!r}")


@pytest.mark.parametrize(
    "name",
    [
        "caching.NullCache",
        "compiler.CompileResult._reduce",
        "compiler.CompileResult._rebuild",
        "serialize.dumps",
        "base.BaseContext.refresh",
        "cpu.CPUContext.codegen",
        "codegen.JITCPUCodegen.magic_tuple",
        "codegen.JITCodeLibrary.has_dynamic_globals",
    ],
)
def test_numba_has_what_our_cache_calls(name):
    module, _, attribute = name.partition(".")
    with relying_on("numba", f"numba.core.{name}"):
        attrgetter(attribute)(import_module(f"numba.core.{module}"))


def doubled(number):
    return 2 * number


def first(array):
    return array[0]


def dispatcher(function, folder, **changes):
    from pierlib import machine_code

    options = {"allocates": True, "is_inlined": False, "is_called_from_python": True} | changes
    return machine_code.dispatcher(function, machine_code.Cache(function.__name__, folder, "test"), **options)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    return tmp_path


def test_numba_saves_into_our_cache_and_loads_from_it(folder):
    with relying_on("numba", "Dispatcher._cache.save_overload or CompileResult._reduce"):
        assert dispatcher(doubled, folder)(1.5) == 3
        assert len(list(folder.glob("*/*"))) == 1
    with relying_on("numba", "Dispatcher._cache.load_overload or CompileResult._rebuild"):
        again = dispatcher(doubled, folder)
        assert (again(1.5), len(again.stats.cache_hits), len(again.stats.cache_misses)) == (3, 1, 0)


def test_numba_obeys_our_options(folder):
    with relying_on("numba", "the options _nrt, forceinline, no_cpython_wrapper or no_cfunc_wrapper"):
        inner = dispatcher(first, folder, allocates=False, is_inlined=True, is_called_from_python=False)
        inner.compile("(float64[::1],)")
        code = inner.inspect_llvm(inner.signatures[0])
        assert "alwaysinline" in code, "forceinline"
        assert "cpython" not in code, "no_cpython_wrapper"
        assert "cfunc" not in code, "no_cfunc_wrapper"
    with relying_on("numba", "the option _nrt"):
        for allocates in (True, False):
            outer = dispatcher(first, folder, allocates=allocates)
            outer.compile("(float32[::1],)" if allocates else "(int64[::1],)")  # other types, so none is in the cache
            assert ("NRT_" in outer.inspect_llvm(outer.signatures[0])) == allocates


@pytest.mark.parametrize("module", ["pierlib.solver", "a_users_module"])
def test_garbage_collection_pauses_only_while_our_own_functions_compile(folder, monkeypatch, module):
    from numba.core import event

    class Observer(event.Listener):
        def on_start(self, event):
            was_enabled.append(gc.isenabled())

        def on_end(self, event):
            pass

    was_enabled = []
    monkeypatch.setattr(doubled, "__module__", module)
    function = dispatcher(doubled, folder)
    with event.install_listener("numba:compile", Observer()):
        assert function(1) == 2
    assert was_enabled == [not module.startswith("pierlib")]
    assert gc.isenabled()


# This module asks Snakemake all that pierlib does, and writes each answer, or else the error, to answers.json.
MODULE = """
import json
from pathlib import Path

answers = {}

def ask(name, *arguments):
    try:
        from pierlib.jobs import snakemake_internals

        answers[name] = str(getattr(snakemake_internals, name)(workflow, *arguments))
    except Exception as error:
        answers[name] = repr(error)
    Path("answers.json").write_text(json.dumps(answers))

for name in ("is_module", "command_line_config", "is_main_process", "uses_conda"):
    ask(name)
ask("with_module_prefix", "store")

def while_jobs_are_chosen(wildcards):
    for name in ("runs_jobs_locally", "will_run_jobs"):
        ask(name)
    if Path("prefix/store").exists():
        for name in ("recorded_params", "is_as_recorded", "force_rerun"):
            ask(name, Path("prefix/store"))
        ask("make_no_backups", {Path("prefix/store")})
    return []

rule store:  # it fails if the store exists already, after noting any backup
    input: while_jobs_are_chosen
    output: update("store")
    params: setting="R = 0.65"
    shell: "if [ -e {output} ]; then find .snakemake -name store > backups.txt; exit 1; fi; touch {output}"
"""
MAIN = """
module ours:
    snakefile: "module.smk"
    prefix: "prefix"

use rule * from ours
"""


@pytest.fixture(scope="module")
def answers(tmp_path_factory):
    """What our functions answered in a second run, in which the store is up to date but is forced."""
    folder = tmp_path_factory.mktemp("snakemake")
    for file, text in {"module.smk": MODULE, "Snakefile": MAIN, "study.yaml": "a: 1"}.items():
        (folder / file).write_text(text)
    words = ["prefix/store", "-c1", "--scheduler", "greedy", "--configfile", "study.yaml", "--config", "size=2"]
    snakemake(*words, cwd=folder, snakefile=folder / "Snakefile")
    with relying_on("snakemake", "workflow.dag.forcefiles"):
        snakemake(*words, cwd=folder, snakefile=folder / "Snakefile", status=1)  # the forced job runs, and fails
        backups = (folder / "backups.txt").read_text()
    return json.loads((folder / "answers.json").read_text()) | {
        "backups": backups or "no copy",
        "is_store_kept": str((folder / "prefix/store").exists()),
    }


@pytest.mark.parametrize(
    ("question", "expected", "names"),
    [
        ("is_module", "True", "workflow.modifier.base_snakefile"),
        ("with_module_prefix", "prefix/store", "workflow.modifier.path_modifier.replace_prefix"),
        ("command_line_config", "study.yaml", "workflow.config_settings.configfiles"),
        ("command_line_config", "{'size': 2}", "workflow.config_settings.config"),
        ("is_main_process", "True", "workflow.is_main_process"),
        ("runs_jobs_locally", "True", "workflow.local_exec"),
        ("will_run_jobs", "True", "workflow.executor_plugin or workflow.dryrun"),
        ("uses_conda", "False", "workflow.deployment_settings.deployment_method"),
        ("recorded_params", "R = 0.65", "the params in workflow.persistence.metadata"),
        ("is_as_recorded", "True", "the endtime in workflow.persistence.metadata"),
        ("backups", "no copy", "workflow.persistence.backup_output"),
        ("is_store_kept", "True", "workflow.persistence.restore_output"),
    ],
)
def test_snakemake_answers_as_we_expect(answers, question, expected, names):
    with relying_on("snakemake", names):
        assert expected in answers[question], answers[question]


def is_private(name):
    return name.startswith("_") and not name.endswith("__")


def test_no_other_file_imports_or_reads_a_private_name_of_a_library():
    """A private attribute counts as ours if one of our own files defines it, or if every named tuple has it."""
    paths = [path for package in ("pierlib", "charts") for path in (ROOT / package).rglob("*.py")]
    trees = {path.relative_to(ROOT).as_posix(): list(ast.walk(ast.parse(path.read_bytes()))) for path in paths}
    ours, uses = {"_replace", "_asdict", "_fields", "_make", "_exit"}, set()
    for file, nodes in trees.items():
        for node in nodes:
            if isinstance(node, ast.FunctionDef | ast.ClassDef):
                ours.add(node.name)
            elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                ours.add(node.id)
            elif isinstance(node, ast.Attribute) and getattr(node.value, "id", None) == "self":
                ours.add(node.attr)
            elif isinstance(node, ast.Attribute):
                uses.add((file, node.attr))
            elif isinstance(node, ast.Import | ast.ImportFrom):
                names = [f"{getattr(node, 'module', '')}.{alias.name}" for alias in node.names]
                uses |= {(file, part) for name in names if not name.startswith("pierlib") for part in name.split(".")}
    assert {file for file, name in uses if is_private(name) and name not in ours} <= set(OUR_FILE.values())

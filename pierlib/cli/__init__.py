"""The `pierlib` command. Each command is a module with `add_arguments(parser)` and `run(arguments) -> exit status`."""

import argparse
import io
import os
import sys
import traceback
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

from pierlib._version import __version__
from pierlib.errors import InputError, messages

COMMANDS = {
    "run": "compute a study: section tables, design curves, charts and atlas",
    "lookup": "read a preliminary reinforcement ratio Pw from a study's stored design curves",
    "template": "write a workbook in which to enter piers",
    "design": "find the reinforcement that each pier requires, choose its bars and verify them",
    "check": "verify piers with given reinforcement",
    "diagram": "compute interaction diagrams of axial load against displacement at failure",
    "section": "compute a section's resistance, N-M interaction diagram and moment-curvature curves",
    "viaduct": "design all the supports of a deck together, and find the cheapest of their options",
}
_EPILOG = """Exit status: 0 success; 1 a pier is unsafe, has no feasible design or lies outside the stored grid;
2 invalid input or a damaged store; 3 pierlib itself failed."""


def parser_for(command: str | None) -> argparse.ArgumentParser:
    """Return the command line's parser, with the arguments of only one command, since loading all would be slow."""
    parser = argparse.ArgumentParser(
        prog="pierlib",
        description="Design concrete bridge piers that a deck pushes through sliding bearings.",
        epilog=_EPILOG,
    )
    parser.add_argument("--version", action="version", version=f"pierlib {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        subparser = commands.add_parser(
            name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.", allow_abbrev=False
        )
        if name == command:
            import_module(f"pierlib.cli.{name}").add_arguments(subparser)
    return parser


def _run(words: list[str]) -> int:
    """Parse the command line, run its command, and return the exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a Windows code page lacks ξ and many names
    arguments = parser_for(words[0] if words else None).parse_args(words)
    status: int = import_module(f"pierlib.cli.{arguments.command}").run(arguments)
    sys.stdout.flush()
    return status


def _print_error(*lines: str) -> None:
    """Print lines on standard error. That may itself be closed or full, which must not change the exit status."""
    with suppress(Exception):
        print(*lines, sep="\n", file=sys.stderr)


def main(argv: Sequence[str] | None = None) -> int:
    """Run the `pierlib` command, and return its exit status.

    Python exits with 1 after a crash, but here 1 means that a pier is unsafe. So a crash is caught, and gives 3.
    """
    try:
        return _run(list(sys.argv[1:] if argv is None else argv))
    except BrokenPipeError:
        with suppress(Exception):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (InputError, OSError) as error:
        _print_error(*messages(error))
        return 2
    except KeyboardInterrupt:
        return 130
    except BaseException as error:
        if isinstance(error, SystemExit) and error.code in (0, 2):  # argparse exits so after --help or a bad flag
            raise
        with suppress(Exception):
            traceback.print_exc()
        _print_error(
            f"pierlib: the program failed with {type(error).__name__}, so there is no verdict. Please report the above"
        )
        return 3

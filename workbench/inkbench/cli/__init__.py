"""The ``inkbench`` command. Each subcommand is a module, which imports the engine only when run."""

import io
import os
import sys
from importlib import import_module

import typer

from inkbench._support.progress import show_progress
from inkbench.errors import InkError

_COMMANDS = (
    "lab", "app", "recognize", "train", "evaluate", "audit", "inspect", "convert", "fetch",
    "experiment", "rebuild", "homework",
)  # fmt: skip


def build_app() -> typer.Typer:
    app = typer.Typer(
        help="Recognize on-line handwritten mathematical symbols, and see every step.",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    for name in _COMMANDS:
        app.command(name)(import_module(f"inkbench.cli.{name}").command)
    return app


def main(arguments: list[str] | None = None) -> None:
    """Run a command. Bad input ends it with one line and the status 1."""
    for stream in (sys.stdout, sys.stderr):
        # A pipe on Windows is cp1252, which cannot hold every label, name and sign.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        with show_progress():
            build_app()(arguments, prog_name="inkbench")
    except InkError as error:
        print("inkbench:", " ".join(str(error).splitlines()), file=sys.stderr)
        sys.exit(1)
    except BrokenPipeError:  # Such as `inkbench recognize ... | head`.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)

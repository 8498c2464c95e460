"""``inkbench lab``."""

import os
import subprocess
import sys
from pathlib import Path
from typing import Annotated

import typer

import inkdata
from inkbench._support.files import atomic_write
from inkbench.errors import InkError

FIRST_NOTEBOOK = "01-first-tour.ipynb"


def command(
    folder: Annotated[Path, typer.Option(help="Where your copy of the notebooks lives.")] = Path(
        "inkbench-notebooks"
    ),
    port: Annotated[int | None, typer.Option(help="JupyterLab's port.")] = None,
    browser: Annotated[bool, typer.Option(help="Open a browser.")] = True,
    jupyter_options: Annotated[
        list[str] | None, typer.Argument(help="After --, more options for JupyterLab.")
    ] = None,
) -> None:
    """Open the course in JupyterLab, on your own copy. Your edits are never overwritten."""
    copied = copy_course(folder)
    print(f"Your notebooks are in {folder.resolve()} ({len(copied)} files added).", flush=True)
    arguments = [
        sys.executable,
        "-m",
        "jupyterlab",
        f"--ServerApp.root_dir={folder.resolve()}",
        f"--LabApp.default_url=/lab/tree/{FIRST_NOTEBOOK}",
        # JupyterLab would otherwise ask the internet for news and updates.
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
        *([] if port is None else [f"--port={port}"]),
        *([] if browser else ["--no-browser"]),
        # In a container there is often no other user.
        *(["--allow-root"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []),
        *(jupyter_options or ()),
    ]
    if os.name == "posix":
        os.execv(sys.executable, arguments)  # Signals then reach JupyterLab itself.
    raise typer.Exit(subprocess.call(arguments))


def copy_course(folder: Path) -> list[Path]:
    """Copy the files of the course that ``folder`` lacks, and return them."""
    course, copied = inkdata.notebooks(), []
    for source in sorted(course.rglob("*")):
        relative = source.relative_to(course)
        target = folder / relative
        scratch = any(part.startswith((".", "__")) for part in relative.parts)
        if scratch or source.is_dir() or os.path.lexists(target):
            continue
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InkError(
                f"cannot make the folder {target.parent}: {error.strerror}; "
                "choose another with --folder"
            ) from error
        with atomic_write(target) as file:
            file.write(source.read_bytes())
        copied.append(target)
    return copied

"""``inkbench app``."""

import re
from pathlib import Path
from typing import Annotated

import typer

from inkbench.cli._models import open_model, runs_outside
from inkbench.cli._shared import Model
from inkbench.errors import InkError, check_count


def command(
    port: Annotated[int, typer.Option(help="The port to listen on.")] = 5006,
    address: Annotated[
        str, typer.Option(help="Where to listen. 0.0.0.0 lets in anyone on your network.")
    ] = "127.0.0.1",
    model: Model = "math",
    browser: Annotated[bool, typer.Option(help="Open a browser.")] = False,
    token: Annotated[
        str | None, typer.Option(envvar="INKBENCH_TOKEN", help="What visitors must know to enter.")
    ] = None,
    teacher_token: Annotated[
        str | None,
        typer.Option(
            envvar="INKBENCH_TEACHER_TOKEN",
            help="It opens the class's symbols. With --token, one is made up and printed.",
        ),
    ] = None,
    visitors: Annotated[int | None, typer.Option(help="The most visitors at one time.")] = None,
    keep: Annotated[
        Path | None, typer.Option(help="A folder for visitors' work, to outlive the server.")
    ] = None,
    prefix: Annotated[str, typer.Option(help="The path that a proxy passes on: /inkbench.")] = "",
    origin: Annotated[
        list[str] | None, typer.Option(help="A proxy's site: https://example.org. It may repeat.")
    ] = None,
) -> None:
    """Serve the workbench as a web page, for a classroom without notebooks."""
    check_count("--port", port, 1, 65535)
    if visitors is not None:
        check_count("--visitors", visitors)
    if any(given is not None and not given.strip() for given in (token, teacher_token)):
        raise InkError("a token cannot be empty")
    if not re.fullmatch(r"[\w/.@%~-]*", prefix):
        raise InkError(f"--prefix takes a path such as /inkbench, not {prefix!r}")
    from inkwidgets.app.server import serve

    serve(
        address=address,
        port=port,
        model=open_model(model) if runs_outside(model) else model,
        browser=browser,
        token=token and token.strip(),
        teacher_token=teacher_token and teacher_token.strip(),
        visitors=visitors,
        keep=keep,
        prefix=prefix,
        origins=origin or (),
    )

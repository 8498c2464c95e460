"""``inkbench app``."""

from typing import Annotated

import typer

from inkbench.cli._models import open_model, runs_outside
from inkbench.cli._shared import Model
from inkbench.errors import check_count


def command(
    port: Annotated[int, typer.Option(help="The port to listen on.")] = 5006,
    address: Annotated[
        str, typer.Option(help="Where to listen. 0.0.0.0 lets in anyone on your network.")
    ] = "127.0.0.1",
    model: Model = "math",
    browser: Annotated[bool, typer.Option(help="Open a browser.")] = False,
) -> None:
    """Serve the workbench as a web page, for a classroom without notebooks."""
    check_count("--port", port, 1, 65535)
    from inkwidgets.app.server import serve

    chosen = open_model(model) if runs_outside(model) else model
    serve(address=address, port=port, model=chosen, browser=browser)

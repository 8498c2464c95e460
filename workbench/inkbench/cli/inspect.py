"""``inkbench inspect``."""

from typing import Annotated

import typer

from inkbench.cli._models import open_model
from inkbench.cli._reading import Columns, Decimal, Encoding, Paths, Strict, YAxis, read_paths
from inkbench.cli._shared import AsJson, compile_notice, print_json


def command(
    paths: Paths,
    model: Annotated[
        str, typer.Option(help="The model that tells whether the ink is upside down, or none.")
    ] = "math",
    everything: Annotated[
        bool, typer.Option("--all", help="List every count and finding.")
    ] = False,
    y_axis: YAxis = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    columns: Columns = None,
    strict: Strict = False,
    as_json: AsJson = False,
) -> None:
    """Count a corpus, and find duplicates, wild points, bad times and strange samples."""
    from inkbench.corpora.inspection import inspect

    data = read_paths(
        paths,
        quiet=True,
        strict=strict,
        y_axis=y_axis,
        encoding=encoding,
        decimal=decimal,
        columns=columns,
    )
    with compile_notice():
        found = inspect(data, model=None if model == "none" else open_model(model))
    if as_json:
        print_json(found.to_dict())
    else:
        print(found.report(None if everything else 5))

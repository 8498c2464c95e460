"""``inkbench inspect``."""

from functools import partial
from pathlib import Path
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
    against: Annotated[
        Path | None, typer.Option(help="Compare it with this corpus, such as the training set.")
    ] = None,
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
    from inkbench.corpora import compare_corpora, inspect

    read = partial(
        read_paths,
        quiet=True,
        strict=strict,
        y_axis=y_axis,
        encoding=encoding,
        decimal=decimal,
        columns=columns,
    )
    data = read(paths)
    with compile_notice():
        if against is not None:
            found = compare_corpora(read([against]), data)
        else:
            found = inspect(data, model=None if model == "none" else open_model(model))
    if as_json:
        print_json(found.to_dict())
    else:
        print(found.report(None if everything else 5))

"""``inkbench convert``."""

import warnings
from pathlib import Path
from typing import Annotated

import typer

from inkbench.cli._reading import Columns, Decimal, Encoding, Strict, YAxis, read_paths
from inkbench.cli._shared import AsJson, check_writable, print_json, warn
from inkbench.errors import InkError


def command(
    paths: Annotated[
        list[Path],
        typer.Argument(help="Ink files, folders or zips; last, unless -o names it, the output."),
    ],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="The file to write.")
    ] = None,
    to: Annotated[
        str | None,
        typer.Option(
            "--to", "--format", help="inkml, unipen, jsonl, csv, orcca or parquet; else by suffix."
        ),
    ] = None,
    labels: Annotated[str, typer.Option(help="Write labels as latex, unicode or plain.")] = "latex",
    from_labels: Annotated[
        str, typer.Option(help="plain, if the input has names such as alpha and bigA.")
    ] = "latex",
    y_axis: YAxis = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    columns: Columns = None,
    strict: Strict = False,
    as_json: AsJson = False,
) -> None:
    """Write ink in another format, and say what that format cannot hold."""
    from inkbench.dataset import counted
    from inkbench.formats import LossWarning, write

    if output is None:
        *paths, output = paths
        if not paths:
            raise InkError("name the file to write: inkbench convert INPUT... OUTPUT")
        # `inkbench convert *.inkml` must not replace the last of them.
        if output.exists():
            raise InkError(f"{output} exists already; to replace it, name it with -o")
    check_writable(output)
    if output.exists() and any(path.exists() and path.samefile(output) for path in paths):
        raise InkError(f"{output} is also an input: choose another name")
    data = read_paths(
        paths,
        quiet=as_json,
        strict=strict,
        y_axis=y_axis,
        encoding=encoding,
        decimal=decimal,
        columns=columns,
        labels=from_labels,
    )
    with warnings.catch_warnings(action="ignore", category=LossWarning):
        losses = write(data, output, to, labels=labels, strict=strict)
    if as_json:
        notes = {"problems": data.problems, "assumptions": data.assumptions, "losses": losses}
        print_json({"samples": len(data), "output": str(output), **notes})
        return
    for loss in losses:
        warn(loss)
    print(f"Wrote {counted(len(data), 'sample')} to {output}")

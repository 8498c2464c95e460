"""``inkbench audit``."""

from pathlib import Path
from typing import Annotated

import typer

from inkbench.cli._models import open_model
from inkbench.cli._reading import Columns, Decimal, Encoding, Paths, Strict, YAxis, read_paths
from inkbench.cli._shared import AsJson, Model, check_writable, compile_notice, print_json
from inkbench.errors import check_count


def command(
    paths: Paths,
    model: Model = "math",
    most: Annotated[int, typer.Option(help="Use at most this many samples.")] = 2000,
    y_axis: YAxis = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    columns: Columns = None,
    strict: Strict = False,
    as_json: AsJson = False,
    html: Annotated[Path | None, typer.Option(help="Also write one self-contained page.")] = None,
) -> None:
    """Find a model's faults and weaknesses on labelled ink, worst first."""
    from inkbench._support.files import atomic_write
    from inkbench.debug import audit

    check_count("--most", most)
    if html is not None:
        check_writable(html)
    recognizer = open_model(model)
    data = read_paths(
        paths, strict=strict, y_axis=y_axis, encoding=encoding, decimal=decimal, columns=columns
    )
    with compile_notice():
        findings = audit(recognizer, data, most=most, name=model)
    if as_json:
        print_json(findings.to_dict())
    else:
        print(findings)
    if html is not None:
        with atomic_write(html) as file:
            file.write(findings.to_html().encode(errors="backslashreplace"))

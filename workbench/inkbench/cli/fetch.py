"""``inkbench fetch``."""

import sys
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from inkbench.cli._shared import AsJson, print_json, warn
from inkbench.errors import check_choice


def command(
    name: Annotated[
        str | None,
        typer.Argument(help="pendigits, uji1, uji2, crohme, detexify or unipen; else list them."),
    ] = None,
    part: Annotated[
        str | None, typer.Option(help="One part, such as test. By default, all.")
    ] = None,
    data: Annotated[
        Path | None, typer.Option(help="A folder that holds the corpus; nothing is downloaded.")
    ] = None,
    url: Annotated[str | None, typer.Option(help="A mirror of the download.")] = None,
    as_json: AsJson = False,
) -> None:
    """Download, verify and cache a public corpus, and show its licence, credit and size."""
    from inkbench.corpora.catalogue import corpus, public_corpora
    from inkbench.corpora.fetching import obtain
    from inkbench.dataset import counted

    if name is None:
        if as_json:
            print_json([asdict(entry) for entry in public_corpora().values()])
        else:
            print("\n".join(f"{key}: {entry}" for key, entry in public_corpora().items()))
        return
    entry, parts = corpus(name), {}
    if part is not None:
        check_choice(f"the part of {entry.name}", part, entry.parts)
    print(entry, file=sys.stderr if as_json else sys.stdout, flush=True)
    for wanted in entry.parts if part is None else [part]:
        path, found = obtain(entry, wanted, data, url, quiet=not sys.stderr.isatty())
        parts[wanted] = {"path": str(path), "samples": len(found)}
        for problem in found.problems:
            if "not the published" in problem:
                warn(problem)
        if not as_json:
            print(f"{wanted}: {counted(len(found), 'sample')} in {path}")
    if as_json:
        print_json(
            {"name": entry.name, "credit": entry.credit, "licence": entry.licence, "parts": parts}
        )

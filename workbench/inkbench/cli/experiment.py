"""``inkbench experiment``."""

from pathlib import Path
from typing import Annotated

import typer

from inkbench.cli._shared import AsJson, print_json
from inkbench.errors import InkError


def command(
    name: Annotated[
        str | None,
        typer.Argument(help="xie, maclean, winkler, thoma, all, or one such as xie-hmm."),
    ] = None,
    data: Annotated[
        Path | None, typer.Option(envvar="INKBENCH_DATA", help="The folder of corpora.")
    ] = None,
    scale: Annotated[int, typer.Option(help="Take this many times as much ink.")] = 1,
    seed: Annotated[int, typer.Option(help="Chooses the sample.")] = 0,
    jobs: Annotated[int | None, typer.Option(help="Parts at once; -1 for every core.")] = None,
    cluster: Annotated[str | None, typer.Option(help="A Dask scheduler's address.")] = None,
    resume: Annotated[Path | None, typer.Option(help="A folder for finished parts.")] = None,
    as_json: AsJson = False,
) -> None:
    """Run a paper's experiments, and print its figures beside ours. With no name, list them."""
    from inkbench.experiments import EXPERIMENTS, Study, run_experiment

    if name is None:
        if as_json:
            print_json(EXPERIMENTS)
        else:
            print("\n".join(f"{known:14}{title}" for known, title in EXPERIMENTS.items()))
        return
    names = [known for known in EXPERIMENTS if name in ("all", known, known.partition("-")[0])]
    if not names:
        raise InkError(f"there is no experiment {name!r}: try all, xie, {', '.join(EXPERIMENTS)}")
    study = Study(data, scale, seed, jobs, cluster, resume)
    outcomes = (run_experiment(known, study) for known in names)
    if as_json:
        print_json({outcome.name: outcome.to_dict() for outcome in outcomes})
    else:
        for outcome in outcomes:
            print(outcome, end="\n\n", flush=True)

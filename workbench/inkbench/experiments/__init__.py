"""The papers' experiments, run again with their presets on public handwriting.

They use the training parts of CROHME and Detexify only, so the test sets stay unseen.
"""

from importlib import import_module

from inkbench.errors import check_choice
from inkbench.experiments.outcome import Outcome
from inkbench.experiments.study import Study

EXPERIMENTS = {
    "xie-pruning": "Xie's tables 8.1 to 8.3: elastic matching with and without pruning",
    "xie-hmm": "Xie's tables 11.2 to 11.8: states, codebooks, features and starts of HMMs",
    "xie-subspace": "Xie's subspace result",
    "maclean": "MacLean's twelve tables: six matchers, unpruned and pruned",
    "winkler": "Winkler's three tables: fusion, reliability and rejection",
    "thoma": "Thoma's baseline: greedy matching under 10-fold cross-validation",
}

__all__ = ["EXPERIMENTS", "Outcome", "Study", "run_experiment"]


def run_experiment(name: str, study: Study | None = None) -> Outcome:
    """Run one of `EXPERIMENTS`. Lesson: 15-evaluating-honestly."""
    check_choice("the experiment", name, EXPERIMENTS)
    module = import_module(f"{__name__}.{name.replace('-', '_')}")
    study = study or Study()
    sample, tables, claims = module.run(study)
    return Outcome(name, EXPERIMENTS[name], f"{sample} Seed {study.seed}.", tables, claims)

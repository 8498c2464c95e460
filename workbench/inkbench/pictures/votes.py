"""Pictures of an ensemble's answer."""

import numpy as np

from inkbench.combine.votes import Votes
from inkbench.labels import to_unicode
from inkbench.pictures.drawing.colors import Shade
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.words import percent, plain_name

_COLUMNS, _LONGEST = 5, 9
HOW = {
    "mean": "Each voter adds its weighted share of the mean probability.",
    "product": "Each voter adds its weighted share of the mean log probability, so one "
    "voter's doubt costs a lot. Nearest to 0 wins.",
    "max": "Only the voter that is surest of a symbol counts for it.",
    "min": "Only the voter that doubts a symbol most counts for it.",
    "median": "Only the middle opinion of each symbol counts.",
    "vote": "Each voter gives its weight to its first choice.",
    "borda": "Each voter gives points by rank, times its weight.",
    "bayes": "Each voter adds the log probability that this symbol would draw its answer, "
    "and a share of the prior. Nearest to 0 wins.",
}


def scenes(votes: Votes, label: str) -> list[Scene]:
    """Two tables with a row for each member: its opinions, and what the rule made of them."""
    columns = shown_classes(votes, label)
    opinions, shares = votes.opinions[:, columns], votes.shares[:, columns]

    caption = "Each voter's probabilities. Its first choice is in bold, with a dot."
    names = list(map(plain_name, votes.names))
    said = _table(votes, columns, label, names, "What each voter said", caption)
    said.cells(opinions, Shade("model", 0.55), span=(0, 1))
    for (row, column), value in np.ndenumerate(opinions):
        first = columns[column] == votes.opinions[row].argmax()
        text = percent(value)
        said.text((column, row), f"• {text}" if first else text, bold=bool(first))

    weighted, weights = np.ptp(votes.weights) > 0, votes.weights / votes.weights.sum()
    rows = [f"{n} ×{w:.2f}" if weighted else n for n, w in zip(names, weights, strict=True)]
    title = f"How the {votes.rule} rule decided"
    decided = _table(votes, columns, label, [*rows, "sum"], title, verdict(votes))
    decided.boxes([-0.5, len(rows) - 0.5, 0.5, len(rows) + 0.5], Shade("good", 0.3))
    decided.line([(-0.5, len(rows) - 0.5), (len(columns) - 0.5, len(rows) - 0.5)], width=1)
    for (row, column), value in np.ndenumerate(np.vstack([shares, shares.sum(axis=0)])):
        text = f"{round(value, 2) + 0.0:g}".replace("-", "−")
        decided.text((column, row), text, "ink" if value else "muted", bold=row == len(rows))
    return [said, decided]


def shown_classes(votes: Votes, label: str) -> list[int]:
    """The columns: the winner, the class asked about, members' first choices, then runners-up."""
    order = np.argsort(-votes.scores, kind="stable").tolist()
    asked = list(map(str, votes.classes)).index(str(label))
    wanted = dict.fromkeys([order[0], asked, *votes.opinions.argmax(axis=1).tolist(), *order])
    return sorted(list(wanted)[:_COLUMNS], key=order.index)


def verdict(votes: Votes) -> str:
    """The rule and its outcome in words."""
    winner = to_unicode(str(votes.classes[int(votes.scores.argmax())]))
    outcome = f"The answer is {winner}."
    if votes.tied:
        tied = ", ".join(to_unicode(str(label)) for label in votes.tied[:_COLUMNS])
        settled = {"reject": "so the ink is rejected", "random": f"and a draw chose {winner}"}
        broken = settled.get(votes.ties, f"and the {votes.ties} rule chose {winner}")
        if votes.rule not in ("vote", "borda") and votes.ties != "reject":
            broken = "and the first is taken"
        outcome = f"There is a tie between {tied}, {broken}."
    return f"{HOW[votes.rule]} {outcome}"


def _table(
    votes: Votes, columns: list[int], label: str, rows: list[str], title: str, caption: str
) -> Scene:
    """An empty table whose cell is at x = column, y = row, with the chosen class underlined."""
    height = len(votes.names) + 1
    scene = Scene(
        title,
        caption,
        size=(456, min(32 * (height + 1), 640)),
        equal=False,
        bounds=(-0.5, -1.5, len(columns) - 0.5, height - 0.5),
        margins=(146, 4, 6, 4),
    )
    for row, name in enumerate(rows):
        short = name if len(name) <= 21 else f"{name[:10]}…{name[-10:]}"
        scene.text((-0.5, row), short, align="right", offset=(-7, 0))
    for column, index in enumerate(columns):
        name = to_unicode(str(votes.classes[index]))
        short = name if len(name) <= _LONGEST else name[: _LONGEST - 1] + "…"
        scene.text((column, -1), short, size=17 if len(name) < 4 else 11)
        if str(votes.classes[index]) == str(label):
            scene.line([(column - 0.4, -0.6), (column + 0.4, -0.6)], "accent", width=3)
    return scene

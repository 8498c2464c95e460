"""Pictures of context: the votes on one symbol, and a branch of the n-gram trie."""

from collections.abc import Sequence

import numpy as np

from inkbench.errors import InkError, check_count
from inkbench.formula.context.model import ContextVotes
from inkbench.formula.latex import from_latex
from inkbench.formula.ngrams import SUBSCRIPT, SUPERSCRIPT, NGrams, Node, Token
from inkbench.labels import to_unicode
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.scores import bar_scene

_MARK_NAMES: dict[Token, str] = {SUBSCRIPT: "subscript", SUPERSCRIPT: "superscript"}


def votes_scene(
    votes: ContextVotes, index: int, rival: str | None = None, *, width: int = 380
) -> Scene:
    """Why one symbol's best label beat a rival: by default the ink's own choice, or the next."""
    check_count("index", index, 0, len(votes.ink) - 1)
    if rival is not None and rival not in votes.classes:
        raise InkError(f"this model does not know the symbol {rival}")
    ranking = np.argsort(-votes.probabilities[index], kind="stable")
    best = ranking[0]
    other = votes.ink[index].argmax() if rival is None else votes.classes.index(rival)
    if other == best:
        other = ranking[min(1, len(ranking) - 1)]
    tables = (votes.ink, votes.layout, votes.ngrams)
    leads = [float(table[index, best] - table[index, other]) for table in tables]
    winner, loser = (to_unicode(votes.classes[c]) for c in (best, other))
    return bar_scene(
        ["the ink", "size and position", "n-grams", "together"],
        [*leads, sum(leads)],
        [*("model" if lead >= 0 else "accent" for lead in leads), "ink"],
        title=f"Why {winner} rather than {loser}",
        caption=f"Log-odds. A positive vote is for {winner}, and a negative one for {loser}.",
        width=width,
        value_format="+z.1f",
    )


def trie_scene(ngrams: NGrams, symbol: str, *, branches: Sequence[int] = (4, 2)) -> Scene:
    """The commonest paths from one symbol, with counts; ``branches`` limits each level."""
    found = from_latex(symbol).symbols
    if len(found) != 1 or found[0] not in ngrams.root.children:
        raise InkError(f"the n-grams do not know the symbol {symbol}")
    scene = Scene(f"What followed {to_unicode(found[0])}", equal=False, margins=(40, 18, 120, 18))
    leaves = 0

    def place(token: Token, node: Node, depth: int) -> float:
        nonlocal leaves
        followers = [t for t in node.children if isinstance(t, str) or t in _MARK_NAMES]
        followers.sort(key=lambda follower: -node.children[follower].count)
        shown = followers[: branches[depth]] if depth < len(branches) else []
        rows = [place(follower, node.children[follower], depth + 1) for follower in shown]
        row = (rows[0] + rows[-1]) / 2 if rows else leaves
        leaves += not rows
        text = f"{_MARK_NAMES.get(token) or to_unicode(str(token))}  ({node.count:,})"
        text_end = depth + min(0.045 * len(text), 0.85)
        edges = [[(text_end, row), (depth + 0.96, below)] for below in rows]
        scene.lines(edges, "muted", width=1.2)
        scene.text((depth, row), text, size=13, align="left")
        return row

    place(found[0], ngrams.root.children[found[0]], 0)
    scene.size = (170 * len(branches) + 160, 24 * leaves + 36)
    scene.bounds = (0, -0.5, max(len(branches), 1), leaves - 0.5)
    return scene

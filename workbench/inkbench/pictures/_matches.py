"""What the pictures of several matchers share."""

from inkbench.ink import Ink
from inkbench.matching.templates import Match
from inkbench.pictures.drawing.scene import Scene


def overlay(match: Match, title: str, caption: str, template: Ink | None = None) -> Scene:
    """The ink over its template, whose points are squares."""
    template = match.template if template is None else template
    scene = Scene(title, caption).ink(template, "model", width=1.5, link=False)
    scene.markers(template.points, "model", radius=2.4, shape="square", legend="template")
    return scene.ink(match.ink, width=2, order=True, legend="ink")


def score_sentence(match: Match) -> str:
    """From the distance to the score, which also counts the support of similar samples."""
    support = match.total + match.distance
    if abs(support) < 1e-4 * max(match.distance, 1):
        return f"The distance is {match.distance:.3g}."
    return (
        f"The score is {match.total:.3g}: the support of similar samples, {support:.3g}, "
        f"less the distance, {match.distance:.3g}."
    ).replace("-", "−")

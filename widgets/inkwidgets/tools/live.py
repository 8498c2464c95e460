"""A pad whose ink goes to a function of the user's."""

from collections.abc import Callable, Iterable
from typing import Any

from inkbench.exercises import Yours
from inkbench.pictures.drawing.scene import Scene
from inkwidgets.parts.view import View


class LiveView(View):
    """The scenes of ``draw(ink, *functions)``, for whatever is drawn. Lesson: 02-preprocessing.

    The ``functions`` are each a `Yours`, and the view says whether they were right on this ink.
    ``options`` are as for `View`.
    """

    title = "Your code"
    hint = "After you change a function, run its cell and then this one again."
    default_model = "math/elastic"
    default_sample = "2"

    def __init__(
        self, draw: Callable[..., Scene | Iterable[Scene]], *functions: Yours, **options: Any
    ) -> None:
        self._draw, self._functions = draw, functions
        super().__init__(**{"models": [], **options})

    def scenes(self) -> list[Scene]:
        try:
            drawn = self._draw(self.state.ink, *self._functions)
            return [drawn] if isinstance(drawn, Scene) else list(drawn)
        finally:
            self.note.text = " ".join(function.report() for function in self._functions)

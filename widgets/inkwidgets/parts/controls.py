"""Sliders, menus and switches with one look, whose actions cannot fail unseen."""

import math
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any

import ipywidgets as w

Action = Callable[[], Any] | None


class Controls:
    """Makes controls. A change runs the control's own ``action``, or else the default one."""

    def __init__(self, guard: Callable[[], AbstractContextManager], default: Action = None) -> None:
        self._guard, self._default = guard, default
        self._quiet = 0
        # The slider that an exported page steps through.
        self.stepped: Any = None

    def slider(
        self,
        name: str,
        value: float,
        low: float,
        high: float,
        step: float | None = None,
        *,
        action: Action = None,
    ) -> Any:
        """A slider of whole numbers if ``low`` and ``high`` are ints, and otherwise of reals."""
        look = _look(name) | {"value": value, "min": low, "max": high, "layout": {"width": "290px"}}
        if isinstance(low, int) and isinstance(high, int):
            return self.watch(w.IntSlider(step=step or 1, **look), action)
        step = step or 10.0 ** math.floor(math.log10((high - low) / 30 or 1))
        # The page counts steps from the minimum, and would move a value that lies between two.
        look["min"] = max(low, round(value - step * math.floor((value - low) / step + 1e-9), 12))
        return self.watch(w.FloatSlider(step=step, readout_format=".3g", **look), action)

    def player(self, slider: Any, *, interval: int = 700) -> Any:
        """Play buttons that step a slider of whole numbers, every ``interval`` ms."""
        self.stepped = slider
        play = w.Play(value=slider.value, min=slider.min, max=slider.max, interval=interval)
        play.show_repeat = False
        w.dlink((slider, "max"), (play, "max"))
        # Linked in the page, so that a slow kernel cannot pull the slider back.
        w.jslink((play, "value"), (slider, "value"))
        return play

    def menu(self, name: str, options: Any, value: Any = None, *, action: Action = None) -> Any:
        """A drop-down menu of values, or of (text, value) pairs. It starts at the first."""
        chosen = {} if value is None else {"value": value}
        menu = w.Dropdown(options=options, layout={"width": "auto"}, **_look(name), **chosen)
        return self.watch(menu, action)

    def switch(self, name: str, value: bool = False, *, action: Action = None) -> Any:
        box = w.Checkbox(value, description=name, indent=False, layout={"width": "auto"})
        return self.watch(box, action)

    def watch(self, control: Any, action: Action = None) -> Any:
        """Run the action whenever the user changes this control's value. Returns the control."""

        def changed(change: Any) -> None:
            # The page snaps a slider to its steps as it draws it, which is not the user's doing.
            if (
                isinstance(control, w.FloatSlider)
                and abs(change.new - change.old) < control.step * 0.6
            ):
                return
            if not self._quiet and (chosen := action or self._default):
                with self._guard():
                    chosen()

        control.observe(changed, "value")
        return control

    def update(self, control: Any, **traits: Any) -> None:
        """Set a control's traits, in order, without running its action.

        New ``options`` keep the chosen value if it is among them, and otherwise choose the first.
        """
        # A value that reaches the page together with its new maximum is cut to the old one.
        with self.quiet(), nullcontext() if "max" in traits else control.hold_sync():
            for name, value in traits.items():
                if name != "options":
                    setattr(control, name, value)
                elif tuple(value) != tuple(control.options):
                    chosen, control.options = control.value, tuple(value)
                    values = [v[1] if isinstance(v, tuple) else v for v in control.options]
                    if values:
                        control.index = values.index(chosen) if chosen in values else 0

    @contextmanager
    def quiet(self) -> Iterator[None]:
        """No action runs for changes made inside the block."""
        self._quiet += 1
        try:
            yield
        finally:
            self._quiet -= 1


def _look(name: str) -> dict[str, Any]:
    return {"description": name, "style": {"description_width": "initial"}}

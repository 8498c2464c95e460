import numpy as np
import pytest
from matplotlib.figure import Figure

import inkbench as ib
from inkbench import preprocess as pre
from inkbench.pictures import Scene, step_scene, to_figure
from inkbench.pictures.drawing.colors import THEMES, rgb
from inkbench.pictures.drawing.layout import Layout
from inkbench.pictures.typeset import typeset


def test_a_scene_is_scaled_to_fit_with_its_shape_kept():
    scene = Scene(size=(120, 120), margins=(10, 10, 10, 10)).line([(0, 0), (4, 2)])
    layout = Layout(scene)
    assert layout.to_pixels(np.array([(0, 0), (4, 2)])).tolist() == [[10, 35], [110, 85]]
    assert layout.from_pixels(np.array([60, 60])).tolist() == [2, 1]
    scene.y_up, scene.equal = True, False
    assert Layout(scene).to_pixels(np.array([4, 2])).tolist() == [110, 10]


@pytest.mark.parametrize("theme", THEMES)
def test_cells_land_where_their_row_and_column_say(theme):
    scene = Scene(size=(100, 100), margins=(0, 0, 0, 0)).cells([[0, 1], [np.nan, 0]], "accent")
    figure = to_figure([scene], theme=theme)
    figure.canvas.draw()
    pixels = np.asarray(figure.canvas.buffer_rgba())[..., :3]
    assert tuple(pixels[30, 80]) == rgb("accent", theme)
    assert tuple(pixels[30, 20]) == tuple(pixels[80, 20]) == rgb("paper", theme)


def test_a_scene_draws_on_the_axes_that_it_is_given():
    ax = Figure().add_subplot()
    assert Scene("$ stays text").line([(0, 0), (1, 1)]).draw(ax) is ax
    assert (len(ax.collections), ax.get_title("left")) == (1, "$ stays text")


@pytest.mark.parametrize(
    ("stage", "said"),
    [
        (pre.RedirectStrokes(), "It reversed stroke 1."),
        (pre.ReorderStrokes(), "The strokes now come in the order 2, 1."),
        (pre.DouglasPeucker(), "It removed 1 point."),
        (pre.AddHiddenStrokes(), "It added 1 move in the air."),
        (pre.Smooth(), "It changed nothing in this ink."),
        (pre.Smooth(enabled=False), "This stage is off."),
    ],
)
def test_the_picture_of_a_stage_says_what_it_did(stage, said):
    ink = ib.Ink([[(5, 10), (5, 6), (5, 2)], [(0, 0), (10, 0)]])
    assert step_scene(pre.Pipeline([stage]).trace(ink).steps[0]).caption == said


def test_every_symbol_of_math_is_typeset_and_other_labels_stay_text():
    assert [c for c in ib.load("math").classes_ if not typeset(c).startswith("<svg")] == []
    assert typeset("<b>$x") == "&lt;b&gt;$x"

"""Pictures of a codebook: its cells, an ink's way through them, and how it grew."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from inkbench._support.arrays import Array, finite_array
from inkbench.errors import check_count
from inkbench.hmm.evidence import Reading
from inkbench.pictures.drawing.colors import Shade
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.runs import chart, ink_panel, label_points, mark_start, numbered_frames
from inkbench.vq.codebook import Codebook, Step
from inkbench.vq.planes import Plane

_MOST_VECTORS = 900


def scenes(
    reading: Reading,
    vectors: Array,
    *,
    step: int | None = None,
    axes: tuple[int, int] | None = (0, 1),
    frame: int = 0,
    source: str = "training vectors",
) -> list[Scene]:
    """The ink by code, the cells, the ink as its codes describe it, and the growth of the book.

    ``axes`` are two features, or None for principal components. The cells are sliced through
    the ink's ``frame``. ``source`` says what the ``vectors`` are.
    """
    book, features = reading.codebook, reading.features
    codes = _step(book, step).encode(reading.vectors)
    check_count("frame", frame, 0, len(codes) - 1)
    coloured, decoded = ink_scenes(reading, step)
    coloured.size, decoded.size = (300, 420), (300, 240)
    sliced = reading.ink.points[reading.frame_of_points == frame]
    coloured.markers(
        sliced[len(sliced) // 2 :][:1], "accent", radius=5, shape="diamond", legend="sliced here"
    )

    plane = Plane.of(book, axes).moved_to(reading.vectors[frame])
    cells = _cells(
        book, step, plane, vectors, features.names, axes, source, reading.vectors, (612, 420)
    )
    here = f"{features.frame_name} {frame}"
    cells.title += f": {here} is in cell {codes[frame]}"
    on_page = axes is not None and {features.names[axis] for axis in axes} == {"x", "y"}
    cells.caption = (
        f"The cells have {len(features.names)} dimensions. The tiles are a slice of them through "
        + (f"{here}: the codes for a pen that heads as it does there" if on_page else here)
        + ". All else is a projection. A mark has the colour of its true code, so one that lies "
        "off the slice may not match its tile."
    )
    own = plane.cells(_step(book, step), np.array(cells.bounds)).get(int(codes[frame]))
    cells.lines([] if own is None else [np.vstack([own, own[0]])], "accent", width=2.5)
    _trajectory(cells, plane.project(reading.vectors), codes, reading, frame)
    return [coloured, cells, decoded, growth_scene(book, step)]


def ink_scenes(reading: Reading, step: int | None = None) -> list[Scene]:
    """The ink coloured by code, and what its codes keep of it."""
    book = _step(reading.codebook, step)
    codes = book.encode(reading.vectors)
    coloured = ink_panel(
        "The ink, coloured by code",
        f"Each {reading.features.frame_name} is replaced by the number of its nearest code. "
        f"This ink uses {len(set(codes.tolist()))} of the {len(book)}.",
    )
    numbered_frames(coloured, reading, codes)
    return [coloured, _decoded(reading, book, codes)]


def cells_scene(
    codebook: Codebook,
    vectors: ArrayLike,
    *,
    step: int | None = None,
    axes: tuple[int, int] | None = (0, 1),
    size: tuple[int, int] = (300, 300),
) -> Scene:
    """The cells of any codebook after one of its steps, with ``vectors`` coloured by code."""
    rows = finite_array("vectors", vectors, 2)
    names = [f"feature {number}" for number in range(codebook.vectors.shape[1])]
    scene = _cells(
        codebook, step, Plane.of(codebook, axes), rows, names, axes, "vectors", rows, size
    )
    if len(names) > 2:
        scene.caption = (
            f"The tiles are a slice of {len(names)} dimensions, through the mean; the vectors are "
            "projected onto it, in the colours of their true codes."
        )
    return scene


def growth_scene(codebook: Codebook, step: int | None = None) -> Scene:
    """The distortion after every split and iteration, with one step marked."""
    steps, now = codebook.steps, _step(codebook, step)
    shares = np.array([each.distortion for each in steps]) / (steps[0].distortion or 1)
    curve = np.column_stack([np.arange(len(steps)), np.log10(np.maximum(shares, 1e-6))])
    scene = chart(
        "How the codebook grew",
        "A split doubles the codes but leaves each pair almost together; the iterations after it "
        f"pull them apart. The marked step has a distortion of {now.distortion:.3g}.",
        (612, 240),
    )
    splits = [number for number, each in enumerate(steps) if each.iteration == 0]
    scene.line(curve, "model").markers(curve, "model", radius=2, legend="iteration")
    scene.markers(curve[splits], "ink", radius=4, shape="triangle", legend="split, into so many")
    label_points(scene, curve, np.array(splits[1:]), [str(len(steps[n])) for n in splits[1:]])
    scene.markers(curve[steps.index(now)], "accent", radius=7, shape="ring", legend="shown")
    low = min(curve[:, 1].min() - 0.1, -0.5)
    scene.bounds = (-0.03 * len(steps), low, max(len(steps) * 1.02, 2), 0.15)
    marks = [share for share in (1, 0.3, 0.1, 0.03, 0.01, 1e-3, 1e-5) if np.log10(share) >= low]
    ticks = {float(np.log10(share)): f"{100 * share:g}%" for share in marks}
    return scene.axes("step", "distortion left", y_ticks=ticks)


def code_arrows(
    scene: Scene, vectors: Array, reading: Reading, color: object, radii: object
) -> None:
    """Codes that hold x, y, cos and sin, as arrows in the ink's own place and direction."""
    plain = vectors / reading.features.weights
    scene.arrowheads(plain[:, :2] * reading.features.unit, plain[:, 2:4], color, radius=radii)  # type: ignore[arg-type]


def _step(codebook: Codebook, step: int | None) -> Step:
    last = len(codebook.steps) - 1
    return codebook.steps[last if step is None else check_count("step", step, 0, last)]


def _cells(
    book: Codebook,
    number: int | None,
    plane: Plane,
    vectors: Array,
    names: Sequence[str],
    axes: tuple[int, int] | None,
    source: str,
    also: Array,
    size: tuple[int, int],
) -> Scene:
    step = _step(book, number)
    vectors = vectors[np.random.default_rng(0).permutation(len(vectors))[:_MOST_VECTORS]]
    everything = plane.project(np.vstack([book.vectors, vectors, also]))
    extent = np.ptp(everything, axis=0)
    spare = 0.06 * np.where(extent > 1e-9, extent, extent.max() or 1)
    box = np.concatenate([everything.min(axis=0) - spare, everything.max(axis=0) + spare])
    moment = f"iteration {step.iteration}" if step.iteration else "just split"
    scene = Scene(
        f"{len(step)} cells, {moment}" if len(step) > 1 else "One cell: the mean",
        f"Distortion {step.distortion:.3g}.",
        size=size,
        # The y of ink grows downward, and its picture should stand the right way up.
        y_up=axes is None or names[axes[1]] not in ("y", "dy", "sin"),
        bounds=tuple(box),
        margins=(18, 8, 8, 18),
    )
    tiles = plane.cells(step, box)
    scene.polygons(tiles.values(), [Shade(code, 0.22) for code in tiles])
    scene.lines([np.vstack([tile, tile[0]]) for tile in tiles.values()], "muted", width=0.8)

    if len(vectors):
        codes, places = step.encode(vectors), plane.project(vectors)
        cut = np.isin(codes, list(tiles))
        scene.markers(places[~cut], codes[~cut].tolist(), radius=1.4, alpha=0.3)
        scene.markers(places[cut], codes[cut].tolist(), radius=1.9, legend=source)
    # A code far off the slice can fall on another's tile, where it would only mislead.
    centres = plane.project(step.vectors)
    on_slice = plane.through + (centres - plane.project(plane.through)) @ plane.axes
    at_home = step.encode(on_slice) == np.arange(len(step))
    shown = [code for code in tiles if at_home[code]]
    radii = 2.5 + 3.5 * np.sqrt(step.counts[shown] / step.counts.max())
    scene.markers(centres[shown], "ink", radius=radii + 1.2, shape="square")
    legend = "code, sized by its count"
    scene.markers(centres[shown], shown, radius=radii, shape="square", legend=legend)
    for code in list(tiles)[:64]:
        place, lift = (centres[code], -13) if at_home[code] else (tiles[code].mean(axis=0), 0)
        scene.text(place, str(code), "muted", size=10, offset=(0, lift))
    titles = ["first principal component", "second"] if axes is None else [names[a] for a in axes]
    return scene.axes(*titles)


def _trajectory(scene: Scene, places: Array, codes: Array, reading: Reading, frame: int) -> None:
    if reading.features.frame_name == "point":
        scene.ink(reading.ink.with_points(places), width=1.6, link=False, legend="this ink")
    else:
        scene.line(places, "ink", width=1.6, legend="this ink")
    scene.markers(places, "ink", radius=5.6).markers(places, codes.tolist(), radius=4.4)
    mark_start(scene, places[0])
    scene.markers(places[frame], "accent", radius=8, shape="diamond", legend="sliced here")
    scene.markers(places[frame], int(codes[frame]), radius=4.4)
    scene.text(places[frame], str(codes[frame]), "accent", offset=(0, -19), bold=True)
    scene.link(places[reading.frame_of_points], reading.ink.origins)


def _decoded(reading: Reading, step: Step, codes: Array) -> Scene:
    frames = reading.frame_of_points
    if reading.features.names[0] == "x":
        scene = ink_panel(
            "What the codes keep",
            "A code is a place and a direction, drawn as an arrow. The HMMs see nothing else.",
        )
        scene.ink(reading.ink, "faint", width=3, link=False, legend="ink")
        places = step.vectors[codes, :2] / reading.features.weights[:2] * reading.features.unit
        scene.lines(np.stack([reading.ink.points, places], axis=1), "muted", width=0.8)
        code_arrows(scene, step.vectors[codes], reading, codes.tolist(), 8)
        return scene.link(places, reading.ink.origins)
    errors = np.linalg.norm(reading.vectors - step.vectors[codes], axis=1)
    scene = chart("What the codes lose", "The distance from each vector to its code.", (300, 300))
    across = np.arange(len(codes))
    scene.boxes(np.column_stack([across - 0.4, 0 * errors, across + 0.4, errors]), codes.tolist())
    scene.link(np.column_stack([frames, errors[frames]]), reading.ink.origins, mark="column")
    return scene.axes(reading.features.frame_name, "distance")

"""Pictures: functions from results to scenes, and scenes as matplotlib figures."""

from inkbench._support.lazy import lazy_names

_HOMES = {
    "Scene": "drawing.scene",
    "Shade": "drawing.colors",
    "bar_scene": "scores",
    "evidence_scenes": "evidence",
    "ink_scene": "inks",
    "sheet_scene": "inks",
    "step_scene": "stages",
    "step_scenes": "stages",
    "to_figure": "drawing.figures",
    "to_png": "drawing.figures",
    "trace_scenes": "stages",
    "warp_scene": "elastic",
}
__all__ = list(_HOMES)
__getattr__, __dir__ = lazy_names(__name__, _HOMES)

"""Pictures: functions from results to scenes, and scenes as matplotlib figures."""

from inkbench._lazy import lazy_names

_HOMES = {
    "Scene": "scene",
    "Shade": "colors",
    "bar_scene": "scores",
    "evidence_scenes": "scores",
    "ink_scene": "inks",
    "sheet_scene": "inks",
    "step_scene": "stages",
    "step_scenes": "stages",
    "to_figure": "figures",
    "to_png": "figures",
    "trace_scenes": "stages",
    "warp_scene": "elastic",
}
__all__ = list(_HOMES)
__getattr__, __dir__ = lazy_names(__name__, _HOMES)

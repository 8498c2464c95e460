"""Other people's recognizers, and ours for other people. Lesson: 17-building-your-own."""

from inkbench._support.lazy import lazy_names

_HOMES = {
    "WrappedRecognizer": "wrapped",
    "export_onnx": "export",
    "ink_images": "inputs",
    "padded_points": "inputs",
    "pen_offsets": "inputs",
    "train_zinnia": "zinnia",
    "wrap": "wrapping",
    "wrap_zinnia": "zinnia",
}
__all__ = list(_HOMES)
__getattr__, __dir__ = lazy_names(__name__, _HOMES)

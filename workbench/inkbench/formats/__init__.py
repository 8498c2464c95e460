"""Reading and writing files of ink. docs/formats.md has the table of formats."""

from inkbench.formats.limits import Limits
from inkbench.formats.reading import read, read_bytes

__all__ = ["Limits", "read", "read_bytes"]

"""Reading and writing files of ink. docs/formats.md has the table of formats."""

from inkbench.formats.limits import Limits
from inkbench.formats.reading import read, read_bytes
from inkbench.formats.writing import LossWarning, write

__all__ = ["Limits", "LossWarning", "read", "read_bytes", "write"]

"""The statements of a UNIPEN file, with those of the files that it includes in their place."""

import posixpath
import re
from collections import Counter
from collections.abc import Iterator

from inkbench.errors import InkError
from inkbench.formats._file import InkFile

_KEYWORD = re.compile(r"\n\.([A-Za-z][A-Za-z_0-9]*)")
_INDENTED_INK = re.compile(r"^[ \t]+\.(PEN_DOWN|INCLUDE)\b", re.MULTILINE | re.IGNORECASE)


class Statements:
    """Iterates over (keyword, arguments, whether the statement is in an included file)."""

    def __init__(self, file: InkFile) -> None:
        self.file = file
        self._includes: Counter[str] = Counter()

    def __iter__(self) -> Iterator[tuple[str, str, bool]]:
        return self._of(self.file.text, (self.file.name,))

    def _of(self, text: str, chain: tuple[str, ...]) -> Iterator[tuple[str, str, bool]]:
        # A keyword belongs in the first column, and only there is it safe from comments.
        if not re.search(r"^\.(PEN_DOWN|INCLUDE)", text, re.M) and _INDENTED_INK.search(text):
            text = re.sub(r"^[ \t]+", "", text, flags=re.MULTILINE)
        parts = _KEYWORD.split("\n" + text.lstrip())
        for keyword, arguments in zip(parts[1::2], parts[2::2], strict=True):
            if keyword.upper() == "INCLUDE":
                yield from self._include(arguments.strip().partition("\n")[0].strip('" \t'), chain)
            else:
                yield keyword.upper(), arguments.strip(), len(chain) > 1

    def _include(self, wanted: str, chain: tuple[str, ...]) -> Iterator[tuple[str, str, bool]]:
        name = self._find(wanted.replace("\\", "/"), chain[-1])
        if name is None:
            self.file.report(f"includes {wanted!r}, which was not found")
            return
        if name in chain:
            raise InkError(f"its includes form a cycle: {' -> '.join((*chain, name))}")
        self._includes[name] += 1
        self.file.limits.check("nesting", len(chain))
        self.file.limits.check("includes", self._includes.total())
        text = self.file.companion(name)
        if self._includes[name] > 1 and ".PEN_DOWN" in text.upper():
            self.file.limits.check("reuse", self._includes[name])
        yield from self._of(text, (*chain, name))

    def _find(self, wanted: str, includer: str) -> str | None:
        """Look beside the including file, and then in an ``include`` folder above it."""
        folder, tree = posixpath.dirname(includer), self.file.tree
        try:
            if re.match("/|[A-Za-z]:", wanted):
                raise InkError("leads out of the corpus")
            if found := tree.find(posixpath.join(folder, wanted)):
                return found
        except InkError as error:
            raise InkError(
                f"the include {wanted!r} {error}; open a folder that holds both files"
            ) from error
        for level in range(9):
            try:
                if found := tree.find(posixpath.join(folder, "../" * level, "include", wanted)):
                    return found
            except InkError:
                continue
        return None

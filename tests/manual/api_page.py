"""Write docs/api.md from the docstrings. A test compares the two, so no name slips in or out."""

import inspect
import re
from functools import cached_property
from importlib import import_module
from pathlib import Path

from inkbench._support.released import old_names

PAGE = Path(__file__).parents[2] / "docs" / "api.md"
ENGINE = (
    "formats corpora labels alphabet symbols preprocess features decompose vq matching hmm nets "
    "combine external formula evaluate debug pictures exercises"
)
PACKAGES = [
    "inkbench",
    *(f"inkbench.{name}" for name in ENGINE.split()),
    "inkwidgets",
]
HEAD = """# API

These are the public names. `help(name)` describes the parameters and attributes of each. A class
lists the methods that it adds to its base. Bad input raises `InkError`, which is a `ValueError`.

```python
import inkbench as ib

data = ib.practice_ink(each=4)  # Or ib.read(path).
model = ib.make("hmm").fit(data.inks, data.labels)
best = model.recognize(data.inks[0], top=3)[0]
why = model.explain(data.inks[0], best.label)
ib.save(model.teach([[[(0, 9), (4, 0), (8, 9)]]], [r"\\wedge"]), "mine.inkmodel")
assert r"\\wedge" in ib.load("mine.inkmodel").classes_
```

`make` knows {recognizers}.
"""


def summary(thing):
    paragraph = " ".join((inspect.getdoc(thing) or "").split("\n\n")[0].split())
    return re.sub(r" ?Lessons?: .*", "", paragraph).replace("``", "`").replace("|", "\\|")


def call(name, function):
    words, keywords_only = [], False
    for parameter in inspect.signature(function).parameters.values():
        if parameter.kind == parameter.KEYWORD_ONLY and not keywords_only:
            words.append("*")
        keywords_only |= parameter.kind in (parameter.KEYWORD_ONLY, parameter.VAR_POSITIONAL)
        stars = {parameter.VAR_POSITIONAL: "*", parameter.VAR_KEYWORD: "**"}
        if parameter.name != "self":
            words.append(stars.get(parameter.kind, "") + parameter.name)
    return f"`{name}({', '.join(words)})`"


def members(cls):
    for name, member in vars(cls).items():
        inherited = any(hasattr(base, name) for base in cls.__bases__)
        if name.startswith(("_", "set_")) or inherited:
            continue
        if isinstance(member, property | cached_property):
            yield f"`.{name}`"
        elif inspect.isfunction(member) or isinstance(member, classmethod | staticmethod):
            yield call(f".{name}", getattr(cls, name))


def entry(name, thing):
    if inspect.isclass(thing):
        own = inspect.isfunction(thing.__init__) and thing.__init__.__module__.startswith("ink")
        title = call(name, thing.__init__) if own else f"`{name}`"
        return title, " ".join([summary(thing), ", ".join(members(thing))]).strip()
    return (call(name, thing), summary(thing)) if callable(thing) else (f"`{name}`", "A constant.")


def page():
    names = ", ".join(f"`{name}`" for name in import_module("inkbench.registry").RECOGNIZERS)
    lines, seen = [HEAD.format(recognizers=names)], set()
    for package in map(import_module, PACKAGES):
        lines += [f"## {package.__name__}\n", f"{summary(package)}\n", "| Name | Is |", "|---|---|"]
        current = set(package.__all__) - set(old_names(package.__name__))
        for name in sorted(sorted(current), key=str.lower):
            thing = getattr(package, name)
            title, text = (f"`{name}`", "As above.") if id(thing) in seen else entry(name, thing)
            lines.append(f"| {title} | {text} |")
            seen.add(id(thing))
        lines.append("")
    return "\n".join(lines)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")

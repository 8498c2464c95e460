"""Links from a widget to the lessons of the course."""

import html
from functools import cache
from pathlib import Path

import inkdata

# Where a page serves the lessons to be read. The web app sets it; a notebook opens the files.
served_at: str | None = None


@cache
def names() -> dict[int, str]:
    """Each lesson's file name, without its ending, by its number."""
    return {
        int(path.name[:2]): path.stem for path in inkdata.notebooks().glob("[0-9][0-9]-*.ipynb")
    }


def link(number: int, *, titled: bool = False) -> str:
    """Markup that opens a lesson; where none is within reach, it says how to get there."""
    if number not in names():
        return ""
    name = names()[number]
    text = html.escape(f"Lesson {number}" + f", {name[3:].replace('-', ' ')}" * titled)
    if served_at is not None:
        address = f"{served_at}/{name}"
    # Jupyter's address ends in the open notebook, and the kernel starts in that one's folder.
    elif found := [f for f in ("", "inkbench-notebooks/") if Path(f"{f}{name}.ipynb").is_file()]:
        address = f"{found[0]}{name}.ipynb"
    else:
        return text + " (the command <code>inkbench lab</code> opens the course)" * titled
    return f'<a class="ink-lesson" href="{html.escape(address)}" target="_blank">{text}</a>'

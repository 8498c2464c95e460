"""The arrays in a pickle that NumPy wrote, found without running it.

A pickle is a program for a small stack machine. Here its calls are only written down, never made.
"""

from __future__ import annotations

import pickletools
from dataclasses import dataclass
from typing import Any

import numpy as np

from inkbench._support.arrays import Array
from inkbench.errors import InkError

_ALLOWED = {"_reconstruct", "ndarray", "dtype", "encode"}
_CONSTANTS = {"NONE": None, "NEWTRUE": True, "NEWFALSE": False, "EMPTY_TUPLE": ()}
_LITERALS = ("INT", "LONG", "FLOAT", "STRING", "UNICODE", "BYTES")


@dataclass(eq=False, repr=False)
class _Call:
    name: Any
    arguments: Any
    state: Any = None


def pickled_items(content: bytes) -> list[Any]:
    """The items of a pickled array of objects. `as_array` makes each an array."""
    try:
        items = _run(content).state[-1]
        if not isinstance(items, list):
            raise TypeError("it is no list")
    except InkError:
        raise
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError) as error:
        raise InkError(f"its array of objects is damaged ({str(error)[:60]})") from error
    return items


def as_array(item: Any) -> Array:
    try:
        if isinstance(item, list) and sum(map(len, item)) <= 8 * len(item):
            if all(isinstance(value, int | float) for row in item for value in row):
                return np.array(item, dtype=np.float64)
            raise TypeError
        _, shape, kind, fortran, data = item.state
        if isinstance(data, _Call):  # How protocol 2 spells bytes.
            data = data.arguments[0]
        code, order = kind.arguments[0], kind.state[1]
        if not isinstance(code, str) or code[:1] not in ("i", "u", "f", "b"):
            raise TypeError
        flat = np.frombuffer(
            data.encode("latin-1") if isinstance(data, str) else data, order + code
        )
        return flat.reshape(shape, order="F" if fortran else "C")
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError) as error:
        raise InkError("it is not an array of numbers") from error


def _run(content: bytes) -> Any:
    stack: list[Any] = []
    marks: list[int] = []
    memo: dict[Any, Any] = {}

    def take(start: int) -> list[Any]:
        taken = stack[start:]
        del stack[start:]
        return taken

    for opcode, argument, _ in pickletools.genops(content):
        name = opcode.name
        if name.endswith("PUT") or name == "MEMOIZE":
            memo[len(memo) if argument is None else argument] = stack[-1]
        elif name.endswith("GET"):
            stack.append(memo[argument])
        elif name in _CONSTANTS:
            stack.append(_CONSTANTS[name])
        elif name == "MARK":
            marks.append(len(stack))
        elif name.startswith("TUPLE"):
            stack.append(tuple(take(marks.pop() if name == "TUPLE" else -int(name[-1]))))
        elif name == "EMPTY_LIST":
            stack.append([])
        elif name in ("APPEND", "APPENDS"):
            items = take(-1 if name == "APPEND" else marks.pop())
            stack[-1].extend(items)
        elif name in ("GLOBAL", "STACK_GLOBAL"):
            called = argument.split()[-1] if isinstance(argument, str) else take(-2)[1]
            if not isinstance(called, str) or called not in _ALLOWED:
                raise InkError("holds pickled objects other than arrays, which are refused")
            stack.append(called)
        elif name == "REDUCE":
            stack.append(_Call(*take(-2)))
        elif name == "BUILD":
            state = stack.pop()
            stack[-1].state = state
        elif any(kind in name for kind in _LITERALS):
            stack.append(argument)
        elif name not in ("PROTO", "FRAME", "STOP"):
            raise InkError("holds pickled objects other than arrays, which are refused")
    return stack[-1]

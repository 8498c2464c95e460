"""Sixteen numbers that a kernel handles as one, in the processor's vector registers.

An array whose last axis has the length `LANES` holds such values. `get` and `put` move them, and
``+ - * /``, `least` and `most` work lane by lane; the other side may be a plain number, which
takes the lanes' precision. So a kernel reads like the textbook's loop, and does it sixteen times
at once. The plain functions say what is meant, and the rest tells Numba how to compile them.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.extending import models, overload, register_model
from numba.np.unsafe.ndarray import to_fixed_tuple

from inkbench._support.arrays import Array

LANES = 16
intrinsic: Any = extending.intrinsic  # Its callers leave out the first argument.


def get(array: Array, index: Any) -> Any:
    """``array[index]``, where no index is negative."""
    return array[index].copy()


def put(array: Array, index: Any, lanes: Any) -> None:
    array[index] = lanes


def few(array: Array, index: int, like: tuple[int, ...]) -> Any:
    """A short row as a tuple as long as ``like``. Unlike an array, it can stay in registers."""
    return tuple(array[index, : len(like)])


def every(number: Any) -> Any:
    """This number in every lane."""
    return np.full(LANES, number)


def least(a: Any, b: Any) -> Any:
    return np.minimum(a, b)


def most(a: Any, b: Any) -> Any:
    return np.maximum(a, b)


def any_below(lanes: Any, limit: Any) -> Any:
    """Whether any lane is at or below the limit."""
    return (lanes <= limit).any()


def where_above(a: Any, limit: Any, b: Any) -> Any:
    """``b`` in the lanes where ``a`` is above the limit, and 0 in the others."""
    return np.where(a > limit, b, 0)


def aligned_zeros(*shape: int, dtype: Any = np.float32) -> Array:
    """An array of lanes that starts on a cache line, so that no vector straddles two."""
    size, item = int(np.prod(shape)) * LANES, np.dtype(dtype).itemsize
    spare = np.zeros(size + LANES, dtype=dtype)
    start = -spare.ctypes.data % 64 // item
    return spare[start : start + size].reshape(*shape, LANES)


class _Lanes(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"lanes({dtype})")


@register_model(_Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: _Lanes) -> None:
        number = manager.lookup(lanes.dtype).get_value_type()
        super().__init__(manager, lanes, ir.VectorType(number, LANES))


def _address(context: Any, builder: Any, kinds: Any, values: Any) -> Any:
    (array, index), many = kinds[:2], isinstance(kinds[1], types.BaseTuple)
    given = cgutils.unpack_tuple(builder, values[1]) if many else [values[1]]
    pairs = zip(given, index if many else [index], strict=True)
    indices = [context.cast(builder, value, kind, types.intp) for value, kind in pairs]
    view = context.make_array(array)(context, builder, values[0])
    place = cgutils.intp_t(0)
    for length, index in zip(cgutils.unpack_tuple(builder, view.shape), indices, strict=False):
        place = builder.add(builder.mul(place, length), index)
    vector = context.get_value_type(_Lanes(array.dtype))
    return builder.gep(builder.bitcast(view.data, vector.as_pointer()), [place])


def _as_lanes(context: Any, builder: Any, value: Any, kind: Any, wanted: _Lanes) -> Any:
    vector = context.get_value_type(wanted)
    if isinstance(kind, _Lanes):
        return value if kind == wanted else builder.fpext(value, vector)
    number, zero = context.cast(builder, value, kind, wanted.dtype), cgutils.int32_t(0)
    first = builder.insert_element(vector(ir.Undefined), number, zero)
    return builder.shuffle_vector(first, first, ir.VectorType(zero.type, LANES)([zero] * LANES))


def _check(array: Any, index: Any) -> None:
    if array.layout != "C" or array.ndim != getattr(index, "count", 1) + 1:
        raise TypeError("lanes come from the last axis of a contiguous array")


@intrinsic
def _get(_: Any, array: Any, index: Any) -> Any:
    def code(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature.args, values), align=4)

    _check(array, index)
    return _Lanes(array.dtype)(array, index), code


@intrinsic
def _put(_: Any, array: Any, index: Any, lanes: Any) -> Any:
    def code(context: Any, builder: Any, signature: Any, values: Any) -> None:
        value = _as_lanes(context, builder, values[2], lanes, _Lanes(array.dtype))
        builder.store(value, _address(context, builder, signature.args, values), align=4)

    _check(array, index)
    return types.void(array, index, lanes), code


@intrinsic
def _every(_: Any, number: Any) -> Any:
    def code(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _as_lanes(context, builder, values[0], number, signature.return_type)

    return _Lanes(number)(number), code


def _lane_by_lane(instruction: Callable[..., Any], kinds: Any) -> Any:
    """The signature and the code of an operation, in the widest precision among its lanes."""
    result = _Lanes(max(kind.dtype for kind in kinds if isinstance(kind, _Lanes)))

    def code(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pairs = zip(values, signature.args, strict=True)
        return instruction(builder, *(_as_lanes(context, builder, *p, result) for p in pairs))

    return result(*kinds), code


def _compile_as(function: Any, instruction: Callable[..., Any]) -> None:
    compiled = intrinsic(lambda _, a, b: _lane_by_lane(instruction, (a, b)))

    @overload(function)
    def _(a, b):  # type: ignore[no-untyped-def]  # Numba compares the two signatures.
        if isinstance(a, _Lanes) or isinstance(b, _Lanes):
            return lambda a, b: compiled(a, b)
        return None


@intrinsic
def _where_above(_: Any, a: Any, limit: Any, b: Any) -> Any:
    def instruction(code: Any, a: Any, limit: Any, b: Any) -> Any:
        return code.select(code.fcmp_ordered(">", a, limit), b, b.type(None))

    return _lane_by_lane(instruction, (a, limit, b))


@intrinsic
def _any_below(_: Any, lanes: Any, limit: Any) -> Any:
    def instruction(code: Any, lanes: Any, limit: Any) -> Any:
        bits = code.bitcast(code.fcmp_ordered("<=", lanes, limit), ir.IntType(LANES))
        return code.icmp_unsigned("!=", bits, bits.type(0))

    return types.boolean(lanes, limit), _lane_by_lane(instruction, (lanes, limit))[1]


@overload(few)
def _few(array, index, like):  # type: ignore[no-untyped-def]
    count = len(like)
    return lambda array, index, like: to_fixed_tuple(array[index], count)


_FUSED = ("contract",)  # A product and a sum may become one instruction.
overload(get)(lambda array, index: lambda array, index: _get(array, index))
overload(put)(lambda array, index, lanes: lambda array, index, lanes: _put(array, index, lanes))
overload(any_below)(lambda lanes, limit: lambda lanes, limit: _any_below(lanes, limit))
overload(every)(lambda number: lambda number: _every(number))
overload(where_above)(lambda a, limit, b: lambda a, limit, b: _where_above(a, limit, b))
for _add in (operator.add, operator.iadd):
    _compile_as(_add, lambda code, a, b: code.fadd(a, b, flags=_FUSED))
_compile_as(operator.sub, lambda code, a, b: code.fsub(a, b, flags=_FUSED))
_compile_as(operator.mul, lambda code, a, b: code.fmul(a, b, flags=_FUSED))
_compile_as(operator.truediv, lambda code, a, b: code.fdiv(a, b))
_compile_as(least, lambda code, a, b: code.select(code.fcmp_ordered("<", a, b), a, b))
_compile_as(most, lambda code, a, b: code.select(code.fcmp_ordered(">", a, b), a, b))

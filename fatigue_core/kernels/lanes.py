"""A numba type for eight doubles in a vector register, so that a kernel treats eight planes at once.

The compiler does not vectorise the smallest-circle loop by itself. It splits these vectors to fit any processor.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from .geometry import where

WIDTH = 8
_DOUBLES, _BITS = ir.VectorType(ir.DoubleType(), WIDTH), ir.VectorType(ir.IntType(1), WIDTH)
_LANES_OF_MASK = b"".join(bytes(lane for lane in range(WIDTH) if mask >> lane & 1).ljust(WIDTH, b"\0")
                          for mask in range(1 << WIDTH))


class _Vector(types.Type):
    pass


_lanes, _mask = _Vector("fatigue_lanes"), _Vector("fatigue_mask")


@register_model(_Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Vector) -> None:
        super().__init__(manager, kind, _DOUBLES if kind == _lanes else _BITS)


def _repeated(builder: Any, scalar: Any) -> Any:
    first = builder.insert_element(ir.VectorType(scalar.type, WIDTH)(ir.Undefined), scalar, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), WIDTH)([0] * WIDTH))


def _vectors(context: Any, builder: Any, signature: Any, values: Any) -> list[Any]:
    """The arguments, each scalar repeated in every lane."""
    vectors = []
    for kind, value in zip(signature.args, values):
        if not isinstance(kind, _Vector):
            value = _repeated(builder, context.cast(builder, value, kind, types.float64))
        vectors.append(value)
    return vectors


def _define_operator(function: Any, result: _Vector, emit: Callable[[Any, Any, Any], Any]) -> None:
    @type_callable(function)
    def typer(context: Any) -> Any:
        return lambda a, b: result if isinstance(a, _Vector) or isinstance(b, _Vector) else None

    @lower_builtin(function, _Vector, _Vector)
    @lower_builtin(function, _Vector, types.Number)
    @lower_builtin(function, types.Number, _Vector)
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return emit(builder, *_vectors(context, builder, signature, values))


_define_operator(operator.add, _lanes, lambda code, a, b: code.fadd(a, b, flags=["contract"]))
_define_operator(operator.sub, _lanes, lambda code, a, b: code.fsub(a, b, flags=["contract"]))
_define_operator(operator.mul, _lanes, lambda code, a, b: code.fmul(a, b, flags=["contract"]))
_define_operator(operator.truediv, _lanes, lambda code, a, b: code.fdiv(a, b))
_define_operator(operator.gt, _mask, lambda code, a, b: code.fcmp_ordered(">", a, b))
_define_operator(operator.ge, _mask, lambda code, a, b: code.fcmp_ordered(">=", a, b))
_define_operator(operator.lt, _mask, lambda code, a, b: code.fcmp_ordered("<", a, b))
_define_operator(operator.and_, _mask, lambda code, a, b: code.and_(a, b))
_define_operator(operator.xor, _mask, lambda code, a, b: code.xor(a, b))


@type_callable(where)
def _type_where(context: Any) -> Any:
    return lambda condition, yes, no: _lanes if condition == _mask else None


@lower_builtin(where, _Vector, types.Any, types.Any)
def _lower_where(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.select(*_vectors(context, builder, signature, values))


def _address(context: Any, builder: Any, signature: Any, values: Any, stride: int = WIDTH) -> Any:
    """Of the vector at the second argument's row of the first, a contiguous array."""
    data = context.make_array(signature.args[0])(context, builder, values[0]).data
    row = context.cast(builder, values[1], signature.args[1], types.intp)
    vector = ir.VectorType(context.get_data_type(signature.args[0].dtype), WIDTH)
    return builder.bitcast(builder.gep(data, [builder.mul(row, row.type(stride))]), vector.as_pointer())


@intrinsic
def load_at(typing: Any, array: Any, start: Any) -> Any:
    """WIDTH values of a contiguous float64 array, from `start` on."""
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values, 1), align=8)

    return _lanes(array, start), emit


@intrinsic
def append_places(typing: Any, array: Any, count: Any, start: Any, condition: Any) -> Any:
    """Writes start + lane, for the lanes where `condition` holds, into an int64 array from `count` on.

    Returns how many there are. It writes over WIDTH entries in any case.
    """
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        integer, row = ir.IntType(64), ir.VectorType(ir.IntType(8), WIDTH)
        table = context.insert_const_bytes(builder.module, _LANES_OF_MASK, "fatigue_lanes_of_mask")
        bits = builder.zext(builder.bitcast(values[3], ir.IntType(WIDTH)), integer)
        places = builder.zext(builder.load(builder.gep(builder.bitcast(table, row.as_pointer()), [bits]), align=1),
                              ir.VectorType(integer, WIDTH))
        offset = _repeated(builder, context.cast(builder, values[2], signature.args[2], types.int64))
        builder.store(builder.add(places, offset), _address(context, builder, signature, values, 1), align=8)
        return builder.ctpop(bits)

    return types.int64(array, count, start, condition), emit


@intrinsic
def load(typing: Any, array: Any, row: Any) -> Any:
    """A row of a contiguous float64 array (rows, WIDTH)."""
    return _lanes(array, row), lambda context, code, *call: code.load(_address(context, code, *call), align=8)


@intrinsic
def store(typing: Any, array: Any, row: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], _address(context, builder, signature, values), align=8)

    return types.void(array, row, value), emit


@intrinsic
def spread(typing: Any, scalar: Any) -> Any:
    return _lanes(scalar), lambda *call: _vectors(*call)[0]


@intrinsic
def sqrt(typing: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind = ir.FunctionType(_DOUBLES, [_DOUBLES])
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, f"llvm.sqrt.v{WIDTH}f64"), values)

    return _lanes(value), emit


@intrinsic
def any_lane(typing: Any, condition: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.icmp_unsigned("!=", builder.bitcast(values[0], ir.IntType(WIDTH)), ir.IntType(WIDTH)(0))

    return types.boolean(condition), emit

"""Arrays for kernels, built on Numba's internals. If those change, `dispatch` does without.

A kernel sees an array as a *span*: an address and a shape, with the last stride in its type.
Numba's own arrays are seven words wide and test the sign of every index, which costs a fifth of
a search and much of the time to compile it. A span also reads and raises as a memoryview does,
which is what a plain kernel sees.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.core.typing import templates
from numba.extending import (
    NativeValue,
    lower_builtin,
    make_attribute_wrapper,
    models,
    register_model,
    unbox,
)

from .dialect import Dialect
from .snapshot import Snapshot
from .steps import prefetch

_START, _SHAPE, _OUTER_STRIDES = range(3)


class Spans(Dialect):
    name = "spans"

    def options(self, checked: bool) -> dict[str, Any]:
        # Without Numba's runtime there is no reference counting, which would dominate small steps.
        return {"_nrt": False, "no_cfunc_wrapper": True, **super().options(checked)}

    def type_of(self, argument: Any, checked: bool) -> Any:
        if isinstance(argument, tuple):
            parts = [self.type_of(part, checked) for part in argument]
            return types.BaseTuple.from_types(parts, type(argument))
        if isinstance(argument, np.ndarray):
            layout = argument.ndim, argument.strides[-1], argument.flags.writeable
            return _Span(numba.from_dtype(argument.dtype), *layout, checked)
        return _widened(numba.typeof(argument))

    def step(self, snapshot: Snapshot, checked: bool) -> Callable[..., Any]:
        return prefetch if snapshot.function is prefetch else super().step(snapshot, checked)


class _Span(types.Type):  # type: ignore[misc]
    def __init__(self, dtype: Any, ndim: int, stride: int, writable: bool, checked: bool) -> None:
        self.dtype, self.ndim, self.stride = dtype, ndim, stride
        self.writable, self.checked = writable, checked
        super().__init__(f"span({dtype}, {ndim}, {stride}, {writable:d}{checked:d})")


class _SpanModel(models.StructModel):  # type: ignore[misc]
    def __init__(self, manager: Any, span: _Span) -> None:
        members = [("start", types.voidptr), ("shape", types.UniTuple(types.intp, span.ndim))]
        if span.ndim > 1:
            members.append(("outer_strides", types.UniTuple(types.intp, span.ndim)))
        super().__init__(manager, span, members)


def _unbox(span: _Span, value: Any, unboxer: Any) -> Any:
    context, builder = unboxer.context, unboxer.builder
    array_type = types.Array(span.dtype, span.ndim, "A")
    native = unboxer.unbox(array_type, value)
    array = context.make_array(array_type)(context, builder, native.value)
    parts = [builder.bitcast(array.data, cgutils.voidptr_t), array.shape]
    if span.ndim > 1:
        parts.append(array.strides)
    return NativeValue(cgutils.make_anonymous_struct(builder, parts), is_error=native.is_error)


def _widened(stored: Any) -> Any:
    """Plain Python has one type of integer and one of float. A step is then compiled once, too."""
    if isinstance(stored, types.Integer) and stored.bitwidth < 64:
        return types.int64
    return types.float64 if isinstance(stored, types.Float) else stored


def _raise_if(context: Any, builder: Any, condition: Any, error: type, message: str) -> None:
    with cgutils.if_unlikely(builder, condition):
        context.call_conv.return_user_exc(builder, error, (message,))


def _address(context: Any, builder: Any, signature: Any, arguments: Any, checked: bool) -> Any:
    (span, index_type), (value, index) = signature.args[:2], arguments[:2]
    indices = [(index, index_type)]
    if isinstance(index_type, types.BaseTuple):
        indices = list(zip(cgutils.unpack_tuple(builder, index), index_type, strict=True))
    address = builder.extract_value(value, _START)
    for axis, (index, index_type) in enumerate(indices):
        index = context.cast(builder, index, index_type, types.intp)
        length = builder.extract_value(value, [_SHAPE, axis])
        if checked or getattr(index_type, "literal_value", 0) < 0:
            is_negative = builder.icmp_signed("<", index, index.type(0))
            index = builder.select(is_negative, builder.add(index, length), index)
        if checked:
            is_outside = builder.icmp_unsigned(">=", index, length)
            _raise_if(context, builder, is_outside, IndexError, "index out of bounds")
        stride = index.type(span.stride)
        if axis < span.ndim - 1:
            stride = builder.extract_value(value, [_OUTER_STRIDES, axis])
        address = builder.gep(address, [builder.mul(index, stride, flags=["nsw"])])
    return builder.bitcast(address, context.get_data_type(span.dtype).as_pointer())


def _read(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    span = signature.args[0]
    address = _address(context, builder, signature, arguments, span.checked)
    value = context.unpack_value(builder, span.dtype, address, align=1)
    return context.cast(builder, value, span.dtype, signature.return_type)


def _write(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    span, _, value_type = signature.args
    if not span.writable:
        _raise_if(context, builder, cgutils.true_bit, TypeError, "cannot modify read-only memory")
    address = _address(context, builder, signature, arguments, span.checked)
    if span.checked and isinstance(span.dtype, types.Integer):
        _check_fit(context, builder, arguments[2], value_type, span.dtype)
    value = context.cast(builder, arguments[2], value_type, span.dtype)
    context.pack_value(builder, span.dtype, value, address, align=1)
    return context.get_dummy_value()


def _check_fit(context: Any, builder: Any, value: Any, given: Any, stored: Any) -> None:
    if not isinstance(given, types.Integer | types.Boolean):
        _raise_if(context, builder, cgutils.true_bit, TypeError, "the array holds integers")
    elif stored.bitwidth < 64:
        wide = context.cast(builder, value, given, types.int64)
        narrow = context.cast(builder, wide, types.int64, stored)
        is_cut = builder.icmp_signed("!=", wide, context.cast(builder, narrow, stored, types.int64))
        _raise_if(context, builder, is_cut, ValueError, "the value does not fit the array")


def _length(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.extract_value(arguments[0], [_SHAPE, 0])


def _prefetch(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """A prefetch cannot fault, so its index is never checked."""
    address = _address(context, builder, signature, arguments, checked=False)
    word = ir.IntType(32)
    shape = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, word, word, word])
    instruction = builder.module.declare_intrinsic("llvm.prefetch", [cgutils.voidptr_t], shape)
    for_reading, keep_close, as_data = word(0), word(3), word(1)
    pointer = builder.bitcast(address, cgutils.voidptr_t)
    builder.call(instruction, [pointer, for_reading, keep_close, as_data])
    return context.get_dummy_value()


def _is_index(index: Any, span: _Span) -> bool:
    parts = list(index) if isinstance(index, types.BaseTuple) else [index]
    are_whole = all(isinstance(part, types.Integer | types.Boolean) for part in parts)
    return are_whole and len(parts) == span.ndim


def _define(function: Any, count: int, returns: Callable[[_Span], Any], generate: Any) -> None:
    """Give a function a meaning for ``count`` arguments: a span, then an index, then a value."""

    class Typing(templates.AbstractTemplate):  # type: ignore[misc]
        prefer_literal = True

        def generic(self, arguments: tuple[Any, ...], keywords: object) -> Any:
            span, *others = arguments
            if len(arguments) != count or not isinstance(span, _Span):
                return None
            fits = not others or _is_index(others[0], span)
            return templates.signature(returns(span), *arguments) if fits else None

    templates.infer_global(function)(Typing)
    lower_builtin(function, _Span, *[types.Any] * (count - 1))(generate)


register_model(_Span)(_SpanModel)
unbox(_Span)(_unbox)
make_attribute_wrapper(_Span, "shape", "shape")
_define(operator.getitem, 2, lambda span: _widened(span.dtype), _read)
_define(operator.setitem, 3, lambda span: types.void, _write)
_define(len, 1, lambda span: types.intp, _length)
_define(prefetch, 2, lambda span: types.void, _prefetch)

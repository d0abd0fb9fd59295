"""All that nzframe knows of Numba. Importing this module imports Numba.

A kernel sees a flat array as a *span*: an address and a length, with the stride in its type.
Numba's own arrays are seven words wide and test the sign of every index, which costs a fifth of
a search and much of the time to compile it.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils, event, types
from numba.core.typing import templates
from numba.extending import (
    NativeValue,
    lower_builtin,
    models,
    overload,
    register_model,
    unbox,
)

# Without Numba's runtime there is no reference counting, which would dominate small steps.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def is_switched_off() -> bool:
    """Tell whether NUMBA_DISABLE_JIT is set."""
    return bool(numba.config.DISABLE_JIT)


def register_step(step: Callable[..., Any], body: Callable[..., Any]) -> None:
    """Make a call to ``step`` in a kernel compile to ``body``."""
    options = {"forceinline": True, **_OPTIONS}
    overload(step, jit_options=options, strict=False)(lambda *arguments, **keywords: body)


def new_dispatcher(function: Callable[..., Any]) -> tuple[Any, bool]:
    """Return what compiles a function, and whether it can keep the result on disk."""
    try:
        return numba.njit(cache=True, nogil=True, **_OPTIONS)(function), True
    except RuntimeError:  # No cache folder is writable.
        return numba.njit(nogil=True, **_OPTIONS)(function), False


def entry_point(dispatcher: Any, arguments: tuple[Any, ...]) -> Any:
    """Return the machine code for arguments like these. It does not check their types."""
    return dispatcher.compile(tuple(map(_type_of, arguments)))


def on_compile(callback: Callable[[Any], None]) -> None:
    """Call back with the dispatcher whenever Numba compiles, but not when it reads its cache."""

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, started: Any) -> None:
            callback(started.data["dispatcher"])

        def on_end(self, ended: Any) -> None:
            pass

    event.register("numba:compile", Listener())


def define_prefetch(placeholder: Callable[..., None]) -> None:
    """Make ``placeholder(span, index)`` compile to LLVM's prefetch instruction."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature, arguments)
        word = ir.IntType(32)
        shape = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, word, word, word])
        instruction = builder.module.declare_intrinsic("llvm.prefetch", [cgutils.voidptr_t], shape)
        for_reading, keep_close, as_data = word(0), word(3), word(1)
        pointer = builder.bitcast(address, cgutils.voidptr_t)
        builder.call(instruction, [pointer, for_reading, keep_close, as_data])
        return context.get_dummy_value()

    _define(placeholder, (_Span, types.Integer), lambda span: types.void, generate)


class _Span(types.Type):  # type: ignore[misc]
    def __init__(self, dtype: Any, stride: int) -> None:
        self.dtype, self.stride = dtype, stride
        super().__init__(f"span({dtype}, {stride})")


def _type_of(argument: Any) -> Any:
    if isinstance(argument, tuple):
        return types.BaseTuple.from_types(list(map(_type_of, argument)), type(argument))
    if isinstance(argument, np.ndarray) and argument.ndim == 1:
        return _Span(numba.from_dtype(argument.dtype), argument.strides[0])
    return numba.typeof(argument)


class _SpanModel(models.StructModel):  # type: ignore[misc]
    def __init__(self, manager: Any, span: _Span) -> None:
        super().__init__(manager, span, [("start", types.voidptr), ("length", types.intp)])


def _unbox(span: _Span, value: Any, unboxer: Any) -> Any:
    context, builder = unboxer.context, unboxer.builder
    array_type = types.Array(span.dtype, 1, "A")
    native = unboxer.unbox(array_type, value)
    array = context.make_array(array_type)(context, builder, native.value)
    parts = builder.bitcast(array.data, cgutils.voidptr_t), array.nitems
    return NativeValue(cgutils.make_anonymous_struct(builder, parts), is_error=native.is_error)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    span, index_type = signature.args[:2]
    index = context.cast(builder, arguments[1], index_type, types.intp)
    if getattr(index_type, "literal_value", 0) < 0:
        index = builder.add(index, builder.extract_value(arguments[0], 1))
    offset = builder.mul(index, index.type(span.stride), flags=["nsw"])
    address = builder.gep(builder.extract_value(arguments[0], 0), [offset])
    return builder.bitcast(address, context.get_data_type(span.dtype).as_pointer())


def _read(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    address = _address(context, builder, signature, arguments)
    stored = signature.args[0].dtype
    value = context.unpack_value(builder, stored, address, align=1)
    return context.cast(builder, value, stored, signature.return_type)


def _widened(span: _Span) -> Any:
    """With one type for all narrow integers, a step is compiled once and not once for each."""
    is_narrow = isinstance(span.dtype, types.Integer) and span.dtype.bitwidth < 64
    return types.int64 if is_narrow else span.dtype


def _write(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    span, _, value_type = signature.args
    value = context.cast(builder, arguments[2], value_type, span.dtype)
    address = _address(context, builder, signature, arguments)
    context.pack_value(builder, span.dtype, value, address, align=1)
    return context.get_dummy_value()


def _length(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.extract_value(arguments[0], 1)


def _define(
    function: Any, kinds: tuple[Any, ...], returns: Callable[[_Span], Any], generate: Any
) -> None:
    """Give a function a meaning for arguments of these kinds, the first of which is a span."""

    class Typing(templates.AbstractTemplate):  # type: ignore[misc]
        prefer_literal = True

        def generic(self, arguments: tuple[Any, ...], keywords: object) -> Any:
            fits = len(arguments) == len(kinds) and all(map(isinstance, arguments, kinds))
            return templates.signature(returns(arguments[0]), *arguments) if fits else None

    templates.infer_global(function)(Typing)
    lower_builtin(function, *kinds)(generate)


register_model(_Span)(_SpanModel)
unbox(_Span)(_unbox)
_define(operator.getitem, (_Span, types.Integer), _widened, _read)
_define(operator.setitem, (_Span, types.Integer, types.Type), lambda span: types.void, _write)
_define(len, (_Span,), lambda span: types.intp, _length)

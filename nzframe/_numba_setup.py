"""The two places where nzframe extends Numba. Importing this module imports Numba."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba.core import cgutils, event, types
from numba.extending import intrinsic, overload


def on_compile(callback: Callable[[Any], None]) -> None:
    """Call back with the dispatcher whenever Numba compiles, but not when it reads its cache."""

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, started: Any) -> None:
            callback(started.data["dispatcher"])

        def on_end(self, ended: Any) -> None:
            pass

    event.register("numba:compile", Listener())


def define_prefetch(placeholder: Callable[..., None]) -> None:
    """Make ``placeholder(array, index)`` compile to LLVM's prefetch instruction."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array_type, index_type = signature.args
        array = context.make_array(array_type)(context, builder, arguments[0])
        index = context.cast(builder, arguments[1], index_type, types.intp)
        address = cgutils.get_item_pointer(context, builder, array_type, array, [index])
        word = ir.IntType(32)
        shape = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, word, word, word])
        instruction = builder.module.declare_intrinsic("llvm.prefetch", [cgutils.voidptr_t], shape)
        for_reading, keep_close, as_data = word(0), word(3), word(1)
        pointer = builder.bitcast(address, cgutils.voidptr_t)
        builder.call(instruction, [pointer, for_reading, keep_close, as_data])
        return context.get_dummy_value()

    def typed(context: Any, array: Any, index: Any) -> Any:
        return types.void(array, index), generate

    instruction = intrinsic(typed)

    def implement(array, index):  # type: ignore[no-untyped-def]  # Numba compares signatures.
        return lambda array, index: instruction(array, index)

    overload(placeholder, jit_options={"_nrt": False, "forceinline": True})(implement)

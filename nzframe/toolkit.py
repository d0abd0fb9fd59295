"""What nzframe's own plugins are built with, for other plugins to use too."""

from ._base.errors import import_extra, quote, suggest
from ._base.integers import format_integer, parse_integer
from ._base.progress import pieces, progress
from ._base.types import Array
from ._compile.kernels import kernel, kernel_step
from ._groups.label_memory import check_label_memory
from ._groups.routes import SumRoute
from ._groups.words import format_word, parse_word
from ._search.queue import Queue, new_queue, queue_has, queue_pop, queue_push
from ._search.union_find import find_root

__all__ = [
    "Array",
    "Queue",
    "SumRoute",
    "check_label_memory",
    "find_root",
    "format_integer",
    "format_word",
    "import_extra",
    "kernel",
    "kernel_step",
    "new_queue",
    "parse_integer",
    "parse_word",
    "pieces",
    "progress",
    "queue_has",
    "queue_pop",
    "queue_push",
    "quote",
    "suggest",
]

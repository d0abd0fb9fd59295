"""What nzframe's own plugins are built with, for other plugins to use too."""

from ._compile.kernels import kernel, kernel_step
from ._errors import import_extra, quote, suggest
from ._integers import format_integer, parse_integer
from ._label_memory import check_label_memory
from ._progress import pieces, progress
from ._routes import SumRoute
from ._search.queue import Queue, new_queue, queue_has, queue_pop, queue_push
from ._search.union_find import find_root
from ._types import Array
from ._words import format_word, parse_word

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

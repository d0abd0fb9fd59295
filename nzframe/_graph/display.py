"""How graphs and answers reach the notebook package, which is imported only when they show."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any


class Displayable:
    """Shows itself at the end of a notebook cell, and can be saved as a picture."""

    def __init_subclass__(cls) -> None:
        # IPython prefers a class's own __repr__ to a _repr_pretty_ that it only inherits.
        cls._repr_pretty_ = cls._repr_pretty_  # type: ignore[method-assign]

    def to_svg(self: Any, path: str | os.PathLike[str] | None = None) -> str:
        """Return the drawing as SVG, and write it to ``path`` if one is given."""
        from .._render import static as _static

        svg = _static.svg_of(self)
        if path is not None:
            Path(path).expanduser().write_text(svg, encoding="utf-8")
        return svg

    def _repr_html_(self: Any) -> str:
        from .._render import static as _static

        return _static.html_of(self)

    def _repr_pretty_(self: Any, printer: Any, cycle: bool) -> None:
        from .._render import text as _text

        is_nested = len(printer.stack) > 1
        printer.text(repr(self) if is_nested else _text.text_of(self))

"""How graphs and answers reach the notebook package, which is imported only when they show."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any


class Displayable:
    """Shows itself at the end of a notebook cell, and can be saved as a picture."""

    def to_svg(self, path: str | os.PathLike[str] | None = None) -> str:
        """Return the drawing as SVG, and write it to ``path`` if one is given."""
        from .notebook import static

        svg = static.svg_of(self)
        if path is not None:
            Path(path).expanduser().write_text(svg, encoding="utf-8")
        return svg

    def _repr_html_(self) -> str:
        from .notebook import static

        return static.html_of(self)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        from .notebook import text

        printer.text(text.text_of(self))

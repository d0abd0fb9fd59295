"""Output that needs no kernel.

Where a notebook is not trusted, and on GitHub, style sheets and inline SVG are stripped. So the
inline drawing is hidden until our style sheet shows it, and that same sheet hides an ``<img>``
of it which is otherwise seen.
"""

from __future__ import annotations

import base64

from . import _html as html
from ._drawing import draw
from ._mesh import draw_mesh, is_mesh
from ._projection import View
from ._scene import Scene, scene_of
from ._settings import settings
from ._summary import Shown, quick_verdict, summary_of
from ._svg import Picture, escape
from ._tables import table_of


def picture_of(scene: Scene, view: View) -> Picture:
    return draw_mesh(scene, view) if is_mesh(scene.graph) else draw(scene, view)


class Static:
    """The parts of one output, each worked out once."""

    def __init__(self, shown: Shown) -> None:
        self.shown, self.summary, self.scene = shown, summary_of(shown), scene_of(shown)
        self.picture = picture_of(self.scene, View())
        self.description = f"{self.summary.subject}: {self.summary.figure}"

    def page(self, fallback: bool = True, style: str = "") -> str:
        table = table_of(self.shown)
        rows = html.table(table, table.excerpt(settings.max_rows)) if table.size else ""
        return html.block(
            html.STYLE + style,
            html.headline(self.summary),
            f"<div class='nz-inline' style='display:none'>{self.inline()}</div>",
            f"<div class='nz-fallback'>{self._image()}</div>" if fallback else "",
            rows,
            html.remarks(self.summary, quick_verdict(self.shown)),
        )

    def inline(self) -> str:
        return self.picture.inline(self.description)

    def spare(self, name: str) -> str:
        """Return the answer and its drawing alone, in an element of this class."""
        return f"<div class='{name}'>{html.block(html.headline(self.summary), self._image())}</div>"

    def _image(self) -> str:
        data = base64.b64encode(self.picture.standalone(self.description, hover=False).encode())
        source = f"data:image/svg+xml;base64,{data.decode()}"
        return f"<img alt='{escape(self.description)}' src='{source}'>"


def html_of(shown: Shown) -> str:
    return Static(shown).page()


def svg_of(shown: Shown) -> str:
    static = Static(shown)
    return static.picture.standalone(static.description)

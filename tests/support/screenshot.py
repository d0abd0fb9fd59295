"""Take the screenshot that the README shows."""

import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from lab import Notebook, launch, serving

CELL = """%%nzpath home lake --group D4
home mill 2 r
home farm 2
mill farm 3 s
mill inn  2 r^-1
farm ford 3
inn  ford 3
inn  lake 1
ford lake 4"""

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, serving(folder) as server, sync_playwright() as p:
        cells, looks = ["%load_ext nzframe", CELL, "pass", "pass"], {"device_scale_factor": 1.5}
        looks["viewport"] = {"width": 1080, "height": 1000}
        notebook = Notebook(launch(p), server, Path(folder, "a.ipynb"), cells, **looks)
        notebook.command("notebook:run-all-cells")
        notebook.cell(1).get_by_role("img").first.wait_for()
        notebook.cell(1).get_by_label("Target").wait_for()
        notebook.page.wait_for_timeout(1000)
        notebook.cell(1).screenshot(path=Path(__file__).parents[2] / "docs/screenshot.png")

"""Run the notebooks and save their output in its static form, which GitHub can show."""

import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    setting = "get_ipython().config.NzPath.interactive = False"
    quiet = "import nzframe; nzframe.show_progress(False)"
    notebook.cells.insert(0, nbformat.v4.new_code_cell(f"{setting}\n{quiet}"))
    NotebookClient(notebook, kernel_name="python3", record_timing=False).execute()
    del notebook.cells[0]
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        for counted in cell, *cell.get("outputs", ()):
            if counted.get("execution_count"):
                counted.execution_count -= 1
    notebook.metadata = nbformat.from_dict(_METADATA)
    nbformat.write(notebook, path)


if __name__ == "__main__":
    for notebook in (
        map(Path, sys.argv[1:]) if sys.argv[1:] else Path(__file__).parent.glob("*.ipynb")
    ):
        refresh(notebook)

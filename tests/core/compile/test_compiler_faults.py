"""Damaged caches, forks and a Numba that has changed. Each test starts its own process."""

import os

import pytest

from processes import run

QUERY = """
import nzframe as nz
graph = nz.Graph.from_edges([(1, 2, 1, 1), (2, 3), (3, 1)], "Z2")
print(nz.is_balanced(graph))
"""
ONE_KERNEL = """
import numpy as np
from nzframe.toolkit import kernel

SETTING = {}

@kernel
def add(values):
    return values[0] + SETTING[1]

print(add(np.array([10]), work=1))
"""


def compiled(program, folder):
    variables = {"NUMBA_CACHE_DIR": folder / "cache", "PYTHONDONTWRITEBYTECODE": 1}
    return run(program, folder, NZFRAME_COMPILE="always", **variables)


@pytest.mark.parametrize(("ending", "share"), [("nbi", 0), ("nbi", 0.5), ("nbc", 0), ("nbc", 0.5)])
def test_a_cache_file_that_is_cut_short_is_made_again(tmp_path, ending, share):
    (tmp_path / "adding.py").write_text(ONE_KERNEL.format((1, 2)))
    compiled("import adding", tmp_path)
    (file,) = tmp_path.rglob(f"*.{ending}")
    os.truncate(file, int(share * file.stat().st_size))
    again, cached = (compiled("import adding", tmp_path) for _ in range(2))
    assert again.stdout == cached.stdout == "12\n"
    assert "is compiling" in again.stderr
    assert cached.stderr == ""


def test_a_full_disk_costs_only_the_cache(tmp_path):
    pytest.importorskip("resource")
    full = """
import resource, signal
signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))
"""
    finished = compiled(full + QUERY, tmp_path)
    assert finished.stdout == "False\n"
    assert "Warning" not in finished.stderr


@pytest.mark.parametrize("form", ["({}, {})", "np.array([{}, {}])"])
def test_an_edit_to_a_global_in_another_file_reaches_the_cache(tmp_path, form):
    (tmp_path / "adding.py").write_text(ONE_KERNEL.format("__import__('values').values"))
    for value in 2, 3:
        text = f"import numpy as np\nvalues = {form.format(1, value)}"
        (tmp_path / "values.py").write_text(text)
        assert compiled("import adding", tmp_path).stdout == f"{10 + value}\n"
    assert len(list(tmp_path.rglob("*.nbc"))) == 2


@pytest.mark.skipif(not hasattr(os, "fork"), reason="There is no fork.")
@pytest.mark.parametrize("wait", [120, 0.001])
def test_a_fork_after_an_interrupted_compile(tmp_path, wait):
    program = f"""
import _thread, multiprocessing, sys, time
import nzframe as nz

class Interrupter:
    def find_spec(self, name, *where):
        if name == "numba.core.types.misc":
            _thread.interrupt_main()
            time.sleep(1)

def ask():
    graph = nz.Graph.from_edges([(1, 2, 1, 1), (2, 3), (3, 1)], "Z2")
    print(nz.is_balanced(graph), flush=True)

nz._compile.compiler._LONGEST_WAIT_TO_FORK = {wait}
sys.meta_path.insert(0, Interrupter())
try:
    ask()
except KeyboardInterrupt:
    child = multiprocessing.get_context("fork").Process(target=ask)
    child.start()
    child.join(100)
    child.kill()
"""
    assert compiled(program, tmp_path).stdout == "False\n"


BREAKAGES = {
    "an internal is gone": ("import sys; sys.modules['nzframe._compile.spans'] = None", "arrays"),
    "an internal fails": (
        "import nzframe._compile.spans as spans; spans._address = None",
        "arrays",
    ),
    "it cannot be imported": ("import sys; sys.modules['numba'] = None", "plain Python"),
    "it cannot compile": ("import numba; numba.njit = None", "plain Python"),
}


@pytest.mark.parametrize("breakage", BREAKAGES)
def test_a_changed_numba_costs_speed_and_gives_one_warning(tmp_path, breakage):
    change, fallback = BREAKAGES[breakage]
    program = f"import warnings; warnings.simplefilter('always')\n{change}{QUERY}"
    if breakage == "an internal is gone":
        program += "path = nz.shortest_path(graph, 1, 3)\nassert path.length == 2 and path.verify()"
    finished = compiled(program, tmp_path)
    assert finished.stdout == "False\n"
    (warning,) = (line for line in finished.stderr.splitlines() if "Warning" in line)
    assert fallback in warning
    assert any(tmp_path.rglob("*_arrays_*.nbc")) == (fallback == "arrays")

"""What a new process imports, compiles and says. Each test starts its own."""

import shutil
from pathlib import Path

import pytest

import nzframe
import nzframe_groups
from processes import run

HEAVY = ["numba", "llvmlite", "scipy", "pandas", "networkx", "IPython"]
# The query with the least to compile.
QUERY = """
import nzframe as nz
graph = nz.Graph.from_edges([(1, 2, 1, 1), (2, 3), (3, 1)], "Z2")
assert not nz.is_balanced(graph)
"""


def heavy_imports(program, folder, **variables):
    listing = f"import sys; print(*(name for name in {HEAVY} if name in sys.modules))"
    return run(f"{program}\n{listing}", folder, **variables).stdout.split()


def test_the_import_is_light(tmp_path):
    assert heavy_imports("import nzframe", tmp_path) == []


def test_a_small_graph_never_imports_numba(tmp_path):
    program = """
import nzframe as nz
for group, label in ("Z2", "1"), ("D4", "r"), ("S4", "(1 2)"), ("F2", "a"):
    graph = nz.loads("\\n".join(f"{at} {(at + 1) % 99} 1 {label}" for at in range(99)), group=group)
    assert nz.shortest_path(graph, 0, 2).verify() and nz.shortest_paths(graph, 0)[4].verify()
    assert nz.shortest_cycle(graph) and nz.shortest_closed_walk(graph, 0)
    assert not nz.shortest_cycle(graph, parity="even") and nz.has_nonzero_path(graph, 0, 2)
"""
    assert heavy_imports(program, tmp_path) == []


@pytest.mark.parametrize(("mode", "size"), [("auto", 5_000_000), ("never", 200_000)])
def test_a_large_graph_compiles_unless_told_not_to(tmp_path, mode, size):
    program = f"""
import nzframe as nz, numpy as np
size = {size}
assert nz.is_balanced(nz.Graph.from_arrays(np.arange(size), np.arange(size) + 1))
"""
    assert ("numba" in heavy_imports(program, tmp_path, NZFRAME_COMPILE=mode)) == (mode == "auto")


def test_a_first_compile_says_so_and_a_cached_one_does_not(tmp_path):
    variables = {"NZFRAME_COMPILE": "always", "NUMBA_CACHE_DIR": tmp_path / "cache"}
    first, second = (run(QUERY, tmp_path, **variables) for _ in range(2))
    assert first.stderr.count("nzframe is compiling") == 1
    assert "cached for later sessions" in first.stderr
    assert first.stdout == second.stdout == second.stderr == ""


def test_an_install_with_no_writable_cache_works_and_says_how_to_get_one(tmp_path):
    """Permissions do not stop root, so a file stands wherever a cache folder would go."""
    for package in nzframe, nzframe_groups:
        copy = tmp_path / package.__name__
        ignored = shutil.ignore_patterns("__pycache__")
        shutil.copytree(Path(package.__file__).parent, copy, ignore=ignored)
        for marker in copy.rglob("__init__.py"):
            marker.with_name("__pycache__").touch()
    blocked = tmp_path / "nzframe" / "__pycache__"
    homes = dict.fromkeys(["HOME", "XDG_CACHE_HOME", "LOCALAPPDATA"], blocked)
    before = set(tmp_path.rglob("*"))
    finished = run(f"{QUERY}print(nz.__file__)", tmp_path, NZFRAME_COMPILE="always", **homes)
    assert Path(finished.stdout.strip()).is_relative_to(tmp_path)
    assert "set NUMBA_CACHE_DIR" in finished.stderr
    assert set(tmp_path.rglob("*")) == before


def test_an_interrupt_while_numba_starts_breaks_nothing_and_the_notice_can_be_silenced(tmp_path):
    program = """
import _thread, sys
import nzframe as nz

class Interrupter:
    def find_spec(self, name, *where):
        if name == "numba.core.types.misc":
            _thread.interrupt_main()

sys.meta_path.insert(0, Interrupter())
graph = nz.Graph.from_edges([(1, 2, 1, 1), (2, 3), (3, 1)], "Z2")
try:
    nz.is_balanced(graph)
except KeyboardInterrupt:
    print("interrupted", nz.is_balanced(graph))
"""
    variables = {"NZFRAME_COMPILE": "always", "NZFRAME_PROGRESS": 0, "NUMBA_CACHE_DIR": tmp_path}
    finished = run(program, tmp_path, **variables)
    assert (finished.stdout, finished.stderr) == ("interrupted False\n", "")
    assert list(tmp_path.rglob("*.nbi"))


def test_a_module_can_call_its_own_kernel_while_it_is_imported(tmp_path):
    (tmp_path / "eager.py").write_text("""
from typing import NamedTuple
from nzframe.toolkit import kernel

class Pair(NamedTuple):
    left: int
    right: int

@kernel
def add(pair):
    return pair.left + pair.right

print(add(Pair(2, 3), work=10**9))
""")
    cold, cached = (run("import eager", tmp_path).stdout for _ in range(2))
    assert cold == cached == "5\n"


def test_numba_can_be_switched_off(tmp_path):
    assert run(QUERY, tmp_path, NZFRAME_COMPILE="always", NUMBA_DISABLE_JIT=1).stderr == ""

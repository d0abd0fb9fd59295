"""Imports run one way: plugins → public modules; notebook and command → queries → the rest."""

import ast
import importlib
import importlib.util
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PUBLIC = {"nzframe", "nzframe.hookspecs", "nzframe.limits", "nzframe.testing", "nzframe.toolkit"}
HEAVY = {"numba", "scipy", "pandas", "networkx", "IPython", "ipywidgets"}

# A module imports only from its own layer and earlier ones. Whatever is not listed is in the first.
LAYERS = [
    [],
    ["_queries"],
    ["_request", "_testing", "testing", "__init__"],
    ["notebook"],
    ["_cli", "__main__"],
]
# An answer shows itself, and %load_ext installs the magics. Both import when they are called.
LAZY_EXCEPTIONS = {"nzframe._graph.display", "nzframe.__init__"}
# The command may word its answers as the magic does, but may not reach for IPython.
TEXT = {"nzframe._render.text", "nzframe._render.summary"}


def modules_in(folder):
    for path in sorted(folder.rglob("*.py")):
        yield ".".join(path.relative_to(folder.parent).with_suffix("").parts), path


FRAMEWORK = dict(modules_in(ROOT / "nzframe"))
PLUGIN_FOLDERS = [*ROOT.glob("plugins/nzframe_*"), *ROOT.glob("plugins/examples/*/src/nzframe_*")]


def imports_of(module, path):
    """Yield each dotted name that a file imports, and whether that is inside a function."""
    tree = ast.parse(path.read_text(encoding="utf-8"))
    functions = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)]
    lazy = {node for function in functions for node in ast.walk(function)}
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from ((alias.name, node in lazy) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            relative = "." * node.level + (node.module or "")
            origin = importlib.util.resolve_name(relative, module.rpartition(".")[0])
            yield from ((f"{origin}.{alias.name}", node in lazy) for alias in node.names)


def layer(name):
    part = [*name.split("."), "__init__"][1]
    if not {f"nzframe.{part}", f"nzframe.{part}.__init__"} & FRAMEWORK.keys():
        part = "__init__"
    return next((number for number, parts in enumerate(LAYERS) if part in parts), 0)


def framework_imports():
    return [
        (module, name, lazy)
        for module, path in FRAMEWORK.items()
        for name, lazy in imports_of(module, path)
    ]


def test_no_layer_imports_a_later_one():
    upward = {
        (module, name.split(".")[1], lazy)
        for module, name, lazy in framework_imports()
        if name.split(".")[0] == "nzframe" and layer(name) > layer(module)
    }
    assert upward == {(module, "notebook", True) for module in LAZY_EXCEPTIONS}


def test_the_command_takes_only_text_from_the_notebook_package():
    names = [
        name for name, _ in imports_of("nzframe._command.main", FRAMEWORK["nzframe._command.main"])
    ]
    assert {name.rpartition(".")[0] for name in names if ".notebook" in name} <= TEXT


def test_the_framework_imports_no_plugin():
    imported = {name for _, name, _ in framework_imports()}
    assert "pluggy" in imported
    assert not {name for name in imported if name.startswith(("nzframe_", "plugins"))}


def is_public(name):
    origin, _, last = name.rpartition(".")
    if name in PUBLIC or (origin == "nzframe.limits" and last.isupper()):
        return True
    return origin in PUBLIC and last in importlib.import_module(origin).__all__


@pytest.mark.parametrize("folder", PLUGIN_FOLDERS, ids=lambda folder: folder.name)
def test_a_plugin_uses_only_public_names_and_no_other_plugin(folder):
    used = set()
    for module, path in modules_in(folder):
        used |= {name for name, _ in imports_of(module, path) if name.startswith("nzframe")}
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Attribute) and getattr(node.value, "id", "") == "nz":
                used.add(f"nzframe.{node.attr}")
    assert "nzframe.hookimpl" in used
    assert not {n for n in used if n.split(".")[0] != folder.name and not is_public(n)}


@pytest.mark.parametrize(
    "code",
    [
        "import nzframe, nzframe.testing, nzframe.toolkit",
        "import nzframe._command.main",
        "import nzframe as nz; nz.shortest_path(nz.loads('a b 2 r', group='D4'), 'a', 'b')",
    ],
    ids=["import", "command", "small query"],
)
def test_heavy_libraries_wait_until_they_are_needed(code):
    command = sys.executable, "-c", f"{code}\nimport sys; print(*sys.modules)"
    loaded = set(subprocess.check_output(command, text=True).split())
    assert "nzframe" in loaded
    assert not loaded & HEAVY

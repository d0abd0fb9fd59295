"""Plugins as source text, and a folder in which they look installed."""

import contextlib
import importlib
import os
import subprocess
import sys
import textwrap
import types
import warnings

import pytest
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

import nzframe as nz
from nzframe._plugins.registry import Registry, registry

UNITS = """\
import nzframe as nz

class Units(nz.Group):                 # equal (==) and format (str) have defaults
    def __init__(self, modulus):
        self.modulus = int(modulus)
        self.name = f"units({modulus})"
    identity = 1
    def multiply(self, a, b): return a * b % self.modulus
    def inverse(self, a): return pow(a, -1, self.modulus)
    def parse(self, text): return int(text) % self.modulus

@nz.hookimpl
def nzframe_group_providers():
    return [nz.GroupProvider("units", Units, summary="Units modulo n.")]
"""


def offering(name, spec, **fields):
    """The source of a plugin whose group `name` is really the built-in `spec`."""
    return textwrap.dedent(f"""
        import nzframe as nz

        @nz.hookimpl
        def nzframe_group_providers():
            return [nz.GroupProvider({name!r}, lambda: nz.get_group({spec!r}), **{fields!r})]
    """)


def module_of(source, name="mine"):
    module = types.ModuleType(name)
    exec(source, vars(module))
    return module


@contextlib.contextmanager
def warned():
    """Collect the text of each PluginWarning, under Python's default filter."""
    messages = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("default")
        yield messages
    messages += [str(w.message) for w in caught if w.category is nz.PluginWarning]


class Site:
    def __init__(self, root, monkeypatch):
        self._root, self._monkeypatch = root, monkeypatch
        self.folders, self.modules = [], []

    def install(self, name, source, distribution=None, entry=None):
        """Each plugin gets a folder, which goes in front of the earlier ones on the path."""
        module = f"made_{len(self.modules)}_{name}"
        distribution = distribution or f"nzframe-{name}"
        folder = self._root / module
        info = folder / f"{distribution.replace('-', '_')}-1.0.dist-info"
        info.mkdir(parents=True)
        (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {distribution}\nVersion: 1.0")
        entry = entry or "[nzframe]\n{name} = {module}"
        (info / "entry_points.txt").write_text(entry.format(name=name, module=module))
        (folder / f"{module}.py").write_text(source)
        self._monkeypatch.syspath_prepend(folder)
        importlib.invalidate_caches()
        self.folders.insert(0, str(folder))
        self.modules.append(module)
        return module

    def command(self, *words, stdin="", **variables):
        path = os.pathsep.join([*self.folders, *filter(None, [os.environ.get("PYTHONPATH")])])
        return subprocess.run(
            [sys.executable, "-m", "nzframe", *words],
            env={**os.environ, "PYTHONPATH": path, **variables},
            input=stdin,
            capture_output=True,
            text=True,
        )


@pytest.fixture(name="site")
def site_fixture(tmp_path, monkeypatch):
    """A place to install plugins, and a registry that has not yet looked for any."""
    monkeypatch.setattr(registry, "__dict__", vars(Registry()))
    monkeypatch.delenv("NZFRAME_DISABLE", raising=False)
    site = Site(tmp_path, monkeypatch)
    yield site
    for module in site.modules:
        sys.modules.pop(module, None)


@pytest.fixture(name="shell")
def shell_fixture(site, tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
    monkeypatch.setattr(InteractiveShell, "_instance", None)
    shell = InteractiveShell.instance(config=Config({"HistoryManager": {"enabled": False}}))
    shell.run_cell("%load_ext nzframe").raise_error()
    yield shell
    InteractiveShell.clear_instance()

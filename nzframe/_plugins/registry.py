"""The plugins of this process: their order of precedence, and which are left out."""

from __future__ import annotations

import inspect
import os
import re
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from types import ModuleType, SimpleNamespace
from typing import TYPE_CHECKING, Any

from .._base.errors import InputError, PluginWarning, describe, quote, suggest
from .checks import Offer, offers_of
from .entry_points import declared_plugins, is_being_imported, normalized
from .offers import GraphLoader, GroupProvider, SolverStrategy

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

_REGISTERED = "(registered)"


@dataclass(frozen=True, eq=False)
class Plugin:
    """One plugin: what it offers, or else why it is left out."""

    name: str
    distribution: str
    offers: tuple[Offer, ...] = ()
    failure: str = ""
    switched_off: bool = False
    #: The entry point, until it is loaded.
    waiting: EntryPoint | None = None
    #: Whether it is a bare offer or hook function, which has no name of its own.
    bare: bool = False

    def answers_to(self, name: str) -> bool:
        return name == self.name or normalized(name) == normalized(self.distribution)

    def replaces(self, earlier: Plugin) -> bool:
        if earlier.distribution != _REGISTERED:
            return False
        if self.bare and earlier.bare:
            if earlier.failure and earlier.name.startswith("nzframe_"):
                return True  # A hook function that failed before its offers could name it.
            if len({type(offer) for offer in self.offers[:1] + earlier.offers[:1]}) > 1:
                return False  # A group and a loader may well share a name.
        return self.name == earlier.name


class Registry:
    """Every plugin, in order of precedence. Entry points are read at first use."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._plugins: list[Plugin] | None = None
        self._loading = False

    @property
    def plugins(self) -> list[Plugin]:
        """Registered ones, newest first; then built-in ones; then the others by name."""
        with self._lock:
            if self._plugins is None:
                self._plugins = list(_installed())
                self._load_waiting(self._plugins, already_said=[])
            elif not self._loading and any(plugin.waiting for plugin in self._plugins):
                self._load_waiting(self._plugins, already_said=_complaints(self._plugins))
            return self._plugins

    @property
    def groups(self) -> dict[str, GroupProvider]:
        return self._winners(GroupProvider)

    @property
    def loaders(self) -> dict[str, GraphLoader]:
        return self._winners(GraphLoader)

    @property
    def solvers(self) -> dict[str, SolverStrategy]:
        return self._winners(SolverStrategy)

    def hidden_by(self, plugin: Plugin, offer: Offer) -> Plugin | None:
        """Return the plugin that takes this offer's name from it, if there is one."""
        return _hidden_by(self.plugins, plugin, offer)

    def add(self, plugin: Plugin) -> None:
        with self._lock:
            plugins = self.plugins
            earlier = [other for other in plugins if plugin.replaces(other)]
            stays = plugin.failure and any(other.offers for other in earlier)
            if not stays:
                plugins[:] = [plugin, *(other for other in plugins if other not in earlier)]
        if plugin.failure:
            warn(_left_out(plugin) + ("\nIts earlier version stays." if stays else ""))

    def remove(self, name: str) -> None:
        with self._lock:
            plugins = self.plugins
            named = [plugin for plugin in plugins if plugin.answers_to(str(name))]
            if not named:
                names = list(dict.fromkeys(plugin.name for plugin in plugins))
                raise InputError(
                    f"There is no plugin {quote(name)}.{suggest(str(name), names)} "
                    f"The plugins are: {', '.join(names)}."
                )
            if registered := [plugin for plugin in named if plugin.distribution == _REGISTERED]:
                plugins[:] = [plugin for plugin in plugins if plugin not in registered]
            else:
                plugins[:] = [_switched_off(p) if p in named else p for p in plugins]

    def _winners(self, kind: type[Offer]) -> dict[str, Any]:
        winners: dict[str, Offer] = {}
        for plugin in self.plugins:
            for offer in plugin.offers:
                if isinstance(offer, kind):
                    winners.setdefault(offer.name, offer)
        return winners

    def _load_waiting(self, plugins: list[Plugin], already_said: list[str]) -> None:
        """A plugin may use nzframe while it is imported, and then sees those loaded before it.

        If that is nzframe's first use, the plugin has no hooks yet, and waits for the next.
        """
        self._loading = True
        try:
            for plugin in list(plugins):
                if plugin.waiting and not is_being_imported(plugin.waiting):
                    offers, failure = _tried(plugin.waiting.load)
                    loaded = replace(plugin, offers=offers, failure=failure, waiting=None)
                    plugins[:] = [loaded if other is plugin else other for other in plugins]
        finally:
            self._loading = False
            for complaint in _complaints(plugins):
                if complaint not in already_said:
                    warn(complaint)


registry = Registry()


def register(plugin: object, name: str | None = None) -> str:
    """Add a plugin to this process, and return its name.

    ``plugin`` is a module, class or object with hooks; one hook function; or simply a
    `GroupProvider`, `GraphLoader` or `SolverStrategy`. What it offers takes precedence over all
    that is already there. Registering the same name again replaces the earlier plugin, so a
    notebook cell can be run twice. A broken plugin is left out, with a `PluginWarning`.
    """
    if not isinstance(name, str | None):
        raise InputError(f"The name of a plugin is text, not {quote(name)}.")
    offers, failure = _tried(lambda: plugin)
    bare = not name and (isinstance(plugin, Offer | SimpleNamespace) or inspect.isfunction(plugin))
    if bare and offers:
        name = "+".join(dict.fromkeys(offer.name for offer in offers))
    name = name or _own_name(plugin)
    registry.add(Plugin(name, _REGISTERED, offers, failure, bare=bare))
    return name


def unregister(name: str) -> None:
    """Switch off a plugin for the rest of this process, by its name or its distribution's.

    If a registered plugin has the name, installed ones of the same name stay.
    """
    registry.remove(name)


def warn(message: str) -> None:
    """Give a `PluginWarning` at the user's own line, and again each time that line is run."""
    frame = sys._getframe()
    while frame.f_back and re.match(r"nzframe\b", frame.f_globals.get("__name__", "")):
        frame = frame.f_back
    module = frame.f_globals.get("__name__", "")
    warnings.warn_explicit(message, PluginWarning, frame.f_code.co_filename, frame.f_lineno, module)


def _installed() -> Iterator[Plugin]:
    unwanted = os.environ.get("NZFRAME_DISABLE", "").replace(",", " ").split()
    for name, distribution, point in declared_plugins():
        failure = "" if point else "Its entry_points.txt is malformed."
        plugin = Plugin(name, distribution, failure=failure, waiting=point)
        yield _switched_off(plugin) if any(map(plugin.answers_to, unwanted)) else plugin


def _switched_off(plugin: Plugin) -> Plugin:
    return Plugin(plugin.name, plugin.distribution, switched_off=True)


def _tried(load: Callable[[], object]) -> tuple[tuple[Offer, ...], str]:
    """Return a plugin's offers and no failure, or no offers and its failure."""
    try:
        return offers_of(load()), ""
    except (Exception, SystemExit) as error:
        return (), describe(error)


def _own_name(plugin: Any) -> str:
    if isinstance(plugin, Offer):
        return str(plugin.name)
    named = isinstance(plugin, ModuleType | type) or inspect.isfunction(plugin)
    return str((plugin if named else type(plugin)).__name__)


def _hidden_by(plugins: list[Plugin], plugin: Plugin, offer: Offer) -> Plugin | None:
    for other in plugins[: plugins.index(plugin)]:
        if any(_takes_name(rival, offer) for rival in other.offers):
            return other
    return None


def _takes_name(rival: Offer, offer: Offer) -> bool:
    if isinstance(rival, GroupProvider) and isinstance(offer, GroupProvider):
        return rival.name == offer.name or bool(re.fullmatch(rival.short, offer.name))
    return type(rival) is type(offer) and rival.name == offer.name


def _complaints(plugins: list[Plugin]) -> list[str]:
    """Return at most one message for each plugin."""
    complaints = []
    for plugin in plugins:
        hidden = [
            f"{offer.name!r} is taken by the plugin {_title(winner)}"
            for offer in plugin.offers
            if (winner := _hidden_by(plugins, plugin, offer))
        ]
        if plugin.failure:
            complaints.append(_left_out(plugin))
        elif hidden:
            complaints.append(f"In the nzframe plugin {_title(plugin)}, {'; '.join(hidden)}.")
    return complaints


def _left_out(plugin: Plugin) -> str:
    return f"The nzframe plugin {_title(plugin)} is left out. {plugin.failure}"


def _title(plugin: Plugin) -> str:
    origin = "" if plugin.distribution == _REGISTERED else f" from {plugin.distribution}"
    return f"{plugin.name!r}{origin}"

"""Finding plugins, keeping the broken ones out, and settling clashes of names."""

from __future__ import annotations

import inspect
import os
import re
import threading
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, replace
from types import ModuleType, SimpleNamespace
from typing import TYPE_CHECKING, Any, TypeAlias

import pluggy

from . import hookspecs
from ._errors import InputError, PluginWarning, quote, suggest
from ._offers import GraphLoader, GroupProvider, SolverStrategy

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

Offer: TypeAlias = GroupProvider | GraphLoader | SolverStrategy

_HOOKS: dict[str, type[Offer]] = {
    "nzframe_group_providers": GroupProvider,
    "nzframe_graph_loaders": GraphLoader,
    "nzframe_solver_strategies": SolverStrategy,
}
_NAME = re.compile(r"[^\W\d][\w.-]*")
_REGISTERED = "(registered)"


@dataclass(frozen=True)
class Plugin:
    """One plugin: what it offers, or else why it is left out."""

    name: str
    distribution: str
    offers: tuple[Offer, ...] = ()
    failure: str = ""


class Registry:
    """Every plugin, in order of precedence. Entry points are read at first use."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._plugins: list[Plugin] | None = None

    @property
    def plugins(self) -> list[Plugin]:
        """Registered ones, newest first; then built-in ones; then the others by name."""
        with self._lock:
            if self._plugins is None:
                # A plugin may use nzframe while it is imported, and sees those before it.
                self._plugins = []
                try:
                    self._discover(self._plugins)
                except KeyboardInterrupt:
                    self._plugins = None
                    raise
                self._warn(self._plugins)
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

    def hidden_by(self, offer: Offer) -> Plugin | None:
        """Return the plugin whose offer of the same name takes precedence, if there is one."""
        winner = self._winners(type(offer))[offer.name]
        if winner is offer:
            return None
        return next(p for p in self.plugins if any(other is winner for other in p.offers))

    def add(self, plugin: Plugin) -> None:
        with self._lock:
            earlier = [
                other
                for other in self.plugins
                if (other.name, other.distribution) == (plugin.name, _REGISTERED)
            ]
            if not (plugin.failure and any(other.offers for other in earlier)):
                self.plugins[:] = [plugin, *(p for p in self.plugins if p not in earlier)]
            elif plugin.failure:
                plugin = replace(plugin, failure=f"{plugin.failure} Its earlier version stays.")
            self._warn([plugin])

    def remove(self, name: str) -> None:
        with self._lock:
            names = [plugin.name for plugin in self.plugins]
            if name not in names:
                raise InputError(
                    f"There is no plugin {quote(name)}.{suggest(str(name), names)} "
                    f"The plugins are: {', '.join(names)}."
                )
            position = names.index(name)
            plugin = self.plugins.pop(position)
            if plugin.distribution != _REGISTERED:
                self.plugins.insert(position, Plugin(name, plugin.distribution))

    def _winners(self, kind: type[Offer]) -> dict[str, Any]:
        winners: dict[str, Offer] = {}
        for plugin in self.plugins:
            for offer in plugin.offers:
                if isinstance(offer, kind):
                    winners.setdefault(offer.name, offer)
        return winners

    def _discover(self, plugins: list[Plugin]) -> None:
        from importlib.metadata import entry_points

        switched_off = os.environ.get("NZFRAME_DISABLE", "").replace(",", " ").split()
        points = [(point, _distribution(point)) for point in entry_points(group="nzframe")]
        points.sort(key=lambda pair: (pair[1] != "nzframe", pair[0].name, pair[1]))
        for point, distribution in points:
            plugin = Plugin(point.name, distribution)
            if point.name not in switched_off:
                try:
                    plugin = replace(plugin, offers=_collect(point.load()))
                except (Exception, SystemExit) as error:
                    plugin = replace(plugin, failure=_describe(error))
            plugins.append(plugin)

    def _warn(self, plugins: list[Plugin]) -> None:
        for plugin in plugins:
            hidden = [
                f"{offer.name!r} is taken by the plugin {winner.name!r}"
                for offer in plugin.offers
                if (winner := self.hidden_by(offer))
            ]
            subject = f"The nzframe plugin {plugin.name!r} {_origin(plugin)}"
            if plugin.failure:
                warnings.warn(f"{subject}is left out. {plugin.failure}", PluginWarning, 4)
            elif hidden:
                warnings.warn(f"{subject}is partly hidden: {'; '.join(hidden)}.", PluginWarning, 4)


registry = Registry()


def register(plugin: object, name: str | None = None) -> str:
    """Add a plugin to this process, and return its name.

    ``plugin`` is a module, class or object with hooks; one hook function; or simply a
    `GroupProvider`, `GraphLoader` or `SolverStrategy`. Registering the same name again replaces
    the earlier plugin, so a notebook cell can be run twice. A broken plugin is left out, with a
    `PluginWarning` that says why.
    """
    offers: tuple[Offer, ...] = ()
    failure = ""
    try:
        offers = _collect(plugin)
    except Exception as error:
        failure = _describe(error)
    name = name or _name_of(plugin, offers)
    registry.add(Plugin(name, _REGISTERED, offers, failure))
    return name


def unregister(name: str) -> None:
    """Switch off a plugin, registered or installed, for the rest of this process."""
    registry.remove(name)


class _Broken(Exception):
    """A fault in a plugin, already put into words."""


def _collect(plugin: Any) -> tuple[Offer, ...]:
    """Call a plugin's hooks in a manager of its own, so that a failure leaves no trace."""
    if isinstance(plugin, Offer):
        return _checked([plugin], type(plugin), "The plugin")
    if inspect.isclass(plugin):
        if not any(name.startswith("nzframe_") for name in dir(plugin)):
            raise _Broken(_NO_HOOKS)
        plugin = plugin()
    elif inspect.isfunction(plugin):
        plugin = SimpleNamespace(**{plugin.__name__: plugin})
    manager = pluggy.PluginManager("nzframe")
    manager.add_hookspecs(hookspecs)
    manager.register(plugin)
    _check_hook_names(manager, plugin)
    offers: list[Offer] = []
    for hook, kind in _HOOKS.items():
        caller = getattr(manager.hook, hook)
        returned = caller()
        if len(returned) < len(caller.get_hookimpls()):
            raise _Broken(f"{hook} returned nothing. Return a list of nz.{kind.__name__}.")
        for items in returned:
            offers += _checked(items, kind, hook)
    return tuple(offers)


_NO_HOOKS = (
    f"It has no hook. Give it one of {', '.join(_HOOKS)}, marked @nz.hookimpl. "
    'For one group, nz.register(nz.GroupProvider("name", TheClass)) will do.'
)


def _check_hook_names(manager: pluggy.PluginManager, plugin: object) -> None:
    callers = manager.get_hookcallers(plugin) or []
    for caller in callers:
        if not caller.has_spec() and not all(i.optionalhook for i in caller.get_hookimpls()):
            raise _Broken(f"There is no hook {caller.name!r}.{suggest(caller.name, _HOOKS)}")
    for hook in _HOOKS:
        if hasattr(plugin, hook) and not manager.parse_hookimpl_opts(plugin, hook):
            raise _Broken(f"{hook} is not marked. Put @nz.hookimpl on the line above it.")
    if not callers:
        raise _Broken(_NO_HOOKS)


def _checked(items: object, kind: type[Offer], hook: str) -> tuple[Offer, ...]:
    offers = tuple(items) if isinstance(items, Iterable) else None
    if offers is None or not all(isinstance(offer, kind) for offer in offers):
        raise _Broken(f"{hook} returned {quote(items)}. Return a list of nz.{kind.__name__}.")
    names = [offer.name for offer in offers]
    for offer in offers:
        if not isinstance(offer.name, str) or not _NAME.fullmatch(offer.name):
            raise _Broken(f"{quote(offer.name)} cannot be a name. Use letters, digits, _ and -.")
        if names.count(offer.name) > 1:
            raise _Broken(f"{hook} offers {offer.name!r} twice.")
        _check_fields(offer)
    return offers


def _check_fields(offer: Offer) -> None:
    if isinstance(offer, GroupProvider):
        function: object = offer.factory
        re.compile(offer.short)
    elif isinstance(offer, GraphLoader):
        function = offer.load
        if isinstance(offer.extensions, str) or not all(e[:1] == "." for e in offer.extensions):
            raise _Broken(f'The extensions of {offer.name!r} must be a list like [".txt"].')
    else:
        function = offer.solve
    if not callable(function):
        raise _Broken(f"{offer.name!r} needs a function or class, not {quote(function)}.")


def _name_of(plugin: Any, offers: tuple[Offer, ...]) -> str:
    if isinstance(plugin, Offer):
        return str(plugin.name)
    if offers and (inspect.isfunction(plugin) or isinstance(plugin, SimpleNamespace)):
        return "+".join(offer.name for offer in offers)
    named = isinstance(plugin, ModuleType | type) or inspect.isfunction(plugin)
    return str((plugin if named else type(plugin)).__name__)


def _describe(error: BaseException) -> str:
    return str(error) if isinstance(error, _Broken) else f"{type(error).__name__}: {error}"


def _distribution(point: EntryPoint) -> str:
    return point.dist.name if point.dist else "(unknown)"


def _origin(plugin: Plugin) -> str:
    return "" if plugin.distribution == _REGISTERED else f"from {plugin.distribution} "

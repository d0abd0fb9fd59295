"""Calling one plugin's hooks, and checking what they offer."""

from __future__ import annotations

import inspect
import re
from collections.abc import Iterable
from types import SimpleNamespace
from typing import Any, TypeAlias

import pluggy

from .. import hookspecs
from .._base.errors import NzframeError, quote, suggest
from .offers import GraphLoader, GroupProvider, SolverStrategy

Offer: TypeAlias = GroupProvider | GraphLoader | SolverStrategy

_HOOKS: dict[str, type[Offer]] = {
    "nzframe_group_providers": GroupProvider,
    "nzframe_graph_loaders": GraphLoader,
    "nzframe_solver_strategies": SolverStrategy,
}
_NAME = re.compile(r"[^\W\d][\w.-]*")
_TEXTS = ("summary", "example", "short")
_FUNCTIONS = ("factory", "load", "solve")
_OPTIONAL_FUNCTIONS = ("adapt", "recognizes")
_NO_HOOKS = (
    f"It has no hook. Give it one of {', '.join(_HOOKS)}, marked @nz.hookimpl. "
    'For one group, nz.register(nz.GroupProvider("name", TheClass)) will do.'
)


class _Broken(NzframeError):
    """A fault in a plugin, already put into words."""


def offers_of(plugin: Any) -> tuple[Offer, ...]:
    """Call a plugin's hooks in a manager of its own, so that a failure leaves no trace."""
    if isinstance(plugin, Offer):
        return _checked([plugin])
    if inspect.isclass(plugin):
        if not any(name.startswith("nzframe_") for name in dir(plugin)):
            raise _Broken(_NO_HOOKS)
        plugin = plugin()
    elif inspect.isfunction(plugin):
        plugin = SimpleNamespace(**{plugin.__name__: plugin})
    manager = pluggy.PluginManager("nzframe")
    manager.add_hookspecs(hookspecs)
    try:
        manager.register(plugin, "plugin")
    except pluggy.PluginValidationError as error:
        raise _Broken(f"A hook must be a plain function of no arguments. {error}") from error
    _check_hook_names(manager, plugin)
    offers: list[Offer] = []
    for hook, kind in _HOOKS.items():
        caller = getattr(manager.hook, hook)
        returned = caller()
        if len(returned) < len(caller.get_hookimpls()):
            raise _Broken(f"{hook} returned nothing. Return a list of nz.{kind.__name__}.")
        offers += _checked([offer for items in returned for offer in _listed(items, hook)])
    return tuple(offers)


def _check_hook_names(manager: pluggy.PluginManager, plugin: object) -> None:
    callers = manager.get_hookcallers(plugin) or []
    for caller in callers:
        if not caller.has_spec() and not all(i.optionalhook for i in caller.get_hookimpls()):
            raise _Broken(f"There is no hook {caller.name!r}.{suggest(caller.name, _HOOKS)}")
    for hook in _HOOKS:
        if hasattr(plugin, hook) and manager.parse_hookimpl_opts(plugin, hook) is None:
            raise _Broken(f"{hook} is not marked. Put @nz.hookimpl on the line above it.")
    if not callers:
        raise _Broken(_NO_HOOKS)


def _listed(items: object, hook: str) -> list[Offer]:
    kind = _HOOKS[hook]
    offers = list(items) if isinstance(items, Iterable) else None
    if offers is None or not all(isinstance(offer, kind) for offer in offers):
        shown = f"one {kind.__name__}" if isinstance(items, kind) else quote(items)
        raise _Broken(f"{hook} returned {shown}. Return a list of nz.{kind.__name__}.")
    return offers


def _checked(offers: list[Offer]) -> tuple[Offer, ...]:
    names = [offer.name for offer in offers]
    for offer in offers:
        if not isinstance(offer.name, str) or not _NAME.fullmatch(offer.name):
            raise _Broken(
                f"{quote(offer.name)} cannot be a name. "
                "Start with a letter, and go on with letters, digits, _ and -."
            )
        if names.count(offer.name) > 1:
            raise _Broken(f"It offers {offer.name!r} twice.")
        for field, value in vars(offer).items():
            if wanted := _wanted_instead(field, value):
                raise _Broken(f"In {offer.name!r}, {field} must be {wanted}, not {quote(value)}.")
    return tuple(offers)


def _wanted_instead(field: str, value: Any) -> str:
    """Say what a field of an offer should hold, or nothing if its value will do."""
    if field in _TEXTS and not isinstance(value, str):
        return "text"
    if field in _FUNCTIONS or (field in _OPTIONAL_FUNCTIONS and value is not None):
        return "" if callable(value) else "a function or class"
    if field == "extensions" and not (
        isinstance(value, list | tuple) and all(isinstance(e, str) and e[:1] == "." for e in value)
    ):
        return 'a list like [".txt"]'
    if field == "short":
        try:
            re.compile(value)
        except re.error:
            return "a regular expression"
    return ""

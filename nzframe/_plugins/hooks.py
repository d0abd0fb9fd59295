"""A plugin's hooks, made safe for the manager that all plugins share.

pluggy ends a call at the first exception, and does not say whose it was. So the manager is given a
stand-in for each hook, with the same marks. A plain hook is called and checked once, beforehand.
"""

from __future__ import annotations

import copy
import inspect
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager
from types import SimpleNamespace
from typing import Any

import pluggy

from .._base.errors import describe, quote, suggest
from ..hookspecs import hookimpl
from .checks import Broken, checked_offers
from .offers import HOOKS, Offer

_NO_HOOKS = (
    f"It has no hook. Give it one of {', '.join(HOOKS)}, marked @nz.hookimpl. "
    'For one group, nz.register(nz.GroupProvider("name", TheClass)) will do.'
)


class WrapperFault(Exception):
    """Its arguments are the `Hooks` whose wrapper failed, and the failure in words."""


class Hooks:
    """What the manager registers in place of a plugin."""

    def __init__(self, plugin: Any, manager: pluggy.PluginManager) -> None:
        #: What its plain hooks return, and what its wrappers added when they were last called.
        self.offers: list[Offer] = []
        self.added: dict[object, list[Offer]] = {}
        self.tries_last = False
        marked = list(_marked_functions(_with_attributes(plugin), manager))
        if not marked:
            raise Broken(_NO_HOOKS)
        for name, function, marks in marked:
            hook = marks.get("specname") or name
            if hook in HOOKS:
                setattr(self, f"hook_{name}", self._stand_in(hook, function, marks))
            elif not marks.get("optionalhook"):
                raise Broken(f"There is no hook {hook!r}.{suggest(hook, HOOKS)}")

    def has(self, offer: Offer) -> bool:
        return any(offer is own for some in (self.offers, *self.added.values()) for own in some)

    def _stand_in(self, hook: str, function: Callable[..., Any], marks: Any) -> Any:
        try:
            inspect.signature(function).bind()
        except TypeError as error:
            raise Broken(f"{hook} must be a function of no arguments: {error}.") from None
        is_wrapper = bool(marks.get("wrapper") or marks.get("hookwrapper"))
        self.tries_last |= bool(marks.get("trylast"))
        order = {name: bool(marks.get(name)) for name in ("tryfirst", "trylast")}
        mark = hookimpl(None, specname=hook, wrapper=is_wrapper, **order)
        if is_wrapper:
            return mark(self._guarded(hook, function, bool(marks.get("hookwrapper"))))
        # Two plugins may offer one object, and each must know its own.
        offers = list(map(copy.copy, checked_offers(function(), hook)))
        self.offers += offers
        return mark(lambda: list(offers))

    def _guarded(self, hook: str, function: Callable[..., Any], is_old_style: bool) -> Any:
        if not inspect.isgeneratorfunction(function):
            raise Broken(f"{hook} is marked as a wrapper, so it needs a line results = yield.")

        def wrapper() -> Generator[None, list[list[Offer]], list[list[Offer]]]:
            running = function()
            with self._blamed():
                if next(running, running) is running:
                    raise Broken(f"The wrapper {hook} ended before its yield.")
            results = yield
            given = [offer for offers in results for offer in offers]
            with self._blamed():
                results = _checked_results(_resumed(running, results, is_old_style), hook)
            known = set(map(id, given))
            self.added[function] = [o for offers in results for o in offers if id(o) not in known]
            return results

        return wrapper

    @contextmanager
    def _blamed(self) -> Iterator[None]:
        try:
            yield
        except (Exception, SystemExit) as error:
            raise WrapperFault(self, describe(error)) from error


def _with_attributes(plugin: Any) -> object:
    """Return an object that has the plugin's hooks as its attributes."""
    for hook, kind in HOOKS.items():
        if isinstance(plugin, kind):
            return SimpleNamespace(**{hook: hookimpl(lambda: [plugin])})
    if inspect.isclass(plugin):
        return plugin() if any(name.startswith("nzframe_") for name in dir(plugin)) else None
    return SimpleNamespace(**{plugin.__name__: plugin}) if inspect.isfunction(plugin) else plugin


def _marked_functions(
    plugin: object, manager: pluggy.PluginManager
) -> Iterator[tuple[str, Any, Any]]:
    for name in dir(plugin):
        marks = manager.parse_hookimpl_opts(plugin, name)
        if marks is not None:
            yield name, getattr(plugin, name), marks
        elif name in HOOKS:
            raise Broken(f"{name} is not marked. Put @nz.hookimpl on the line above it.")


def _resumed(running: Generator[Any, Any, Any], results: object, is_old_style: bool) -> object:
    outcome = pluggy.Result.from_call(lambda: results)
    try:
        running.send(outcome if is_old_style else results)
    except StopIteration as stop:
        return outcome.get_result() if is_old_style else stop.value
    raise Broken("A wrapper yields once, and this one yields twice.")


def _checked_results(results: object, hook: str) -> list[list[Offer]]:
    if not isinstance(results, list | tuple):
        raise Broken(
            f"The wrapper {hook} returned {quote(results)}. Return what its yield gave: "
            "a list with the offers of each plugin."
        )
    lists = [list(each) if isinstance(each, Iterable) else [each] for each in results]
    return [[checked_offers([offer], hook)[0] for offer in offers] for offers in lists]

"""What the plugins offer, as the tables of ``%nzplugins`` and ``nzframe --plugins``."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ._group_spec import get_group
from ._offers import GraphLoader, GroupProvider, SolverStrategy
from ._plugin import Offer, describe
from ._registry import registry

_KINDS: list[tuple[str, type[Offer], tuple[str, ...]]] = [
    ("Groups", GroupProvider, ("example", "example label")),
    ("Loaders", GraphLoader, ("endings",)),
    ("Solvers", SolverStrategy, ()),
]


class Section(NamedTuple):
    title: str
    header: tuple[str, ...]
    rows: list[tuple[str, ...]]


def sections() -> Iterator[Section]:
    for title, kind, extra in _KINDS:
        rows = [
            (offer.name, *_details(offer), plugin.name, plugin.distribution, offer.summary)
            for plugin in registry.plugins
            for offer in plugin.offers
            if isinstance(offer, kind) and not registry.hidden_by(plugin, offer)
        ]
        yield Section(title, ("name", *extra, "plugin", "distribution", "summary"), rows)
    if left_out := list(_left_out()):
        yield Section("Left out", ("plugin", "distribution", "why"), left_out)


def _details(offer: Offer) -> tuple[str, ...]:
    if isinstance(offer, GroupProvider):
        return offer.example, _example_label(offer)
    return (" ".join(offer.extensions),) if isinstance(offer, GraphLoader) else ()


def _example_label(provider: GroupProvider) -> str:
    try:
        group = get_group(provider.example or provider.name)
        return str(group.example or group.format(group.identity))
    except Exception as error:  # A plugin may fail in any way, and the list must still show.
        if provider.example:
            return f"(fails: {describe(error)})"
        # With no spec to make a group from, only its class can know a label.
        example = getattr(provider.factory, "example", "")
        return example if isinstance(example, str) else ""


def _left_out() -> Iterator[tuple[str, ...]]:
    for plugin in registry.plugins:
        if not plugin.offers:
            why = "It is switched off." if plugin.switched_off else "It offers nothing."
            yield plugin.name, plugin.distribution, plugin.failure or why
        for offer in plugin.offers:
            if winner := registry.hidden_by(plugin, offer):
                why = f"Its {offer.name!r} is hidden by that of the plugin {winner.name!r}."
                yield plugin.name, plugin.distribution, why

"""What the plugins offer, as the tables of ``%nzplugins`` and ``nzframe --plugins``."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from .._base.errors import NzframeError, describe
from .checks import Offer
from .group_spec import get_group
from .offers import GraphLoader, GroupProvider, SolverStrategy
from .registry import registry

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
    unavailable: list[tuple[str, ...]] = []
    for title, kind, extra in _KINDS:
        rows: list[tuple[str, ...]] = []
        for plugin in registry.plugins:
            origin = plugin.name, plugin.distribution
            for offer in plugin.offers:
                if isinstance(offer, kind) and not registry.hidden_by(plugin, offer):
                    try:
                        rows.append((offer.name, *_details(offer), *origin, offer.summary))
                    except Exception as error:  # Whatever a plugin does, the list must show.
                        unavailable.append((offer.name, *origin, describe(error)))
        yield Section(title, ("name", *extra, "plugin", "distribution", "summary"), rows)
    if unavailable:
        yield Section("Unavailable groups", ("name", "plugin", "distribution", "why"), unavailable)
    if left_out := list(_left_out()):
        yield Section("Left out", ("plugin", "distribution", "why"), left_out)


def _details(offer: Offer) -> tuple[str, ...]:
    if isinstance(offer, GroupProvider):
        return offer.example, _example_label(offer)
    return (" ".join(offer.extensions),) if isinstance(offer, GraphLoader) else ()


def _example_label(provider: GroupProvider) -> str:
    try:
        group = get_group(provider.example or provider.name)
    except NzframeError:
        if provider.example:
            raise
        # The group needs arguments that we do not know, so only its class can give a label.
        example = getattr(provider.factory, "example", "")
        return example if isinstance(example, str) else ""
    return str(group.example or group.format(group.identity))


def _left_out() -> Iterator[tuple[str, ...]]:
    for plugin in registry.plugins:
        if not plugin.offers:
            why = "It is switched off." if plugin.switched_off else "It offers nothing."
            yield plugin.name, plugin.distribution, plugin.failure or why
        for offer in plugin.offers:
            if winner := registry.hidden_by(plugin, offer):
                why = f"Its {offer.name!r} is hidden by that of the plugin {winner.name!r}."
                yield plugin.name, plugin.distribution, why

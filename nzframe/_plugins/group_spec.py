"""From a spec such as ``"Z2 x dihedral(4)"`` to a group."""

from __future__ import annotations

import inspect
import re

import numpy as np

from .._base.errors import InputError, describe, quote, suggest
from .._groups.group import Group, Trivial, compares_plainly
from .offers import GroupProvider
from .registry import registry, warn

_CALL = re.compile(r"([^\W\d][\w.-]*)\s*(?:\((.*)\))?", re.DOTALL)
_TIMES = re.compile(r"(?<=\s)x(?=\s)|×|(?<=[\d)])x(?=[^\W\d])")
_COMMA = re.compile(",")
_DEEPEST = 20


def get_group(spec: str | Group) -> Group:
    """Return the group that a spec names. A `Group` is returned as it is.

    >>> group = get_group("S4")
    >>> group.format(group.multiply(group.parse("(1 2)"), group.parse("(2 3)")))
    '(1 3 2)'
    """
    if isinstance(spec, Group):
        _check_complete(spec)
        return spec
    if not isinstance(spec, str):
        for provider in registry.groups.values():
            if (group := _adapted(provider, spec)) is not None:
                return get_group(group)
        if isinstance(spec, type) and issubclass(spec, Group):
            raise InputError(f"{spec.__name__} is a class. Give an instance: {spec.__name__}(…).")
        raise InputError(
            f'{quote(spec)} is not a group. Give a spec such as "Z2" or "dihedral(4)", '
            "or an instance of a subclass of nz.Group."
        )
    spec = spec.strip()
    if spec == Trivial.name:
        return Trivial()
    factors = _split(spec, _TIMES, spec)
    if len(factors) > 1:
        return _build(_provider("product", spec), factors, spec)
    return _build(*_resolve(spec), spec)


def _check_complete(group: Group) -> None:
    """Catch the two omissions that an abstract base class cannot."""
    if not hasattr(group, "identity"):
        raise InputError(f"The group {group.name} has no identity. Give it that attribute.")
    if compares_plainly(group) and isinstance(group.identity, np.ndarray):
        raise InputError(
            f"The elements of {group.name} are arrays, which == compares entry by entry. "
            "Give it a method equal(a, b), such as one that returns np.array_equal(a, b)."
        )


def _adapted(provider: GroupProvider, candidate: object) -> Group | None:
    try:
        group = provider.adapt(candidate) if provider.adapt else None
    except InputError:
        raise
    except Exception as error:  # A plugin may fail in any way, and the others still get a turn.
        fault = f"raised {describe(error)}"
    else:
        if isinstance(group, Group | None):
            return group
        fault = f"gave {quote(group)}, not an nz.Group."
    warn(f"The provider of {provider.name!r} is passed over: its `adapt` {fault}")
    return None


def _resolve(spec: str) -> tuple[GroupProvider, list[str]]:
    """The first provider to claim a spec has it, whether by its name or by its short form."""
    call = _CALL.fullmatch(spec)
    for provider in registry.groups.values():
        if call and call[1] == provider.name:
            break
        if provider.short and (short := re.fullmatch(provider.short, spec)):
            return provider, [part for part in short.groups() if part is not None]
    inside = call[2] if call else None
    arguments = _split(inside, _COMMA, spec) if inside and inside.strip() else []
    return _provider(call[1] if call else spec, spec), arguments


def _provider(name: str, spec: str) -> GroupProvider:
    if name in registry.groups:
        return registry.groups[name]
    examples = [provider.example or provider.name for provider in registry.groups.values()]
    near = [*registry.groups, *examples]
    for provider in registry.groups.values():
        if provider.short and re.fullmatch(provider.short, spec.upper().replace("_", "")):
            near = [name := spec.upper().replace("_", "")]
    broken = ", ".join(repr(plugin.name) for plugin in registry.plugins if plugin.failure)
    raise InputError(
        f"There is no group {quote(spec)}.{suggest(name, near)} "
        f"The groups are: {', '.join(registry.groups) or 'none'}. "
        f"A spec looks like {' or '.join(examples[:2]) or 'name(4)'}."
        + (f" These plugins failed, and %nzplugins says why: {broken}." if broken else "")
    )


def _build(provider: GroupProvider, arguments: list[str], spec: str) -> Group:
    usage = f" Write it like {provider.example}." if provider.example else ""
    try:
        inspect.signature(provider.factory).bind(*arguments)
    except TypeError as error:
        raise InputError(
            f"The group {quote(spec)} has the wrong arguments: {error}.{usage}"
        ) from None
    try:
        group = provider.factory(*arguments)
    except InputError:
        raise
    except Exception as error:  # A plugin's factory may fail in any way.
        problem = (str(error) if isinstance(error, ValueError) else describe(error))[:200]
        problem = problem.rstrip(".")
        raise InputError(f"The group {quote(spec)} cannot be made: {problem}.{usage}") from error
    if not isinstance(group, Group):
        raise InputError(f"The provider of {provider.name!r} gave {quote(group)}, not an nz.Group.")
    return get_group(group)


def _split(text: str, separator: re.Pattern[str], spec: str) -> list[str]:
    """Split at the separators that are outside all brackets."""
    parts, start, depth = [], 0, 0
    for match in re.finditer(rf"([(\[])|([)\]])|{separator.pattern}", text):
        depth += bool(match[1]) - bool(match[2])
        if not 0 <= depth <= _DEEPEST:
            break
        if depth == 0 and not match[2]:
            parts.append(text[start : match.start()].strip())
            start = match.end()
    if depth:
        raise InputError(f"The brackets in the group {quote(spec)} do not match, or nest too deep.")
    return [*parts, text[start:].strip()]

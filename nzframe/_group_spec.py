"""From a spec such as ``"Z2 x dihedral(4)"`` to a group."""

from __future__ import annotations

import inspect
import re

from ._errors import InputError, quote, suggest
from ._group import Group, Trivial
from ._offers import GroupProvider
from ._registry import registry

_CALL = re.compile(r"([^\W\d][\w.-]*)\s*(?:\((.*)\))?", re.DOTALL)
_TIMES = re.compile(r"\s+x\s+|\s*×\s*|(?<=[\d)])x(?=[^\W\d])")
_COMMA = re.compile(",")
_DEEPEST = 20


def get_group(spec: str | Group) -> Group:
    """Return the group that a spec names. A `Group` is returned as it is.

    >>> group = get_group("S4")
    >>> group.format(group.multiply(group.parse("(1 2)"), group.parse("(2 3)")))
    '(1 3 2)'
    """
    if isinstance(spec, Group):
        if not hasattr(spec, "identity"):
            raise InputError(f"The group {spec.name} has no identity. Give it that attribute.")
        return spec
    if not isinstance(spec, str):
        for provider in registry.groups.values():
            if provider.adapt is not None and (group := provider.adapt(spec)) is not None:
                return group
        raise InputError(
            f'{quote(spec)} is not a group. Give a spec such as "Z2" or "dihedral(4)", '
            "or an instance of a subclass of nz.Group."
        )
    spec = spec.strip()
    if spec == Trivial.name:
        return Trivial()
    factors = _split(spec, _TIMES)
    if len(factors) > 1:
        return _build(_provider("product", spec), factors, spec)
    return _build(*_resolve(spec), spec)


def _resolve(spec: str) -> tuple[GroupProvider, list[str]]:
    call = _CALL.fullmatch(spec)
    if not (call and call[1] in registry.groups):
        for provider in registry.groups.values():
            if provider.short and (short := re.fullmatch(provider.short, spec)):
                return provider, [part for part in short.groups() if part is not None]
    inside = call[2] if call else None
    arguments = _split(inside, _COMMA) if inside and inside.strip() else []
    return _provider(call[1] if call else spec, spec), arguments


def _provider(name: str, spec: str) -> GroupProvider:
    if name in registry.groups:
        return registry.groups[name]
    examples = [provider.example or provider.name for provider in registry.groups.values()]
    near = [*registry.groups, *examples]
    for provider in registry.groups.values():
        if provider.short and re.fullmatch(provider.short, spec.upper().replace("_", "")):
            near = [name := spec.upper().replace("_", "")]
    raise InputError(
        f"There is no group {quote(spec)}.{suggest(name, near)} "
        f"The groups are: {', '.join(registry.groups) or 'none'}. "
        f"A spec looks like {' or '.join(examples[:2]) or 'name(4)'}."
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
        problem = str(error)[:200].rstrip(".")
        raise InputError(f"The group {quote(spec)} cannot be made: {problem}.{usage}") from error
    if not isinstance(group, Group):
        raise InputError(f"The provider of {provider.name!r} gave {quote(group)}, not an nz.Group.")
    return get_group(group)


def _split(text: str, separator: re.Pattern[str]) -> list[str]:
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
        raise InputError(f"The brackets in the group {quote(text)} do not match, or nest too deep.")
    return [*parts, text[start:].strip()]

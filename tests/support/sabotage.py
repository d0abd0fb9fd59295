"""Ways to break a piece of the search on purpose, to see the checkers notice."""


def break_piece(monkeypatch, owner, name, spoil):
    whole = getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *given: spoil(whole, *given))


def without_a_label(whole, labelling, values, group):
    return whole(labelling, dict(sorted(values.items())[:-1]), group)


def without_a_label_of(labelling):
    return labelling.recoded(labelling.codes * (labelling.codes >> 1 != labelling.codes.max() >> 1))


def forgetful(whole, total, factor, vector, modulus):
    whole(total, factor, {place: entry for place, entry in vector.items() if place != 1}, modulus)

"""Other labels under which the same cycles are non-zero, and whose seams are easier to clear."""

from __future__ import annotations

import numpy as np

from ..._base.errors import InputError
from ..._base.types import Array
from ..._groups.group import vectors_of
from ..._groups.label_memory import SMALL_LABEL, size_of
from ..._groups.labelling import Labelling
from ..._groups.sums import Sums, in_sums
from ..._groups.switching import Potentials, spelt_potentials, switched
from ..._groups.vectors import Sparse, few_coordinates
from ..._proofs.claims import Switch
from ..._search.forest import Forest
from .budget import PRODUCT_COST, Budget, OverBudget
from .region import Region

_MOST_COORDINATES = 8
# Many products mean many seams, each too short for a set. So they get this share of the budget.
_SHARE_FOR_PRODUCTS = 1 / 8


def switch_along(
    forest: Forest,
    labelling: Labelling,
    region: Region,
    places: Array,
    chords: Array,
    budget: Budget,
) -> Switch | None:
    """Leave labels only on a forest's inconsistent edges, unless that is unsafe or too dear.

    Those are the region's ``chords``, and its vertices are at these ``places`` in the forest.
    """
    elements, network, steps = labelling.elements, region.network, labelling.along(forest.arcs)
    cost = int(np.count_nonzero(steps > 1)) + len(chords)
    if size_of(elements) > SMALL_LABEL * len(elements) or not budget.allows(cost):
        return None
    budget.work += cost
    before = budget.work

    def pay(products: int) -> None:
        price = PRODUCT_COST * products
        if not budget.affords((budget.work + price - before) / _SHARE_FOR_PRODUCTS):
            raise OverBudget
        budget.work += price

    try:
        spelt = spelt_potentials(labelling, forest.parents, steps, pay)
        potentials = Potentials(spelt.numbers.take(places), spelt.elements)
        ends = network.tails.take(chords), network.heads.take(chords)
        return Switch(potentials, switched(region.labelling, potentials, chords, *ends, pay))
    except (OverBudget, InputError):  # The potentials may also be past the limit on memory.
        return None


def coordinates_of(labelling: Labelling) -> tuple[list[Sparse], list[Labelling]] | None:
    """Return a basis and the labelling by each coordinate, if the labels span a few dimensions.

    The commonest labels are the basis, so that each long seam is in one coordinate alone.
    """
    vectors = vectors_of(labelling.group)
    if vectors is None or not vectors.faithful:
        return None
    labels = list(map(vectors.of, labelling.elements[::2]))
    uses = np.bincount(labelling.codes[labelling.codes > 1] >> 1, minlength=len(labels))
    order = np.argsort(-uses, kind="stable").tolist()
    found = few_coordinates(labels, order, vectors.modulus, _MOST_COORDINATES)
    if found is None:
        return None
    sums = Sums(vectors.modulus)
    return found[0], [in_sums(labelling, dict(enumerate(row)), sums) for row in found[1]]

"""The built-in groups. Reach them by their specs, through ``nz.get_group`` or ``group=``."""

from collections.abc import Callable

import nzframe as nz

from ._abelian import Bits, Cyclic, Sign, integers, residues
from ._dihedral import Dihedral
from ._free import Free
from ._matrices import Matrices, Projective, Special
from ._product import Product, power
from ._rationals import Rationals, RationalsModuloOne, Ratios
from ._small import KleinFour, Quaternions
from ._symmetric import Alternating, Symmetric
from ._sympy import adapt_sympy, generated_by
from ._table import adapt_table, written_table
from .presented._presented import Presented, free_product

_Row = tuple[str, Callable[..., nz.Group], str, str, str]
_CYCLIC = r"[ZC]/?\d*Z?"

# The name, the factory, an example, the short form and the summary.
_FIRST: list[_Row] = [
    ("cyclic", Cyclic, "Z2", r"Z(\d+)", "Integers modulo n."),
    ("dihedral", Dihedral, "D4", r"D(\d+)", "The 2n symmetries of a regular n-gon."),
    ("symmetric", Symmetric, "S4", r"S(\d+)", "Permutations of 1..n."),
    ("free", Free, "F2", r"F(\d+)", "Words with no relations."),
    ("integers", integers, "Z^3", r"Z(?:\^(\d+))?", "Integers, or vectors of d of them."),
    ("bits", Bits, "Z2^4", r"Z2\^(\d+)", "Strings of k bits, by XOR."),
    ("sign", Sign, "sign", "", "Plus and minus."),
    ("product", Product, "Z2 x S3", "", "A direct product."),
    (
        "matrices",
        Matrices,
        "GL(2,7)",
        r"GL\(\s*(\d+)\s*(?:,\s*(?:Z|(\d+))\s*)?\)",
        "Invertible matrices over the integers, or modulo m.",
    ),
    ("table", written_table, "table(e a b; a b e; b e a)", "", "A multiplication table."),
    ("sympy", generated_by, "sympy((0 1 2), (1 2 3))", "", "SymPy's permutations, from point 0."),
]
# Any other plugin, or a notebook variable, may have one of these names, and keeps it.
_FALLBACKS: list[_Row] = [
    ("residues", residues, "Z/5", r"C(\d+)|Z/(\d+)Z?|Z/\((\d+)\)", "Integers modulo n."),
    (
        "plus_minus",
        Sign,
        "±1",
        r"±1?|\+-|signs?|signed|\+1?,\s*-1?|-1,\s*\+?1|1,\s*-1",
        "Plus and minus.",
    ),
    ("power", power, "Z3^2", r"(?:([A-Z]\d+)|\(([^()]+)\))\^(\d+)", "A power of a group."),
    ("alternating", Alternating, "A5", r"A(\d+)|Alt\((\d+)\)", "Even permutations of 1..n."),
    ("Sym", Symmetric, "Sym(4)", "", "Permutations of 1..n."),
    ("klein_four", KleinFour, "V4", "V4", "The Klein four-group."),
    ("quaternion", Quaternions, "Q8", "Q8", "The eight unit quaternions."),
    ("SL", Special, "SL(2,3)", "", "Matrices of determinant 1."),
    ("PSL", Projective, "PSL(2,7)", "", "Matrices of determinant 1, up to a scalar."),
    ("rationals", Rationals, "Q", "[QR]", "Fractions under addition."),
    ("rationals_mod_1", RationalsModuloOne, "Q/Z", "[QR]/Z", "Fractions of a turn."),
    ("ratios", Ratios, "Q*", r"[QR]\^?\*|[QR]\^x", "Fractions other than 0, under multiplication."),
    ("presented", Presented, "<a,b | a^2, b^3>", r"(?s)[<⟨](.*)[>⟩]", "Generators and relations."),
    (
        "free_product",
        free_product,
        "Z2 * Z3",
        rf"({_CYCLIC}(?:\s*\*\s*{_CYCLIC})+)",
        "A free product of cyclic groups.",
    ),
]
_ADAPTERS = {"table": adapt_table, "sympy": adapt_sympy}


@nz.hookimpl
def nzframe_group_providers() -> list[nz.GroupProvider]:
    return [
        nz.GroupProvider(
            name,
            factory,
            summary=summary,
            example=example,
            short=short,
            adapt=_ADAPTERS.get(name),
            fallback=rows is _FALLBACKS,
        )
        for rows in (_FIRST, _FALLBACKS)
        for name, factory, example, short, summary in rows
    ]

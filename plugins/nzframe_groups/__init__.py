"""The built-in groups. Reach them by their specs, through ``nz.get_group`` or ``group=``."""

import nzframe as nz

from ._abelian import Bits, Cyclic, Sign, integers
from ._dihedral import Dihedral
from ._free import Free
from ._matrices import Matrices
from ._product import Product
from ._symmetric import Symmetric
from ._sympy import adapt_sympy, generated_by
from ._table import adapt_table, written_table


@nz.hookimpl
def nzframe_group_providers() -> list[nz.GroupProvider]:
    return [
        nz.GroupProvider(
            "cyclic", Cyclic, summary="Integers modulo n.", example="Z2", short=r"Z(\d+)"
        ),
        nz.GroupProvider(
            "dihedral",
            Dihedral,
            summary="The 2n symmetries of a regular n-gon.",
            example="D4",
            short=r"D(\d+)",
        ),
        nz.GroupProvider(
            "symmetric", Symmetric, summary="Permutations of 1..n.", example="S4", short=r"S(\d+)"
        ),
        nz.GroupProvider(
            "free", Free, summary="Words with no relations.", example="F2", short=r"F(\d+)"
        ),
        nz.GroupProvider(
            "integers",
            integers,
            summary="Integers, or vectors of d of them.",
            example="Z^3",
            short=r"Z(?:\^(\d+))?",
        ),
        nz.GroupProvider(
            "bits", Bits, summary="Strings of k bits, by XOR.", example="Z2^4", short=r"Z2\^(\d+)"
        ),
        nz.GroupProvider("sign", Sign, summary="Plus and minus.", example="sign"),
        nz.GroupProvider("product", Product, summary="A direct product.", example="Z2 x S3"),
        nz.GroupProvider(
            "matrices",
            Matrices,
            summary="Invertible matrices over the integers, or modulo m.",
            example="GL(2,7)",
            short=r"GL\(\s*(\d+)\s*(?:,\s*(?:Z|(\d+))\s*)?\)",
        ),
        nz.GroupProvider(
            "table",
            written_table,
            summary="A multiplication table.",
            example="table(e a b; a b e; b e a)",
            adapt=adapt_table,
        ),
        nz.GroupProvider(
            "sympy",
            generated_by,
            summary="A SymPy permutation group, on points from 0.",
            example="sympy((0 1 2), (1 2 3))",
            adapt=adapt_sympy,
        ),
    ]

"""Names for the types that recur."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Indices: TypeAlias = NDArray[np.int32]
Flags: TypeAlias = NDArray[np.bool_]
#: An element of whichever group is at hand.
Element: TypeAlias = Any
#: The name of a vertex: anything hashable.
Vertex: TypeAlias = Any
#: An ``int`` where the graph's lengths are integers, otherwise a ``float``.
Length: TypeAlias = Any

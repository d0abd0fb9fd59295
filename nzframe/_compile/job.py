"""One thing to compile, and its place in the cache."""

from __future__ import annotations

import functools
import hashlib
import os
import pkgutil
import sys
from pathlib import Path

from .._base.lazy import cached_property
from .arguments import Variant
from .snapshot import Snapshot


class Job:
    """One variant of one version of a kernel."""

    def __init__(self, snapshot: Snapshot, variant: Variant, checked: bool) -> None:
        self.snapshot, self.variant, self.checked = snapshot, variant, checked

    @cached_property
    def key(self) -> str:
        """Stands for all that the machine code depends on, in the names of its cache files.

        Numba's cache misses edits to other files. And two processes that cache different variants
        under one name at once can leave one's code filed under the other's types.
        """
        parts = self.snapshot.checksum, _own_checksum(), self.variant, self.checked, sys.version
        return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]

    @cached_property
    def is_cached(self) -> bool:
        """A guess, made without importing Numba: whether its usual folders have this job."""
        pattern = f"*_{self.key}-*.nbc"
        try:
            if chosen := os.environ.get("NUMBA_CACHE_DIR"):
                return any(Path(chosen).glob(f"*/{pattern}"))
            beside = Path(self.snapshot.code.co_filename).with_name("__pycache__")
            return any(beside.glob(pattern)) or any(_user_cache().glob(f"*/{pattern}"))
        except (OSError, RuntimeError, ValueError):
            return False


@functools.cache
def _own_checksum() -> str:
    names = "dialect.py", "dispatch.py", "spans.py"
    sources = [pkgutil.get_data(__name__, name) or b"" for name in names]
    return hashlib.sha256(b"".join(sources)).hexdigest()


def _user_cache() -> Path:
    if sys.platform == "win32":
        return Path(os.environ.get("LOCALAPPDATA", ""), "numba", "Cache")
    if sys.platform == "darwin":
        return Path.home() / "Library" / "Caches" / "numba"
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "numba")

"""``python -m nzframe`` is the ``nzframe`` command."""

from ._command.main import main

if __name__ == "__main__":
    raise SystemExit(main())

"""Running a program in a new interpreter, with none of this one's settings."""

import os
import subprocess
import sys


def run(program, folder, **variables):
    inherited = {k: v for k, v in os.environ.items() if not k.startswith(("NZFRAME_", "NUMBA_"))}
    finished = subprocess.run(
        [sys.executable, "-c", program],
        cwd=folder,
        env=inherited | {name: str(value) for name, value in variables.items()},
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert finished.returncode == 0, finished.stderr
    return finished

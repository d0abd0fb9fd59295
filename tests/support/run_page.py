"""Run the examples of a Markdown page in the current folder, and compare what they print."""

import doctest
import re
import subprocess
import sys
from pathlib import Path

from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from traitlets.config import Config

# What an example prints is in the text block right after it, or after an "output" comment.
_EXAMPLE = re.compile(
    r"^```(python|console)\n(.*?)^```\n"
    r"(?:\n(?:[^`#]*<!-- output -->\n)?```text\n(.*?)^```\n)?",
    re.MULTILINE | re.DOTALL,
)


def compare(code, expected, printed):
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    if not doctest.OutputChecker().check_output(expected, printed, flags):
        sys.exit(f"This:\n{code}\nprinted:\n{printed}\nand not:\n{expected}")


def run_page(text):
    shell = InteractiveShell.instance(config=Config({"HistoryManager": {"enabled": False}}))
    shell.display_formatter.active_types = ["text/plain"]
    for language, code, expected in _EXAMPLE.findall(text):
        if language == "console":
            for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", code, re.MULTILINE):
                done = subprocess.run(command, shell=True, capture_output=True, text=True)
                compare(command, shown, done.stdout + done.stderr)
            continue
        with capture_output(display=False) as captured:
            outcome = shell.run_cell(code, store_history=True)
        printed = re.sub(r"Out\[\d+\]: ?", "", captured.stdout)
        if expected:
            compare(code, expected, printed)
        elif not outcome.success:
            sys.exit(f"This:\n{code}\nfailed:\n{printed}")


if __name__ == "__main__":
    run_page(Path(sys.argv[1]).read_text(encoding="utf-8"))

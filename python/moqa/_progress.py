"""One line of progress during a long call, at a terminal or in a notebook."""

import sys

_WIDTH = 30
_shown = ""


def show(share: float | None) -> None:
    """`None` clears the line. A log file gets nothing."""
    global _shown
    if sys.stderr is None or not (sys.stderr.isatty() or "ipykernel" in sys.modules):
        return
    line = "" if share is None else f"moqa [{'#' * round(_WIDTH * share):<{_WIDTH}}] {share:4.0%}"
    if line != _shown:
        sys.stderr.write(f"\r{line:<{len(_shown)}}\r")
        sys.stderr.flush()
        _shown = line

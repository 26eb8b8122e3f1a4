"""Lines for a person who watches a solve."""

from typing import TextIO

from ._numbers import Exact, to_float
from ._result import Result

# Trades news against the length of a log.
PROGRESS_SECONDS = 1.0
LIMITS = {"nodes": "node limit", "interrupt": "interrupted"}


class Log:
    """Occasional lines of progress, and then the result with its notes."""

    def __init__(self, streams: list[TextIO]) -> None:
        self.streams = streams
        self.due = PROGRESS_SECONDS

    def __call__(self, seconds: float, objective: Exact | None, bound: Exact | None) -> None:
        if seconds >= self.due:
            self.due = seconds + PROGRESS_SECONDS
            self.write(f"PSA {seconds:.2f} s: searching{_figures(objective, bound)}")

    def finish(self, result: Result) -> None:
        self.write(f"PSA {result.seconds:.2f} s: {summary(result)}")
        for note in result.notes:
            self.write(f"PSA note: {note}")

    def write(self, line: str) -> None:
        for stream in self.streams:
            print(line, file=stream, flush=True)


def summary(result: Result) -> str:
    """How a solve ended, with its objective and its bound."""
    ending = LIMITS.get(result.reason, f"{result.reason} limit") if result.reason else result.status
    return ending + _figures(result.objective, result.bound)


def _figures(objective: Exact | None, bound: Exact | None) -> str:
    known = {"objective": objective, "bound": bound}
    return "".join(f", {name} {to_float(value):.15g}" for name, value in known.items() if value is not None)

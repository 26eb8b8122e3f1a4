"""Time HiGHS on one linear program, for the `lp_peers` benchmark.

The one argument is the presolve option, and the job arrives as JSON on standard input. The reply, on standard output,
has the CPU seconds spent inside HiGHS's `run` and the last objective, which is null unless every solve was optimal.
"""

from __future__ import annotations

import importlib
import json
import math
import os
import sys
import threading
import time
from typing import Any, NoReturn

try:
    highspy: Any = importlib.import_module("highspy")
except ImportError:
    sys.exit("HiGHS is missing: run `pip install highspy`, and name that Python in PSA_PYTHON")


def interval(bounds: list[float | None]) -> tuple[float, float]:
    """An open bound arrives as null."""
    lower, upper = bounds
    return (-math.inf if lower is None else lower, math.inf if upper is None else upper)


def add_row(highs: Any, row: dict[str, Any]) -> None:
    """Append one row."""
    highs.addRow(*interval(row["bounds"]), len(row["indices"]), row["indices"], row["values"])


def load(instance: dict[str, Any]) -> Any:
    """The instance as a HighsLp."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    count = len(instance["costs"])
    lower, upper = zip(*map(interval, instance["bounds"]), strict=True)
    highs.addVars(count, lower, upper)
    highs.changeColsCost(count, range(count), instance["costs"])
    for row in instance["rows"]:
        add_row(highs, row)
    return highs.getLp()


def timed_run(highs: Any) -> tuple[float, float | None]:
    """The seconds of one solve, and its objective if it is optimal."""
    start = time.process_time()
    highs.run()
    seconds = time.process_time() - start
    optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return seconds, highs.getInfo().objective_function_value if optimal else None


def attempt(model: Any, job: dict[str, Any], presolve: str) -> tuple[float, float | None]:
    """The first solve if there are no edits, else the re-solves together."""
    highs = highspy.Highs()
    for option, value in {"output_flag": False, "threads": 1, "presolve": presolve}.items():
        highs.setOptionValue(option, value)
    highs.passModel(model)
    seconds, objective = timed_run(highs)
    if job["edits"]:
        seconds = 0.0
    for edit in job["edits"]:
        if objective is None:
            break
        if "fix" in edit:
            variable, value = edit["fix"]
            highs.changeColBounds(variable, value, value)
        else:
            add_row(highs, edit["add"])
        spent, objective = timed_run(highs)
        seconds += spent
    return seconds, objective


def reply(seconds: float, objective: float | None) -> NoReturn:
    """Print the result and leave, even while HiGHS is still running."""
    print(json.dumps({"seconds": seconds, "objective": objective}), flush=True)
    os._exit(0)


def watch(start: float, limit: float) -> None:
    """End the process at the limit, since HiGHS can overrun its own by minutes."""
    while (spent := time.process_time() - start) < limit:
        time.sleep(limit - spent)
    reply(spent, None)


def main() -> None:
    """Report the best attempt."""
    job = json.load(sys.stdin)
    model = load(job["instance"])
    start = time.process_time()
    if not job["edits"]:
        threading.Thread(target=watch, args=(start, job["limit"]), daemon=True).start()
    results = []
    for _ in range(job["repeats"]):
        results.append(attempt(model, job, sys.argv[1]))
        if time.process_time() - start > job["budget"]:
            break
    reply(*min(results, key=lambda result: result[0]))


if __name__ == "__main__":
    main()

"""Solve a minimisation in an MPS file with another solver, at zero gap.

`cargo xtask bench --peer` runs this. It prints one JSON object with `status`, `objective`, `bound` and `seconds`,
the wall time from the parsed model to the result.
"""

from __future__ import annotations

import argparse
import importlib
import json
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from types import ModuleType

# Solvers write a missing value as a number at least this large.
INFINITE = 1e19
# CBC looks at the clock rarely in some phases, so it is ended this many seconds after its limit.
CBC_GRACE = 10.0


@dataclass
class Result:
    """What a solver says; `status` has psa's words."""

    status: str
    seconds: float = 0.0
    objective: float | None = None
    bound: float | None = None
    message: str = ""

    def to_json(self) -> str:
        """Values travel as strings, as psa's do."""
        values = {"objective": self.objective, "bound": self.bound}
        texts = {key: repr(value) for key, value in values.items() if value is not None and abs(value) < INFINITE}
        return json.dumps({"status": self.status, "seconds": self.seconds, "message": self.message, **texts})


def load(package: str) -> ModuleType:
    """Import a solver's package, or exit with the command that installs it."""
    try:
        return importlib.import_module(package)
    except ImportError:
        remark = " (its free edition stops at 1,000 variables)" if package == "cplex" else ""
        sys.exit(f"{package} is missing; install it with: {sys.executable} -m pip install {package}{remark}")


def solve_highs(path: str, threads: int, time_limit: float) -> Result:
    """Run HiGHS through highspy."""
    highspy = load("highspy")
    highs = highspy.Highs()
    options = {"output_flag": False, "threads": threads, "time_limit": time_limit, "mip_rel_gap": 0.0}
    for name, value in options.items():
        highs.setOptionValue(name, value)
    if highs.readModel(path) == highspy.HighsStatus.kError:
        return Result("unreadable", message="HiGHS cannot read the model")
    start = time.perf_counter()
    highs.run()
    seconds = time.perf_counter() - start

    words = highs.modelStatusToString(highs.getModelStatus())
    statuses = {
        "Optimal": "optimal",
        "Infeasible": "infeasible",
        "Unbounded": "unbounded",
        "Time limit reached": "limit",
    }
    info = highs.getInfo()
    feasible = info.primal_solution_status == highspy.kSolutionStatusFeasible
    objective = info.objective_function_value if feasible else None
    bound = info.mip_dual_bound if info.mip_node_count >= 0 else None
    return Result(statuses.get(words, "error"), seconds, objective, bound, words)


def solve_cplex(path: str, threads: int, time_limit: float) -> Result:
    """Run CPLEX through its Python package."""
    cplex = load("cplex")
    problem = cplex.Cplex()
    for silence in (problem.set_log_stream, problem.set_results_stream, problem.set_warning_stream):
        silence(None)
    problem.parameters.threads.set(threads)
    problem.parameters.timelimit.set(time_limit)
    problem.parameters.mip.tolerances.mipgap.set(0.0)
    try:
        problem.read(path)
        start = time.perf_counter()
        problem.solve()
        seconds = time.perf_counter() - start
    except cplex.exceptions.CplexSolverError as error:
        return Result("error", message=" ".join(str(error).split()))

    solution = problem.solution
    codes = solution.status
    statuses = {
        "optimal": (codes.optimal, codes.MIP_optimal, codes.optimal_tolerance),
        "infeasible": (codes.infeasible, codes.MIP_infeasible),
        "unbounded": (codes.unbounded, codes.MIP_unbounded),
        "limit": (codes.abort_time_limit, codes.MIP_time_limit_feasible, codes.MIP_time_limit_infeasible),
    }
    status = next((name for name, known in statuses.items() if solution.get_status() in known), "error")
    result = Result(status, seconds, message=solution.get_status_string())
    if status in ("optimal", "limit"):
        result.objective = solution.get_objective_value() if solution.is_primal_feasible() else None
        if problem.get_problem_type() == problem.problem_type.MILP:
            result.bound = solution.MIP.get_best_objective()
    return result


def run_cbc(arguments: list[str], timeout: float) -> str:
    """Return CBC's log, or exit with the command that installs it."""
    program = shutil.which("cbc") or sys.exit("cbc is not on PATH; install it with: apt-get install coinor-cbc")
    return subprocess.run([program, *arguments], capture_output=True, text=True, timeout=timeout, check=True).stdout


def solve_cbc(path: str, threads: int, time_limit: float) -> Result:
    """Run the cbc program. Its time is the whole process's, since its own clock counts only hundredths."""
    # For CBC, 0 threads means its serial search.
    options = {"-timeMode": "elapsed", "-seconds": time_limit, "-ratioGap": 0, "-threads": threads * (threads > 1)}
    start = time.perf_counter()
    try:
        log = run_cbc(
            [path, *(str(word) for pair in options.items() for word in pair), "-solve"], time_limit + CBC_GRACE
        )
    except subprocess.TimeoutExpired:
        return Result("limit", time.perf_counter() - start)
    seconds = time.perf_counter() - start

    def number(label: str) -> float | None:
        match = re.search(rf"^(?:{label})\s+(-?[\d.]+(?:e[-+]?\d+)?)", log, re.MULTILINE)
        return float(match[1]) if match else None

    endings = {
        "limit": r"^Result - Stopped on (time|iterations)",
        "optimal": r"^Result - Optimal|^Optimal objective",
        "infeasible": r"^Result - .*infeasible|^Problem is infeasible|^Pre-processing says infeasible",
        "unbounded": r"^Result - .*unbounded|^Problem is unbounded",
    }
    status = next((name for name, ending in endings.items() if re.search(ending, log, re.MULTILINE)), "error")
    message = " ".join(log.splitlines()[-4:])
    return Result(status, seconds, number("Objective value:|Optimal objective"), number("Lower bound:"), message)


def version(peer: str) -> str:
    """Return the version of a solver, or exit if it is missing."""
    if peer == "cbc":
        match = re.search(r"Version: (\S+)", run_cbc(["-quit"], CBC_GRACE))
        return match[1] if match else "of unknown version"
    return str(load("highspy").Highs().version() if peer == "highs" else load("cplex").__version__)


def main() -> None:
    """Run the command line."""
    solvers: dict[str, Callable[[str, int, float], Result]] = {
        "highs": solve_highs,
        "cbc": solve_cbc,
        "cplex": solve_cplex,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer", choices=solvers)
    parser.add_argument("model", nargs="?", help="an MPS file; without one, print the solver's version")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--time-limit", type=float, default=60.0, metavar="SECONDS")
    args = parser.parse_args()
    if args.model is None:
        print(version(args.peer))
    else:
        print(solvers[args.peer](args.model, args.threads, args.time_limit).to_json())


if __name__ == "__main__":
    main()

"""What a solve returns. Every model value is an int, or a Fraction if it is not whole."""

from dataclasses import dataclass, field
from typing import Literal

from ._numbers import Exact
from ._why import Explanation


@dataclass(frozen=True)
class Solution:
    """A feasible point."""

    objective: Exact
    """The objective's value there."""
    x: list[Exact] = field(repr=False)
    """The value of each variable, in the model's order."""
    solution: dict[str, Exact]
    """The non-zero variables by name."""


@dataclass(frozen=True)
class Result:
    """The answer to a model. Infeasible and unbounded are answers, not errors."""

    status: Literal["optimal", "infeasible", "unbounded", "limit"]
    """How the solve ended."""
    reason: Literal["time", "memory", "gap", "nodes", "interrupt"] | None
    """Which limit was met, or that Ctrl-C came."""
    objective: Exact | None
    """The optimum, or after a limit the value of the best point found."""
    bound: Exact | None
    """A value that no feasible point beats."""
    x: list[Exact] | None = field(repr=False)
    """The value of each variable at the best point, in the model's order."""
    solution: dict[str, Exact] | None
    """The non-zero variables of the best point by name."""
    solutions: list[Solution] = field(repr=False)
    """The `best` best distinct solutions, best first."""
    names: list[str] = field(repr=False)
    """The variables' names, in the order of `x`."""
    exact: bool = field(repr=False)
    """Whether the answer is proven in exact arithmetic. For a pure integer program it always is."""
    levels: Exact | None = field(repr=False)
    """The number of levels from the LP bound to the optimum, both included, if it is known."""
    active_percent: float | None = field(repr=False)
    """The share of variables with more than one value in their range at the optimal level, if it is known."""
    seconds: float = field(repr=False)
    """Wall time from the model to the result."""
    notes: list[str] = field(default_factory=list, repr=False)
    """A sentence for each way in which the model was read other than by its digits."""
    row_names: list[str] = field(default_factory=list, repr=False)
    """The rows' names, in the model's order."""
    activities: list[Exact] | None = field(default=None, repr=False)
    """The sum of each row's terms at the best point."""
    nodes: int = field(default=0, repr=False)
    """The nodes that branching made."""
    resumed: bool = field(default=False, repr=False)
    """Whether it went on from a checkpoint."""
    duals: list[Exact] | None = field(default=None, repr=False)
    """With `duals=True`, for a plain LP: the rate at which the optimum changes with each row's side. If the LP is
    infeasible, weights under which the rows contradict the bounds: positive on a lower side, negative on an upper."""
    reduced_costs: list[Exact] | None = field(default=None, repr=False)
    """With `duals=True`, for a plain LP with an optimum: each variable's cost, less its column weighted by `duals`."""
    why: Explanation | None = field(default=None, repr=False)
    """The answer to the setting `why`."""
    certified: bool | None = field(default=None, repr=False)
    """With the setting `certificate`, whether the file was written. If not, a warning has said why."""

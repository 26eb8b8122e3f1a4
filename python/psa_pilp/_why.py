"""The answer to the setting `why`."""

import json
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

# The keys of the JSON of `psa why` under which everything is a model's value.
_VALUES = {"objective", "from", "to", "value", "cost", "gain", "change", "changes", "point", "step"}


@dataclass(frozen=True)
class Explanation:
    """What `psa why` says. Each dict has the keys of its JSON, with numbers as int or Fraction. `print` it to read it."""

    text: str = field(repr=False)
    """The answer in words."""
    conflict: dict[str, Any] | None
    """For an infeasible model: `rows`, `irreducible`, `bounds`, `integrality` and `repair`."""
    ray: dict[str, Any] | None
    """For an unbounded model: a `point`, a `step`, and the objective's `change` with each step."""
    variable: dict[str, Any] | None
    """The best solution with the variable otherwise: `from`, `to`, `objective`, `cost` and `changes`."""
    row: dict[str, Any] | None
    """The least loosening of the row that pays: `side`, `from`, `to`, `objective`, `gain` and `changes`."""

    def __str__(self) -> str:
        return self.text


def explanation(text: str, line: str) -> Explanation:
    """From the command's two outputs."""
    fields = _exact(json.loads(line), is_value=False)
    return Explanation(text, *(fields.get(key) for key in ("conflict", "ray", "variable", "row")))


def _exact(part: Any, is_value: bool) -> Any:
    if isinstance(part, dict):
        return {key: _exact(each, is_value or key in _VALUES) for key, each in part.items()}
    if isinstance(part, list):
        return [_exact(each, is_value) for each in part]
    if is_value and isinstance(part, str):
        number = Fraction(part)
        return number.numerator if number.denominator == 1 else number
    return part

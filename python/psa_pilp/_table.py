"""Tables of items, from a file or a pandas DataFrame."""

from __future__ import annotations

import csv
import io
import numbers
import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TYPE_CHECKING, Any, Literal

from ._file import content, parse
from ._native import Model
from ._numbers import Exact
from ._result import Result, Solution
from ._solve import Settings, solve

if TYPE_CHECKING:
    from typing_extensions import Unpack

# A DataFrame's first row is on this line of its text, below the headings.
_FIRST_LINE = 2


@dataclass(frozen=True)
class Choice:
    """Some rows of a table."""

    rows: Any
    """The chosen rows with all their columns: a DataFrame if the table was one, and otherwise a list of dicts."""
    counts: list[Exact]
    """How often each of them is taken."""
    totals: dict[str, Exact]
    """The total of the value column, and of each column that has a limit."""


@dataclass(frozen=True)
class TableResult(Result):
    """A `Result` with the chosen rows. Its `notes` say how the table was read."""

    choices: list[Choice] = field(default_factory=list, repr=False)
    """One for each of the `solutions`."""

    @property
    def rows(self) -> Any:
        """The rows of the best choice, or None if there is none."""
        return self.choices[0].rows if self.choices else None


def solve_table(
    table: Any,
    *,
    value: str | None = None,
    limits: str | Iterable[str] = (),
    per: str | Iterable[str] = (),
    require: Any = (),
    exclude: Any = (),
    minimize: bool = False,
    sheet: str | None = None,
    copies: str | None = None,
    items: Any = (),
    decimal: Literal[".", ","] | None = None,
    encoding: str | None = None,
    **settings: Unpack[Settings],
) -> TableResult:
    """Chooses the best rows of a table. The keywords are the flags of `psa solve`, which messages name.

    Args:
        table: The path of a workbook, a CSV or a Pabulib file, or a pandas DataFrame.
        value: The column whose total is maximised, or with `minimize` minimised.
        limits: Such as "Cost<=5000" or "count=8".
        per: Such as "Team<=2" or "Position:QB=1".
        require: The names or IDs of items to take.
        exclude: Those of items to leave.
        minimize: Whether the least total is wanted.
        sheet: The sheet of a workbook.
        copies: The column that says how often each item may be taken.
        items: Rows that are items, although they look like totals or limits.
        decimal: The decimal mark of a text such as "1.250".
        encoding: A file's code page, if it is not UTF-8 or UTF-16.
        settings: `time_limit`, `best`, `why` and the rest of `Settings`.

    Raises:
        OSError: The file cannot be opened.
        ValueError: The table cannot be read, or can be read in two ways. The message names the cell and the remedy.
    """
    lists = {"limits": limits, "per": per, "require": require, "exclude": exclude, "items": items}
    names = {"value": value, "sheet": sheet, "copies": copies, "decimal": decimal}
    asked: dict[str, Any] = {key: _texts(given) for key, given in lists.items()}
    asked |= {key: None if name is None else str(name) for key, name in names.items()} | {"minimize": bool(minimize)}
    frame = table if hasattr(table, "iloc") and hasattr(table, "columns") else None
    if frame is not None:
        model = parse("the DataFrame", _as_text(frame, decimal), "csv", None, None, asked)
    elif isinstance(table, str | os.PathLike):
        model = parse(os.fspath(table), content(os.fspath(table)), None, None, encoding, asked)
    else:
        raise TypeError(f"table: expected a path or a DataFrame, found {type(table).__name__}")
    if not model.headings():
        raise ValueError(f"{table}: it holds a model and no table; use solve_file")
    result = solve(model, settings)
    return TableResult(**vars(result), choices=[_choice(model, each, frame) for each in result.solutions])


def _texts(given: Any) -> list[str]:
    return [str(each) for each in given] if isinstance(given, Iterable) and not isinstance(given, str) else [str(given)]


def _choice(model: Model, solution: Solution, frame: Any) -> Choice:
    counts = [count for count in solution.x if count]
    chosen = [model.item(position) for position, count in enumerate(solution.x) if count]
    headings = _distinct([heading for heading, _ in model.headings()])
    rows: list[dict[str, Any]] = [dict(zip(headings, cells, strict=True)) for _, cells in chosen]
    summed = [heading for heading, (_, is_summed) in zip(headings, model.headings(), strict=True) if is_summed]
    totals = {key: sum(count * (row[key] or 0) for row, count in zip(rows, counts, strict=True)) for key in summed}
    if frame is None:
        return Choice(rows, counts, totals)
    positions = [line - _FIRST_LINE for line, _ in chosen if line is not None]
    # Items that stand side by side have no line.
    return Choice(frame.iloc[positions] if len(positions) == len(rows) else type(frame)(rows), counts, totals)


def _distinct(headings: list[str]) -> list[str]:
    """An empty or a repeated heading gets its column's number, so that no cell is lost from a dict."""
    return [
        heading if heading and heading not in headings[:at] else f"{heading} ({at + 1})".lstrip()
        for at, heading in enumerate(headings)
    ]


def _as_text(frame: Any, mark: str | None) -> bytes:
    """A CSV file with one line for each row. An index that is more than a numbering comes first."""
    if any(name is not None for name in frame.index.names) or frame.index.dtype.kind not in "iu":
        frame = frame.reset_index(allow_duplicates=True)
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_ALL)
    headings = (" ".join(map(str, each)) if isinstance(each, tuple) else str(each) for each in frame.columns)
    writer.writerow(" ".join(heading.split()) for heading in headings)
    columns = (frame.iloc[:, at] for at in range(frame.shape[1]))
    # `array` keeps a float32 as it is, which prints with its own few digits.
    cells = [
        ["" if is_missing else _cell(each, mark) for each, is_missing in zip(column.array, column.isna(), strict=True)]
        for column in columns
    ]
    writer.writerows(zip(*cells, strict=True))
    return text.getvalue().encode()


def _cell(content: Any, mark: str | None) -> str:
    if isinstance(content, bool) or getattr(content, "dtype", None) == "bool":
        return str(int(content))
    if isinstance(content, numbers.Rational) or not isinstance(content, numbers.Real | Decimal):
        return " ".join(str(content).splitlines())
    # As in a workbook, a float is what shows at 15 digits.
    number = Decimal(f"{content:.15g}" if isinstance(content, float) else str(content))
    if not number.is_finite():
        return str(content)
    whole, _, part = f"{number:f}".partition(".")
    # With three decimals, the mark could be one of thousands.
    return whole + (mark or ".") * bool(part) + part + "0" * (len(part) == 3)

"""Models from files."""

from __future__ import annotations

import os
import warnings
from typing import TYPE_CHECKING

from . import _native
from ._result import Result
from ._solve import MEGABYTE, Settings, count, solve

if TYPE_CHECKING:
    from typing_extensions import Unpack


def solve_file(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    index: int | None = None,
    maximize: bool | None = None,
    encoding: str | None = None,
    **settings: Unpack[Settings],
) -> Result:
    """Solves the model in an MPS, LP, knapsack or CSV file, gzipped or not.

    Args:
        path: The file.
        format: A name that `psa solve --format` takes. By default it is recognised from the content.
        index: Which instance, counted from 0, of a file that holds several.
        maximize: True or False overrides the file's sense.
        encoding: The file's code page, such as `windows-1251`, if it is not UTF-8 or UTF-16.
        settings: `time_limit`, `threads`, `best` and the rest of `Settings`.

    Raises:
        OSError: The file cannot be opened.
        ValueError: Its content cannot be read. The message gives the line and the cause.
    """
    path = os.fspath(path)
    position = None if index is None else count(index, "index")
    try:
        model, remarks = _native.read(_content(path), format, position, encoding)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    for remark in remarks:
        warnings.warn(f"{path}: {remark}", stacklevel=2)
    if maximize is not None:
        model.set_sense(bool(maximize))
    return solve(model, settings)


def _content(path: str) -> bytes:
    content = bytearray()
    with open(path, "rb") as file:
        while chunk := file.read(MEGABYTE):
            content += chunk
            if len(content) > _native.MAX_BYTES:
                raise ValueError(f"the file is longer than {_native.MAX_BYTES // MEGABYTE} MB")
    return bytes(content)

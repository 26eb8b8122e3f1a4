"""Models from files."""

from __future__ import annotations

import os
import warnings
from typing import TYPE_CHECKING, Any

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
    """Solves the model in any file that `psa solve` reads.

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
    return solve(load(path, format, index, maximize, encoding), settings)


def load(
    path: str | os.PathLike[str], format: str | None, index: int | None, maximize: bool | None, encoding: str | None
) -> _native.Model:
    """The model in a file, with the arguments of `solve_file`."""
    path = os.fspath(path)
    position = None if index is None else count(index, "index")
    if format is None and os.fsdecode(path).lower().removesuffix(".gz").endswith(".opb"):
        # Without its header, such a file is valid in lp_solve's format too.
        format = "opb"
    model = parse(path, content(path), format, position, encoding, None)
    if maximize is not None:
        model.set_sense(bool(maximize))
    return model


def parse(
    place: str, text: bytes, format: str | None, index: int | None, encoding: str | None, asked: dict[str, Any] | None
) -> _native.Model:
    """Errors and warnings begin with the `place`."""
    try:
        model, remarks = _native.read(text, format, index, encoding, asked)
    except ValueError as error:
        raise ValueError(f"{place}: {error}") from None
    for remark in remarks:
        warnings.warn(f"{place}: {remark}", stacklevel=4)
    return model


def content(path: str) -> bytes:
    """A file's bytes, unless it is too long."""
    so_far = bytearray()
    with open(path, "rb") as file:
        while chunk := file.read(MEGABYTE):
            so_far += chunk
            if len(so_far) > _native.MAX_BYTES:
                raise ValueError(f"{path}: the file is longer than {_native.MAX_BYTES // MEGABYTE} MB")
    return bytes(so_far)

"""Checking a certificate, ours or another solver's."""

import os
from dataclasses import dataclass, field
from typing import Any

from . import _native
from ._file import load
from ._numbers import Exact, scalar


@dataclass(frozen=True)
class Proven:
    """What a valid certificate proves. It proves an optimum if `objective` and `bound` are the same number."""

    infeasible: bool
    """That the model has no solution."""
    objective: Exact | None
    """That a solution is worth this, or better."""
    bound: Exact | None
    """That no solution is better than this."""
    derivations: int = field(repr=False)
    """The number of steps that were checked."""
    notes: list[str] = field(repr=False)
    """How the model was read, as in `Result.notes`."""


def check_certificate(
    path: str | os.PathLike[str],
    certificate: str | os.PathLike[str],
    *,
    format: str | None = None,
    index: int | None = None,
    maximize: bool | None = None,
    encoding: str | None = None,
    literal: bool = False,
    tolerance: Any = None,
) -> Proven:
    """Checks a VIPR file against the model in the file at `path`, which is read as by `solve_file`.

    Raises:
        OSError: A file cannot be opened.
        ValueError: The model cannot be read, or the certificate is not valid or is about another model. The message
            gives the first line that fails.
    """
    model, certificate = load(path, format, index, maximize, encoding), os.fsdecode(certificate)
    reading = bool(literal), None if tolerance is None else scalar(tolerance, "tolerance")
    try:
        return Proven(**_native.check_certificate(model, certificate, reading))
    except ValueError as error:
        raise ValueError(f"{certificate}: {error}") from None

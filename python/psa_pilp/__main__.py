"""The `psa` command, which is also `python -m psa_pilp`."""

import signal
import sys

from . import _native


def main() -> None:
    """Runs the command, which ends the process."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        # Python's handler would wait for a line of Python that never comes.
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    _native.command(["psa", *sys.argv[1:]])


if __name__ == "__main__":
    main()

"""The `orthopipe` command."""

import signal
import sys

from . import _native


def main() -> int:
    # Python's own handler would not run before the command has finished.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    program = "orthopipe" if __name__ == "__main__" else sys.argv[0]
    return _native.command([program, *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())

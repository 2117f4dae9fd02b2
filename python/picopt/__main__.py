"""The `picopt` command, which `python -m picopt` runs too."""

import os
import signal
import sys
import time

from . import _core

# The gradebook starts the command again in a student's folder, from which nothing may be imported.
_AGAIN = "import sys; sys.path.append({!a}); from picopt.__main__ import main; main()"


def main() -> None:
    """Run the command, and end the process with its exit code."""
    # Undo what the interpreter has set up: no Python code will run to handle a signal.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    if hasattr(signal, "SIGXFSZ"):
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    packages = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    again = [sys.executable, "-I", "-S", "-c", _AGAIN.format(packages)]
    # The interpreter's start counts towards the time limit.
    _core.run_command(again, ["picopt", *sys.argv[1:]], time.process_time())


if __name__ == "__main__":
    main()

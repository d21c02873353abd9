"""The `hgmis` command."""

import os
import signal
import sys

from hgmis import _native
from hgmis._solving import prepare_children


def main() -> int:
    """Runs the command in a process that is as the binary would find it."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    if sys.platform != "win32":
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    # The next file to be opened would otherwise become a standard stream that is closed.
    for stream in (sys.__stdin__, sys.__stdout__, sys.__stderr__):
        if stream is None:
            os.set_inheritable(os.open(os.devnull, os.O_RDWR), True)
    prepare_children()
    return _native.run_command(["hgmis", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())

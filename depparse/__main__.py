"""The program as a process of its own, which may take liberties that a library call may not."""

import atexit
import gc
import os
import signal
import sys


def _tune_interpreter() -> None:
    """Settings for a long parse. A command calls this once it has opened its model."""
    import numpy as np

    # The model and numba are permanent; collecting garbage need not walk through them.
    gc.freeze()
    # A thread back from a kernel should not wait long for the GIL, to start the next.
    sys.setswitchinterval(0.0002)
    # Once it has freed a block this large, glibc keeps each batch's memory for the next.
    np.empty(30 << 20, np.uint8)


def run() -> None:
    # Importing numba makes many objects and no garbage.
    gc.set_threshold(200_000)
    # A `kill` unwinds the stack, so that half-written temporary files are removed.
    for number in (getattr(signal, name, None) for name in ("SIGTERM", "SIGHUP")):
        if number and signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, lambda received, _: sys.exit(128 + received))
    from depparse.cli import main

    try:
        main(prog_name="depparse", obj=_tune_interpreter)
    except SystemExit as ending:
        if ending.code:
            raise
    # Taking numba apart object by object would be a tenth of a short run.
    atexit._run_exitfuncs()
    for stream in filter(None, (sys.stdout, sys.stderr)):
        stream.flush()
    os._exit(0)


if __name__ == "__main__":
    run()

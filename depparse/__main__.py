"""The program as a process of its own, which may take liberties that a library call may not."""

import atexit
import gc
import os
import sys


def run() -> None:
    # Importing numba makes many objects and no garbage.
    gc.set_threshold(200_000)
    from depparse.cli import main

    try:
        main(prog_name="depparse")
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

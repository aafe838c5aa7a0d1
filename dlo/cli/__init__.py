"""The `dlo` command. Each subcommand is a module, which imports the library only when it runs."""

import atexit
import gc
import os
import signal
import sys

BAD_INPUT, SOLVER_FAILED, INTERRUPTED = 2, 1, 130
_OBJECTS_PER_COLLECTION = 100_000


def _tune_process() -> None:
    """Spare a short command what costs it a quarter of its time, and gains it nothing.

    Loading the libraries makes many objects and no garbage, and at exit none needs collecting.
    The matrices are too small for BLAS's own threads, which only take a core from the solver's.
    """
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    atexit.register(gc.freeze)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def main() -> None:
    """Run the command line. Ctrl-C ends it without a traceback, even while it is loading."""
    interrupts: list[int] = []

    def interrupt(number: int, frame: object) -> None:
        interrupts.append(number)
        raise KeyboardInterrupt

    def unless_interrupted(fault: "sys.UnraisableHookArgs") -> None:
        if not interrupts:
            sys.__unraisablehook__(fault)

    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, interrupt)
    sys.unraisablehook = unless_interrupted
    _tune_process()
    try:
        from dlo.cli.app import app
        from dlo.spelling import make_streams_tolerant

        make_streams_tolerant()
        app(prog_name="dlo")
    except (KeyboardInterrupt, Exception):
        # A compiled module that is interrupted while it loads raises an error of its own choosing.
        if not interrupts:
            raise
        print("Interrupted.", file=sys.stderr)
        sys.exit(INTERRUPTED)

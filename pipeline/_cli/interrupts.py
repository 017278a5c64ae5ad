"""Ctrl-C, which Python cannot raise everywhere that numba takes it."""

import _thread
import os
import signal
import sys
import time
from types import FrameType

INTERRUPTED = 130  # the exit status


def catch_interrupts() -> None:
    """For a command's whole process."""
    sys.unraisablehook = _on_lost_error
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, _on_ctrl_c)


def is_interrupt(error: BaseException | None) -> bool:
    """In an import, or in a library's own code, it can come out as some other error that it caused."""
    seen = set()
    while error is not None and id(error) not in seen:
        if isinstance(error, KeyboardInterrupt):
            return True
        seen.add(id(error))
        error = error.__cause__ or error.__context__
    return False


def _on_ctrl_c(_: int, frame: FrameType | None) -> None:
    """Compiled code calls Python to unpickle the types of its results, and an error there is lost or corrupts them."""
    while frame is not None:
        if frame.f_globals.get("__name__") == "numba.core.serialize":
            _thread.start_new_thread(_in_a_moment, ())
            return
        frame = frame.f_back
    raise KeyboardInterrupt


def _in_a_moment() -> None:
    time.sleep(0.01)
    _thread.interrupt_main()


def _on_lost_error(lost: "sys.UnraisableHookArgs") -> None:
    """Python would print an interrupt in one of the compiler's callbacks, and carry on."""
    if isinstance(lost.exc_value, KeyboardInterrupt):
        print("Interrupted.", file=sys.stderr, flush=True)
        os._exit(INTERRUPTED)  # the compiler is left half way, and every result is written whole or not at all
    sys.__unraisablehook__(lost)

"""Ctrl-C and the progress line."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def stop_on_interrupt() -> Iterator[Callable[[], bool]]:
    """The first Ctrl-C asks the search to stop with its best so far; a second one aborts."""
    asked = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield asked.is_set
        return

    def interrupt(*_: object) -> None:
        if asked.is_set():
            raise KeyboardInterrupt
        asked.set()

    previous = signal.signal(signal.SIGINT, interrupt)
    try:
        yield asked.is_set
    finally:
        signal.signal(signal.SIGINT, previous)


class ProgressLine:
    """One line on standard error that is overwritten, and only where a person is watching."""

    def __init__(self) -> None:
        self.wanted = sys.stderr.isatty()
        self._width = 0

    def show(self, text: str) -> None:
        if self.wanted and (text or self._width):
            print(f"\r{text.ljust(self._width)}\r", end="", file=sys.stderr, flush=True)
            self._width = len(text)

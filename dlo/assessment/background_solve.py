"""Running one solve while another goes on."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from typing import TypeVar

from dlo.solver import Settings

T = TypeVar("T")


@contextmanager
def meanwhile(task: Callable[[Settings], T], threads: int) -> Iterator[Callable[[], T]]:
    """Start a task, and yield a function that waits for its result. With one thread, that runs it.

    If the block fails or is interrupted, the task gives up too.
    """
    settings = Settings(threads=threads)
    if threads == 1:
        yield partial(task, settings)
        return
    with ThreadPoolExecutor(1) as pool:
        try:
            yield pool.submit(task, settings).result
        except BaseException:
            settings.clock.stop()
            raise

"""How to run a solve."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from threading import Event
from typing import Self

from numpy.typing import ArrayLike

from dlo.clock import Clock
from dlo.errors import InputError
from dlo.results.progress import Listener, ProgressEvent
from dlo.results.result import Result


@dataclass(frozen=True, kw_only=True)
class Settings:
    """`dlo.solve` explains each."""

    clock: Clock = field(default_factory=Clock)
    threads: int = 2
    nodes: int | ArrayLike | None = None
    on_event: Listener = lambda _: None
    is_futile: Callable[[Result], bool] | None = None
    """Is asked of the first level's result. If so, that is returned, with no bounds."""

    @classmethod
    def checked(
        cls, threads: int, cancel: Event | None, on_event: Listener, time_limit: float | None = None
    ) -> Self:
        """Take a caller's arguments."""
        if time_limit is not None and not time_limit > 0:
            raise InputError(f"time_limit must be a positive number of seconds, not {time_limit!r}")
        if threads < 1:
            raise InputError(f"threads must be at least 1, not {threads!r}")
        if cancel is not None and not callable(getattr(cancel, "is_set", None)):
            raise InputError(f"cancel must be a threading.Event, not {cancel!r:.60}")
        return cls(clock=Clock(time_limit, cancel), threads=threads, on_event=on_event)

    def restarted(self) -> Self:
        """Return the same for another solve, which is timed from now."""
        return replace(self, clock=Clock(self.clock.limit, self.clock.cancel))

    def announce(self, stage: str) -> None:
        self.on_event(ProgressEvent(kind="stage", text=stage))

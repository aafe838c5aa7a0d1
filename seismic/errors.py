"""What the project raises and warns about."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

IMPLAUSIBLE_PEAK = "implausible peak"
USE_DLO = "Use the DLO solver (dlo.solve)."


class InputError(ValueError):
    """A value or a file is wrong. The message names the cause and the place."""


class OutOfRangeError(InputError):
    """The input is valid, but the method has no answer for it.

    The message is the `cause`, followed by any `advice` on what to use instead.
    """

    def __init__(self, cause: str = "", *, advice: str = "") -> None:
        super().__init__(f"{cause} {advice}" if advice else cause)
        self.cause, self.advice = cause, advice


class RangeWarning(UserWarning):
    """An empirical formula was used outside the range of its data, or a value is implausible."""

    cause = ""
    """The same for warnings that differ only in their numbers."""


def warn(message: str, cause: str = "") -> None:
    """Issue a `RangeWarning` that points at the first caller outside this package."""
    package = Path(__file__).parent
    frame, level = sys._getframe(), 1
    while frame.f_back and Path(frame.f_code.co_filename).is_relative_to(package):
        frame, level = frame.f_back, level + 1
    warning = RangeWarning(message)
    warning.cause = cause or message
    warnings.warn(warning, stacklevel=level)


@contextmanager
def range_warnings() -> Iterator[list[RangeWarning]]:
    """Yield a list that holds the block's `RangeWarning`s once it ends. Others pass through."""
    found: list[RangeWarning] = []
    seen = set()
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", RangeWarning)
        yield found
    for warning in caught:
        if not isinstance(warning.message, RangeWarning):
            warnings.warn(warning.message, stacklevel=3)
        elif str(warning.message) not in seen:
            seen.add(str(warning.message))
            found.append(warning.message)

"""A measured figure beside its target."""

import re
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from math import inf
from pathlib import Path


@dataclass(frozen=True)
class Measure:
    """With neither `least` nor `most`, it is only shown."""

    label: str
    value: float
    least: float = -inf
    most: float = inf

    @property
    def holds(self) -> bool:
        return self.least <= self.value <= self.most

    def __str__(self) -> str:
        least = f"  at least {self.least:g}" * (self.least > -inf)
        most = f"  at most {self.most:g}" * (self.most < inf)
        return f"{self.label:<72}{self.value:>9.4g}{least}{most}{'' if self.holds else '  FAILS'}"


def report(measures: Iterable[Measure]) -> bool:
    """Print each as it comes, and return whether all hold."""
    holds = True
    for measure in measures:
        print(measure, flush=True)
        holds &= measure.holds
    return holds


def peak_gigabytes() -> float:
    """Return this process's own peak. On Linux, `getrusage` would include its parent's."""
    if sys.platform == "linux":
        (kilobytes,) = re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())
        return int(kilobytes) * 1024 / 1e9
    if sys.platform == "win32":
        import psutil

        return float(psutil.Process().memory_info().peak_wset) / 1e9
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e9

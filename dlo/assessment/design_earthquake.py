"""The design earthquake, as ways to find how far Newmark's block slides."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from math import exp, inf

import seismic
from dlo.errors import InputError
from dlo.model.earthquake import Earthquake, RecordFile
from dlo.results.notice import Notice
from seismic.errors import range_warnings


@dataclass(frozen=True)
class _Formula:
    label: str
    function: Callable[..., float]
    needs: tuple[str, ...] = ()
    checks: tuple[str, ...] = ()
    """Keys that it does without, but compares with its range."""

    @property
    def is_median(self) -> bool:
        return self.label.endswith("median")


_FORMULAS = {
    "richards_elms": _Formula(
        "Richards-Elms, envelope", seismic.richards_elms_displacement, ("pgv",)
    ),
    "whitman_liao": _Formula("Whitman-Liao, mean", seismic.whitman_liao_displacement, ("pgv",)),
    "ambraseys_menu": _Formula(
        "Ambraseys-Menu, median", seismic.ambraseys_menu_displacement, checks=("magnitude",)
    ),
    "jibson": _Formula("Jibson, median", seismic.jibson_displacement, ("magnitude",)),
    "saygili_rathje": _Formula(
        "Saygili-Rathje, median", seismic.saygili_rathje_displacement, ("pgv",)
    ),
    "bray_travasarou": _Formula(
        "Bray-Travasarou, median", seismic.bray_travasarou_displacement, ("magnitude",)
    ),
    "nchrp": _Formula("NCHRP 611", seismic.nchrp_displacement, ("pgv",)),
    "sarma": _Formula("Sarma, envelope", seismic.sarma_displacement, ("period",)),
}


@dataclass(frozen=True)
class Method:
    """A formula or a record. `slide` takes `ky` by keyword, and returns metres."""

    name: str
    label: str
    pga: float
    slide: Callable[..., float]
    is_median: bool = False

    def scatter(self, median: float, ky: float) -> tuple[float, float] | None:
        """Return the 16th and 84th percentiles about a regression's median."""
        if not (self.is_median and 0 < median < inf):
            return None
        with range_warnings():
            sigma = seismic.displacement_sigma(method=self.name, ky=ky, pga=self.pga)
        return median * exp(-sigma), median * exp(sigma)


@dataclass(frozen=True)
class Omission:
    """A method that was left out, and why."""

    method: str
    reason: str


@dataclass(frozen=True)
class Shaking:
    methods: tuple[Method, ...]
    omitted: tuple[Omission, ...]
    notices: tuple[Notice, ...]

    @classmethod
    def of(cls, earthquake: Earthquake) -> "Shaking":
        """Read the records, so that a faulty one is refused before anything is solved."""
        methods, omitted, notices = [], [], []
        for name, formula in _FORMULAS.items() if earthquake.pga else ():
            missing = [key for key in formula.needs if getattr(earthquake, key) is None]
            if earthquake.methods is not None and name not in earthquake.methods:
                omitted.append(Omission(formula.label, "It is not in earthquake.methods."))
            elif missing and earthquake.methods:
                raise InputError(f"earthquake.methods: {name} needs earthquake.{missing[0]}")
            elif missing:
                omitted.append(Omission(formula.label, f"It needs earthquake.{missing[0]}."))
            else:
                keys = {k: getattr(earthquake, k) for k in ("pga", *formula.needs, *formula.checks)}
                slide = partial(formula.function, **keys)
                methods.append(Method(name, formula.label, keys["pga"], slide, formula.is_median))
        uses: Counter[str] = Counter()
        for number, entry in enumerate(earthquake.records, start=1):
            with range_warnings() as doubts:
                record = _read(entry, number)
            uses[record.name] += 1
            name = record.name + f" ({uses[record.name]})" * (uses[record.name] > 1)
            label = f"{name}, peak {record.pga:.3g} g"
            methods.append(Method(f"record:{name}", label, record.pga, partial(_newmark, record)))
            notices += [Notice("implausible_record", str(doubt)) for doubt in doubts]
            notices += [Notice("record_note", f"{name}: {note}") for note in record.notes]
        return cls(tuple(methods), tuple(omitted), tuple(notices))


def _read(entry: RecordFile, number: int) -> seismic.Record:
    try:
        record = seismic.read_record(
            entry.path,
            dt=entry.dt,
            units=entry.units,
            component=entry.component,
            layout=entry.layout,
        )
        is_scaled = entry.scale or entry.pga
        return record.scaled(factor=entry.scale, pga=entry.pga) if is_scaled else record
    except InputError as error:
        raise InputError(f"earthquake.records[{number}]: {error}") from None


def _newmark(record: seismic.Record, *, ky: float) -> float:
    return float(seismic.newmark_displacement(record, ky=ky).larger)

"""Filling the templates. Everything is escaped, and figures are embedded."""

from datetime import date
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from dlo.assessment.assessment import Assessment
from dlo.assessment.hand.simplifications import simplifications
from dlo.assessment.linked_sections import MODES
from dlo.assessment.model_assessment import ModelAssessment
from dlo.assessment.movement import Allowance
from dlo.assessment.sheets.rigid_sheet import rigid_sheets
from dlo.assessment.sheets.sheet import number
from dlo.model.source import Source, source_of
from dlo.model.units import UNITS
from dlo.output import PAGES, FilePath, check_writable, write_text
from dlo.report import (
    bounds_wording,
    design_wording,
    figures,
    hand_wording,
    inputs,
    model_wording,
    wording,
)
from dlo.report.free_body_diagram import diagram
from dlo.report.result_text import seepage_line
from dlo.results.notice import gists
from dlo.results.result import QUANTITIES, Result
from dlo.version import __version__
from dlo.walls.failure_mode import MEANINGS

Subject = Result | Assessment | ModelAssessment
_TEMPLATES = {
    Result: "result.html",
    Assessment: "assessment.html",
    ModelAssessment: "model_assessment.html",
}


def write_report(
    subject: Subject,
    path: FilePath,
    preface: str = "",
    source: FilePath | Source | None = None,
) -> None:
    check_writable(path, PAGES)
    write_text(path, _render(_TEMPLATES[type(subject)], subject, preface, source_of(source)))


def notebook_html(subject: Subject, preface: str = "") -> str:
    return _render("notebook.html", subject, preface)


def _render(template: str, subject: Subject, preface: str, source: Source | None = None) -> str:
    is_wall = isinstance(subject, Assessment)
    document = subject.wall if isinstance(subject, Assessment) else subject.model
    return (
        _environment()
        .get_template(template)
        .render(
            subject=subject,
            is_wall=is_wall,
            document=document,
            preface=preface,
            source=source,
            today=date.today(),
        )
    )


def _fixed(value: float | None, digits: int) -> str:
    return "\u2013" if value is None else f"{round(value, digits) + 0.0:.{digits}f}"


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("dlo.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["fixed"] = _fixed
    environment.globals.update(
        allowance=Allowance.of,
        bounds_wording=bounds_wording,
        design_wording=design_wording,
        diagram=diagram,
        figure=figures.embedded,
        gists=gists,
        hand_wording=hand_wording,
        inputs=inputs,
        linked_modes=MODES,
        meanings=MEANINGS,
        model_wording=model_wording,
        number=number,
        quantities=QUANTITIES,
        sheets_of=rigid_sheets,
        seepage_line=seepage_line,
        simplifications=simplifications,
        unit_names=inputs.unit_names,
        units=UNITS,
        version=__version__,
        wording=wording,
    )
    return environment

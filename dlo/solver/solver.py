"""Solving a model, and putting its result together."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from math import inf

from dlo.bounds import stress_records
from dlo.bounds.bracket import COARSE, MESH_LIMITS, Bracket, mesh_limits_for
from dlo.bounds.outcome import bounds_of, bounds_warnings, load_edge_on_cohesionless_soil
from dlo.checks.boundary_contact import touches_boundary
from dlo.checks.member_warnings import member_warnings
from dlo.checks.method_limits import method_warnings
from dlo.checks.seepage import seepage_of, seepage_warnings
from dlo.checks.surface_sliding import surface_limit, surface_sliding
from dlo.clock import Clock, OutOfTimeError
from dlo.mechanics.load_cases import cases_of
from dlo.mechanics.problem import Problem
from dlo.model.model import Model
from dlo.results.bounds import Bounds, relative_gap
from dlo.results.mechanism import Force
from dlo.results.members import MemberResult
from dlo.results.notice import Notice
from dlo.results.result import Result, Status
from dlo.search.outcome import forces
from dlo.search.outcome.audit import TOLERANCE, audit
from dlo.search.outcome.mechanism_records import describe
from dlo.search.outcome.member_records import describe_members
from dlo.search.outcome.motion import Motion
from dlo.search.refinement.levels import NodeRefinement, SearchOutcome
from dlo.search.refinement.search_warnings import search_warnings
from dlo.section import Section, build_section, expanded
from dlo.solver.critical import with_lowest
from dlo.solver.lockstep import Lockstep
from dlo.solver.non_associated import with_non_associated
from dlo.solver.settings import Settings


def solve_model(model: Model, settings: Settings) -> Result:
    """Solve a model as it is drawn. Likely slips in its input are left to the caller."""
    clock, analysis, model = settings.clock, model.analysis, expanded(model)
    clock.require_time()
    levels = NodeRefinement(model, settings.nodes, clock)
    problem = Problem.of(build_section(model), cases_of(model)[0])
    section, for_bounds = problem.section, analysis.seeks_bounds(settings.nodes is not None)
    is_general, obstacle = analysis.mechanism == "general", load_edge_on_cohesionless_soil(problem)
    # DLO may end far above the mesh where slip lines must cross bars or end on plates.
    is_reinforced = any(member.in_soil.any() for member in section.members)
    is_coarse = is_reinforced and is_general and settings.nodes is None and not for_bounds
    refines, limits = for_bounds or is_coarse, COARSE if is_coarse else mesh_limits_for(analysis)
    bracket = None
    if (refines or levels.is_guided) and not obstacle:
        bracket = Bracket(model, clock, limits)
    if bracket and refines and analysis.find in ("kh", "safety_factor"):
        bracket.known = surface_limit(section)[0]
        if section.pressure_field:
            bracket.seek_at_most(bracket.known)

    def so_far(out_of_time: bool = False, is_audited: bool = True) -> Result:
        result = _of_search(levels.outcome(out_of_time), clock, is_audited)
        if out_of_time:
            text = f"{clock.cause} ended the refinement early, so the value may be high."
            result = replace(result, warnings=(*result.warnings, Notice("time_limit", text)))
        if bracket and bracket.mechanism and is_general:
            result = with_lowest(result, bracket.mechanism, limits.gap)
        return replace(result, warnings=(*result.warnings, *_mechanism_warnings(section, result)))

    out_of_time = False
    with ThreadPoolExecutor(settings.threads) as pool:
        lockstep = Lockstep(levels, bracket, refines, pool, settings, for_bounds)
        try:
            if settings.is_futile:
                lockstep.run(most_levels=1)
                if settings.is_futile(so_far(is_audited=False)):
                    return so_far()
            lockstep.run()
        except OutOfTimeError:
            out_of_time = True
        except BaseException:
            clock.stop()
            raise
    result = so_far(out_of_time)
    if for_bounds and obstacle:
        upper = result.critical.value if result.critical else None
        bounds = Bounds(lower=None, upper=upper, gap=None, audit=None, elements=0, seconds=0.0)
        result = replace(result, bounds=bounds, warnings=(*result.warnings, obstacle))
    elif bracket and for_bounds:
        result = _with_bounds(result, bracket, clock.cause if out_of_time else None)
    elif bracket and is_coarse:
        result = _with_coarse_gap(result, bracket.lower)
    return replace(with_non_associated(result, problem, clock), seconds=clock.elapsed)


def check_model(model: Model) -> list[Notice]:
    """Return the warnings that `solve_model` would give about the model itself."""
    return _input_warnings(Problem.of(build_section(model), cases_of(model)[0]))


def _input_warnings(problem: Problem) -> list[Notice]:
    section = problem.section
    return [
        *section.notices,
        *member_warnings(section),
        *method_warnings(problem),
        *seepage_warnings(section),
    ]


def _mechanism_warnings(section: Section, result: Result) -> list[Notice]:
    critical = result.critical
    cramped = touches_boundary(section, critical) if critical and critical.value else []
    return cramped + surface_sliding(section, critical.value if critical else None)


def _of_search(found: SearchOutcome, clock: Clock, is_audited: bool) -> Result:
    solution, problem = found.best, found.best.layout.problem
    section, find = problem.section, problem.section.model.analysis.find
    notices = _input_warnings(problem)
    status, value, mechanism, error = Status.NO_COLLAPSE, None, None, None
    contacts: tuple[Force, ...] = ()
    members: tuple[MemberResult, ...] = ()
    if found.fails_at_rest:
        status, motion = Status.STATICALLY_UNSTABLE, Motion.of(solution)
        mechanism, members = describe(motion, None), describe_members(motion, None, 0.0)
    elif solution.value < inf:
        status, value, motion = Status.COLLAPSE, solution.value, Motion.of(solution)
        factor = 0.0 if problem.seeks_safety_factor else value
        mechanism = describe(motion, forces.on_lines(solution, motion, factor))
        contacts = forces.on_contacts(solution, motion, factor)
        members = describe_members(motion, solution.prices, factor)
        error = audit(motion, factor).error if is_audited else None
        notices += search_warnings(found, find)
        if error is not None and not error < TOLERANCE:
            message = f"The work balance of the blocks is out by {error:.1e}. Check the value."
            notices.append(Notice("audit", message))
    has_inertia = status == Status.COLLAPSE and problem.case.weights.kh.any()
    return Result(
        status=status,
        find=find,
        value=value,
        direction=problem.case.direction if has_inertia else None,
        nodes=found.history[-1].nodes if found.history else solution.layout.nodes.count,
        history=tuple(found.history) if value is not None else (),
        audit=error,
        warnings=tuple(notices),
        forces=contacts,
        mechanism=mechanism,
        members=members,
        seepage=seepage_of(section),
        model=section.model,
        seconds=clock.elapsed,
    )


def _with_bounds(result: Result, bracket: Bracket, ended_by: str | None) -> Result:
    bounds, field = bounds_of(bracket, result.find), bracket.governing.field
    # The bracket says how far from the truth DLO's value is, which its last step only suggests.
    notices = [n for n in result.warnings if n.code != "not_converged" or bounds.lower is None]
    if field and bounds.lower and result.members:
        result = replace(result, members=stress_records.with_forces(result.members, field))
    return replace(
        result,
        bounds=bounds,
        stress_field=stress_records.describe(field) if field and bounds.lower else None,
        warnings=(*notices, *bounds_warnings(bracket, bounds, ended_by)),
    )


def _with_coarse_gap(result: Result, lower: float | None) -> Result:
    """No bounds were asked for, but the coarse mesh's says how far the value has yet to fall."""
    if not (lower and result.critical and (value := result.critical.value)):
        return result
    notices = [notice for notice in result.warnings if notice.code != "not_converged"]
    if relative_gap(lower, value, result.find) > MESH_LIMITS["draft"].gap:
        text = f"The critical mechanism needs {value:.4g}, and the true value may be as low as"
        advice = "Ask for the bounds, or for a higher accuracy."
        notices.append(Notice("not_converged", f"{text} {lower:.4g}. {advice}"))
    return replace(result, warnings=tuple(notices))

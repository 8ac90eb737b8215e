"""Water hammer by hand, at the design flow and at each design's own."""

from designkit.ledger.entries import Status, within_limits
from designkit.ledger.scope import Scope
from designkit.stages.design import HandSurge
from designkit.stages.study import Study
from designkit.stages.surge.hand import by_hand, has_wave_speed


def run(study: Study) -> None:
    line, state = study.line, study.state
    if line is None or state is None:
        return
    section = study.ledger.section("surge")
    if not has_wave_speed(study, line):
        section.skip("pipe_class", "wave_speed")
    else:
        section.note("method")
        scope = section.case("surge", section.text("at_design_flow"))
        study.surge = by_hand(study, line, state, scope)
    for design in study.designs:
        if design.duty is None or design.line is None or not has_wave_speed(study, design.line):
            continue
        if design.duty.state is state:
            design.surge = study.surge
        else:
            scope = section.case(f"{design.key}.surge", design.title)
            design.surge = by_hand(study, design.line, design.duty.state, scope)


def judge(study: Study) -> None:
    """Hold the hand method's pressures to their limits, once it is known what was simulated.

    A simulation, with its protection, has the last word. Without one, the hand method binds.
    """
    if study.surge:
        # Where there are pump sets, it is they that are built, and not the bare line.
        has_pumps = any(design.duty for design in study.designs)
        is_simulated = any(design.is_simulated for design in study.designs)
        _judge(study.surge, study.surge.scope, is_simulated=is_simulated, binds=not has_pumps)
    for design in study.designs:
        if design.surge is None:
            continue
        binds = study.is_feasible(design)
        if design.surge is not study.surge:
            _judge(design.surge, design.surge.scope, is_simulated=design.is_simulated, binds=binds)
        elif not design.is_simulated:
            scope = design.surge.scope.within(f"{design.key}.surge", subject=design.title)
            _judge(design.surge, scope, is_simulated=False, binds=binds)


def _judge(surge: HandSurge, scope: Scope, *, is_simulated: bool, binds: bool) -> None:
    if surge.unlike_sections and is_simulated:
        scope.note("averaged", finding=surge.unlike_sections)
    elif surge.unlike_sections:
        scope.flag("one_pipe", Status.WARN, surge.unlike_sections)
    for name, value, low, high, source in surge.limits:
        if is_simulated and not within_limits(value, low, high):
            scope.note(f"unprotected_{name}")
            continue
        severity = Status.FAIL if binds and high is not None and not is_simulated else Status.WARN
        scope.check(name, value, low=low, high=high, severity=severity, source=source)

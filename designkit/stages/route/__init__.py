"""The line from point to point: pressures, limits, capacity, stations and defects."""

from designkit.equations.hydraulics import flow_area
from designkit.ledger.functions import total
from designkit.ledger.scope import Scope
from designkit.stages.line.charts import grade_line_chart
from designkit.stages.route import capacity, defects, pressures, slack, stations, vents
from designkit.stages.route.chart import profile_chart
from designkit.stages.route.gradient import gradients
from designkit.stages.study import Study
from designkit.units import measures as m


def run(study: Study) -> None:
    if not study.legs:
        return
    if not study.project.has_route:
        scope = study.ledger.section("system").within("line", "route")
        _line_fill(study, scope)
        scope.heading("pressures")
        legs = gradients(study, scope)
        scope.place(grade_line_chart(study.legs[0].line, study.legs[0].state))
        pressures.judge(study, legs, pressures.tabulate(study, legs, scope), scope)
        return
    stations.record(study)
    scope = study.ledger.section("route").within("line")
    _line_fill(study, scope)
    scope.heading("pressures")
    legs = gradients(study, scope)
    before_table = len(scope.blocks)
    table = pressures.tabulate(study, legs, scope)
    scope.blocks[before_table:before_table] = profile_chart(legs, table)
    pressures.judge(study, legs, table, scope)
    slack.record(study, legs[-1], scope)
    capacity.record(study, scope)
    if study.project.fluid.kind == "water" and study.project.line.profile:
        vents.record(legs, scope)
    defects.record(study, legs)


def _line_fill(study: Study, scope: Scope) -> None:
    reaches = [reach for leg in study.legs for reach in leg.line.discharge]
    scope.heading("fill")
    scope.add("volume", total([flow_area(r.bore) * r.length for r in reaches]), m.VOLUME)
    times = [time for leg in study.legs for time in leg.line.transit_times(leg.state)]
    scope.add("transit_time", total(times), m.HOURS)

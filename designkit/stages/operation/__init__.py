"""Running the line: energy, volumes to move, batches, and the years until it is full."""

from designkit.stages.operation import batches, forecast, products, pumping
from designkit.stages.study import Study


def run(study: Study) -> None:
    project, chosen = study.project, study.recommended
    if project.has_route and chosen and chosen.line and chosen.line is not study.line:
        study.ledger.section("route").note("other_pipe", caution=True)
    is_oil_line = project.has_route and project.fluid.kind != "water"
    if not (study.legs and (is_oil_line or project.operation or project.products)):
        return
    scope = study.ledger.section("operation")
    pumps = pumping.read(study, scope)
    pumping.at_design_flow(pumps, scope)
    pumping.parcels(pumps, scope)
    products.record(study, pumps)
    batches.record(study, pumps)
    products.stocks(study)
    forecast.record(study, pumps)

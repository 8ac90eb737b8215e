"""One page in plain words. Each sentence is written only when the results make it true."""

import math
from collections.abc import Iterator
from typing import Any

from markupsafe import Markup

from designkit.ledger.entries import Check, Entry, Origin, Status
from designkit.output import key_figures
from designkit.output.report.datasheet import motor_rating
from designkit.output.report.parts import Cell, Paragraph, Part, Table, Verdict, joined
from designkit.output.report.tables import add_table
from designkit.output.report.writer import Writer
from designkit.stages.costing.quantities import line_is_priced
from designkit.stages.design import Design
from designkit.stages.line.pipework import Reach
from designkit.stages.study import Study
from designkit.text import Text

_LINES_ON_THE_PAGE, _LINES_OF_THE_TALLY, _LETTERS_ON_A_LINE = 53, 3.5, 116
_MOST_NAMES = 3
_BETTER = {"score": 1, "npv": 1, "life_cycle_cost": -1, "annual_energy": -1, "capex": -1}


def _say(name: str, /, **params: object) -> Text:
    return Text(f"report.summary.{name}", **params)


def write_summary(writer: Writer) -> None:
    study = writer.study
    writer.chapter("summary", writer.say("summary.title"))
    chosen = study.recommended
    topics = {
        "need": _need(study),
        "build": _build(study, chosen) if chosen else (),
        "why": _why(study, chosen) if chosen else (),
        "outcome": () if chosen else _no_choice(study),
        "cost": _cost(study, chosen) if chosen else (),
        "operation": _operation(study),
    }
    for name, sentences in topics.items():
        if text := joined(*map(writer.rich, sentences), by=" "):
            writer.heading(writer.say(f"summary.heading.{name}"), numbered=False)
            writer.add(Paragraph(text))
    _key_figures(writer, chosen)
    _attention(writer)


def _need(study: Study) -> Iterator[Text]:
    values, inputs = study.ledger.values, study.ledger.inputs
    if study.projection:
        year = values.get("population.design_year", inputs.get("population.design_year"))
        year = study.projection.by_year[-1][0] if year is None else year
        yield _say("population", people=study.projection.design, year=year)
    if study.throughput:
        yield _say("flow", flow=study.throughput.flow, hours=study.throughput.hours)
    if not study.keeps_the_line:
        return
    head = values.get("system.total_head")
    if head is not None:
        yield _say("head", head=head) if head.si > 0 else _say("gravity")
    if (capacity := values.get("line.capacity")) is not None:
        yield _say("capacity", capacity=capacity)


def _build(study: Study, design: Design) -> Iterator[Text]:
    yield _say("recommended", design=design.title)
    arrangement, duty = design.arrangement, design.duty
    if design.mix:
        layout_name = "in_series" if design.mix.in_series else "in_parallel"
        yield _say(f"mix.{layout_name}", parts=[_part(study, part) for part in design.parts])
        if design.mix.valve_share:
            yield _say("mix.valve")
    elif arrangement:
        series, parallel = arrangement.series, arrangement.parallel
        layout = {(False, False): "one", (False, True): "parallel", (True, False): "series"}
        name = layout.get((series > 1, parallel > 1), "both")
        yield _say(
            "pumps",
            running=_say(f"running.{name}", series=series, parallel=parallel),
            pump=arrangement.pump.id,
            standby=_say("standby", count=arrangement.standby)
            if arrangement.standby
            else _say("no_standby"),
            control=_say(f"control.{arrangement.control}"),
        )
    if duty:
        yield _say("duty", flow=duty.flow, head=duty.head)
        if duty.motor_rating is not None and not design.mix:
            yield _say("motor", rating=motor_rating(study, design))
    if design.line:
        pipes = [_pipe(study, reach) for reach in design.line.discharge]
        many = len(pipes) > _MOST_NAMES
        yield _say("sections", count=len(pipes)) if many else _say("main", pipes=pipes)
    if design.extras:
        yield _say(
            "extras",
            items="; ".join(study.display.text(item.description) for item in design.extras),
        )
    if any(part.arrangement and part.arrangement.pump.generic for part in design.parts):
        yield _say("generic")


def _part(study: Study, part: Design) -> Text:
    like = part.arrangement
    assert like and part.duty
    return _say(
        "mix.part",
        count=like.series * like.parallel,
        standby=like.standby,
        pump=like.pump.id,
        speed=study.result(part, "speed"),
        control=_say(f"control.{like.control}"),
        rating=motor_rating(study, part),
    )


def _pipe(study: Study, reach: Reach) -> Text:
    if reach.pipe is None:
        return _say("pipe", length=reach.length, bore=reach.bore)
    name, material = study.display.text(reach.pipe.label), reach.pipe.material
    if not name.casefold().startswith(material):
        name += f" ({study.display.text(study.catalog.materials[material].label)})"
    return _say("named_pipe", length=reach.length, name=name)


def _why(study: Study, design: Design) -> Iterator[Text]:
    others = [other for other in study.designs if other is not design]
    rivals = [other for other in others if study.is_feasible(other)]
    basis = study.ledger.labels["decision.basis"]
    if not study.is_feasible(design):
        yield _say("chosen_fails")
    elif not others:
        yield _say("searched" if design.table is None else "only_one")
    elif not rivals:
        yield _say("only_feasible", count=len(study.designs))
    else:
        yield _say("because", reason=basis.words)
    if basis.id in _BETTER and (found := _against_best(study, design, rivals, basis.id)):
        tied = study.display.text(found["own"]) == study.display.text(found["other"])
        yield _say("tied" if tied else "lead", **found)
    cost = _against_best(study, design, rivals, "life_cycle_cost")
    if cost and basis.id != "life_cycle_cost" and cost["other"].si < cost["own"].si:
        yield _say("not_cheapest", **cost)
    failing = [other.title for other in others if other not in rivals]
    if failing and rivals:
        few = len(failing) <= _MOST_NAMES
        yield _say("ruled_out", designs=failing if few else len(failing))


def _against_best(study: Study, design: Design, rivals: list[Design], name: str) -> dict[str, Any]:
    """A result of `design` beside that of the rival that does best in it."""
    own, result = study.own_result(design, name), study.own_result
    found = [(value, rival) for rival in rivals if (value := result(rival, name)) is not None]
    if own is None or not found:
        return {}
    other, rival = max(found, key=lambda pair: _BETTER[name] * pair[0].si)
    return {"own": own, "other": other, "rival": rival.title}


def _no_choice(study: Study) -> Iterator[Text]:
    searched = study.ledger.checks.get("optimize.feasible")
    if searched and searched.status is Status.FAIL:
        yield _say("search_failed")
    if not study.designs:
        yield from () if searched else [_say("no_designs")]
    else:
        yield _say("none_feasible" if len(study.designs) > 1 else "one_infeasible")


def _operation(study: Study) -> Iterator[Text]:
    if study.conclusions and not study.keeps_the_line:
        yield _say("other_pipe")
    yield from study.conclusions


def _cost(study: Study, design: Design) -> Iterator[Text]:
    capex = study.result(design, "capex")
    is_free = capex is not None and not capex.si
    if capex is not None:
        yield _say("costs.nothing") if is_free else _say("costs.capex", value=capex)
        is_typed = design.table and design.table.costs
        if design.line and not (is_free or is_typed or line_is_priced(study)):
            yield _say("costs.without_line")
    if (energy := study.result(design, "annual_energy_cost")) is not None:
        yield _say("costs.energy", value=energy)
    if (whole := study.result(design, "life_cycle_cost")) is not None:
        yield _say("costs.running" if is_free else "costs.life_cycle", value=whole)
    if capex is not None and _rests_on_estimates(capex):
        yield _say("estimated")


def _rests_on_estimates(entry: Entry) -> bool:
    seen, waiting = {entry}, [entry]
    while waiting:
        fresh = set(waiting.pop().precedents) - seen
        seen |= fresh
        waiting += fresh
    return any(found.origin is Origin.ESTIMATE for found in seen)


def _key_figures(writer: Writer, design: Design | None) -> None:
    figures = key_figures.of_the_project(writer.study, key_figures.REPORT)
    if design:
        figures += key_figures.of_a_design(writer.study, design, key_figures.REPORT)
    pairs = [
        [Cell(writer.text(figure.term)), Cell(writer.value(figure), "number")]
        for figure in figures
        if isinstance(figure, Entry)
    ]
    if len(pairs) > 6:
        half = (len(pairs) + 1) // 2
        right = [*pairs[half:], [Cell(), Cell()]]
        pairs = [[*left, *other] for left, other in zip(pairs[:half], right, strict=False)]
    if len(pairs) > 1:
        add_table(writer, writer.say("summary.figures"), [], pairs)


def _attention(writer: Writer) -> None:
    study = writer.study
    checks = [check for check in study.ledger.checks.values() if writer.concerns(check.id)]
    by_status = {status: [c for c in checks if c.status is status] for status in Status}
    broken = by_status[Status.FAIL] + by_status[Status.WARN]
    assumed = sum(entry.origin is Origin.ASSUMED for entry in study.ledger.inputs.values())
    if not (checks or assumed):
        return
    writer.heading(writer.say("summary.heading.attention"), numbered=False)
    counts = {status.value: len(found) for status, found in by_status.items()}
    sentences = []
    if checks:
        all_pass = len(by_status[Status.PASS]) == len(checks)
        sentences.append(_say("all_pass") if all_pass else _say("counts", **counts))
    shown = _findings(writer, broken)
    if len(shown) < len(broken):
        sentences.append(_say("more"))
    if assumed:
        sentences.append(_say("assumed"))
    writer.add(Paragraph(joined(*map(writer.rich, sentences), by=" ")))
    writer.add(*shown)


def _findings(writer: Writer, broken: list[Check]) -> list[Verdict]:
    """One verdict for each requirement broken, for as long as the page has room."""
    chosen = writer.study.recommended
    room = _LINES_ON_THE_PAGE - sum(map(_lines, writer.chapters[-1].parts)) - _LINES_OF_THE_TALLY
    verdicts: dict[str, Verdict] = {}
    own = (f"{chosen.key}.",) if chosen else ()
    first = (*own, "decision.", "budget.")
    for check in sorted(
        broken, key=lambda c: (c.status is Status.WARN, not c.id.startswith(first))
    ):
        verdict = writer.verdict(check, with_subject=not check.id.startswith(own))
        fits = _lines(verdict) <= room or (check.status is Status.FAIL and not verdicts)
        if fits and check.requirement.key not in verdicts:
            verdicts[check.requirement.key] = verdict
            room -= _lines(verdict)
    return list(verdicts.values())


def _lines(part: Part) -> float:
    """About how many lines of text a part is high."""
    if isinstance(part, Table):
        return 3 + 1.1 * len(part.rows)
    if isinstance(part, Paragraph | Verdict):
        extra = len(part.word + part.source) if isinstance(part, Verdict) else 0
        letters = len(Markup(part.text).striptags()) + extra
        return 0.45 + math.ceil(letters / _LETTERS_ON_A_LINE)
    return 1.8

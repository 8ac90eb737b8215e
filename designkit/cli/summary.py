"""The few lines that a run prints: the answer, what needs attention, and the files."""

from collections import Counter
from collections.abc import Sequence

from designkit.api import Result
from designkit.cli.terminal import say, show_files, show_notices
from designkit.ledger.blocks import Label
from designkit.ledger.entries import Check, Entry, Status
from designkit.stages.study import Study
from designkit.text import Text

_PROJECT_FIGURES = ("population.design", "demand.design_flow")
_LINE_FIGURES = ("system.total_head", "line.arrival_pressure", "line.capacity")
_DESIGN_FIGURES = (
    "pump",
    "control",
    "discharge.pipe",
    "flow",
    "head",
    "efficiency",
    "annual_energy",
    "capex",
    "life_cycle_cost",
)
_ALSO_MAIN = (
    "decision.winner",
    "system.friction_loss",
    "system.hydraulic_power",
    "system.npsh_available",
    "line.min_pressure",
    "surge.head_rise",
)
_STYLES = {Status.FAIL: "bold red", Status.WARN: "yellow"}


def show_summary(study: Study, result: Result) -> None:
    words, values = study.display.text, study.ledger.values
    if name := study.project.project.name:
        say((name, "bold"))
    figures = (*_PROJECT_FIGURES, *(_LINE_FIGURES if study.keeps_the_line else ()))
    _show_figures(study, [values[key] for key in figures if key in values])
    if design := study.recommended:
        say()
        say((words(Text("cli.recommended", design=design.title)), "bold green"))
        keys = [f"{design.key}.{name}" for name in _DESIGN_FIGURES]
        known: dict[str, Entry | Label] = {**values, **study.ledger.labels}
        _show_figures(study, [known[key] for key in keys if key in known])
    elif study.designs and not any(map(study.is_feasible, study.designs)):
        say()
        say((words(Text("cli.none_passes")), "bold red"))
    _show_checks(study)
    if result.notices:
        say()
        show_notices(result.notices, study.display.language)
    if result.files:
        say()
        show_files(result.files.values(), study.display.language)


def main_keys(study: Study) -> set[str]:
    """The results that an engineer looks at first, for every design."""
    names = (*_DESIGN_FIGURES, "npv", "irr", "score")
    designs = (f"{design.key}.{name}" for design in study.designs for name in names)
    return {*_PROJECT_FIGURES, *_LINE_FIGURES, *_ALSO_MAIN, *designs}


def _show_figures(study: Study, entries: Sequence[Entry | Label]) -> None:
    words = study.display.text
    width = max((len(words(entry.term)) for entry in entries), default=0)
    for entry in entries:
        figure = words(entry.words if isinstance(entry, Label) else entry)
        say(f"{words(entry.term):<{width}}  ", (figure, "bold"), indent=2)


def _show_checks(study: Study) -> None:
    display, checks = study.display, study.ledger.checks.values()
    if not checks:
        return
    counts = Counter(check.status for check in checks)
    say()
    say((display.text(Text("cli.checks", **{s.value: counts[s] for s in Status})), "bold"))
    show_findings(study)


def show_findings(study: Study) -> None:
    """The checks that fail, then those that warn. What several designs share is told once."""
    display, winner = study.display, study.recommended
    titles = {f"{design.key}.": design.title for design in study.designs}
    for status, style in _STYLES.items():
        alike: dict[tuple[bool, str], list[tuple[str, Check]]] = {}
        for check in study.ledger.checks.values():
            if check.status is status:
                owner = next((key for key in titles if check.id.startswith(key)), "")
                name = bool(owner), check.id.removeprefix(owner)
                alike.setdefault(name, []).append((owner, check))
        word = display.text(Text(f"status.{status}"))
        for found in alike.values():
            found.sort(key=lambda pair: not (winner and pair[0] == f"{winner.key}."))
            (_, check), *others = found
            message = display.message(check)
            if others:
                designs = [titles[owner] for owner, _ in others]
                message += " " + display.text(Text("cli.likewise", designs=designs))
            say((f"{word}: ", style), message, (f" [{check.id}]", "dim"), indent=2)

"""The few lines that a run prints: the answer, what needs attention, and the files."""

from collections import Counter

from designkit.api import Result
from designkit.cli.terminal import say
from designkit.ledger.entries import Entry, Status
from designkit.stages.study import Study
from designkit.text import Text

_PROJECT_FIGURES = (
    "population.design",
    "demand.design_flow",
    "system.total_head",
    "line.arrival_pressure",
    "line.capacity",
)
_DESIGN_FIGURES = ("flow", "head", "efficiency", "annual_energy", "capex", "life_cycle_cost")
_STYLES = {Status.FAIL: "bold red", Status.WARN: "yellow"}


def show_summary(study: Study, result: Result) -> None:
    words, values = study.display.text, study.ledger.values
    if name := study.project.project.name:
        say((name, "bold"))
    _show_figures(study, [values[key] for key in _PROJECT_FIGURES if key in values])
    if design := study.recommended:
        say()
        say((words(Text("cli.recommended", design=design.title)), "bold green"))
        keys = (f"{design.key}.{name}" for name in _DESIGN_FIGURES)
        _show_figures(study, [values[key] for key in keys if key in values])
    elif study.designs and not any(map(study.is_feasible, study.designs)):
        say()
        say((words(Text("cli.none_passes")), "bold red"))
    _show_checks(study)
    for notice in result.notices:
        say()
        say((words(Text("cli.notice")) + " ", "bold yellow"), notice)
    if result.files:
        say()
        say((words(Text("cli.written")), "bold"))
        for path in result.files.values():
            say(str(path), indent=2)


def _show_figures(study: Study, entries: list[Entry]) -> None:
    words = study.display.text
    width = max((len(words(entry.term)) for entry in entries), default=0)
    for entry in entries:
        say(f"{words(entry.term):<{width}}  ", (words(entry), "bold"), indent=2)


def _show_checks(study: Study) -> None:
    display, checks = study.display, study.ledger.checks.values()
    if not checks:
        return
    counts = Counter(check.status for check in checks)
    say()
    say((display.text(Text("cli.checks", **{s.value: counts[s] for s in Status})), "bold"))
    for status, style in _STYLES.items():
        word = display.text(Text(f"status.{status}"))
        for check in checks:
            if check.status is status:
                say(
                    (f"{word}: ", style),
                    display.message(check),
                    (f" [{check.id}]", "dim"),
                    indent=2,
                )

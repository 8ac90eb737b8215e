"""The few lines that a run prints: the answer, what needs attention, and the files."""

from collections import Counter
from collections.abc import Sequence

from designkit.api import Result
from designkit.cli.terminal import say, show_files, show_notices
from designkit.ledger.blocks import Label
from designkit.ledger.entries import Check, Entry, Status
from designkit.output import key_figures
from designkit.stages.design import Design
from designkit.stages.study import Study
from designkit.text import Text

_STYLES = {Status.FAIL: "bold red", Status.WARN: "yellow"}


def show_summary(study: Study, result: Result) -> None:
    words = study.display.text
    if name := study.project.project.name:
        say((name, "bold"))
    _show_figures(study, key_figures.of_the_project(study, key_figures.TERMINAL))
    if design := study.recommended:
        say()
        say((words(Text("cli.recommended", design=design.title)), "bold green"))
        _show_figures(study, key_figures.of_a_design(study, design, key_figures.TERMINAL))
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
    for status, style in _STYLES.items():
        alike: dict[str, list[tuple[Design | None, Check]]] = {}
        for check in study.ledger.checks.values():
            if check.status is status:
                design = study.design_of(check.id)
                name = check.id.removeprefix(design.key) if design else check.id
                alike.setdefault(name, []).append((design, check))
        for found in alike.values():
            (_, check), *others = sorted(found, key=lambda pair: pair[0] is not winner)
            message = display.message(check)
            if titles := [design.title for design, _ in others if design]:
                message += " " + display.text(Text("cli.likewise", designs=titles))
            word = display.text(status.label)
            say((f"{word}: ", style), message, (f" [{check.id}]", "dim"), indent=2)

"""`designkit check`"""

from designkit.cli.terminal import ProjectArgument, SetOption, say, show_notices
from designkit.text import Text


def check(project: ProjectArgument, changes: SetOption = None) -> None:
    """Validate a project without calculating it or writing anything."""
    from designkit.cli.summary import show_findings
    from designkit.project.load import load
    from designkit.stages import alternatives, plausibility
    from designkit.stages.study import Study

    loaded = load(project, changes or ())
    study = Study(loaded.project, loaded.assets)
    with loaded.placing_problems():
        alternatives.run(study)  # It only looks each pump up in the catalogues.
        plausibility.run(study)
    words = study.display.text
    say((words(Text("cli.valid", file=loaded.files[0])), "bold green"))
    show_findings(study)
    show_notices(list(map(words, loaded.notices)), study.display.language)

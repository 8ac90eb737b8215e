"""Every text exists in both languages, and every input has its label."""

import re
from string import Formatter

from designkit.project.schema import Project
from designkit.project.schema.fields import fields
from designkit.text import LANGUAGES, messages


def placeholders(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name}


def all_fields(table):
    for field in fields(table).values():
        yield field
        if field.table:
            yield from all_fields(field.table)


def test_both_languages_take_the_same_parameters():
    unlike = [
        key
        for key, message in messages().items()
        if len({frozenset(placeholders(message[language])) for language in LANGUAGES}) > 1
        or ("help_en" in message) != ("help_es" in message)
    ]
    assert not unlike


def test_what_a_report_advises_names_inputs_by_their_labels():
    printed = re.compile(r"\.(advice|lacks|note|relax|check)\.")
    for key in filter(printed.search, messages()):
        for language in LANGUAGES:
            said = re.sub(r"\{\w+\}", "", messages()[key][language])
            assert not re.search(r"[a-z][._][a-z]{2}|\[[a-z]|<\w", said), said


def test_every_input_and_choice_has_a_label():
    wanted = set()
    for field in all_fields(Project):
        wanted.add(f"input.{field.topic}.{field.name}")
        wanted |= {f"choice.{field.topic}.{field.name}.{choice}" for choice in field.choices}
    assert wanted - messages().keys() == set()

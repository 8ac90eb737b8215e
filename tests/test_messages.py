"""Every text exists in both languages, and every input has its label."""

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


def test_every_input_and_choice_has_a_label():
    wanted = set()
    for field in all_fields(Project):
        wanted.add(f"input.{field.topic}.{field.name}")
        wanted |= {f"choice.{field.topic}.{field.name}.{choice}" for choice in field.choices}
    assert wanted - messages().keys() == set()

"""The keys of a `mez.toml`, each checked on its own."""

import re
import tomllib
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from mez.course.definition import Comment
from mez.course.faults import MAX_CHARACTERS, MAX_ENTRIES, MAX_MARK_LENGTH, Fault, either, too_large
from mez.course.names import USUAL_NAMES, Names, read_names
from mez.course.places import Places
from mez.diagnostics.diagnostic import Diagnostic, Fix
from mez.diagnostics.spelling import Speller
from mez.text.span import Span

_MAX_TITLE = 80
_MAX_DOTS = 100


class Settings(NamedTuple):
    grammar: str = ""
    title: str = "this language"
    extensions: tuple[str, ...] = ()
    comments: tuple[Comment, ...] = ()
    names: Names = USUAL_NAMES
    reserved: tuple[str, ...] = ()
    scope: str = "local"
    machine: str = "acc"
    int_bits: int | None = None
    meanings: Mapping[str, str] = {}
    roles: Mapping[str, str] = {}


def read_settings(text: str, places: Places) -> tuple[Settings, list[Diagnostic]]:
    """A key that is wrong keeps its default."""
    try:
        table = _load(text, places)
    except Fault as fault:
        return Settings(extensions=_salvaged_extensions(text)), [fault.diagnostic]
    values, errors = {}, []
    for key, value in list(table.items())[:MAX_ENTRIES]:
        if key not in _KEYS:
            errors.append(_unknown_key(key, places.key(key)))
            continue
        read, example = _KEYS[key]
        try:
            values[key] = read(value)
        except ValueError as error:
            message = f'"{key}" cannot be used: {error}'
            advice = f"write it like {key} = {example}" if example else ""
            errors.append(Diagnostic("invalid-setting", message, places.value(key), advice))
    for name in ("meanings", "roles"):
        for key in values.get(name, {}).keys() & {"grammar", "extensions", "comments", "title"}:
            message = f'"{key}" stands under [{name}], so it counts as one of them'
            advice = f"move it above [{name}]"
            errors.append(Diagnostic("invalid-setting", message, places.key(key, name), advice))
    if "grammar" not in table and not errors:
        advice = "paste the handout's BNF between grammar = ''' and ''', or run \"mez init\""
        errors.append(Diagnostic("invalid-setting", "there is no grammar", places.line(1), advice))
    values.setdefault("extensions", _salvaged_extensions(text) if errors else ())
    return Settings(**values), errors


def _load(text: str, places: Places) -> dict[str, Any]:
    if len(text) > MAX_CHARACTERS:
        raise too_large("the file", MAX_CHARACTERS, "characters", Span(0, 0))
    for number, line in enumerate(text.split("\n"), 1):
        # The time that tomllib takes over a dotted key grows with the square of its length.
        if line.count(".") > _MAX_DOTS:
            raise too_large("this line", _MAX_DOTS, "full stops", places.line(number))
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        reason, _, where = str(error).partition(" (at ")
        if not where:
            reason = "a value is too large"
        found = re.match(r"line (\d+)", where)
        span = places.line(int(found[1]) if found else text.rstrip().count("\n") + 1)
        advice = "put text and marks in straight quotes, and the grammar between ''' and '''"
        message = f"this is not TOML: {reason[:1].lower()}{reason[1:]}"
        raise Fault("invalid-setting", message, span, advice) from None


def _salvaged_extensions(text: str) -> tuple[str, ...]:
    """So that the programs of a broken file still learn that it is broken."""
    found = re.search(r"(?m)^[ \t]*extensions?[ \t]*=(.*)", text[:MAX_CHARACTERS])
    words = re.findall(r"[\w.+-]+", found[1].partition("#")[0]) if found else []
    return tuple(f".{word.lstrip('.')}" for word in words[:MAX_ENTRIES])


def _unknown_key(key: str, span: Span) -> Diagnostic:
    near = Speller(_KEYS).near(key)[:1]
    advice = f'did you mean "{near[0]}"?' if near else f"the keys are {', '.join(_KEYS)}"
    fixes = tuple(Fix.replacing(span, each) for each in near)
    return Diagnostic("invalid-setting", f'there is no key "{key}"', span, advice, fixes=fixes)


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise ValueError("text in quotes is needed")
    return value


def _title(value: object) -> str:
    title = _text(value).strip()
    if not 0 < len(title) <= _MAX_TITLE or not title.isprintable():
        raise ValueError(f"it must be one line of 1 to {_MAX_TITLE} characters")
    return title


def _list(value: object) -> list[object]:
    if not isinstance(value, list):
        raise ValueError("a list in square brackets is needed")
    if len(value) > MAX_ENTRIES:
        raise ValueError(f"it has more than {MAX_ENTRIES} entries, which is the limit")
    return value


def _token(value: object) -> str:
    token = _text(value)
    if token.split() != [token] or not token.isprintable() or len(token) > MAX_MARK_LENGTH:
        raise ValueError(f"each must have 1 to {MAX_MARK_LENGTH} characters, and no space")
    return token


def read_extension(value: object) -> str:
    extension = _token(value)
    if not re.fullmatch(r"(\.[\w+-]+)+", extension) or extension.lower().endswith(".toml"):
        raise ValueError(f'"{extension}" is not an extension for programs')
    return extension


def read_comment(value: object) -> Comment:
    if not isinstance(value, list) or len(value) != 2:
        raise ValueError('each is a pair: an opening mark, then a closing mark, "line" or "space"')
    comment = Comment(*map(_token, value))
    if comment.opening[0].isalnum():
        raise ValueError("a comment cannot start with a letter or a digit")
    return comment


def _table(value: object) -> dict[str, str]:
    if not isinstance(value, dict) or not all(isinstance(each, str) for each in value.values()):
        raise ValueError('it must be a table of lines like "key" = "value", both in quotes')
    _list(list(value))
    return value


def _one_of(*choices: object) -> Callable[[object], object]:
    def read(value: object) -> object:
        if not any(value == choice and type(value) is type(choice) for choice in choices):
            spelled = either(map(str, choices))
            is_text = isinstance(choices[0], str)
            raise ValueError(f"it must be {spelled if is_text else spelled.replace(chr(34), '')}")
        return value

    return read


_KEYS: dict[str, tuple[Callable[[object], Any], str]] = {
    "grammar": (_text, "'''<program> -> ...'''"),
    "title": (_title, '"CS 4280"'),
    "extensions": (lambda value: tuple(map(read_extension, _list(value))), '[".cs4280"]'),
    "comments": (lambda value: tuple(map(read_comment, _list(value))), '[["#", "line"]]'),
    "names": (
        lambda value: read_names(_text(value)),
        '"[a-z][a-z0-9_]*", with plain characters, [classes] and * only',
    ),
    "reserved": (lambda value: tuple(map(_token, _list(value))), '["then", "int"]'),
    "scope": (_one_of("local", "global"), ""),
    "machine": (_one_of("acc", "stack", "frame"), ""),
    "int_bits": (_one_of(16, 32), ""),
    "meanings": (_table, ""),
    "roles": (_table, ""),
}

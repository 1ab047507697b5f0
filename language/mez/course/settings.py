"""The keys of a `mez.toml`, each checked on its own."""

import re
import tomllib
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from mez.course.definition import Comment, Role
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
        if misplaced := _misplaced(key, value, places):
            errors += misplaced
            continue
        read, example = _KEYS[key]
        try:
            values[key] = read(value)
        except ValueError as error:
            message = f'"{key}" cannot be used: {error}'
            advice = f"write it like {example}"
            errors.append(Diagnostic("invalid-setting", message, places.value(key), advice))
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
        raise Fault("invalid-setting", message, span, _pasted(span.of(text)) or advice) from None


def _pasted(line: str) -> str | None:
    """Advice on what came along when the line was copied from a page."""
    if line.lstrip().startswith("```"):
        return "this line was copied along with the settings: remove it"
    if odd := re.search(r"[^\S \t\r\n]", line):
        return f"column {odd.start() + 1} only looks like a space: type a plain one there"
    return None


def _salvaged_extensions(text: str) -> tuple[str, ...]:
    """So that the programs of a broken file still learn that it is broken."""
    found = re.search(r"(?m)^[ \t]*extensions?[ \t]*=(.*)", text[:MAX_CHARACTERS])
    words = re.findall(r"[\w.+-]+", found[1].partition("#")[0]) if found else []
    return tuple(f".{word.lstrip('.')}" for word in words[:MAX_ENTRIES])


def _misplaced(table: str, entries: object, places: Places) -> list[Diagnostic]:
    """A key that is added at the end of the file lands in the last table."""
    keys = [
        key
        for key in _KEYS
        if isinstance(entries, dict) and key in entries and entries[key] not in list(Role)
    ]
    return [
        Diagnostic(
            "invalid-setting",
            f'"{key}" stands under [{table}], so it counts as one of them',
            places.key(key, table),
            f"move it above [{table}]",
        )
        for key in keys
    ]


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


def _each(read: Callable[[object], object]) -> Callable[[object], object]:
    return lambda value: tuple(map(read, _list(value)))


def _names(value: object) -> Names:
    return read_names(_text(value))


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


def _one_of(*choices: str | int) -> Callable[[object], object]:
    def read(value: object) -> object:
        if not any(value == choice and type(value) is type(choice) for choice in choices):
            raise ValueError(f"it must be {either(choices)}")
        return value

    return read


_KEYS: dict[str, tuple[Callable[[object], Any], str]] = {
    "grammar": (_text, "grammar = '''<program> -> ...'''"),
    "title": (_title, 'title = "CS 4280"'),
    "extensions": (_each(read_extension), 'extensions = [".cs4280"]'),
    "comments": (_each(read_comment), 'comments = [["#", "line"]]'),
    "names": (_names, 'names = "[a-z][a-z0-9_]*", with plain characters, [classes] and * only'),
    "reserved": (_each(_token), 'reserved = ["then", "int"]'),
    "scope": (_one_of("local", "global"), 'scope = "global"'),
    "machine": (_one_of("acc", "stack", "frame"), 'machine = "stack"'),
    "int_bits": (_one_of(16, 32), "int_bits = 32"),
    "meanings": (_table, '[meanings] and then, on the next line, "%" = "remainder"'),
    "roles": (_table, '[roles] and then, on the next line, loop2 = "while"'),
}

"""A course language with labels, both kinds of loop and the rare comparisons."""

from mez.course.reading import read
from mez.document import Document
from mez.languages import COURSE
from tests.course.support import toml

_RULES = {
    "stat": "<in> ; | <out> ; | <assign> ; | <if> | <loop> | <until>"
    " | <block> | <label> ; | <goto> ;",
    "if_": "if [ <expr> <RO> <expr> ] <stat> | if [ <expr> <RO> <expr> ] <stat> else <stat>",
    "until": "repeat <stat> until [ <expr> <RO> <expr> ]",
    "label": "label Identifier",
    "goto": "goto Identifier",
    "RO": "< | > | == | ? | @",
}
_MEANINGS = '[meanings]\n"?" = "same-signs"\n"@" = "same-parity"'


def course(text, settings="", **rules):
    reading = read(toml(settings, _MEANINGS, **{**_RULES, **rules}))
    assert reading.definition, reading.diagnostics
    definition = reading.definition
    return Document(text, COURSE._replace(definition=definition, machine=definition.machine))


def codes(document):
    return [each.code for each in document.diagnostics()]

"""`mez/course` and `mez/init`: what a `mez.toml` tells an editor, and how one is made."""

import attrs

from mez.course.definition import LINE, SPACE, Definition, Role
from mez.languages.finding import claims
from mez_server.editor_language import defined_in
from mez_server.lsp import courses
from mez_server.lsp.following import definition_uri
from mez_server.lsp.paths import path_of
from mez_server.lsp.protocol import Failed
from mez_server.lsp.server import server

_CLOSINGS = {LINE: "", SPACE: " "}
_WITH_BODY = (Role.IF, Role.WHILE, Role.REPEAT_UNTIL)


@attrs.define
class CourseParams:
    uri: str


@attrs.define
class InitParams:
    handout: str
    answers: dict[str, str] = attrs.Factory(dict)


@server.feature("mez/course")
def on_course(params: CourseParams) -> dict[str, object] | None:
    path, buffer = path_of(params.uri), server.buffers.get(params.uri)
    if path is None:
        return None
    if courses.is_definition(params.uri):
        language = defined_in(path, courses.read)
    else:
        language = courses.named_language(params.uri, buffer.editor_id if buffer else "")
        # A file too broken to tell its extensions must not turn its neighbours into programs.
        if language and not (buffer or claims(language, path)):
            return None
    if language is None or not language.file:
        return None
    return {
        "uri": definition_uri(language),
        "title": language.title,
        "extensions": language.extensions,
        **{key: [] for key in ("comments", "keywords", "types", "constants", "heads")},
        "block": None,
        **(_facts(language.definition) if language.definition else {}),
    }


@server.feature("mez/init")
def on_init(params: InitParams) -> dict[str, object]:
    from mez.course.setup import NoGrammar, make_files, next_question

    try:
        if question := next_question(params.handout, params.answers):
            return {"question": question._asdict()}
        return {"files": [file._asdict() for file in make_files(params.handout, params.answers)]}
    except NoGrammar as error:
        raise Failed(str(error)) from None


def _facts(definition: Definition) -> dict[str, object]:
    block, statements = definition.block, definition.statements
    heads = {each.parts[0] for each in statements if each.role in _WITH_BODY}
    heads |= {each.otherwise[0] for each in statements if each.otherwise}
    return {
        "comments": [
            {"opening": opening, "closing": _CLOSINGS.get(end, end)}
            for opening, end in definition.comments
        ],
        "keywords": sorted(mark for mark in definition.marks if mark[0].isalpha()),
        "heads": sorted(head for head in heads if isinstance(head, str)),
        "block": block and {"opener": block.parts[0], "closer": block.parts[-1]},
    }

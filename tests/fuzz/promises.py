"""What must hold for any file in any language."""

import re
from random import Random

from mez import emit, toolchain
from mez.diagnostics.rendering import render
from mez.document import Document
from mez.ide.fix_all import fix_all
from mez.ide.formatting import BrokenCode, format_document
from mez.languages import LANGUAGES
from mez.languages.detection import by_content, clearly
from mez.syntax.lexing.lookalikes import INVISIBLE
from mez.text.decoding import FileError, decode
from mez.text.span import apply_edits
from mez.vm.console import Console
from mez.vm.input import text_reader
from tests.syntax.support import random_edit


def assert_all(language, data):
    for promise in DEARER:
        assert_one(promise, language, data)


def assert_one(promise, language, data):
    """With those that cost next to nothing."""
    try:
        decoded = decode(data)
    except FileError:
        return
    assert decoded.encode(decoded.text) == data
    document = Document(decoded.text, language)
    assert_lossless(document)
    assert_diagnostics_inside(document)
    assert_compiles_if_correct(document)
    promise(document)


def assert_lossless(document):
    if document.language.is_assembly:
        for number, line in enumerate(document.analysis.lines):
            # A look-alike is read as its plain character, and reported unless it is in a remark.
            if all(problem.code != "lookalike-character" for problem in line.problems):
                text = document.lines.line(number)
                read = "".join(word.span.of(text) for word in line.words)
                assert _visible(read) == _visible(text)
    else:
        root = document.analysis.source.root
        assert root.lead + root.text == document.text


def assert_diagnostics_inside(document):
    text = document.text
    for diagnostic in document.diagnostics():
        spans = [diagnostic.span, *(related.span for related in diagnostic.related)]
        spans += [edit.span for fix in diagnostic.fixes for edit in fix.edits]
        assert all(0 <= start <= end <= len(text) for start, end in spans), diagnostic
        assert diagnostic.help, diagnostic
        assert all(apply_edits(text, fix.edits) != text for fix in diagnostic.fixes), diagnostic
        assert render(diagnostic, "file", document.lines).replace("\n", "").isprintable()


def assert_compiles_if_correct(document):
    """And its listing is correct too, and does the same."""
    if _errors(document):
        return
    result = _run(document)
    forms = [form for form in emit.FORMS if not emit.obstacle(document.language, form)]
    emitted = {form: emit.emit(document, form, "file") for form in forms}
    if "asm" in emitted:
        int_bits = toolchain.build(document).int_bits
        listing = Document(emitted["asm"], LANGUAGES[document.language.machine], int_bits)
        assert not _errors(listing)
        assert all(each.code != "nonstandard" for each in listing.diagnostics())
        assert _run(listing) == result


def assert_fixes_settle(document):
    text, fixes = fix_all(document)
    if fixes:
        fixed = Document(text, document.language)
        assert fix_all(fixed).text == text
        if not _errors(document):
            assert not _errors(fixed)


def assert_formatting_settles(document):
    try:
        text = apply_edits(document.text, format_document(document))
    except BrokenCode:
        return
    formatted = Document(text, document.language)
    assert _ink(text) == _ink(document.text)
    assert apply_edits(text, format_document(formatted)) == text
    assert _errors(formatted) == _errors(document)


def assert_an_edit_is_as_from_scratch(document):
    document.edit(random_edit(Random(document.text), document.text))
    assert document.diagnostics() == Document(document.text, document.language).diagnostics()


def assert_detection_agrees(document):
    assert clearly(document.text) in (None, by_content(document.text))


DEARER = [
    assert_detection_agrees,
    assert_fixes_settle,
    assert_formatting_settles,
    assert_an_edit_is_as_from_scratch,
]


def _run(document):
    output = []
    console = Console(text_reader("3\n4\n"), output.append)
    error, _ = toolchain.run(document, console, toolchain.Options("step", max_steps=200))
    return "".join(output), error and error.code


def _errors(document):
    return [each.code for each in document.errors()]


def _ink(text):
    return "".join(text.replace("\ufeff", "").replace("\x1a", "").split())


def _visible(text):
    return re.sub(f"[{INVISIBLE}]", "", _ink(text))

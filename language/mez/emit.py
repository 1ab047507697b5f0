"""A program in another form: its assembly, its C, its tokens or its tree."""

from typing import cast

from mez import toolchain
from mez.document import Document
from mez.languages import LANGUAGES, Language
from mez.machines.printing import print_listing
from mez.semantics.analysis import SourceAnalysis
from mez.syntax.dump import token_rows, tree_rows

DUMPS = {"tokens": token_rows, "tree": tree_rows}
"""The forms that a program with errors has too."""
FORMS = ("asm", "c", *DUMPS)


def emit(document: Document, form: str, file_name: str) -> str:
    """For a form that has no `obstacle`. The C names `file_name` in its run-time errors."""
    analysis = cast(SourceAnalysis, document.analysis)
    if form in DUMPS:
        return "".join(f"{row}\n" for row, _ in DUMPS[form](analysis.source))
    if form == "asm":
        return print_listing(toolchain.build(document)).text

    from mez.codegen.c import generate

    return generate(analysis.program(), document.lines, file_name).text


def obstacle(language: Language, form: str) -> str | None:
    """Why no program in the language has this form."""
    if form == "c" and not language.compiles_to_c:
        able = " and ".join(each.title for each in LANGUAGES.values() if each.compiles_to_c)
        return f"only {able} compiles to C, and this is {language.title}"
    if language.is_assembly:
        return f'this is {language.title} already, which "mez run" runs as it is'
    return None

"""A program in another form, with the lines of the source that each part was made from."""

from collections.abc import Iterable
from typing import NamedTuple, cast

from mez import toolchain
from mez.codegen.c import generate
from mez.document import Document
from mez.emit import DUMPS
from mez.languages import LANGUAGES
from mez.machines.printing import print_listing
from mez.semantics.analysis import SourceAnalysis
from mez.text.lines import LINE_END, Lines
from mez.text.span import Span


class Link(NamedTuple):
    """Lines count from 0, and the ends are included."""

    source_start: int
    source_end: int
    listing_start: int
    listing_end: int


class MappedListing(NamedTuple):
    text: str
    editor_id: str
    links: list[Link]
    """In the listing's order."""
    spans: tuple[Span, ...] = ()
    """For tokens and trees, exactly what each link stands for."""
    instructions: tuple[int, ...] = ()
    """For assembly, the line of each instruction."""


def mapped_listing(document: Document, form: str, file_name: str) -> MappedListing:
    """The text of `mez build`, for a form with no `obstacle`. Only `DUMPS` allow errors."""
    if form in DUMPS:
        return _dump(document, form)
    if form == "c":
        program = cast(SourceAnalysis, document.analysis).program()
        source = generate(program, document.lines, file_name)
        return MappedListing(source.text, "c", _links(enumerate(source.spans), document.lines))
    listing = toolchain.build(document)
    printed = print_listing(listing)
    origins = zip(printed.lines, (each.span for each in listing.instructions), strict=True)
    editor_id = LANGUAGES[document.language.machine].editor_id
    links = _links(origins, document.lines)
    return MappedListing(printed.text, editor_id, links, instructions=printed.lines)


def _dump(document: Document, form: str) -> MappedListing:
    rows = list(DUMPS[form](cast(SourceAnalysis, document.analysis).source))
    links, line = [], 0
    for row, span in rows:
        # A token that stands for broken text can hold line ends.
        last = line + len(LINE_END.findall(row))
        links.append(Link(*_lines_of(span, document.lines), line, last))
        line = last + 1
    text = "".join(f"{row}\n" for row, _ in rows)
    return MappedListing(text, "plaintext", links, tuple(span for _, span in rows))


def _links(origins: Iterable[tuple[int, Span | None]], source: Lines) -> list[Link]:
    """Neighbours in the listing share a link if they come from the same lines."""
    links: list[Link] = []
    for line, span in origins:
        if span is None:
            continue
        first, last = _lines_of(span, source)
        if links and links[-1][:2] == (first, last) and links[-1].listing_end == line - 1:
            links[-1] = links[-1]._replace(listing_end=line)
        else:
            links.append(Link(first, last, line, line))
    return links


def _lines_of(span: Span, source: Lines) -> tuple[int, int]:
    return source.line_of(span.start), source.line_of(max(span.start, span.end - 1))

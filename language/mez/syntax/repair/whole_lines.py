"""Lines that are no statement of this language with a slip in it, but something else altogether."""

import re

from mez.diagnostics.diagnostic import Diagnostic, Fix
from mez.syntax.lexing import habits, lookalikes
from mez.syntax.lexing.comments import Comment
from mez.syntax.lexing.lexical_faults import as_comment
from mez.syntax.lexing.tokens import END, NAME, NUMBER, UNKNOWN, Token, quote, swallow
from mez.syntax.repair import mistakes
from mez.syntax.repair.site import PLACEHOLDERS, Rubble, Site
from mez.text.span import Edit, Span

_COMMENT_MARKS = r"[-<>~/\\*#&%!@^=|]"
_REMARK = re.compile(rf"((?:{_COMMENT_MARKS} ?)*+)(.*?)((?: ?{_COMMENT_MARKS})*)", re.DOTALL)
_LIBRARY_CALLS = [(re.compile(pattern), meaning) for pattern, meaning in habits.LIBRARY_CALLS]
_LONGEST = 400


def library_call(site: Site) -> Rubble | None:
    """`System.out.println(x);`, `cout << x << endl;`, `cin >> x;` and `x = sc.nextInt();`"""
    kinds, lexicon = site.kinds, site.grammar.lexicon
    ends = (i + 1 for i in range(site.at, site.line_end) if kinds[i] in site.roles.terminators)
    stop = next(ends, site.line_end)
    text = site.text(0, stop)
    for pattern, meaning in _LIBRARY_CALLS if len(text) < _LONGEST else ():
        if (found := pattern.fullmatch(text)) and (keyword := lexicon.synonym(meaning)):
            items = re.findall(
                r'(?:"(?:[^"\\]|\\.)*"|[^<>]|[<>](?![<>])(?<![<>]{2}))+', found["items"]
            )
            items = [item.strip() for item in items if item.strip() not in habits.LINE_ENDS]
            groups = [[item] for item in items] if meaning == "scan" else [items]
            own = " ".join(_statement(site, keyword, group) for group in groups)
            span, name = _span(site, stop), found["name"]
            message = f"{lexicon.title} has no {quote(name)}"
            if name == keyword:
                message = f"{quote(name)} is a statement, and has no value"
            fixes = (Fix(f"Write {own}", (Edit(span, own),)),)
            place = Span(*found.span("name")).shifted(span.start)
            fault = Diagnostic("foreign-habit", message, place, f"write {own}", fixes=fixes)
            return Rubble(swallow(site.tokens[:stop], UNKNOWN, fault), stop)
    return None


def _statement(site: Site, keyword: str, items: list[str]) -> str:
    """The rule itself says which marks go around the items."""
    text, pairs = keyword, site.grammar.pairs
    for kind in site.completion([Token(keyword, "", keyword)]):
        piece = f"{site.grammar.separator or ','} ".join(items) if kind in PLACEHOLDERS else kind
        hugs = kind in site.roles.terminators or kind in site.roles.closers or kind in pairs
        text += piece if hugs or text[-1] in pairs else f" {piece}"
    return text


def remark(site: Site) -> Rubble | None:
    """Words for people, with no comment marks or with the wrong ones."""
    tokens, lexicon = site.tokens, site.grammar.lexicon
    if not tokens[0].text or tokens[0].kind in site.roles.first_words:
        return None
    stop = _end_of_line(site, 0)
    if site.at > stop or len(line := site.text(0, stop)) > _LONGEST:
        return None
    if line.startswith(habits.FENCE):
        message = f"a line that starts with {habits.FENCE} is no part of the program"
        fault = Diagnostic("foreign-habit", message, _span(site, stop), "it was copied: remove it")
        return Rubble(
            swallow(tokens[:stop], UNKNOWN, mistakes.removable(fault, tokens[:stop])), stop
        )
    opening, words, closing = _parts(line)
    marks = "".join(opening.split())
    known = next((mark for mark in lexicon.known_comments if mark.opening == marks), None)
    if known and known.has_closing_mark:
        stop = _end_of_comment(site, known) or stop
        opening, words, closing = _parts(site.text(0, stop))
    elif not _is_remark(site, stop, marks, words, "".join(closing.split())):
        return None
    span = _span(site, stop)
    if marks:
        typed = site.text(0, stop)[: len(opening)].strip()
        message = f"{quote(typed)} does not start a comment in {lexicon.title}"
    else:
        message = "these words are no statement"
    fault = mistakes.removable(
        Diagnostic("wrong-comment", message, span, "remove them"), tokens[:stop]
    )
    for own in lexicon.comments[:1]:
        text = as_comment(f" {words.strip()}", own)
        fix = Fix(f"Write it as a comment in {lexicon.title}", (Edit(span, text),))
        help = f"write {own.around(' a comment ').strip()}"
        fault = fault._replace(help=help, fixes=(fix, *fault.fixes))
    token = swallow(tokens[:stop], UNKNOWN, fault)
    token.skipped = ()
    return Rubble(token, stop)


def _parts(text: str) -> tuple[str, str, str]:
    """The marks that it starts with, made plain; what follows as it is; the marks at its end."""
    plain = text if text.isascii() else "".join(lookalikes.plain(each)[:1] or " " for each in text)
    found = _REMARK.fullmatch(plain)
    assert found
    return found[1], Span(*found.span(2)).of(text), found[3]


def _is_remark(site: Site, stop: int, opening: str, words: str, closing: str) -> bool:
    roles, kinds = site.roles, site.kinds[:stop]
    is_code = kinds[-1] in roles.terminators or not set(kinds).isdisjoint(roles.braces)
    if is_code or not any(map(str.isalpha, words)):
        return False
    if closing and any(mark.closing == closing for mark in site.grammar.lexicon.comments):
        return True
    if opening:
        return len(opening) > 1 or bool(closing) or habits.is_prose(words)
    if kinds[0] != NAME or not roles.stores.isdisjoint(kinds):
        return False
    is_title = kinds[1:2] == [NUMBER] and site.tokens[0].text[0].isupper()
    is_chinese = words[0] >= "\u2e80" and len(words) > 2
    return is_title or is_chinese or (kinds[1:2] == [NAME] and len(words.split()) > 2)


def _end_of_line(site: Site, start: int) -> int:
    later = range(start + 1, len(site.tokens))
    return next(i for i in later if site.tokens[i].starts_line or site.kinds[i] == END)


def _end_of_comment(site: Site, mark: Comment) -> int | None:
    stop = 0
    while site.kinds[stop] != END:
        stop = _end_of_line(site, stop)
        if "".join(_parts(site.text(0, stop)[-_LONGEST:])[2].split()).endswith(mark.closing):
            return stop
    return None


def _span(site: Site, stop: int) -> Span:
    return Span(len(site.tokens[0].lead), site.offsets[stop])

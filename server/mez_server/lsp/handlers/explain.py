"""`mez/explain`: what `mez explain` prints, as Markdown."""

import attrs

from mez.diagnostics.catalogue import Entry, entries
from mez.languages import NAMED
from mez_server.lsp.markup import escaped, fenced
from mez_server.lsp.server import server


@attrs.define
class ExplainParams:
    code: str | None = None


@server.feature("mez/explain")
def explain(params: ExplainParams) -> dict[str, str] | None:
    if params.code is None:
        rows = (f"- `{code}`: {escaped(entry.title)}" for code, entry in entries().items())
        return _page("Diagnostic codes", "\n".join(rows))
    entry = entries().get(params.code)
    return _explanation(entry) if entry else None


def _explanation(entry: Entry) -> dict[str, str]:
    language = NAMED[entry.language]
    return _page(
        entry.title,
        f"`{entry.severity}[{entry.code}]`",
        *(escaped(" ".join(paragraph.split())) for paragraph in entry.rule.split("\n\n")),
        escaped(f"Wrong ({entry.setting(language.title)}):"),
        fenced(entry.wrong.strip("\n"), language.editor_id),
        "Mended:",
        fenced(entry.right.strip("\n"), language.editor_id),
    )


def _page(title: str, *paragraphs: str) -> dict[str, str]:
    return {"title": title, "markdown": "\n\n".join((f"# {escaped(title)}", *paragraphs)) + "\n"}

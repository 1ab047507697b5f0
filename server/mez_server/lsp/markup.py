"""Descriptions as Markdown or as plain text. They can hold anything that the user typed."""

import re

from lsprotocol import types

from mez.ide.description import Description
from mez_server.lsp.buffer import Buffer
from mez_server.lsp.server import server

# Only where it could be markup, since Neovim shows the backslashes.
_MARKUP = re.compile(
    r"""[\\`\[~]
    | (?<!\ )[*] | [*](?!\ )
    | (?<![^\W_])_ | _(?![^\W_])
    | <(?=[^\s=]|\S*@) | &(?=[\w\#]+;)
    | ^[-+=\#>|:]""",
    re.VERBOSE,
)
_NUMBERED = re.compile(r"^(\d+)([.)])")
_BACKTICKS = re.compile("`+")


def described(buffer: Buffer, description: Description, formats: str) -> types.MarkupContent:
    """`formats` is the capability in which the client lists those that it shows."""
    code, prose, example = description
    kind = types.MarkupKind.PlainText
    if types.MarkupKind.Markdown in (server.client_has(formats) or ()):
        kind, language = types.MarkupKind.Markdown, buffer.document.language.editor_id
        code, example = fenced(code, language), fenced(example, language)
        prose = tuple(map(escaped, prose))
    return types.MarkupContent(kind, "\n\n".join(filter(None, (code, *prose, example))))


def fenced(code: str, language: str) -> str:
    fence = max(["``", *_BACKTICKS.findall(code)], key=len) + "`"
    return code and f"{fence}{language}\n{code}\n{fence}"


def escaped(paragraph: str) -> str:
    lines = (_MARKUP.sub(r"\\\g<0>", line.strip()) for line in paragraph.splitlines())
    return "  \n".join(_NUMBERED.sub(r"\1\\\2", line) for line in lines)

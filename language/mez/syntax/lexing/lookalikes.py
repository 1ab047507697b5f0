"""Characters that word processors and Chinese keyboards put in place of plain ones."""

from mez.diagnostics.diagnostic import Diagnostic, Fix
from mez.text.span import Edit, Span

DOUBLE_QUOTES = "“”„‟″＂"
SINGLE_QUOTES = "‘’‚‛′＇`´"
SPACES = (
    "\u0085\u00a0\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u3000"
)
INVISIBLE = "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060"

_FULL_WIDTH_SHIFT = ord("！") - ord("!")
_ALIKE = {
    '"': DOUBLE_QUOTES,
    "'": SINGLE_QUOTES,
    " ": SPACES,
    "": INVISIBLE,
    "-": "‐‑‒–—―−",
    "*": "×∗·",
    "/": "÷∕⁄",
    "^": "ˆ",
    "~": "˜∼〜",
    "[": "【〔",
    "]": "】〕",
    "<": "《〈‹",
    ">": "》〉›",
    ",": "、",
    ".": "。",
    ";": "\u037e",
    "<=": "≤",
    ">=": "≥",
    "!=": "≠",
}
_PLAIN = {code + _FULL_WIDTH_SHIFT: chr(code) for code in range(ord("!"), ord("~") + 1)} | {
    ord(character): meant for meant, alike in _ALIKE.items() for character in alike
}


def plain(text: str) -> str:
    return text.translate(_PLAIN)


def full_width(character: str) -> str:
    return chr(ord(character) + _FULL_WIDTH_SHIFT)


def lookalike_fault(text: str, at: int, meant: str) -> Diagnostic:
    span = Span(at, at + len(text))
    if meant.strip():
        message = f'"{text}" looks like "{meant}" but is {_describe(text)}'
        title = f'Replace with "{meant}"'
    else:
        message = f"this blank is {_describe(text)}, not a plain space"
        title = "Replace with a plain space" if meant else "Remove it"
    return Diagnostic(
        "lookalike-character",
        message,
        span,
        "it comes from pasted text or another keyboard layout: type it again in plain English",
        fixes=(Fix(title, (Edit(span, meant),), safe=True),),
    )


def character_name(character: str) -> str:
    import unicodedata

    return f"U+{ord(character):04X} {unicodedata.name(character, '').lower()}".strip()


def _describe(text: str) -> str:
    odd = next(character for character in text if plain(character) != character)
    return f"another character ({character_name(odd)})"

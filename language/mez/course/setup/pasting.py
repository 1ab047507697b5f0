"""Undoing what a web page, a PDF or a word processor did to a handout's text."""

import html
import re
import unicodedata

_PLAIN = {
    **dict.fromkeys("“”„", '"'),
    **dict.fromkeys("‘’′", "'"),
    **dict.fromkeys("‐‑‒–—−", "-"),
    **dict.fromkeys("⟨〈‹", "<"),
    **dict.fromkeys("⟩〉›", ">"),
    **dict.fromkeys("∣│¦", "|"),
    **dict.fromkeys("∼˜", "~"),
    "∗": "*",
    # Word's Wingdings and Symbol fonts keep these in the private area.
    **dict.fromkeys("\uf0e0\uf0ae⟶➔➝", "→"),
    **dict.fromkeys("\uf065ɛλ", "ε"),
}


def plain_text(pasted: str) -> str:
    if "&lt;" in pasted:
        pasted = re.sub(r"(?i)<(?:br|/p|/li|/tr|/div|/h\d)\b[^<>]*>", "\n", pasted)
        pasted = html.unescape(re.sub(r"</?[A-Za-z!][^<>]*>", "", pasted))
    if "\\<" in pasted:
        pasted = re.sub(r"\\([^\w\s])", r"\1", pasted)
    table = str.maketrans(_PLAIN)
    text = unicodedata.normalize("NFKC", pasted.translate(table))
    lines = (line.replace("\t", "  ") for line in text.splitlines())
    return "\n".join("".join(filter(str.isprintable, line)) for line in lines)

"""What hover and completion say about a word, in parts that an editor can lay out."""

from typing import NamedTuple

from mez.machines.machine import Opcode
from mez.semantics.dialect import Help


class Description(NamedTuple):
    """All of it is plain text, and may hold anything that the user typed."""

    code: str = ""
    prose: tuple[str, ...] = ()
    """Paragraphs."""
    example: str = ""


def describe_keyword(keyword: str, help: Help) -> Description:
    return Description(keyword, tuple(help.meaning.split("\n\n")), help.example)


def describe_instruction(forms: list[Opcode]) -> Description:
    prose = [paragraph for form in forms for paragraph in explain_instruction(form)]
    return Description("\n".join(form.signature for form in forms), tuple(prose))


def explain_instruction(form: Opcode) -> list[str]:
    paragraphs = [form.explanation]
    if form.effect:
        before, _, after = (side.strip() or "nothing" for side in form.effect.partition("->"))
        paragraphs.append(f"Stack, with the top on the right: {before} → {after}")
    if not form.is_standard:
        paragraphs.append("The course's own machine may not have this instruction.")
    return paragraphs


def clipped(text: str, longest: int) -> str:
    return text if len(text) <= longest else f"{text[:longest]}..."

"""Running a program on its cases, in a form that a child can be given."""

import json

from mez.document import Document
from mez.languages import Language
from mez.testing.cases import Case
from mez.testing.judging import Judge


def verdicts_json(text: str, language: Language, cases: list[Case], timeout: float) -> str:
    """For each case: its status, its message, its output, and the span of its error or null."""
    verdicts = map(Judge(Document(text, language), timeout).verdict, cases)
    return json.dumps(
        [
            (each.status, each.message, each.output, each.error and each.error.span)
            for each in verdicts
        ]
    )

"""What only the handout's reader can tell."""

import re
from collections.abc import Callable, Mapping
from typing import NamedTuple

from mez.course.definition import LINE, SPACE, Comment
from mez.course.glossary import MEANINGS, Gap
from mez.course.reading import read
from mez.course.settings import read_comment, read_extension
from mez.course.setup.handout import Handout, read_handout

Answers = Mapping[str, str]
"""By the question's id. An empty one takes the default, or leaves a line to fill in."""

_USUAL_EXTENSION = ".prog"
_OTHER_FILES = "asm|c|cpp|csv|doc|docx|h|html|java|md|out|pdf|py|toml|txt|zip"
_LONGEST_HINT = 160


class Question(NamedTuple):
    id: str
    prompt: str
    default: str = ""
    choices: tuple[str, ...] = ()
    """With none, the answer is free text."""
    hint: str = ""
    """A line of the handout that may hold the answer."""
    problem: str = ""
    """Why the answer that was given will not do."""


def next_question(handout: str, answers: Answers) -> Question | None:
    """The first that has no answer, or a wrong one. Raises `NoGrammar`."""
    return next(iter(Interview(handout, answers).open), None)


class Interview:
    """The questions for a handout, and what its answers come to so far."""

    def __init__(self, pasted: str, answers: Answers) -> None:
        self.handout = read_handout(pasted)
        self.open: list[Question] = []
        self._answers = answers
        self._bare = read(grammar_key(self.handout))

        guess = _extension_in(self.handout)
        prompt = "Which extension do the programs have?"
        question = Question("extension", prompt, guess or _USUAL_EXTENSION)
        told = self._ask(question, lambda answer: read_extension("." + answer.lstrip("*.")))
        self.extension = told or question.default
        self.is_extension_sure = bool(told) or question.id in answers
        self.comment_hint = self._hint(r"(?i)\bcomments?\b.*[^\w\s.,]")
        self.comment = self._ask_comment()
        self.entries = {gap: self._ask_gap(gap) for gap in self._bare.gaps}

    def hint_for(self, gap: Gap) -> str:
        spelling = " ?".join(map(re.escape, gap.key.split()))
        if gap.table != MEANINGS:
            return self._hint(rf"<{spelling}>")
        return self._hint(rf"""(?<![^\s"'(])(?<![<=>] ){spelling}(?![^\s"'),]| [<=>])""")

    def _ask_comment(self) -> Comment | None:
        prompt = 'Which mark starts a comment? Type "none" if there are no comments.'
        opening = self._ask(Question("comment", prompt, hint=self.comment_hint), self._opening)
        if not opening:
            return None
        prompt = f'What ends it: a closing mark, the end of the "{LINE}", or the next "{SPACE}"?'
        question = Question("comment-end", prompt, LINE)
        end = self._ask(question, lambda answer: _end(opening, answer))
        return Comment(opening, end or question.default)

    def _opening(self, answer: str) -> str:
        if answer.lower() == "none":
            return ""
        if len(answer.split()) > 1:
            raise ValueError("give only the mark that starts it")
        opening = read_comment([answer, LINE]).opening
        marks = self._bare.draft.marks if self._bare.draft else ()
        if hidden := sorted(mark for mark in marks if mark.startswith(opening)):
            raise ValueError(f'the grammar has the mark "{hidden[0]}"')
        return opening

    def _ask_gap(self, gap: Gap) -> str:
        def chosen(answer: str) -> str:
            choice = "-".join(answer.lower().split())
            if choice not in gap.choices:
                raise ValueError(f'"{answer}" is not one of the choices')
            return choice

        prompt = f"What does {gap.subject} {'mean' if gap.table == MEANINGS else 'do'}?"
        only = gap.choices[0] if len(gap.choices) == 1 else ""
        rules = (line for line in self.handout.grammar.splitlines() if line.startswith(gap.subject))
        hint = self.hint_for(gap) or " ".join(next(rules, "").split())
        question = Question(f"{gap.table}:{gap.key}", prompt, only, gap.choices, hint)
        told = self._ask(question, chosen)
        return (told or only) if question.id in self._answers else told

    def _ask(self, question: Question, understand: Callable[[str], str]) -> str:
        """Empty until there is an answer that will do."""
        answer = self._answers.get(question.id)
        try:
            if answer is None:
                self.open.append(question)
            elif answer.strip():
                return understand(re.sub(r'^"(.+)"$', r"\1", answer.strip()))
        except ValueError as error:
            self.open.append(question._replace(problem=str(error)))
        return ""

    def _hint(self, pattern: str) -> str:
        """A list of all the marks says nothing about one, so a hint is mostly words."""
        sentences = (s for line in self.handout.prose for s in re.split(r"(?<=\w\w\.) ", line))
        fitting = (
            sentence
            for sentence in sentences
            if len(sentence) <= _LONGEST_HINT
            and re.search(pattern, sentence)
            and 2 * len(re.findall(r"[^\W\d]{2,}", sentence)) >= len(sentence.split()) > 1
        )
        return next(fitting, "")


def grammar_key(handout: Handout) -> str:
    return f"grammar = '''\n{handout.grammar}\n'''\n"


def _end(opening: str, answer: str) -> str:
    if answer.isalpha() and answer.lower() not in (LINE, SPACE):
        raise ValueError(f'give a mark, or the word "{LINE}" or "{SPACE}"')
    return read_comment([opening, answer.lower() if answer.isalpha() else answer]).end


def _extension_in(handout: Handout) -> str:
    pattern = rf"(?i)(?:\bfile\w*|[\s\"'*])(\.(?!(?:{_OTHER_FILES})\b)\w{{2,20}})\b(?!\.\w)"
    lines = (line for line in handout.prose if re.search(r"(?i)extension|\bfile", line))
    return next((found[1] for line in lines if (found := re.search(pattern, line))), "")

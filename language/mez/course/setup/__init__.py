"""From a handout and some answers to a `mez.toml` and a first program. Nothing here has a disk."""

from mez.course.setup.files import MARK, File, make_files
from mez.course.setup.handout import NoGrammar
from mez.course.setup.questions import Question, next_question

__all__ = ["MARK", "File", "NoGrammar", "Question", "make_files", "next_question"]

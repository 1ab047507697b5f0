"""A second look at a program with errors, as a whole, so that each cause is reported once.

The parser and the checker see one statement at a time, which keeps them incremental. What needs
the whole text is done here, afresh after each change.
"""

from mez.diagnostics.diagnostic import Diagnostic
from mez.languages import Analysis, Language
from mez.review.doubts import with_doubt_spelt_out
from mez.review.line_numbers import pasted_line_numbers
from mez.review.repeats import without_repeats
from mez.review.second_thoughts import with_second_thoughts, without_doubtful_names
from mez.review.strangers import wrong_language
from mez.review.trials import Trials
from mez.semantics.analysis import SourceAnalysis
from mez.text.lines import Lines

_LONGEST_TRIED = 8000
"""In characters. Beyond it, checking each fix would slow a keystroke down."""


class Review:
    def __init__(self, language: Language, int_bits: int | None) -> None:
        self._language = language
        self._int_bits = int_bits
        self._spare: Analysis | None = None
        self._last: tuple[list[Diagnostic], list[Diagnostic]] = [], []

    def of(self, analysis: Analysis, lines: Lines) -> list[Diagnostic]:
        found = analysis.diagnostics()
        if found is not self._last[0]:
            self._last = found, self.reviewed(found, analysis, lines)
        return self._last[1]

    def reviewed(
        self, found: list[Diagnostic], analysis: Analysis, lines: Lines
    ) -> list[Diagnostic]:
        if not isinstance(analysis, SourceAnalysis):
            return found
        errors = [each for each in found if each.is_error]
        if numbers := pasted_line_numbers(lines, errors):
            error, blanked = numbers
            bare = self._analysis_of(blanked)
            rest = self.reviewed(bare.diagnostics(), bare, Lines(blanked, lines.starts))
            is_stranger = [each.code for each in rest] == ["wrong-language"]
            return rest if is_stranger else sorted([error, *rest], key=lambda each: each.span.start)
        if stranger := wrong_language(analysis.source, self._language, lines, errors):
            return [stranger]
        grammar = analysis.source.grammar
        found = without_repeats(found, lines, grammar)
        if len(lines.text) <= _LONGEST_TRIED:
            found = with_second_thoughts(found, lines.text, grammar)
            if analysis.source.root.faulty or any(each.rivals for each in found):
                found = Trials(lines.text, self._diagnostics_of).run(found)
        found = without_doubtful_names(found, lines.text)
        found.sort(key=lambda each: each.span.start)
        return [with_doubt_spelt_out(each, lines) for each in found]

    def _diagnostics_of(self, text: str) -> list[Diagnostic]:
        return self._analysis_of(text).diagnostics()

    def _analysis_of(self, text: str) -> Analysis:
        """For texts that are nearly the document's, whose own analysis must stay as it is."""
        spare, self._spare = self._spare, None
        if spare is None:
            spare = self._language.analyse(text, self._int_bits)
        else:
            spare.update(text)
        self._spare = spare
        return spare

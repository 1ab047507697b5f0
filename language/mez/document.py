"""A program's text as it changes, with its analysis."""

from typing import TYPE_CHECKING, cast

from mez.diagnostics.diagnostic import MAX_SHOWN, Diagnostic
from mez.languages import Analysis, Language
from mez.text.lines import Lines
from mez.text.span import Edit

if TYPE_CHECKING:
    from mez.review import Review
    from mez.semantics.analysis import SourceAnalysis


class Document:
    """Edits are cheap: the analysis catches up, all at once, when it is next asked for."""

    def __init__(self, text: str, language: Language, int_bits: int | None = None) -> None:
        self.lines = Lines(text)
        self.language = language
        self.int_bits = int_bits
        self._analysis: Analysis | None = None
        self._review: Review | None = None

    @property
    def text(self) -> str:
        return self.lines.text

    def edit(self, edit: Edit) -> None:
        self.lines = self.lines.edited(edit)

    @property
    def analysis(self) -> Analysis:
        # Held aside while it updates, so that a failure cannot leave it half changed.
        analysis, self._analysis = self._analysis, None
        if analysis is None:
            analysis = self.language.analyse(self.text, self.int_bits)
        else:
            analysis.update(self.text)
        self._analysis = analysis
        return analysis

    def diagnostics(self) -> list[Diagnostic]:
        found = self._reviewed()
        if not any(each.is_error for each in found) and self._is_program:
            return cast("SourceAnalysis", self.analysis).with_slips()
        return found

    def more_diagnostics(self, most: int) -> list[Diagnostic]:
        """For fixing, which need not stop at those that can be shown."""
        found = self.diagnostics()
        if min(len(found), most) <= MAX_SHOWN or not (self._is_program and self.errors()):
            return found
        analysis = cast("SourceAnalysis", self.analysis)
        return self._reviewer().reviewed(analysis.more_diagnostics(most), analysis, self.lines)

    def errors(self) -> list[Diagnostic]:
        return [each for each in self._reviewed() if each.is_error]

    def _reviewed(self) -> list[Diagnostic]:
        found = self.analysis.diagnostics()
        if self.language.is_assembly or not any(each.is_error for each in found):
            return found
        return self._reviewer().of(self.analysis, self.lines)

    def _reviewer(self) -> "Review":
        if self._review is None:
            from mez.review import Review

            self._review = Review(self.language, self.int_bits)
        return self._review

    @property
    def _is_program(self) -> bool:
        return not (self.language.is_assembly or self.language.has_only_diagnostics)

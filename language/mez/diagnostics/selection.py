"""Which of a text's diagnostics are shown."""

from collections.abc import Iterable, Iterator

from mez.diagnostics.diagnostic import MAX_SHOWN, Diagnostic


def select(sources: Iterable[Iterable[Diagnostic]]) -> list[Diagnostic]:
    """What `Analysis.diagnostics` promises, from sources that are each in source order."""
    found = [diagnostic for source in sources for diagnostic in _until_enough(source)]
    found.sort(key=lambda diagnostic: (not diagnostic.is_error, diagnostic.span))
    return sorted(found[: MAX_SHOWN + 1], key=lambda diagnostic: diagnostic.span.start)


def _until_enough(diagnostics: Iterable[Diagnostic]) -> Iterator[Diagnostic]:
    errors = 0
    for diagnostic in diagnostics:
        yield diagnostic
        errors += diagnostic.is_error
        if errors > MAX_SHOWN:
            return

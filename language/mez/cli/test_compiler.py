"""`mez test-compiler --lang L -- COMMAND...`"""

import argparse
import os
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import suppress
from difflib import get_close_matches
from functools import partial

from mez.cli import bugs, calls, terminal
from mez.cli.parallel import most_workers, progress_bar
from mez.cli.run import positive
from mez.cli.source import named_language
from mez.cli.status import Refusal, Status
from mez.cli.workers import Lost, Workers, unwind_when_ended
from mez.languages import LANGUAGES, Language
from mez.testing.cases import CaseError
from mez.testing.compilers import saving
from mez.testing.compilers.calling import THEN, Command, Manner
from mez.testing.compilers.campaign import Campaign, offered
from mez.testing.compilers.contact import NoContact, first_contact
from mez.testing.compilers.lab import Job, Lab
from mez.testing.compilers.trials import Bench, Trial
from mez.testing.programs.features import ABOUT_SCOPE, features
from mez.testing.programs.kit import Kit
from mez.testing.programs.notation import Notation, notations
from mez.testing.programs.specimen import Sample
from mez.text.files import reason

_STEM = "p"
"""Some compilers have only 20 bytes for a path."""
_OTHER_EXTENSIONS = (".txt", ".t", "")


def execute(options: argparse.Namespace) -> Status:
    language: Language = options.lang
    ways = notations(language)
    skipped = _skipped(options, Kit(ways[-1]))
    saved = _saved(options.save, language)
    command = Command.of(options.command, options.feed, options.source, options.listing)
    if not command.stages:
        raise Refusal('name the compiler after "--", as in: -- ./compiler {file}')
    unwind_when_ended()
    try:
        with progress_bar() as progress, Workers(most_workers()) as workers:
            progress("first call", 0, 1)
            notation, bench = _contact(options, ways, command)
            lab = Lab(bench, partial(_spread, workers), workers.size)
            campaign = Campaign(lab, Kit(notation), skipped, progress)
            campaign.run(saved, options.programs, options.seed)
    except NoContact as failure:
        terminal.complain("the compiler made no listing that could be run")
        terminal.write(sys.stderr, calls.no_contact(failure.attempts, command, options))
        return Status.USAGE
    findings = campaign.findings.all
    folder = options.save
    if findings and not folder and options.format == "text":
        folder = _scratch_folder()
    try:
        paths = [saving.save(each, folder, language) for each in findings if folder]
    except OSError as error:
        terminal.complain(f"the findings cannot be saved in {folder}: {reason(error)}")
        paths = []
    if options.format == "json":
        terminal.write(sys.stdout, bugs.as_json(findings))
    else:
        terminal.write(sys.stdout, bugs.as_text(campaign, command, paths, options))
    return Status.ERRORS if findings else Status.FINE


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "examples:\n"
        "  mez test-compiler --lang void -- ./comp {stem}\n"
        "  mez test-compiler --lang test --feed {file} --feed out.asm -- ./compiler\n\n"
        "exit status: 0 nothing found, 1 findings, 2 the compiler could not be used"
    )
    add = parser.add_argument
    add("--lang", type=_language, required=True, help="void, test, func, or the path of a mez.toml")
    add(
        "--source",
        type=_name,
        default="",
        metavar="NAME",
        help="the name that the source must have",
    )
    add("--listing", default="", metavar="GLOB", help="the listing's name, if it is not found")
    add(
        "--feed",
        action="append",
        default=[],
        metavar="TEXT",
        help=r"a line to type at a prompt; repeat it, or use \n, for more",
    )
    add(
        "--scope",
        choices=("local", "global"),
        default="local",
        help="global, for a compiler with one scope for all variables",
    )
    add(
        "--skip",
        action="append",
        default=[],
        metavar="FEATURE",
        help="leave out a feature of the report's table; repeat it, or use commas",
    )
    add("--programs", type=_count, default=300, metavar="N", help="random programs (default: 300)")
    add("--seed", type=int, default=1, metavar="N", help="chooses those programs (default: 1)")
    add(
        "--timeout",
        type=positive(float),
        default=5.0,
        metavar="S",
        help="seconds for each call of the compiler (default: 5)",
    )
    add("--save", metavar="DIR", help="keep the findings there, and try what is there first")
    add("--format", choices=("text", "json"), default="text", help="(default: text)")
    add(
        "command",
        nargs="+",
        metavar="COMMAND",
        help='after "--". {file} and {stem} stand for the source, which otherwise goes to standard '
        f"input. {THEN} separates programs that run in turn",
    )


def _contact(
    options: argparse.Namespace, ways: list[Notation], command: Command
) -> tuple[Notation, Bench]:
    extensions = dict.fromkeys([*options.lang.extensions, *_OTHER_EXTENSIONS])
    sources = [options.source] if options.source else [_STEM + each for each in extensions]
    manner = Manner("", options.timeout, options.listing)
    try:
        return first_contact(
            ways, command.compile, sources if command.is_told_name else sources[:1], manner
        )
    except OSError as error:
        raise Refusal(calls.not_started(command, error)) from None


def _spread(workers: Workers, job: Job, samples: Sequence[Sample]) -> Iterator[Trial | None]:
    return (None if isinstance(each, Lost) else each for each in workers.map(job, samples))


def _skipped(options: argparse.Namespace, kit: Kit) -> list[str]:
    """A feature may also go by the word or the mark that writes it."""
    names = [str(each.name) for each in features(kit)]
    known = {bugs.spelled(name, kit.notation).replace(" ", ""): name for name in reversed(names)}
    known |= {"parentheses": "brackets"} | {name: name for name in names}
    skipped = list(ABOUT_SCOPE) if options.scope == "global" else []
    if options.lang.definition and options.lang.definition.has_global_scope:
        skipped = ["loop-variables"]
    for word in (
        word for text in options.skip for word in text.replace(" ", "").split(",") if word
    ):
        if word not in known:
            own = [str(each.name) for each in offered(kit)]
            near = get_close_matches(word, own, 1)
            advice = f'did you mean "{near[0]}"?' if near else f"they are: {', '.join(own)}"
            raise Refusal(f'there is no feature "{word}" to skip; {advice}')
        skipped.append(known[word])
    return skipped


def _saved(folder: str | None, language: Language) -> list[saving.Saved]:
    if folder and os.path.exists(folder) and not os.path.isdir(folder):
        raise Refusal(f"--save needs a folder, and {folder} is a file")
    try:
        return saving.load(folder, language) if folder else []
    except CaseError as error:
        raise Refusal(str(error)) from None


def _scratch_folder() -> str:
    """The same one each time, unless another user of the machine could tamper with it."""
    user = os.getuid() if hasattr(os, "getuid") else 0
    folder = os.path.join(tempfile.gettempdir(), f"mez-bugs-{user}")
    with suppress(OSError):
        os.makedirs(folder, 0o700, exist_ok=True)
        if os.lstat(folder).st_uid == user and not os.path.islink(folder):
            return folder
    return tempfile.mkdtemp(prefix="mez-bugs-")


def _language(name: str) -> Language:
    language = named_language(name)
    if fault := language.fault:
        raise argparse.ArgumentTypeError(f"{language.file}:{fault.line}: {fault.message}")
    if language.is_assembly or language.has_only_diagnostics or language.compiles_to_c:
        taught = (it.name for it in LANGUAGES.values() if not (it.is_assembly or it.compiles_to_c))
        raise argparse.ArgumentTypeError(f"choose {', '.join(taught)} or the path of a mez.toml")
    return language


def _name(name: str) -> str:
    parts = name.replace("\\", "/").split("/")
    if name and (os.path.splitdrive(name)[0] or {"", os.pardir} & set(parts) or parts[-1] == "."):
        raise argparse.ArgumentTypeError("give a plain name, since each call has a new folder")
    return name


def _count(text: str) -> int:
    return 0 if text == "0" else int(positive(int)(text))

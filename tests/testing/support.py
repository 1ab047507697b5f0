"""Campaigns against compilers that are called in this process."""

from mez import toolchain
from mez.document import Document
from mez.languages import LANGUAGES
from mez.machines.printing import print_listing
from mez.testing.compilers.calling import Call, Manner
from mez.testing.compilers.campaign import Campaign
from mez.testing.compilers.contact import first_contact
from mez.testing.compilers.lab import Lab
from mez.testing.programs.kit import Kit
from mez.testing.programs.notation import notations
from tests.testing.students import textbook, void

STUDENTS = {"void": void.Compiler, "test": textbook.Compiler}


def student(language, bugs=(), style=()):
    """It exits with 0 after an error, and leaves what it had written by then."""

    def call(text, manner):
        compiler = STUDENTS[language](text, bugs, style)
        try:
            return Call({"out.asm": compiler.listing()}, "done")
        except SyntaxError as error:
            begun = "\n".join(compiler.code) if language == "test" else ""
            return Call({"out.asm": begun}, str(error))
        except MemoryError:
            return Call({}, status=-11)
        except TimeoutError:
            return Call({}, status=None)

    return call


def ours(language, spoil=str):
    def call(text, manner):
        document = Document(text, language)
        if document.errors():
            return Call({}, "error", 1)
        return Call({"out.asm": spoil(print_listing(toolchain.build(document)).text)})

    return call


def campaign(language, compiler, programs=300, seed=1, skipped=(), width=1, saved=()):
    language = LANGUAGES[language] if isinstance(language, str) else language
    notation, bench = first_contact(notations(language), compiler, ["p"], Manner("", 5))
    made = Campaign(Lab(bench, width=width), Kit(notation), skipped)
    made.run(saved, programs, seed)
    return made

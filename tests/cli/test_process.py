"""What only a real process shows: terminals, pipes, signals and imports."""

import os
import signal
import subprocess
import sys

import pytest

from tests.cli.support import COMMAND, mez_process

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX terminals and signals")

ENDLESS = 'for (;;) { print("again"); }'


def on_terminal(*arguments, **variables):
    """Everything that the command shows on a pseudo-terminal."""
    ours, theirs = os.openpty()
    environment = os.environ | {"TERM": "xterm", "NO_COLOR": "", "FORCE_COLOR": ""} | variables
    shown = b""
    with subprocess.Popen([*COMMAND, *arguments], stdout=theirs, stderr=theirs, env=environment):
        os.close(theirs)
        with open(ours, "rb", buffering=0) as screen:
            try:
                while chunk := screen.read(4096):
                    shown += chunk
            except OSError:
                pass
    return shown.decode()


@posix_only
def test_colour_only_on_a_terminal_that_wants_it(write):
    path = write("a.mez", "print(x);")
    assert "\x1b[1;31merror" in on_terminal("check", path)
    assert "\x1b" not in on_terminal("check", path, NO_COLOR="1")
    assert b"\x1b" not in mez_process("check", path).stdout


@posix_only
def test_progress_bar_on_a_terminal(write):
    for number in range(60):
        write(f"{number}.mez", "print(1);")
    assert "60/60" in on_terminal("check", ".")


@pytest.mark.parametrize("command", ["run", "check"])
def test_a_console_that_is_not_utf8(write, command):
    path = write("a.mez", 'Num spare; print("你 ñ");')
    done = mez_process(command, path, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert (done.returncode, done.stderr) == (0, b"")
    assert b" \xf1" in done.stdout


def test_no_locale_means_utf8(write):
    done = mez_process(
        "run", write("a.mez", 'print("ñ");'), env=os.environ | {"PYTHONIOENCODING": "ascii"}
    )
    assert done.stdout.decode().strip() == "ñ"


@pytest.mark.parametrize(
    ("arguments", "text", "status"),
    [
        ("run --engine step", ENDLESS, 0),
        ("run --engine native", ENDLESS, 0),
        ("build", "print(1);" * 9000, 0),
        ("check", "print(x);\n" * 900, 1),
    ],
    ids=["step", "native", "build", "check"],
)
def test_a_closed_pipe_is_quiet(write, arguments, text, status):
    command = [*COMMAND, *arguments.split(), write("a.mez", text)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", status)


@posix_only
@pytest.mark.parametrize("engine", ["step", "native"])
def test_ctrl_c(write, engine):
    command = [*COMMAND, "run", "--engine", engine, write("a.mez", ENDLESS)]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        # A test runner in the background hands down an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert process.communicate()[1].strip() == b"interrupted"
        assert process.returncode == 130


def test_a_short_run_imports_nothing_slow(write):
    code = "import sys; from mez.cli import main; main(['run', 'a.mez']); print(*sys.modules)"
    write("a.mez", "print(1);")
    loaded = subprocess.check_output([sys.executable, "-P", "-c", code], text=True).split()
    at_start = subprocess.check_output([sys.executable, "-c", "import sys; print(*sys.modules)"])
    slow = {"lsprotocol", "pygls", "wasmtime", "rich", "charset_normalizer", "dataclasses"}
    slow |= {"inspect", "pathlib", "logging", "json", "subprocess", "tempfile", "shutil"}
    assert loaded[0] == "1"
    assert not slow & set(loaded) - set(at_start.decode().split())


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/zero and a memory limit")
@pytest.mark.parametrize("path", ["/dev/zero", "-"])
def test_an_endless_file_is_refused_under_a_memory_cap(path):
    import resource

    with open("/dev/zero", "rb") as endless:
        done = subprocess.run(
            [*COMMAND, "run", path],
            stdin=endless,
            capture_output=True,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (128 << 20,) * 2),
        )
    assert (done.returncode, done.stderr.count(b"\n")) == (2, 1)
    assert b"larger than 16 MiB" in done.stderr


@pytest.mark.parametrize("encoding", ["utf-8", "gbk"])
def test_redirected_output_is_utf8_whatever_the_input_was(write, encoding):
    path = write("a.mez", 'Str name; scan(Str, name); print("¡", name, "!");')
    done = mez_process("run", path, stdin="张三\r\n".encode(encoding))
    assert done.stdout.decode().strip() == "¡张三!"

"""Each limit is met by a clear refusal, also where the process has little memory."""

import sys

import pytest

from tests.cli.support import mez_process

CAP = 1500 << 20

BEYOND_LIMITS = {
    "array": ("a.mez", "Num a[20000000], b[20000000]; print(a[0], b[0]);", "memory-limit", 3),
    "text": ("a.mez", 'Str s = "ab"; for (;;) { s = s + s; }', "memory-limit", 3),
    "calls": ("a.fnc", "int main() { return main() + 1; }", "stack-overflow", 3),
    "stack": ("a.stackasm", "L:\nLoadi 1\nLoadi 0\njcxz L\nStop\n", "stack-overflow", 3),
    "nesting": ("a.mez", f"print({'(' * 100_000}1{')' * 100_000});", "nesting-too-deep", 1),
}


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on the address space")
@pytest.mark.parametrize("engine", ["step", "native"])
@pytest.mark.parametrize("limit", BEYOND_LIMITS)
def test_refusal(write, limit, engine):
    import resource

    name, text, code, status = BEYOND_LIMITS[limit]
    done = mez_process(
        *("run", "--engine", engine, write(name, text)),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP)),
    )
    assert done.stderr.decode().startswith(f"error[{code}]"), done.stderr[:500]
    assert done.returncode == status


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on the address space")
@pytest.mark.parametrize("mebibytes", [45, 70, 110])
@pytest.mark.parametrize("command", ["check", "run"])
def test_running_out_of_memory_is_no_fault_of_ours(write, command, mebibytes):
    import resource

    text = "Num x;" + "".join(f"x = x + {number} * (2 + x);\n" for number in range(200_000))
    done = mez_process(
        *(command, write("a.mez", text)),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (mebibytes << 20,) * 2),
    )
    (sentence,) = done.stderr.decode().splitlines()
    assert ("memory" in sentence, "fault" in sentence, done.returncode) == (True, False, 2)

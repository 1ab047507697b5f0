"""The debugger's speed and memory, through a real `mez-dap` process.

python -m tests.benchmarks.debugging

Each program runs to a breakpoint on its last statement, or to its error. Times are the adapter's
CPU time, and memory is its resident size, looked at 100 times a second.
"""

import tempfile
from pathlib import Path
from statistics import mean
from threading import Event, Thread

import psutil

from tests.benchmarks.tables import print_table
from tests.dap.client import Client

COUNT = "Num total;\nfor (Num i = 0; i < {}; i = i + 1) {{ total = total + i; }}\nprint(total);"
FILL = "Num a[{}];\nfor (Num i = 0; i < 1000000; i = i + 1) {{ a[i] = i; }}\nprint(a[0]);"
DEEP = "int f(int n) {{ int r;\nif (n > 0) {{ r := f(n {} 1); }}\nreturn r; }}\n"
MAIN = "int main() { return f(100000); }"
PROGRAMS = {
    "a loop": ("a.mez", COUNT.format(200_000)),
    "a longer loop": ("a.mez", COUNT.format(2_000_000)),
    "an array of 8 MB": ("a.mez", FILL.format(1_000_000)),
    "an array of 240 MB": ("a.mez", FILL.format(30_000_000)),
    "100,000 calls deep": ("a.fnc", DEEP.format("-") + MAIN),
    "endless recursion": ("a.fnc", DEEP.format("+") + MAIN),
}


def main():
    heads = (
        "Program | Instructions | Run | Step back | Over the first | Memory at the start | At most"
    )
    print_table("The debugger (target: a step back within 10 times the first)", heads, rows())


def rows():
    usual = None
    for title, (name, text) in PROGRAMS.items():
        with tempfile.TemporaryDirectory() as folder:
            client = Client(Path(folder))
            try:
                steps, running, back, *memory = measure(client, name, text)
            finally:
                client.close()
        usual = usual or back
        times = f"{running:.1f} s", f"{back * 1000:.0f} ms", f"{back / usual:.1f}"
        yield title, steps, *times, *memory


def measure(client, name, text):
    process, done = psutil.Process(client.process.pid), Event()
    client.enter(name, text, [3])
    sizes = [process.memory_info().rss]

    def sample():
        while not done.wait(0.01):
            sizes.append(process.memory_info().rss)

    def seconds(command):
        start = sum(process.cpu_times()[:2])
        client.call(command, threadId=1)
        client.event("stopped")
        return sum(process.cpu_times()[:2]) - start

    sampler = Thread(target=sample, daemon=True)
    sampler.start()
    running = seconds("continue")
    steps = client.evaluate("steps")
    back = mean(seconds("stepBack") for _ in range(10))
    done.set()
    sampler.join()
    memory = (f"{size >> 20} MiB" for size in (sizes[0], max(sizes)))
    return steps, running, back, *memory


if __name__ == "__main__":
    main()

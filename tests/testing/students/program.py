"""The Void compiler as a process: `program.py HABIT,BUG,... [SOURCE [SECONDS TO TAKE]]`."""

import os
import subprocess
import sys
import time

from void import Compiler

habits, *arguments = sys.argv[1:]
habits = habits.split(",")
time.sleep(sum(map(float, arguments[1:])))


def source_name():
    if "asks" in habits:
        return input("Source: ")
    if "fixed-name" in habits:
        return "text.txt"
    return arguments[0] + ".void" * ("stem" in habits)


if "stdin" in habits:
    text = sys.stdin.read()
else:
    with open(source_name()) as file:
        text = file.read()
try:
    listing = text if "copies" in habits else Compiler(text, habits).listing()
except SyntaxError as error:
    print(error)
    sys.exit(0)

if "prints" in habits:
    print(listing, end="")
    print("done", file=sys.stderr)
    sys.exit(0)
names = (
    [input("Listing: ")]
    if "asks" in habits
    else ["目标代码.txt" if "chinese" in habits else "out.asm"]
)
for name in names + ["draft.asm"] * ("drafts" in habits):
    with open(name, "w") as file:
        file.write(listing + "spare 0\n" * (name == "draft.asm"))
with open("tokens.txt", "w") as file:
    file.write("\n".join(text.split()))

if "forks" in habits:
    child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
    print(child.pid)
if "waits" in habits:
    input("Press Enter")
if "hangs" in habits:
    time.sleep(600)
while "floods" in habits:
    print("token " * 10_000)
if "crashes" in habits:
    os.abort()

import sys


def ackermann(m, n):
    return n + 1 if m == 0 else ackermann(m - 1, 1 if n == 0 else ackermann(m, n - 1))


sys.setrecursionlimit(10_000)
for rounds in range(int(input()), 0, -1):
    print(ackermann(3, 8 + rounds % 2))

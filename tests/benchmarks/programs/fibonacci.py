def fib(n):
    return n if n < 2 else fib(n - 1) + fib(n - 2)


for round in range(int(input()), 0, -1):
    print(fib(32 + round % 2))

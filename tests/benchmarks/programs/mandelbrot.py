def main(rounds):
    total = 0
    for round in range(rounds):
        for row in range(250):
            for column in range(300):
                a, b = column / 100 - 2, row / 100 - 1.25 + round / 10000
                x, y, n = 0.0, 0.0, 0
                while n < 250 and x * x + y * y <= 4:
                    x, y, n = x * x - y * y + a, 2 * x * y + b, n + 1
                total += n
    print(total)


main(int(input()))

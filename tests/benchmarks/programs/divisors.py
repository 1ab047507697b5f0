def main(rounds):
    for round in range(rounds, 0, -1):
        count = 0
        for n in range(1, 3000):
            for d in range(1, n + 1):
                if (n + round) // d * d == n + round:
                    count += 1
        print(count)


main(int(input()))

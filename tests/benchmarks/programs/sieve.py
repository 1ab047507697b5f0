def main(rounds):
    crossed = [0] * 2000000
    for round in range(rounds):
        limit, count = 2000000 - round, 0
        for i in range(limit):
            crossed[i] = 0
        for i in range(2, limit):
            if not crossed[i]:
                count += 1
                for j in range(i + i, limit, i):
                    crossed[j] = 1
        print(count)


main(int(input()))

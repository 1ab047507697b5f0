def main(rounds):
    ways = 0
    for round in range(rounds):
        for a in range(200):
            for b in range(200):
                for c in range(250):
                    if (a * 7 + b * 5 + c * 3) // 10 == 100 + round:
                        ways += 1
    print(ways)


main(int(input()))

def main(rounds):
    count = 0
    for round in range(rounds):
        for n in range(2 + round, 300000):
            prime, d = 1, 2
            while d * d <= n:
                if n % d == 0:
                    prime = 0
                    break
                d += 1
            count += prime
    print(count)


main(int(input()))

def ways(n, goal):
    return int(goal == 0) if n < 1 else ways(n - 1, goal) + ways(n - 1, goal - n * n)


for rounds in range(int(input()), 0, -1):
    print(ways(22, 1000 + rounds))

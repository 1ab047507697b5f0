for i in range(int(input())):
    print(f"a seventh of {i} is {i / 7:.15g}")

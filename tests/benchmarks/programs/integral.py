def curve(x):
    return 4.0 / (1.0 + x * x)


def main(strips):
    sum, width = 0.0, 1.0 / strips
    for i in range(strips):
        sum += curve((i + 0.5) * width)
    print(f"{sum * width:.15g}")


main(int(input()) * 7000000)

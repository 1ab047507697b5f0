float curve(float x) {
    return 4.0 / (1.0 + x * x);
}

int main() {
    int rounds, strips, i;
    float sum, width;
    read rounds;
    strips := rounds * 7000000;
    width := 1.0 / strips;
    while (i < strips) {
        sum := sum + curve((i + 0.5) * width);
        i := i + 1;
    }
    print sum * width;
    return 0;
}

#include <stdio.h>

int main(void) {
    int rounds;
    long long total = 0;
    if (scanf("%d", &rounds) != 1) return 1;
    for (int round = 0; round < rounds; round++)
        for (int row = 0; row < 250; row++)
            for (int column = 0; column < 300; column++) {
                double a = column / 100.0 - 2, b = row / 100.0 - 1.25 + round / 10000.0;
                double x = 0, y = 0;
                int n = 0;
                for (; n < 250 && x * x + y * y <= 4; n++) {
                    double next = x * x - y * y + a;
                    y = 2 * x * y + b;
                    x = next;
                }
                total += n;
            }
    printf("%lld\n", total);
}

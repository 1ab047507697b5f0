#include <stdio.h>

double curve(double x) { return 4.0 / (1.0 + x * x); }

int main(void) {
    int rounds;
    if (scanf("%d", &rounds) != 1) return 1;
    int strips = rounds * 7000000;
    double sum = 0, width = 1.0 / strips;
    for (int i = 0; i < strips; i++) sum += curve((i + 0.5) * width);
    printf("%.15g\n", sum * width);
}

#include <stdio.h>

int main(void) {
    int rounds, ways = 0;
    if (scanf("%d", &rounds) != 1) return 1;
    for (int round = 0; round < rounds; round++)
        for (int a = 0; a < 200; a++)
            for (int b = 0; b < 200; b++)
                for (int c = 0; c < 250; c++)
                    if ((a * 7 + b * 5 + c * 3) / 10 == 100 + round) ways++;
    printf("%d\n", ways);
}

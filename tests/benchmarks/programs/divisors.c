#include <stdio.h>

int main(void) {
    int rounds;
    if (scanf("%d", &rounds) != 1) return 1;
    for (; rounds > 0; rounds--) {
        int count = 0;
        for (int n = 1; n < 3000; n++)
            for (int d = 1; d <= n; d++)
                if ((n + rounds) / d * d == n + rounds) count++;
        printf("%d\n", count);
    }
}

#include <stdio.h>

int main(void) {
    int rounds, count = 0;
    if (scanf("%d", &rounds) != 1) return 1;
    for (int round = 0; round < rounds; round++)
        for (int n = 2 + round; n < 300000; n++) {
            int prime = 1;
            for (int d = 2; d * d <= n; d++)
                if (n % d == 0) {
                    prime = 0;
                    break;
                }
            count += prime;
        }
    printf("%d\n", count);
}

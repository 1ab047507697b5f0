#include <stdio.h>

double crossed[2000000];

int main(void) {
    int rounds;
    if (scanf("%d", &rounds) != 1) return 1;
    for (int round = 0; round < rounds; round++) {
        int limit = 2000000 - round, count = 0;
        for (int i = 0; i < limit; i++) crossed[i] = 0;
        for (int i = 2; i < limit; i++)
            if (!crossed[i]) {
                count++;
                for (int j = i + i; j < limit; j += i) crossed[j] = 1;
            }
        printf("%d\n", count);
    }
}

#include <stdio.h>

int ackermann(int m, int n) {
    return m == 0 ? n + 1 : ackermann(m - 1, n == 0 ? 1 : ackermann(m, n - 1));
}

int main(void) {
    int rounds;
    if (scanf("%d", &rounds) != 1) return 1;
    for (; rounds > 0; rounds--) printf("%d\n", ackermann(3, 8 + rounds % 2));
}

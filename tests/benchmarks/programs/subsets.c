#include <stdio.h>

int ways(int n, int goal) {
    return n < 1 ? goal == 0 : ways(n - 1, goal) + ways(n - 1, goal - n * n);
}

int main(void) {
    int rounds;
    if (scanf("%d", &rounds) != 1) return 1;
    for (; rounds > 0; rounds--) printf("%d\n", ways(22, 1000 + rounds));
}

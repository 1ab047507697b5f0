#include <stdio.h>

int fib(int n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }

int main(void) {
    int rounds;
    if (scanf("%d", &rounds) != 1) return 1;
    for (; rounds > 0; rounds--) printf("%d\n", fib(32 + rounds % 2));
}

int fib(int n) {
    int result;
    if (n < 2) result := n;
    else result := fib(n - 1) + fib(n - 2);
    return result;
}

int main() {
    int rounds;
    read rounds;
    while (rounds > 0) {
        print fib(32 + rounds - rounds / 2 * 2);
        rounds := rounds - 1;
    }
    return 0;
}

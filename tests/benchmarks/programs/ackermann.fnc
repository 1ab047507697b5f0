int ackermann(int m, int n) {
    int result;
    if (m == 0) result := n + 1;
    else if (n == 0) result := ackermann(m - 1, 1);
    else result := ackermann(m - 1, ackermann(m, n - 1));
    return result;
}

int main() {
    int rounds;
    read rounds;
    while (rounds > 0) {
        print ackermann(3, 8 + rounds - rounds / 2 * 2);
        rounds := rounds - 1;
    }
    return 0;
}

int ways(int n, int goal) {
    int result;
    if (n < 1) result := goal == 0;
    else result := ways(n - 1, goal) + ways(n - 1, goal - n * n);
    return result;
}

int main() {
    int rounds;
    read rounds;
    while (rounds > 0) {
        print ways(22, 1000 + rounds);
        rounds := rounds - 1;
    }
    return 0;
}

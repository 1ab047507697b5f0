int main() {
    print even(10), answer(); // prints: 142
    return 7;
}

int even(int n) {
    int result := 1;
    if (n > 0) result := odd(n - 1);
    return result;
}

int odd(int n) {
    int result := 0;
    if (n > 0) result := even(n - 1);
    return result;
}

int answer() {
    return 42;
}

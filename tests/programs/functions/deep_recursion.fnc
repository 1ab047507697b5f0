int depth(int n) {
    if (n > 0) n := depth(n - 1) + 1;
    return n;
}

int main() {
    print depth(100000); // prints: 100000
    return 0;
}

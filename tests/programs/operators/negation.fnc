int main() {
    int a := 2, b := 3;
    print (-a + b); /* hint: surprising-grouping */ // prints: -5
    print (-a) + b; // prints: 1
    a := b := 9;
    print a, b; // prints: 99
    return 0;
}

int main() {
    int most := 2147483647;
    print most + 1; /* run-time warning: integer-overflow */ // prints: -2147483648
    print most * 2; // prints: -2
    return 0;
}

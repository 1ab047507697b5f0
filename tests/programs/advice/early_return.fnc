int sign(int n) {
    if (n < 0)
        return (-1); // warning: nonstandard
    return 1;
}

int main() {
    print sign((-5)), " ", sign(5); // prints: -1 1
    return 0;
}

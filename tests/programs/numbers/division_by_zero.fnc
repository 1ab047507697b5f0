int main() {
    float zero := 0.0;
    print 1; // prints: 1
    print 1.5 / zero; /* warning: zero-divisor */ // run-time error: division-by-zero
    return 0;
}

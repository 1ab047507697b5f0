int half(int n) {
    return n / 2.0; // warning: lossy-conversion
}

int main() {
    int whole;
    float part := 2.75;
    print 7 / 2, " ", 7 / 2.0, " ", 1 + part; // prints: 3 3.5 3.75
    whole := part; // warning: lossy-conversion
    print whole, " ", half(7); // prints: 2 3
    print half(part); /* warning: lossy-conversion */ // prints: 1
    whole := (-part); // warning: lossy-conversion
    part := 7;
    print whole, " ", part / 2, " ", 0.1 + 0.2; // prints: -2 3.5 0.3
    return 0;
}

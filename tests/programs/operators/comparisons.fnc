int main() {
    print 1 < 2, 2 < 2, 2 > 1, 2 > 2; // prints: 1010
    print 2 == 2.0, 1 == 2, 1 <> 2, 2 <> 2; // prints: 1010
    return 0;
}

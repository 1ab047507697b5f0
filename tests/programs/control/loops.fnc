int main() {
    int i := 0;
    while (i < 3) {
        if (i == 1) print "one"; else print i;
        i := i + 1;
    }
    return 0;
}
// prints: 0
// prints: one
// prints: 2

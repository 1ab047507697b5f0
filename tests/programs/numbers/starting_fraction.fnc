int whole := 2.9; // warning: lossy-conversion

int main() {
    int local := 7.5; // warning: lossy-conversion
    float wide := 3;
    print whole, " ", local, " ", wide / 2; // prints: 2 7 1.5
    return 0;
}

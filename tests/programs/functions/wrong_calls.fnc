int add(int a, int b) {
    return a + b;
}

int main() {
    print add(1); // error: wrong-argument-count
    print add(1, 2, 3); // error: wrong-argument-count
    return 0;
}

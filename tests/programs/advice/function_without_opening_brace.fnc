int twice(int n) // warning: nonstandard
    int result;
    result := 2 * n;
    return result;
}

int main() {
    print twice(4); // prints: 8
    return 0;
}

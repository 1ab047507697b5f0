int depth := 1;
float scale := 1.5;

int inner(int depth) {
    int scale := 10;
    return depth * scale;
}

int main() {
    print inner(2), " ", depth, " ", scale; // prints: 20 1 1.5
    return 0;
}

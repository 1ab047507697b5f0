int main() {
    int large := 2147483648.5; // error: number-too-large
    return large;
}

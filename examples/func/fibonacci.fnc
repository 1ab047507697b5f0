// A function may call itself. Each Fibonacci number is the sum of the two before it.
int fibonacci(int n) {
    int result;
    if (n < 2) {
        result := n;
    } else {
        result := fibonacci(n - 1) + fibonacci(n - 2);
    }
    return result;
}

int main() {
    print "Number 20 is ", fibonacci(20);
    return 0;
}

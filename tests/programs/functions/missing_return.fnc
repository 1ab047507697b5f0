int main() {
    print 1;
} // error: missing-return

int main() {
    print 1 // error: missing-token

    return 0;
}

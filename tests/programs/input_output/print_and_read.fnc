int main() {
    int n;
    float x;
    print "n:";
    read n; // input: 4 and the rest is dropped
    read;
    print "x = ";
    read x; // input: 0.5
    print n, " ", x; // prints: n:x = 4 0.5
    print "open ";
    print; // prints exactly: "open \n"
    print "a: ", 1; // prints: a: 1
    return 0;
}

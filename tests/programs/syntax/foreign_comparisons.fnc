int main() {
    int a := 1;
    print a <= 2; // error: unsupported-construct
    print a >= 2; // error: unsupported-construct
    print a != 2; // error: foreign-habit
    if (a = 2) print a; // error: foreign-habit
    print -a; // error: unsupported-construct
    return 0;
}

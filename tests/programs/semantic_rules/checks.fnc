int main() {
    int kept := 1;
    float kept; // error: double-declaration
    int spare; // warning: unused-variable
    read lost; // error: undeclared-variable
    print kept + lost;
    return 0;
}

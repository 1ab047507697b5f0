"""Programs that several test modules debug. The tests name their lines by number."""

SUM = """\
Num total = 0;
for (Num i = 1; i <= 5; i = i + 1) {
    total = total + i;

    ~< so far >~
    print(total);
}
print("done");
"""

ECHO = """\
Num count;
print("How many?");
scan(Num, count);
count = count + 1;
count = count * 2;
print("Result: ", count);
"""

FACTORIAL = """\
int calls := 0;
int factorial(int n) {
    int result := 1;
    calls := calls + 1;
    if (n > 1) {
        result := n * factorial(n - 1);
    }
    return result;
}
int main() {
    int answer;
    answer := factorial(3);
    print answer;
    return 0;
}
"""

ENDLESS = "Num n;\nfor (;;) {\n    n = n + 1;\n}\n"
FLOOD = 'for (;;) {\n    print("again and again");\n}\n'

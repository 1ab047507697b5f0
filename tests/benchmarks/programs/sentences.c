#include <stdio.h>

int main(void) {
    int lines;
    if (scanf("%d", &lines) != 1) return 1;
    for (int i = 0; i < lines; i++) printf("a seventh of %d is %.15g\n", i, i / 7.0);
}

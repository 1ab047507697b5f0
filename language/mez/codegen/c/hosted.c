/* What `mez run --engine c` puts in the place of the same names in runtime.c. */

/* A line shows at once, and is not lost if the run is stopped. */
static void end_line(void)
{
    putchar('\n');
    fflush(stdout);
}

/* Asks the runner for each piece of input. Byte 0xFF, which UTF-8 never has, opens and closes
   the question, and closes the answer. */
static int next_input_byte(const char *wanted)
{
    static int has_asked;
    for (;;) {
        if (!has_asked) {
            printf("\377%s\377", wanted);
            fflush(stdout);
        }
        int byte = getchar();
        has_asked = byte != 0xFF;
        if (has_asked)
            return byte;
    }
}

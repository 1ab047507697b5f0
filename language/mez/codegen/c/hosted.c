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

/* Runs before main. Bytes pass unchanged, and an endless program ends if the runner is killed. */
#if defined _WIN32
#include <fcntl.h>
#include <io.h>
#elif defined __linux__
#include <signal.h>
#include <sys/prctl.h>
#endif
static void join_runner(void) __attribute__((constructor));
static void join_runner(void)
{
#if defined _WIN32
    _setmode(0, _O_BINARY);
    _setmode(1, _O_BINARY);
#elif defined __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
}

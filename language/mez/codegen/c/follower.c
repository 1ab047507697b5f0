/* Linked beside the program by `mez run --engine c`, whose process id is RUNNER. It is a file of
   its own so that the names in these headers cannot meet the program's.

   Before main, it lets bytes pass unchanged, and sees that the program ends if mez is killed. */

#ifdef _WIN32

#include <fcntl.h>
#include <io.h>
#include <windows.h>

static DWORD WINAPI end_with(void *runner)
{
    WaitForSingleObject(runner, INFINITE);
    ExitProcess(1);
}

__attribute__((constructor)) static void follow_runner(void)
{
    HANDLE runner = OpenProcess(SYNCHRONIZE, FALSE, RUNNER);
    if (runner)
        CreateThread(NULL, 0, end_with, runner, 0, NULL);
    _setmode(0, _O_BINARY);
    _setmode(1, _O_BINARY);
}

#else

#define _XOPEN_SOURCE 700
#include <signal.h>
#include <unistd.h>

/* Only Linux can tell a child of its parent's death, so it looks each second. */
static void look_for_runner(int signal)
{
    (void)signal;
    if (getppid() != RUNNER)
        _exit(1);
    alarm(1);
}

__attribute__((constructor)) static void follow_runner(void)
{
    struct sigaction action = {.sa_handler = look_for_runner, .sa_flags = SA_RESTART};
    sigaction(SIGALRM, &action, 0);
    alarm(1);
}

#endif

/* pliant.core.signals: requests to stop, held until Lua can act on them. */
#include <signal.h>
#include <string.h>
#include <time.h>

#include "bind/bind.h"

/* SIGPIPE only says that the reader of the messages has gone, as `tee` does on Ctrl-C. */
static const int held[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
enum { HELD_COUNT = sizeof held / sizeof *held };

/* One request often arrives twice, from a launcher and through its process group. */
static const double echo_seconds = 1;

static struct sigaction usual[HELD_COUNT];
static int holders;
static volatile sig_atomic_t caught;

static void catch_signal(int number)
{
    static struct timespec first;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    const double since =
        (double)(now.tv_sec - first.tv_sec) + 1e-9 * (double)(now.tv_nsec - first.tv_nsec);
    if (!caught && number != SIGPIPE) {
        caught = number, first = now;
    } else if (number == SIGINT && since > echo_seconds) {
        signal(number, SIG_DFL);
        raise(number);
    }
}

static int hold(lua_State *lua)
{
    (void)lua;
    if (holders++ > 0) return 0;
    struct sigaction action = {.sa_handler = catch_signal, .sa_flags = SA_RESTART};
    sigfillset(&action.sa_mask);
    for (int i = 0; i < HELD_COUNT; i++) {
        sigaction(held[i], NULL, &usual[i]);
        const bool under_nohup = held[i] == SIGHUP && usual[i].sa_handler == SIG_IGN;
        if (!under_nohup) sigaction(held[i], &action, NULL);
    }
    return 0;
}

static int release(lua_State *lua)
{
    (void)lua;
    if (--holders > 0) return 0;
    for (int i = 0; i < HELD_COUNT; i++)
        sigaction(held[i], &usual[i], NULL);
    return 0;
}

/* () -> the number of the first signal that was caught, or 0 */
static int pending(lua_State *lua)
{
    lua_pushinteger(lua, caught);
    return 1;
}

/* (number) -> its name, as "SIGINT" */
static int name(lua_State *lua)
{
    const char *abbreviation = sigabbrev_np((int)luaL_checkinteger(lua, 1));
    lua_pushfstring(lua, "SIG%s", abbreviation ? abbreviation : "NAL");
    return 1;
}

static void do_nothing(int number)
{
    (void)number;
}

int luaopen_pliant_core_signals(lua_State *lua)
{
    static const luaL_Reg functions[] = {
        {"hold", hold}, {"release", release}, {"pending", pending}, {"name", name}, {NULL, NULL}};
    /* A file that outgrows its limit then gives an error. Children would inherit SIG_IGN. */
    signal(SIGXFSZ, do_nothing);
    luaL_newlib(lua, functions);
    return 1;
}

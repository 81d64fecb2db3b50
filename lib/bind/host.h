/* The Lua host that every executable is. */
#pragma once

/* Runs the command in the Lua module pliant.cli.`command`, and returns its exit status. */
int host_run(const char *command, int argc, char **argv);

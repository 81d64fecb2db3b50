/* pliant-step. Its arguments and its work are in lua/pliant/cli/step.lua. */
#include "bind/host.h"

int main(int argc, char **argv)
{
    return host_run("step", argc, argv);
}

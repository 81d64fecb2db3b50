/* pliant-diagnose. Its arguments and its work are in lua/pliant/cli/diagnose.lua. */
#include "bind/host.h"

int main(int argc, char **argv)
{
    return host_run("diagnose", argc, argv);
}

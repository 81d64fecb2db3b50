/* pliant. Its arguments and its work are in lua/pliant/cli/pliant.lua. */
#include "bind/host.h"

int main(int argc, char **argv)
{
    return host_run("pliant", argc, argv);
}

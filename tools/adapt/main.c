/* pliant-adapt. Its arguments and its work are in lua/pliant/cli/adapt.lua. */
#include "bind/host.h"

int main(int argc, char **argv)
{
    return host_run("adapt", argc, argv);
}

/* pliant-mesh-prep. Its arguments and its work are in lua/pliant/cli/mesh_prep.lua. */
#include "bind/host.h"

int main(int argc, char **argv)
{
    return host_run("mesh_prep", argc, argv);
}

/* pliant-init-fields. Its arguments and its work are in lua/pliant/cli/init_fields.lua. */
#include "bind/host.h"

int main(int argc, char **argv)
{
    return host_run("init_fields", argc, argv);
}

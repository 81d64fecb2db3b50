# find_package(Pliant) gives the target Pliant::pliant.

# The prefix is counted up from this folder, which may be reached by a link, as /lib is on Debian.
get_filename_component(_pliant_package "${CMAKE_CURRENT_LIST_DIR}" REALPATH)
include("${_pliant_package}/PliantTargets.cmake")
unset(_pliant_package)

/* What holds of every state in a file. The reader and the writer both ask it. */
#pragma once

#include "state/state.h"

/* Fails with `status` for a value that is not finite or not possible, and as bad input for a part
 * that is missing or misshapen. */
Status state_check(const State *state, Status status);

/* Only the fields whose names start with `prefix`. Says where a bad value is. */
Status state_check_fields(const State *state, const char *prefix, Status status);

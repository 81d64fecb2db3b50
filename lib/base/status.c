#include "base/status.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static char message[4096];

void failure_record(const char *format, ...)
{
    char next[sizeof message]; /* an argument may be the old message */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(next, sizeof next, format, arguments);
    va_end(arguments);
    memcpy(message, next, sizeof message);
}

Status failure_within(const char *place, Status status)
{
    if (status != STATUS_OK) failure_record("%s: %s", place, message);
    return status;
}

const char *failure_message(void)
{
    return message;
}

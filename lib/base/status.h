/* Errors. A function that can fail returns a Status and leaves a message behind. */
#pragma once

/* The values are the tools' exit statuses. */
typedef enum {
    STATUS_OK = 0,
    STATUS_ERROR = 1,
    STATUS_BAD_INPUT = 2,
    STATUS_SOLVE_FAILED = 3,
} Status;

/* Returns from the calling function if `call` fails. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        const Status try_status = (call);                                                          \
        if (try_status != STATUS_OK) return try_status;                                            \
    } while (0)

/* Records a printf-style message and evaluates to `status`. */
#define FAIL(status, ...) (failure_record(__VA_ARGS__), (status))

void failure_record(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* If `status` is a failure, puts "`place`: " before its message. Returns `status`. */
Status failure_within(const char *place, Status status);

/* The message of the latest failure. */
const char *failure_message(void);

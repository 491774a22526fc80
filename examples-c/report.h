// How the examples report errors and warnings.

#ifndef REPORT_H
#define REPORT_H

#include <pwsrx.h>
#include <stdio.h>
#include <stdlib.h>

// For a call without which the program cannot go on.
static inline void exit_on_error(int result)
{
    if (result != PWSRX_OK) {
        fprintf(stderr, "pwsrx: %s\n", pwsrx_last_error());
        exit(EXIT_FAILURE);
    }
}

// For a call on a running receiver. A bad PDU costs it nothing, so the UE goes on.
static inline void log_on_error(int result)
{
    if (result != PWSRX_OK) {
        fprintf(stderr, "pwsrx: %s\n", pwsrx_last_error());
    }
}

// The text comes off the air and may hold terminal escapes, so it is not printed as it is.
static inline void print_warning(const pwsrx_warning *warning)
{
    char description[PWSRX_WARNING_DESCRIPTION_MAX];
    size_t len;
    const int result = pwsrx_warning_describe(warning, description, sizeof description, &len);
    log_on_error(result);
    puts(result == PWSRX_OK ? description : "PUBLIC WARNING");
}

#endif

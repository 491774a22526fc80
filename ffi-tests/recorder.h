// A host that writes each callback into a log, such as "+1 W4354 D:duplicate".

#ifndef RECORDER_H
#define RECORDER_H

#include "check.h"

struct recorder {
    pwsrx_receiver *rx;
    char log[1024];
    // Runs inside on_warning, after the log has been written.
    void (*inspect)(struct recorder *, const pwsrx_warning *);
    pwsrx_discard discard;
};

#define RECORD(user, ...)                                                                          \
    do {                                                                                           \
        char *log = ((struct recorder *)(user))->log;                                              \
        CHECK(strlen(log) < 960);                                                                  \
        snprintf(log + strlen(log), 64, " " __VA_ARGS__);                                          \
    } while (0)

static inline void record_warning(void *user, const pwsrx_warning *warning)
{
    struct recorder *recorder = user;
    RECORD(user, "W%d", warning->message_id);
    if (recorder->inspect != NULL) {
        recorder->inspect(recorder, warning);
    }
}

static inline void record_acquire(void *user, uint32_t sib, int on)
{
    RECORD(user, "%c%u", on ? '+' : '-', (unsigned)sib);
}

static inline void record_discard(void *user, const pwsrx_discard *discard)
{
    ((struct recorder *)user)->discard = *discard;
    RECORD(user, "D:%s", pwsrx_discard_name(discard->reason));
}

static inline void record_refresh(void *user) { RECORD(user, "refresh"); }

static inline void record_request(void *user, uint32_t wait_ms)
{
    RECORD(user, "position:%u", (unsigned)wait_ms);
}

// Adds the callbacks to `config`, and makes the receiver.
static inline pwsrx_receiver *start(struct recorder *recorder, pwsrx_config config)
{
    *recorder = (struct recorder){0};
    config.size = sizeof config;
    config.user = recorder;
    config.on_warning = record_warning;
    config.on_acquire = record_acquire;
    config.on_discard = record_discard;
    config.on_refresh_si = record_refresh;
    config.on_position_request = record_request;
    OK(pwsrx_new(&config, &recorder->rx));
    return recorder->rx;
}

// Whether the log is `expected`. Empties it.
static inline int logged(struct recorder *recorder, const char *expected)
{
    const int same = strcmp(recorder->log + (recorder->log[0] == ' '), expected) == 0;
    if (!same) {
        fprintf(stderr, "the log is:%s\n", recorder->log);
    }
    recorder->log[0] = '\0';
    return same;
}

#endif

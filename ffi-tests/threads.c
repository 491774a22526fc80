// Eight threads on one handle, with callbacks that call back in and that block. Nothing may be
// lost, repeated or reordered, and no two callbacks may overlap.

#define _POSIX_C_SOURCE 200809L

#include <pthread.h>
#include <stdatomic.h>
#include <time.h>
#include <unistd.h>

#include "check.h"

enum { THREADS = 8, EACH = 3000, FROM_CALLBACKS = THREADS };

static pwsrx_receiver *rx;
static atomic_int in_callback, finished;
// Plain, since only callbacks touch them. The message identifier says who sent a warning.
static unsigned next_serial[THREADS + 1], sent_from_callbacks;

static void pause_briefly(void) { nanosleep(&(struct timespec){.tv_nsec = 100000}, NULL); }

static uint64_t refusals(void)
{
    pwsrx_stats stats = {.size = sizeof stats};
    OK(pwsrx_get_stats(rx, &stats));
    return stats.busy;
}

static void on_warning(void *user, const pwsrx_warning *warning)
{
    (void)user;
    CHECK(atomic_exchange(&in_callback, 1) == 0);
    CHECK(warning->serial == next_serial[warning->message_id]++);
    if (warning->message_id != FROM_CALLBACKS && warning->serial % 7 == 0) {
        const int code = send_sib10(rx, 0, FROM_CALLBACKS, sent_from_callbacks);
        CHECK(code == PWSRX_OK || code == PWSRX_ERR_BUSY);
        sent_from_callbacks += code == PWSRX_OK;
    }
    if (warning->serial % 500 == 0) {
        // Blocks until the others have filled the queue, which they could not under a held lock.
        const uint64_t before = refusals();
        while (refusals() == before && atomic_load(&finished) < THREADS - 1) {
            pause_briefly();
        }
    }
    atomic_store(&in_callback, 0);
}

static void *run(void *number)
{
    uint8_t saved[PWSRX_SAVE_MAX];
    size_t len;
    for (unsigned serial = 0; serial < EACH; serial++) {
        int code;
        while ((code = send_sib10(rx, serial, *(unsigned *)number, serial)) == PWSRX_ERR_BUSY) {
            pause_briefly();
        }
        OK(code);
        OK(pwsrx_tick(rx, serial));
        OK(pwsrx_save(rx, serial, 0, saved, sizeof saved, &len));
    }
    atomic_fetch_add(&finished, 1);
    return NULL;
}

int main(void)
{
    // A deadlock ends in SIGALRM.
    alarm(600);
    const pwsrx_config config = {
        .size = sizeof config, .profile = PWSRX_PROFILE_PASSTHROUGH, .on_warning = on_warning};
    OK(pwsrx_new(&config, &rx));
    pthread_t threads[THREADS];
    unsigned numbers[THREADS];
    for (unsigned i = 0; i < THREADS; i++) {
        numbers[i] = i;
        CHECK(pthread_create(&threads[i], NULL, run, &numbers[i]) == 0);
    }
    for (unsigned i = 0; i < THREADS; i++) {
        CHECK(pthread_join(threads[i], NULL) == 0);
    }
    for (unsigned i = 0; i < THREADS; i++) {
        CHECK(next_serial[i] == EACH);
    }
    CHECK(sent_from_callbacks > 0 && next_serial[FROM_CALLBACKS] == sent_from_callbacks);
    CHECK(refusals() > 0);
    pwsrx_free(rx);
    puts("threads: ok");
    return 0;
}

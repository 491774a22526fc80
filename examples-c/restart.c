// Keeps the history in a file, so that a second run repeats no warning.
//
//     ./restart etws-and-cmas.hex history.bin

#define _POSIX_C_SOURCE 200809L

#include <pwsrx.h>
#include <time.h>
#include <unistd.h>

#include "broadcast.h"

struct ue {
    pwsrx_receiver *rx;
    uint64_t now_ms;
    const char *path;
    uint8_t history[PWSRX_SAVE_MAX];
};

static uint64_t wall_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return (uint64_t)now.tv_sec * 1000 + (uint64_t)now.tv_nsec / 1000000;
}

static void restore(struct ue *ue)
{
    FILE *file = fopen(ue->path, "rb");
    if (file == NULL) {
        return;
    }
    const size_t len = fread(ue->history, 1, sizeof ue->history, file);
    fclose(file);
    const int code = pwsrx_restore(ue->rx, ue->now_ms, wall_ms(), ue->history, len);
    if (code != PWSRX_OK) {
        fprintf(stderr, "%s: %s; going on with no history\n", ue->path, pwsrx_strerror(code));
    }
}

// Writes beside the file and renames, so that a crash leaves the old history or the new.
static int save(struct ue *ue)
{
    char beside[FILENAME_MAX];
    size_t len;
    if (snprintf(beside, sizeof beside, "%s.new", ue->path) >= (int)sizeof beside ||
        pwsrx_save(ue->rx, ue->now_ms, wall_ms(), ue->history, sizeof ue->history, &len) != 0) {
        return 0;
    }
    FILE *file = fopen(beside, "wb");
    if (file == NULL) {
        return 0;
    }
    const int written =
        fwrite(ue->history, 1, len, file) == len && fflush(file) == 0 && fsync(fileno(file)) == 0;
    return fclose(file) == 0 && written && rename(beside, ue->path) == 0;
}

// Shows first and saves second: a crash between the two repeats a warning, and never loses one.
static void on_warning(void *user, const pwsrx_warning *warning)
{
    printf("%s (id %d)\n", pwsrx_category_name(warning->category), warning->message_id);
    if (fflush(stdout) != 0 || !save(user)) {
        perror("the history was not saved");
    }
}

int main(int argc, char **argv)
{
    static struct ue ue;
    FILE *file = argc == 3 ? fopen(argv[1], "r") : NULL;
    const pwsrx_config config = {.size = sizeof config, .user = &ue, .on_warning = on_warning};
    if (file == NULL || pwsrx_new(&config, &ue.rx) != PWSRX_OK) {
        fprintf(stderr, "usage: restart etws-and-cmas.hex HISTORY\n");
        return 1;
    }
    ue.path = argv[2];
    restore(&ue);
    for (struct pdu pdu; read_pdu(file, &pdu);) {
        ue.now_ms = pdu.time_ms;
        pwsrx_on_lte_bcch(ue.rx, ue.now_ms, pdu.octets, pdu.len);
    }
    pwsrx_free(ue.rx);
    fclose(file);
    return 0;
}

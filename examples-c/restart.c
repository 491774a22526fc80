// Keeps the history in a file, so that a second run repeats no warning.
//
//     cc restart.c $(pkg-config --cflags --libs pwsrx) -o restart
//     ./restart etws-and-cmas.hex history.bin

#define _POSIX_C_SOURCE 200809L

#include <errno.h>
#include <pwsrx.h>
#include <time.h>
#include <unistd.h>

#include "broadcast.h"
#include "report.h"

struct ue {
    pwsrx_receiver *rx;
    uint64_t now_ms;
    const char *history_path;
};

// Milliseconds since 1970. Unlike `now_ms`, this clock runs on while the UE is switched off.
static uint64_t wall_ms(void)
{
    struct timespec now;
    if (clock_gettime(CLOCK_REALTIME, &now) != 0) {
        perror("clock_gettime");
        return 0;
    }
    return (uint64_t)now.tv_sec * 1000 + (uint64_t)now.tv_nsec / 1000000;
}

// Returns true once the octets are on the disk. Otherwise errno says why not.
static bool write_file(const char *path, const uint8_t *octets, size_t len)
{
    FILE *file = fopen(path, "wb");
    if (file == NULL) {
        return false;
    }
    if (fwrite(octets, 1, len, file) != len || fflush(file) != 0 || fsync(fileno(file)) != 0) {
        fclose(file);
        return false;
    }
    return fclose(file) == 0;
}

// Writes beside the file and renames, so that a crash leaves the old history or the new.
static bool replace_file(const char *path, const uint8_t *octets, size_t len)
{
    char beside[FILENAME_MAX];
    if (snprintf(beside, sizeof beside, "%s.new", path) >= (int)sizeof beside) {
        errno = ENAMETOOLONG;
        return false;
    }
    return write_file(beside, octets, len) && rename(beside, path) == 0;
}

// Without its history a UE may repeat a warning. That is no reason to stop receiving.
static void restore(const struct ue *ue)
{
    FILE *file = fopen(ue->history_path, "rb");
    if (file == NULL) {
        if (errno != ENOENT) {
            perror(ue->history_path);
        }
        return;
    }
    uint8_t history[PWSRX_SAVE_MAX];
    const size_t len = fread(history, 1, sizeof history, file);
    if (ferror(file)) {
        perror(ue->history_path);
    } else {
        log_on_error(pwsrx_restore(ue->rx, ue->now_ms, wall_ms(), history, len));
    }
    fclose(file);
}

static void save(const struct ue *ue)
{
    uint8_t history[PWSRX_SAVE_MAX];
    size_t len;
    const int result = pwsrx_save(ue->rx, ue->now_ms, wall_ms(), history, sizeof history, &len);
    log_on_error(result);
    if (result == PWSRX_OK && !replace_file(ue->history_path, history, len)) {
        perror(ue->history_path);
    }
}

// Shows first and saves second: a crash between the two repeats a warning, and never loses one.
static void on_warning(void *user, const pwsrx_warning *warning)
{
    print_warning(warning);
    if (fflush(stdout) != 0) {
        // A later save would record a warning that nobody saw.
        perror("cannot show the warning");
        exit(EXIT_FAILURE);
    }
    save(user);
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fprintf(stderr, "usage: restart BROADCAST HISTORY\n");
        return EXIT_FAILURE;
    }
    FILE *broadcast = fopen(argv[1], "r");
    if (broadcast == NULL) {
        perror(argv[1]);
        return EXIT_FAILURE;
    }

    struct ue ue = {.history_path = argv[2]};
    pwsrx_config config = pwsrx_recommended_config();
    config.user = &ue;
    config.on_warning = on_warning;
    exit_on_error(pwsrx_new(&config, &ue.rx));
    restore(&ue);

    struct pdu pdu;
    while (read_pdu(broadcast, &pdu)) {
        ue.now_ms = pdu.time_ms;
        log_on_error(pwsrx_on_lte_bcch(ue.rx, ue.now_ms, pdu.octets, pdu.len));
    }

    // Once more at shutdown: the cell of a warning may have become known since it was saved.
    save(&ue);
    pwsrx_free(ue.rx);
    fclose(broadcast);
    return EXIT_SUCCESS;
}

// Gives the receiver raw LTE PDUs, and prints each warning once.
//
//     cc demo.c $(pkg-config --cflags --libs pwsrx) -o demo && ./demo etws-and-cmas.hex

#include <pwsrx.h>

#include "broadcast.h"

static void on_warning(void *user, const pwsrx_warning *warning)
{
    (void)user;
    printf("%s (id %d, serial %d)\n", pwsrx_category_name(warning->category), warning->message_id,
           warning->serial);
    // Text off the air may hold terminal escapes. srsue/pwsrx_srsue.hpp shows how to drop them.
    if (warning->text_len > 0) {
        printf("  %s\n", warning->text);
    }
}

int main(int argc, char **argv)
{
    FILE *file = argc == 2 ? fopen(argv[1], "r") : NULL;
    if (file == NULL) {
        fprintf(stderr, "usage: demo etws-and-cmas.hex\n");
        return 1;
    }
    const pwsrx_config config = {.size = sizeof config, .on_warning = on_warning};
    pwsrx_receiver *rx;
    if (pwsrx_new(&config, &rx) != PWSRX_OK) {
        return 1;
    }

    for (struct pdu pdu; read_pdu(file, &pdu);) {
        const int code = pwsrx_on_lte_bcch(rx, pdu.time_ms, pdu.octets, pdu.len);
        if (code != PWSRX_OK) {
            fprintf(stderr, "%s\n", pwsrx_strerror(code));
        }
    }

    pwsrx_stats stats = {.size = sizeof stats};
    pwsrx_get_stats(rx, &stats);
    printf("%" PRIu64 " SIBs in, %" PRIu64 " warnings out\n",
           stats.sib10 + stats.sib11 + stats.sib12, stats.warnings);
    pwsrx_free(rx);
    fclose(file);
    return 0;
}

// Gives the receiver the raw LTE PDUs of a recording, and prints each warning once.
//
//     cc demo.c $(pkg-config --cflags --libs pwsrx) -o demo
//     ./demo etws-and-cmas.hex

#include <pwsrx.h>

#include "broadcast.h"
#include "report.h"

static void on_warning(void *user, const pwsrx_warning *warning)
{
    (void)user;
    print_warning(warning);
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        fprintf(stderr, "usage: demo BROADCAST\n");
        return EXIT_FAILURE;
    }
    FILE *broadcast = fopen(argv[1], "r");
    if (broadcast == NULL) {
        perror(argv[1]);
        return EXIT_FAILURE;
    }

    pwsrx_config config = pwsrx_recommended_config();
    config.on_warning = on_warning;
    pwsrx_receiver *rx;
    exit_on_error(pwsrx_new(&config, &rx));

    // A recording has no radio to steer. tutorial/ue.h shows how a live UE listens.
    struct pdu pdu;
    while (read_pdu(broadcast, &pdu)) {
        log_on_error(pwsrx_on_lte_bcch(rx, pdu.time_ms, pdu.octets, pdu.len));
    }

    pwsrx_stats stats = {.size = sizeof stats};
    exit_on_error(pwsrx_get_stats(rx, &stats));
    const uint64_t sibs = stats.sib10 + stats.sib11 + stats.sib12;
    printf("%" PRIu64 " SIBs in, %" PRIu64 " warnings out\n", sibs, stats.warnings);

    pwsrx_free(rx);
    fclose(broadcast);
    return EXIT_SUCCESS;
}

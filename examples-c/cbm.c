// Turns a recorded broadcast into the +CBM lines of a modem in PDU mode (TS 27.005), which oFono
// and ModemManager read.
//
//     cc cbm.c $(pkg-config --cflags --libs pwsrx) -o cbm
//     ./cbm etws-and-cmas.hex

#include <pwsrx.h>

#include "broadcast.h"
#include "report.h"

static void on_warning(void *user, const pwsrx_warning *warning)
{
    (void)user;
    uint8_t pages[PWSRX_WARNING_PAGES_MAX];
    size_t len;
    if (pwsrx_warning_pages(warning, pages, sizeof pages, &len) != PWSRX_OK) {
        // A primary notification has no pages. A real host must sound that alarm some other way.
        fprintf(stderr, "id %d: %s\n", warning->message_id, pwsrx_last_error());
        return;
    }
    for (size_t start = 0; start < len; start += PWSRX_PAGE_LEN) {
        printf("\r\n+CBM: %d\r\n", PWSRX_PAGE_LEN);
        for (size_t i = 0; i < PWSRX_PAGE_LEN; i++) {
            printf("%02X", pages[start + i]);
        }
        printf("\r\n");
    }
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        fprintf(stderr, "usage: cbm BROADCAST\n");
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

    struct pdu pdu;
    while (read_pdu(broadcast, &pdu)) {
        log_on_error(pwsrx_on_lte_bcch(rx, pdu.time_ms, pdu.octets, pdu.len));
    }

    pwsrx_free(rx);
    fclose(broadcast);
    return EXIT_SUCCESS;
}

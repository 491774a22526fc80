// Step 1 of docs/tutorial.md: a cell repeats one warning for a minute, and it is shown once.

#include <pwsrx.h>
#include <stdio.h>
#include <stdlib.h>

static void on_warning(void *user, const pwsrx_warning *warning)
{
    (void)user;
    printf("Warning: %s\n", pwsrx_category_name(warning->category));
}

int main(void)
{
    pwsrx_config config = pwsrx_recommended_config();
    config.on_warning = on_warning;
    pwsrx_receiver *rx;
    if (pwsrx_new(&config, &rx) != PWSRX_OK) {
        fprintf(stderr, "pwsrx: %s\n", pwsrx_last_error());
        return EXIT_FAILURE;
    }

    // An earthquake alarm, as an LTE cell broadcasts it every 160 ms.
    const uint8_t pdu[] = {0x00, 0x20, 0x11, 0x02, 0x30, 0x00, 0x05, 0x80};
    for (uint64_t now_ms = 0; now_ms < 60000; now_ms += 160) {
        if (pwsrx_on_lte_bcch(rx, now_ms, pdu, sizeof pdu) != PWSRX_OK) {
            fprintf(stderr, "pwsrx: %s\n", pwsrx_last_error());
        }
    }

    pwsrx_free(rx);
    return EXIT_SUCCESS;
}

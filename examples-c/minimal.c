// The least that a stack with its own ASN.1 decoder has to do.

#include <pwsrx.h>
#include <stdio.h>

static void on_warning(void *user, const pwsrx_warning *warning)
{
    (void)user;
    printf("%s: %s\n", pwsrx_category_name(warning->category),
           warning->kind == PWSRX_KIND_ETWS_PRIMARY ? "(alarm)" : warning->text);
}

int main(void)
{
    const pwsrx_config config = {.size = sizeof config, .on_warning = on_warning};
    pwsrx_receiver *rx;
    if (pwsrx_new(&config, &rx) != PWSRX_OK) {
        return 1;
    }
    const pwsrx_cell cell = {.size = sizeof cell, .plmn = "001-01", .tac = 7, .cell_id = 1};
    pwsrx_on_cell_change(rx, 0, &cell);

    // CB Data: one page of UCS2, of which 6 octets are used.
    const uint8_t message[84] = {1, 0, 'R', 0, 'u', 0, 'n', [83] = 6};
    const pwsrx_sib10 sib10 = {
        .size = sizeof sib10, .message_id = 4353, .serial = 0x3000, .warning_type = 0x0380};
    pwsrx_segment sib11 = {.size = sizeof sib11, .message_id = 4353, .serial = 0x3000};

    // The network repeats both for a minute, the message in two segments. Each is printed once.
    for (uint64_t now_ms = 0; now_ms < 60000; now_ms++) {
        pwsrx_tick(rx, now_ms);
        if (now_ms % 160 == 0) {
            sib11.number = sib11.last = now_ms / 160 % 2;
            sib11.dcs = sib11.number == 0 ? 0x48 : 0;
            sib11.data = message + 42 * sib11.number;
            sib11.data_len = 42;
            pwsrx_on_sib10(rx, now_ms, &sib10);
            pwsrx_on_sib11(rx, now_ms, &sib11);
        }
    }
    pwsrx_free(rx);
    return 0;
}

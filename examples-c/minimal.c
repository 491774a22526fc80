// For a stack with its own ASN.1 decoder: it passes the fields of each SIB, and no PDU.
//
//     cc minimal.c $(pkg-config --cflags --libs pwsrx) -o minimal
//     ./minimal

#include <pwsrx.h>

#include "report.h"

enum {
    TSUNAMI_ID = 4353,
    SERIAL = 0x3000,
    // Warning-Type (TS 23.041 9.3.24): a tsunami, with a user alert and a pop-up.
    TSUNAMI_TYPE = 0x0380,
    // The data coding scheme (TS 23.038 5).
    UCS2 = 0x48,
    SEGMENT_LEN = 42,
    PERIOD_MS = 160,
};

// CB Data (TS 23.041 9.4.2.2.5): the number of pages, a page of 82 octets, and how many are used.
static const uint8_t cb_data[2 * SEGMENT_LEN] = {
    [0] = 1, [2] = 'R', [4] = 'u', [6] = 'n', [83] = 6};

static void on_warning(void *user, const pwsrx_warning *warning)
{
    (void)user;
    print_warning(warning);
}

static void pass_sib1(pwsrx_receiver *rx, uint64_t now_ms)
{
    // With the window length, entries and periodicities, pwsrx_next_si_window can say when to
    // listen.
    const pwsrx_sib1 sib1 = {
        .size = sizeof sib1,
        .scheduled = PWSRX_MASK_SIB10 | PWSRX_MASK_SIB11,
        .si_window_ms = 20,
        .sib10_entry = 2,
        .sib10_periodicity = 16,
        .sib11_entry = 3,
        .sib11_periodicity = 16,
    };
    log_on_error(pwsrx_on_sib1(rx, now_ms, &sib1));
}

static void pass_sib10(pwsrx_receiver *rx, uint64_t now_ms)
{
    const pwsrx_sib10 sib10 = {
        .size = sizeof sib10,
        .message_id = TSUNAMI_ID,
        .serial = SERIAL,
        .warning_type = TSUNAMI_TYPE,
    };
    log_on_error(pwsrx_on_sib10(rx, now_ms, &sib10));
}

static void pass_sib11(pwsrx_receiver *rx, uint64_t now_ms, uint8_t number)
{
    pwsrx_segment segment = {
        .size = sizeof segment,
        .message_id = TSUNAMI_ID,
        .serial = SERIAL,
        .number = number,
        .last = number == 1,
        .data = cb_data + number * SEGMENT_LEN,
        .data_len = SEGMENT_LEN,
    };
    // Only the first segment carries the coding scheme.
    if (number == 0) {
        segment.has_dcs = 1;
        segment.dcs = UCS2;
    }
    log_on_error(pwsrx_on_sib11(rx, now_ms, &segment));
}

int main(void)
{
    pwsrx_config config = pwsrx_recommended_config();
    config.on_warning = on_warning;
    pwsrx_receiver *rx;
    exit_on_error(pwsrx_new(&config, &rx));

    const pwsrx_cell cell = {.size = sizeof cell, .plmn = "001-01", .tac = 7, .cell_id = 1};
    log_on_error(pwsrx_on_cell_change(rx, 0, &cell));

    // For a minute the cell repeats an alarm, and a text in two segments. Each is printed once.
    for (uint64_t now_ms = 0; now_ms < 60000; now_ms++) {
        log_on_error(pwsrx_tick(rx, now_ms));
        if (now_ms % PERIOD_MS == 0) {
            pass_sib1(rx, now_ms);
            pass_sib10(rx, now_ms);
            pass_sib11(rx, now_ms, now_ms / PERIOD_MS % 2);
        }
    }

    pwsrx_free(rx);
    return EXIT_SUCCESS;
}

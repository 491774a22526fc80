// A cell with one SIB12 window every 160 ms, whose content the test chooses window by window, and a
// UE in it that hears only what the library asks for.

#ifndef SCRIPTED_CELL_H
#define SCRIPTED_CELL_H

#include <stdbool.h>

#include "check.h"

enum { PERIOD_MS = 160, MINUTE_MS = 60000, MESSAGE_ID = 4371, DCS_UCS2 = 0x48 };

// Each segment is a page that holds the text's one letter, so a splice reads like "abb".
struct text {
    uint16_t serial;
    char letter;
    int segments;
};

static struct {
    pwsrx_receiver *rx;
    uint64_t now_ms;
    uint64_t tick_every_ms;
    // Whether SIB1 lists SIB12.
    bool is_listed;
    // By the number of the SIB.
    bool wants[13];
    int windows_opened;
    int position_requests;
    // Each text that was shown, followed by a space.
    char shown[512];
    uint32_t last_faults;
} ue;

static inline void show(void *user, const pwsrx_warning *warning)
{
    (void)user;
    CHECK(strlen(ue.shown) + warning->text_len + 1 < sizeof ue.shown);
    strcat(ue.shown, warning->text);
    strcat(ue.shown, " ");
    ue.last_faults = warning->faults;
}

static inline void acquire(void *user, uint32_t sib, int on)
{
    (void)user;
    ue.wants[sib] = on;
}

static inline void count_request(void *user, uint32_t wait_ms)
{
    (void)user;
    (void)wait_ms;
    ue.position_requests++;
}

static inline bool has_shown(const char *expected)
{
    const bool same = strcmp(ue.shown, expected) == 0;
    if (!same) {
        fprintf(stderr, "shown: \"%s\"\n", ue.shown);
    }
    return same;
}

static inline void enter_cell(const char *plmn, uint64_t cell_id)
{
    pwsrx_cell cell = {.size = sizeof cell, .rat = PWSRX_RAT_LTE, .tac = 1, .cell_id = cell_id};
    snprintf(cell.plmn, sizeof cell.plmn, "%s", plmn);
    OK(pwsrx_on_cell_change(ue.rx, ue.now_ms, &cell));
}

// Starts afresh at time 0, in cell 1 of this network.
static inline void switch_on(pwsrx_config config, const char *plmn)
{
    pwsrx_free(ue.rx);
    memset(&ue, 0, sizeof ue);
    ue.tick_every_ms = PERIOD_MS;
    ue.is_listed = true;
    config.on_warning = show;
    config.on_acquire = acquire;
    config.on_position_request = count_request;
    OK(pwsrx_new(&config, &ue.rx));
    enter_cell(plmn, 1);
}

static inline void send_paging(void) { OK(pwsrx_on_paging(ue.rx, ue.now_ms, 0, 1)); }

// Moves on to the next window, and says whether the UE opens it.
static inline bool next_window(void)
{
    ue.now_ms += PERIOD_MS;
    if (ue.now_ms % ue.tick_every_ms == 0) {
        OK(pwsrx_tick(ue.rx, ue.now_ms));
    }
    if (ue.wants[1]) {
        pwsrx_sib1 sib1 = {.size = sizeof sib1, .si_window_ms = 20};
        if (ue.is_listed) {
            sib1.scheduled = PWSRX_MASK_SIB12;
            sib1.sib12_entry = 2;
            sib1.sib12_periodicity = PERIOD_MS / 10;
        }
        OK(pwsrx_on_sib1(ue.rx, ue.now_ms, &sib1));
    }
    ue.windows_opened += ue.wants[12];
    return ue.wants[12];
}

static inline void stay_silent(uint64_t span_ms)
{
    const uint64_t until_ms = ue.now_ms + span_ms;
    while (ue.now_ms < until_ms) {
        next_window();
    }
}

static inline void send_segment(const struct text *text, int number)
{
    if (!next_window()) {
        return;
    }
    // CB Data (TS 23.041 9.4.2.2.5): the count of pages, then 82 octets and how many are used.
    const uint8_t count_and_page[84] = {text->segments, 0, text->letter, [83] = 2};
    const bool is_first = number == 0;
    const pwsrx_segment segment = {
        .size = sizeof segment,
        .message_id = MESSAGE_ID,
        .serial = text->serial,
        .number = number,
        .last = number == text->segments - 1,
        .dcs = is_first ? DCS_UCS2 : 0,
        .data = is_first ? count_and_page : count_and_page + 1,
        .data_len = is_first ? 84 : 83,
    };
    OK(pwsrx_on_sib12(ue.rx, ue.now_ms, &segment));
}

static inline void send_rotations(const struct text *text, int rotations)
{
    for (int window = 0; window < rotations * text->segments; window++) {
        send_segment(text, window % text->segments);
    }
}

#endif

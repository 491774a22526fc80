// The host of docs/tutorial.md: all that a stack does for the receiver, in LTE and in NR.

#ifndef UE_H
#define UE_H

#include <inttypes.h>

#include "radio.h"

struct ue {
    pwsrx_receiver *rx;
    struct radio radio;
    bool wants_sib1;
    // For the tutorial's output.
    bool prints_requests;
    unsigned warnings;
    uint64_t slots_listened;
};

static inline void ue_on_warning(void *user, const pwsrx_warning *warning)
{
    struct ue *ue = user;
    ue->warnings++;
    printf("%4" PRIu64 " ms  ", ue->radio.now_ms);
    print_warning(warning);
}

static inline void ue_on_acquire(void *user, uint32_t sib, int on)
{
    struct ue *ue = user;
    if (sib == 1) {
        ue->wants_sib1 = on;
    }
    if (ue->prints_requests) {
        printf("%4" PRIu64 " ms  %s SIB%" PRIu32 "\n", ue->radio.now_ms, on ? "start" : "stop",
               sib);
    }
}

static inline void ue_switch_on(struct ue *ue)
{
    pwsrx_config config = pwsrx_recommended_config();
    config.user = ue;
    config.on_warning = ue_on_warning;
    config.on_acquire = ue_on_acquire;
    exit_on_error(pwsrx_new(&config, &ue->rx));
}

static inline void ue_enter(struct ue *ue, const pwsrx_sender *cell, uint32_t rat)
{
    ue->radio.cell = cell;
    ue->radio.rat = rat;
    // NULL says that the cell's identity is not known yet. Its SIB1 will give it.
    log_on_error(pwsrx_on_cell_change(ue->rx, ue->radio.now_ms, NULL));
}

static inline bool ue_lte_window_is_open(const struct ue *ue)
{
    const struct radio *radio = &ue->radio;
    pwsrx_si_window window = {.size = sizeof window};
    const int result =
        pwsrx_next_si_window(ue->rx, radio->now_ms, radio_sfn(radio), radio_slot(radio), &window);
    if (result != PWSRX_ERR_NO_WINDOW) {
        log_on_error(result);
    }
    return result == PWSRX_OK && window.starts_in_ms <= 0;
}

static inline void ue_lte_subframe(struct ue *ue)
{
    const uint64_t now_ms = ue->radio.now_ms;
    pwsrx_transmission heard;

    // 1. Let the receiver's timers run.
    log_on_error(pwsrx_tick(ue->rx, now_ms));

    // 2. Pass every paging message, whichever UE it names.
    if (radio_receive(&ue->radio, PWSRX_CHANNEL_PCCH, &heard)) {
        log_on_error(pwsrx_on_lte_pcch(ue->rx, now_ms, heard.pdu, heard.len));
    }

    // 3. Search for system information if the receiver asks, and pass whatever comes.
    if (ue_lte_window_is_open(ue)) {
        ue->slots_listened++;
        if (radio_receive(&ue->radio, PWSRX_CHANNEL_BCCH, &heard)) {
            log_on_error(pwsrx_on_lte_bcch(ue->rx, now_ms, heard.pdu, heard.len));
        }
    }
}

static inline bool ue_nr_window_is_open(const struct ue *ue)
{
    const struct radio *radio = &ue->radio;
    pwsrx_nr_si_window window = {.size = sizeof window};
    const int result = pwsrx_next_nr_si_window(ue->rx, radio->now_ms, radio_sfn(radio),
                                               radio_slot(radio), SCS_KHZ, &window);
    if (result != PWSRX_ERR_NO_WINDOW) {
        log_on_error(result);
    }
    return result == PWSRX_OK && window.starts_in_slots <= 0;
}

static inline void ue_nr_slot(struct ue *ue)
{
    const uint64_t now_ms = ue->radio.now_ms;
    pwsrx_transmission heard;

    log_on_error(pwsrx_tick(ue->rx, now_ms));

    if (radio_receive(&ue->radio, PWSRX_CHANNEL_SHORT_MESSAGE, &heard)) {
        log_on_error(pwsrx_on_nr_short_message(ue->rx, now_ms, heard.pdu[0]));
    }

    // SIB1 has no window in NR. on_acquire says whether it is wanted, and the MIB says where it is.
    const bool sib1_is_due = ue->wants_sib1 && radio_is_sib1_slot(&ue->radio);
    if (sib1_is_due || ue_nr_window_is_open(ue)) {
        ue->slots_listened++;
        if (radio_receive(&ue->radio, PWSRX_CHANNEL_BCCH, &heard)) {
            log_on_error(pwsrx_on_nr_bcch(ue->rx, now_ms, heard.pdu, heard.len));
        }
    }
}

static inline void ue_run_until(struct ue *ue, uint64_t end_ms)
{
    for (; ue->radio.now_ms < end_ms; ue->radio.now_ms++) {
        if (ue->radio.rat == PWSRX_RAT_LTE) {
            ue_lte_subframe(ue);
        } else {
            ue_nr_slot(ue);
        }
    }
}

#endif

// Stands in for a stack's physical layer. It is tuned to one of the library's test cells, and
// hears only in the slots in which it is asked to. At 15 kHz a slot lasts one millisecond.

#ifndef RADIO_H
#define RADIO_H

#include <pwsrx_sender.h>
#include <stdbool.h>

#include "../report.h"

enum { SCS_KHZ = 15, SLOTS_PER_FRAME = 10, FRAMES = 1024 };

struct radio {
    const pwsrx_sender *cell;
    // PWSRX_RAT_LTE or PWSRX_RAT_NR.
    uint32_t rat;
    // The UE's clock. It never wraps, as the frame number does.
    uint64_t now_ms;
};

// The system frame number.
static inline uint32_t radio_sfn(const struct radio *radio)
{
    return radio->now_ms / SLOTS_PER_FRAME % FRAMES;
}

// The LTE subframe or NR slot within that frame.
static inline uint32_t radio_slot(const struct radio *radio)
{
    return radio->now_ms % SLOTS_PER_FRAME;
}

// A real NR UE knows this from the MIB.
static inline bool radio_is_sib1_slot(const struct radio *radio)
{
    return radio_sfn(radio) % 2 == 0 && radio_slot(radio) == 5;
}

// Searches the present slot for a PDU on a PWSRX_CHANNEL_*, and says whether there was one.
static inline bool radio_receive(const struct radio *radio, uint32_t channel,
                                 pwsrx_transmission *heard)
{
    for (uint32_t index = 0;; index++) {
        heard->size = sizeof *heard;
        const int result = pwsrx_sender_on_air(radio->cell, radio->now_ms, index, heard);
        if (result == PWSRX_ERR_NOT_ON_AIR) {
            return false;
        }
        exit_on_error(result);
        if (heard->channel == channel) {
            return true;
        }
    }
}

#endif

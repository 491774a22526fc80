// What the C and C++ tests share.

#ifndef CHECK_H
#define CHECK_H

#include <pwsrx.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition)                                                                           \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition);                \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

#define OK(call) CHECK((call) == PWSRX_OK)
#define HOUR_MS UINT64_C(3600000)

// An LTE SIB10: earthquake and tsunami, with alert and popup.
static inline int send_sib10(pwsrx_receiver *rx, uint64_t now_ms, unsigned id, unsigned serial)
{
    const uint8_t pdu[] = {
        0x00, 0x20, (uint8_t)(id >> 8), (uint8_t)id, (uint8_t)(serial >> 8), (uint8_t)serial,
        0x05, 0x80};
    return pwsrx_on_lte_bcch(rx, now_ms, pdu, sizeof pdu);
}

#endif

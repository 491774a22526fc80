// Reads a recorded broadcast. Each line is a time in milliseconds and a BCCH PDU in hex.

#ifndef BROADCAST_H
#define BROADCAST_H

#include <inttypes.h>
#include <stdio.h>

struct pdu {
    uint64_t time_ms;
    size_t len;
    uint8_t octets[512];
};

// Returns 0 at the end of the file.
static inline int read_pdu(FILE *file, struct pdu *pdu)
{
    char hex[2 * sizeof pdu->octets + 1];
    if (fscanf(file, "%" SCNu64 " %1024s", &pdu->time_ms, hex) != 2) {
        return 0;
    }
    pdu->len = 0;
    while (hex[2 * pdu->len] != '\0' && hex[2 * pdu->len + 1] != '\0' &&
           sscanf(hex + 2 * pdu->len, "%2" SCNx8, &pdu->octets[pdu->len]) == 1) {
        pdu->len++;
    }
    return 1;
}

#endif

// Reads a recorded broadcast. Each line is a time in milliseconds and a BCCH PDU in hex.

#ifndef BROADCAST_H
#define BROADCAST_H

#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

struct pdu {
    uint64_t time_ms;
    size_t len;
    uint8_t octets[512];
};

static inline bool parse_pdu(const char *line, struct pdu *pdu)
{
    int hex_start;
    if (sscanf(line, "%" SCNu64 " %n", &pdu->time_ms, &hex_start) != 1) {
        return false;
    }
    const char *hex = line + hex_start;
    const size_t digits = strspn(hex, "0123456789abcdefABCDEF");
    if (digits != strcspn(hex, "\r\n") || digits % 2 != 0 || digits / 2 > sizeof pdu->octets) {
        return false;
    }
    pdu->len = digits / 2;
    for (size_t i = 0; i < pdu->len; i++) {
        if (sscanf(hex + 2 * i, "%2" SCNx8, &pdu->octets[i]) != 1) {
            return false;
        }
    }
    return true;
}

// Returns false at the end of the file. A line that cannot be read is reported and skipped.
static inline bool read_pdu(FILE *file, struct pdu *pdu)
{
    char line[4096];
    while (fgets(line, sizeof line, file) != NULL) {
        if (parse_pdu(line, pdu)) {
            return true;
        }
        fprintf(stderr, "skipped a line that is not a time and a PDU in hex\n");
    }
    if (ferror(file)) {
        perror("cannot read the broadcast");
    }
    return false;
}

#endif

// A stand-in for OpenAirInterface's UE, which calls the adapter as the patch does. It keeps the
// habits of the real one that the adapter has to allow for:
//
// - It hears nothing in a slot that it does not search, and skips uplink slots.
// - It finds each DCI twice, and decodes a PDSCH some slots after its DCI.
// - It waits for one message at a time, and takes any PDU that it is given for that one.

#ifndef STAND_IN_UE_H
#define STAND_IN_UE_H

#include "../../examples-c/oai/nr_ue_pws.h"

#include <pwsrx_sender.h>

enum { UE_ID = 3, DECODING_SLOTS = 3, PENDING_SLOTS = DECODING_SLOTS + 1 };

// The PDSCHs of one slot that have yet to be decoded.
struct pending {
    int count;
    pwsrx_transmission pdsch[2];
};

struct ue {
    nr_ue_pws_t *pws;
    pwsrx_sender *cell;
    int numerology;
    int pci;
    uint64_t slot; // The next one, as the sender counts them.
    bool new_sync;
    struct pending pending[PENDING_SLOTS];

    // The UE's own acquisition: SIB1, and then the SI message at this position in SIB1's list.
    enum { AWAITS_SIB1, AWAITS_OWN_SI, AWAITS_NOTHING } awaits;
    unsigned own_entry;

    // Every CRC fails.
    bool fading;

    // What the tests look at.
    unsigned own_pdus;     // The PDUs that reached the UE's own RRC, and were the awaited ones.
    unsigned foreign_pdus; // Those that reached it and were not.
    unsigned failed_crcs;  // The failures that reached it.
    unsigned sib1s;        // Every SIB1 that was decoded.
    unsigned searched;     // The slots in which the receiver asked for a search.
    unsigned longest_pdu;
};

// The log since the latest ue_start, by level.
extern char logged_warnings[];
extern char logged_errors[];

// Switches the UE on in an NR cell with these settings, and empties the log.
struct ue ue_start(pwsrx_sender_config cell);

// Loses sync for `outage_ms` of system time, and finds a cell with these settings at its SFN 0.
void ue_sync(struct ue *ue, int pci, pwsrx_sender_config cell, uint64_t outage_ms);

void ue_run(struct ue *ue, uint64_t ms);

// The cell's time, for the sender's calls.
uint64_t ue_now_ms(const struct ue *ue);

void ue_stop(struct ue *ue);

#endif

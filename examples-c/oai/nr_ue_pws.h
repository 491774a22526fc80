// Public warnings (PWS) for OpenAirInterface's NR UE. oai.patch calls these functions from MAC, which holds its own lock. Only
// nr_ue_pws_on_dedicated_si may be called without that lock.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef NR_UE_PWS_H
#define NR_UE_PWS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct nr_ue_pws nr_ue_pws_t;

// What is searched for with SI-RNTI in one slot.
typedef struct {
  bool sib1;
  bool other_si;
} nr_ue_pws_search_t;

// Makes the receiver of one UE. If that fails, it logs the cause and returns NULL.
nr_ue_pws_t *nr_ue_pws_new(int ue_id);

void nr_ue_pws_free(nr_ue_pws_t *pws);

// Call it for each MIB. `new_sync` means that the UE was out of sync until this one.
void nr_ue_pws_on_mib(nr_ue_pws_t *pws, int pci, long ssb_arfcn, bool new_sync);

// Call it at the start of each downlink slot. It returns what the receiver needs from this slot.
nr_ue_pws_search_t nr_ue_pws_on_slot(nr_ue_pws_t *pws, int frame, int slot, int numerology);

// Says what the UE searches for in the current slot for its own sake.
void nr_ue_pws_on_own_search(nr_ue_pws_t *pws, nr_ue_pws_search_t own);

// Call it for each DCI with SI-RNTI in the current slot. It returns whether to decode the PDSCH, which is so for at most one SIB1
// and one SI message.
bool nr_ue_pws_on_dci(nr_ue_pws_t *pws, bool is_sib1);

// The HARQ process in which to decode the next PDSCH with SI-RNTI, when the UE's own data has the first `used` of `total`.
int nr_ue_pws_harq_process(nr_ue_pws_t *pws, int used, int total);

// Call it for each PDSCH with SI-RNTI that was sent in `slot`, with a `len` of 0 if the CRC failed. It returns whether the UE
// asked for this PDU too. If not, MAC and RRC must not see it, since they take any PDU for the one that they wait for.
bool nr_ue_pws_on_bcch(nr_ue_pws_t *pws, int slot, const uint8_t *pdu, size_t len);

// Call it with the octets of a dedicatedSystemInformationDelivery.
void nr_ue_pws_on_dedicated_si(nr_ue_pws_t *pws, const uint8_t *si, size_t len);

#endif

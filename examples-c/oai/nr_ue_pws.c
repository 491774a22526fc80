// The adapter between OpenAirInterface's NR UE and pwsrx. The receiver's searches are kept apart from the UE's own acquisition of
// system information, so that neither can end or block the other's.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef _GNU_SOURCE
#define _GNU_SOURCE // For CLOCK_BOOTTIME.
#endif

#include "nr_ue_pws.h"

#include <pwsrx.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "common/utils/LOG/log.h"

enum {
  SUBFRAMES_PER_FRAME = 10,
  SUBFRAMES_PER_SFN_CYCLE = 1024 * SUBFRAMES_PER_FRAME,
  MAX_SLOTS_PER_FRAME = 640, // At 960 kHz (TS 38.211 4.3.2).
  UNKNOWN = -1,
};

struct nr_ue_pws {
  int ue_id;
  pwsrx_receiver *receiver;

  // These two are shared with RRC's thread, which passes dedicated SI and may run the callbacks.
  _Atomic uint64_t now_ms;
  _Atomic bool wants_sib1;

  int pci;
  long ssb_arfcn;
  bool has_sib1; // A SIB1 has named the cell since the latest sync. Until then, a segment could be another cell's.

  int subframe;       // The current one in the SFN cycle, or UNKNOWN after a new sync.
  uint64_t system_ms; // The system's clock when `now_ms` was last set.

  int slot;
  nr_ue_pws_search_t awaited;                  // What the receiver or the UE needs from this slot, and has no DCI for yet.
  nr_ue_pws_search_t own[MAX_SLOTS_PER_FRAME]; // By slot, since a PDSCH is decoded while later slots begin.
  unsigned pdsch_count;

  char description[PWSRX_WARNING_DESCRIPTION_MAX];
};

static bool succeeded(int ue_id, const char *what, int result)
{
  if (result != PWSRX_OK)
    LOG_E(NR_RRC, "[UE %d] Public warnings: %s: %s\n", ue_id, what, pwsrx_last_error());
  return result == PWSRX_OK;
}

static uint64_t read_system_ms(void)
{
  struct timespec now = {0};
  clock_gettime(CLOCK_BOOTTIME, &now);
  return (uint64_t)now.tv_sec * 1000 + (uint64_t)now.tv_nsec / 1000000;
}

static void on_warning(void *user, const pwsrx_warning *warning)
{
  nr_ue_pws_t *pws = user;
  size_t len = 0;
  if (!succeeded(pws->ue_id, "describing one", pwsrx_warning_describe(warning, pws->description, sizeof(pws->description), &len)))
    return;

  // One entry for each line, so that every line of the text has the log's prefix.
  const char *line = pws->description;
  while (line < pws->description + len) {
    const int line_len = (int)strcspn(line, "\n");
    LOG_W(NR_RRC, "[UE %d] %.*s\n", pws->ue_id, line_len, line);
    line += line_len + 1;
  }
}

// SIB1 has no SI window, so it is searched for until it comes. The warning SIBs follow their windows.
static void on_acquire(void *user, uint32_t sib, int on)
{
  nr_ue_pws_t *pws = user;
  if (sib == 1)
    pws->wants_sib1 = on;
}

nr_ue_pws_t *nr_ue_pws_new(int ue_id)
{
  nr_ue_pws_t *pws = calloc(1, sizeof(*pws));
  if (!pws) {
    LOG_E(NR_RRC, "[UE %d] Public warnings: no memory for a receiver\n", ue_id);
    return NULL;
  }
  pws->ue_id = ue_id;
  pws->pci = UNKNOWN;
  pws->subframe = UNKNOWN;
  pws->system_ms = read_system_ms();

  // This UE reads no paging, so it depends on the `recheck_ms` of these settings.
  pwsrx_config config = pwsrx_recommended_config();
  config.user = pws;
  config.on_warning = on_warning;
  config.on_acquire = on_acquire;
  if (!succeeded(ue_id, "making a receiver", pwsrx_new(&config, &pws->receiver))) {
    free(pws);
    return NULL;
  }
  return pws;
}

void nr_ue_pws_free(nr_ue_pws_t *pws)
{
  if (pws)
    pwsrx_free(pws->receiver);
  free(pws);
}

// No slots were counted while out of sync, and the new SFN says nothing of how long that was.
static void count_outage(nr_ue_pws_t *pws)
{
  const uint64_t system_ms = read_system_ms();
  pws->now_ms += system_ms - pws->system_ms;
  pws->system_ms = system_ms;
  pws->subframe = UNKNOWN;
}

void nr_ue_pws_on_mib(nr_ue_pws_t *pws, int pci, long ssb_arfcn, bool new_sync)
{
  const bool new_cell = pci != pws->pci || ssb_arfcn != pws->ssb_arfcn;
  if (!new_cell && !new_sync)
    return;
  count_outage(pws);
  pws->pci = pci;
  pws->ssb_arfcn = ssb_arfcn;
  pws->has_sib1 = false;

  if (new_cell) {
    LOG_I(NR_RRC, "[UE %d] Listening for public warnings in PCI %d at ARFCN %ld\n", pws->ue_id, pci, ssb_arfcn);
    succeeded(pws->ue_id, "changing cell", pwsrx_on_cell_change(pws->receiver, pws->now_ms, NULL));
  } else {
    // A UE whose random access fails syncs again every second or so. A cell change would drop the buffered segments each time,
    // and a long warning would never be whole. This only makes the receiver listen. If it is another cell after all, SIB1 says so.
    succeeded(pws->ue_id, "resuming", pwsrx_on_paging(pws->receiver, pws->now_ms, true, true));
  }
}

// The receiver's clock is the radio's, which in the RF simulator is slower or faster than the system's.
static void advance_clock(nr_ue_pws_t *pws, int subframe)
{
  if (pws->subframe != UNKNOWN)
    pws->now_ms += (subframe - pws->subframe + SUBFRAMES_PER_SFN_CYCLE) % SUBFRAMES_PER_SFN_CYCLE;
  pws->subframe = subframe;
  pws->system_ms = read_system_ms();
}

static bool is_in_wanted_window(const nr_ue_pws_t *pws, int frame, int slot, int numerology)
{
  pwsrx_nr_si_window window = {.size = sizeof(window)};
  const int result = pwsrx_next_nr_si_window(pws->receiver, pws->now_ms, frame, slot, 15u << numerology, &window);
  if (result == PWSRX_ERR_NO_WINDOW)
    return false;
  return succeeded(pws->ue_id, "finding an SI window", result) && window.starts_in_slots <= 0;
}

nr_ue_pws_search_t nr_ue_pws_on_slot(nr_ue_pws_t *pws, int frame, int slot, int numerology)
{
  advance_clock(pws, frame * SUBFRAMES_PER_FRAME + (slot >> numerology));
  succeeded(pws->ue_id, "running timers", pwsrx_tick(pws->receiver, pws->now_ms));

  pws->slot = slot;
  pws->awaited.sib1 = pws->wants_sib1 || !pws->has_sib1;
  pws->awaited.other_si = pws->has_sib1 && is_in_wanted_window(pws, frame, slot, numerology);
  return pws->awaited;
}

void nr_ue_pws_on_own_search(nr_ue_pws_t *pws, nr_ue_pws_search_t own)
{
  pws->own[pws->slot] = own;
  pws->awaited.sib1 |= own.sib1;
  pws->awaited.other_si |= own.other_si;
}

// Search spaces may overlap, and then the PHY finds one DCI twice.
bool nr_ue_pws_on_dci(nr_ue_pws_t *pws, bool is_sib1)
{
  bool *awaited = is_sib1 ? &pws->awaited.sib1 : &pws->awaited.other_si;
  const bool decode = *awaited;
  *awaited = false;
  return decode;
}

// Broadcasts should have a process of their own (TS 38.321 5.3.2.1). Without the adapter this UE gives them process 0, and so
// overwrites data that waits there for a retransmission. The spare ones take turns, since several slots are decoded at once.
int nr_ue_pws_harq_process(nr_ue_pws_t *pws, int used, int total)
{
  if (used >= total)
    return 0;
  pws->pdsch_count++;
  return used + (int)(pws->pdsch_count % (unsigned)(total - used));
}

// The first two bits of a BCCH-DL-SCH-Message choose c1 and then systemInformationBlockType1 (TS 38.331 6.2.1).
static bool holds_sib1(const uint8_t *pdu)
{
  return pdu[0] >> 6 == 1;
}

bool nr_ue_pws_on_bcch(nr_ue_pws_t *pws, int slot, const uint8_t *pdu, size_t len)
{
  const nr_ue_pws_search_t own = pws->own[slot];
  if (len == 0)
    return own.sib1 || own.other_si;

  const bool is_sib1 = holds_sib1(pdu);
  if (is_sib1 || pws->has_sib1)
    pws->has_sib1 |= succeeded(pws->ue_id, "reading a broadcast", pwsrx_on_nr_bcch(pws->receiver, pws->now_ms, pdu, len));
  return is_sib1 ? own.sib1 : own.other_si;
}

void nr_ue_pws_on_dedicated_si(nr_ue_pws_t *pws, const uint8_t *si, size_t len)
{
  succeeded(pws->ue_id, "reading dedicated SI", pwsrx_on_nr_dedicated_si(pws->receiver, pws->now_ms, si, len));
}

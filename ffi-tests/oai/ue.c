#define _POSIX_C_SOURCE 200809L

#include "ue.h"

#include "../check.h"
#include "common/utils/LOG/log.h"

#include <stdarg.h>
#include <time.h>

enum {
    LOG_CAPACITY = 1 << 14,
    SSB_ARFCN = 621312,
    // The sender's defaults.
    WINDOW_SLOTS = 20,
    PERIOD_FRAMES = 16,
};

char logged_warnings[LOG_CAPACITY];
char logged_errors[LOG_CAPACITY];

void log_entry(char level, const char *format, ...)
{
    if (level == 'I') {
        return;
    }
    char *log = level == 'W' ? logged_warnings : logged_errors;
    const size_t used = strlen(log);
    va_list arguments;
    va_start(arguments, format);
    const int added = vsnprintf(log + used, LOG_CAPACITY - used, format, arguments);
    va_end(arguments);
    CHECK(added > 0 && used + (size_t)added < LOG_CAPACITY);
}

// The system's clock moves only in an outage, so the adapter must count slots to get anywhere.
// The linker's --wrap sends the adapter's calls of clock_gettime here.
static uint64_t system_ms = 5000;

int __wrap_clock_gettime(clockid_t clock, struct timespec *now)
{
    (void)clock;
    now->tv_sec = (time_t)(system_ms / 1000);
    now->tv_nsec = (long)(system_ms % 1000) * 1000000;
    return 0;
}

// glibc's name for it on 32-bit targets with a 64-bit time_t.
int __wrap___clock_gettime64(clockid_t clock, struct timespec *now)
{
    return __wrap_clock_gettime(clock, now);
}

struct ue ue_start(pwsrx_sender_config cell)
{
    logged_warnings[0] = '\0';
    logged_errors[0] = '\0';
    struct ue ue = {.pws = nr_ue_pws_new(UE_ID), .own_entry = 1};
    CHECK(ue.pws != NULL);
    ue_sync(&ue, 1, cell, 0);
    return ue;
}

void ue_sync(struct ue *ue, int pci, pwsrx_sender_config cell, uint64_t outage_ms)
{
    cell.size = sizeof cell;
    cell.rat = PWSRX_RAT_NR;
    pwsrx_sender_free(ue->cell);
    OK(pwsrx_sender_new(&cell, &ue->cell));
    ue->numerology = 0;
    while (15u << ue->numerology < cell.scs_khz) {
        ue->numerology++;
    }
    system_ms += outage_ms;
    ue->pci = pci;
    ue->slot = 0;
    ue->new_sync = true;
    ue->awaits = AWAITS_SIB1;
    memset(ue->pending, 0, sizeof ue->pending);
}

void ue_stop(struct ue *ue)
{
    nr_ue_pws_free(ue->pws);
    pwsrx_sender_free(ue->cell);
}

uint64_t ue_now_ms(const struct ue *ue) { return ue->slot >> ue->numerology; }

static unsigned slots_per_frame(const struct ue *ue) { return 10u << ue->numerology; }

// TS 38.331 5.2.2.3.2. It is negative before the window.
static int slots_into_own_window(const struct ue *ue)
{
    const int in_period = (int)(ue->slot % (PERIOD_FRAMES * slots_per_frame(ue)));
    return in_period - (int)(ue->own_entry - 1) * WINDOW_SLOTS;
}

static void find_dci(struct ue *ue, nr_ue_pws_search_t search, const pwsrx_transmission *sent)
{
    const bool is_sib1 = sent->sibs == PWSRX_MASK_SIB1;
    if (is_sib1 ? !search.sib1 : !search.other_si) {
        return;
    }
    struct pending *pending = &ue->pending[ue->slot % PENDING_SLOTS];
    for (int search_space = 0; search_space < 2; search_space++) {
        if (nr_ue_pws_on_dci(ue->pws, is_sib1)) {
            CHECK(pending->count < 2);
            pending->pdsch[pending->count++] = *sent;
        }
    }
}

static void search_slot(struct ue *ue, int frame, int slot)
{
    const nr_ue_pws_search_t wanted = nr_ue_pws_on_slot(ue->pws, frame, slot, ue->numerology);
    ue->searched += wanted.sib1 || wanted.other_si;

    const int into_window = slots_into_own_window(ue);
    const nr_ue_pws_search_t own = {
        .sib1 = ue->awaits == AWAITS_SIB1,
        .other_si = ue->awaits == AWAITS_OWN_SI && into_window >= 0 && into_window < WINDOW_SLOTS,
    };
    nr_ue_pws_on_own_search(ue->pws, own);

    const nr_ue_pws_search_t search = {
        .sib1 = wanted.sib1 || own.sib1,
        .other_si = wanted.other_si || own.other_si,
    };
    if (!search.sib1 && !search.other_si) {
        return;
    }
    pwsrx_transmission sent = {.size = sizeof sent};
    for (uint32_t i = 0; pwsrx_sender_on_air(ue->cell, ue->slot, i, &sent) == PWSRX_OK; i++) {
        if (sent.channel == PWSRX_CHANNEL_BCCH) {
            find_dci(ue, search, &sent);
        }
    }
    // The sender has only warnings, so the UE's own message is added here: an empty SIB9.
    // It comes in the window's last downlink slot, and so is decoded after the window.
    if (into_window == WINDOW_SLOTS - 3) {
        const pwsrx_transmission sib9 = {.len = 3, .pdu = {0x00, 0x1c, 0x00}};
        find_dci(ue, search, &sib9);
    }
}

static void pass_to_rrc(struct ue *ue, const pwsrx_transmission *pdsch)
{
    const uint32_t awaited_sibs = ue->awaits == AWAITS_SIB1 ? PWSRX_MASK_SIB1 : 0;
    if (ue->fading) {
        ue->failed_crcs++;
        return;
    }
    if (ue->awaits != AWAITS_NOTHING && pdsch->sibs == awaited_sibs) {
        ue->own_pdus++;
    } else {
        ue->foreign_pdus++;
    }
    ue->awaits = ue->awaits == AWAITS_SIB1 ? AWAITS_OWN_SI : AWAITS_NOTHING;
}

static void decode_earlier_slot(struct ue *ue)
{
    struct pending *pending = &ue->pending[(ue->slot - DECODING_SLOTS) % PENDING_SLOTS];
    for (int i = 0; i < pending->count; i++) {
        const pwsrx_transmission *pdsch = &pending->pdsch[i];
        const int slot = (int)((ue->slot - DECODING_SLOTS) % slots_per_frame(ue));
        ue->sib1s += pdsch->sibs == PWSRX_MASK_SIB1;
        if (pdsch->len > ue->longest_pdu) {
            ue->longest_pdu = pdsch->len;
        }
        if (nr_ue_pws_on_bcch(ue->pws, slot, pdsch->pdu, ue->fading ? 0 : pdsch->len)) {
            pass_to_rrc(ue, pdsch);
        }
    }
    pending->count = 0;
}

void ue_run(struct ue *ue, uint64_t ms)
{
    const uint64_t end = ue->slot + (ms << ue->numerology);
    for (; ue->slot < end; ue->slot++) {
        const int frame = (int)(ue->slot / slots_per_frame(ue) % 1024);
        const int slot = (int)(ue->slot % slots_per_frame(ue));
        if (frame % 2 == 0 && slot == 0) {
            nr_ue_pws_on_mib(ue->pws, ue->pci, SSB_ARFCN, ue->new_sync);
            ue->new_sync = false;
        }
        const bool is_uplink = slot % 10 >= 8;
        if (!is_uplink) {
            search_slot(ue, frame, slot);
        }
        decode_earlier_slot(ue);
    }
}

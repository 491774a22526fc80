// The adapter for OpenAirInterface, in a stand-in for its UE, under the library's sender.

#include "../check.h"
#include "ue.h"

#define WARNING_SIBS (PWSRX_MASK_SIB10 | PWSRX_MASK_SIB11 | PWSRX_MASK_SIB12)

#define SENTENCE "This is a test of the warning system, and no action is needed. "
#define LONG_TEXT SENTENCE SENTENCE SENTENCE SENTENCE SENTENCE SENTENCE SENTENCE "The end."

#define PRIMARY_LOG "[UE 3] PUBLIC WARNING: earthquake (ETWS primary, id 4352, serial 0x4000)\n"
#define SECONDARY_HEADING                                                                          \
    "[UE 3] PUBLIC WARNING: earthquake (ETWS secondary, id 4352, serial 0x4000)\n"
#define CMAS_HEADING "[UE 3] PUBLIC WARNING: extreme (CMAS, id 4371, serial 0x4010)\n"
#define LONG_TEXT_LOG "[UE 3]   " LONG_TEXT "\n"

static const pwsrx_sender_config plain_cell = {.scs_khz = 30};

static const pwsrx_message primary = {
    .message_id = 4352,
    .serial = 0x4000,
    .warning_type = 0x0180,
};
static const pwsrx_message secondary = {.message_id = 4352, .serial = 0x4000, .text = LONG_TEXT};
static const pwsrx_message cmas = {.message_id = 4371, .serial = 0x4010, .text = LONG_TEXT};

static void start(struct ue *ue, pwsrx_message message)
{
    message.size = sizeof message;
    OK(pwsrx_sender_start(ue->cell, ue_now_ms(ue), &message));
}

// Checks what has been shown since the last call, and that nothing went wrong.
#define SHOWN(expected)                                                                            \
    do {                                                                                           \
        if (strcmp(logged_warnings, expected) != 0 || logged_errors[0] != '\0') {                  \
            fprintf(stderr, "the log has:\n%s%s", logged_warnings, logged_errors);                 \
            CHECK(!"the log is as expected");                                                      \
        }                                                                                          \
        logged_warnings[0] = '\0';                                                                 \
    } while (0)

static void take_from_log(const char *shown)
{
    char *found = strstr(logged_warnings, shown);
    CHECK(found != NULL);
    const char *rest = found + strlen(shown);
    memmove(found, rest, strlen(rest) + 1);
}

// The cell has four SI messages, and the run passes the SFN's wrap.
static void each_kind_is_shown_once(uint32_t scs_khz)
{
    struct ue ue = ue_start((pwsrx_sender_config){.scs_khz = scs_khz, .segment_octets = 300});
    start(&ue, primary);
    start(&ue, secondary);
    start(&ue, cmas);
    ue_run(&ue, 12000);
    // Their order depends on which windows come before the first SIB1.
    take_from_log(PRIMARY_LOG);
    take_from_log(SECONDARY_HEADING LONG_TEXT_LOG);
    SHOWN(CMAS_HEADING LONG_TEXT_LOG);
    CHECK(ue.longest_pdu > 255);
    CHECK(ue.own_pdus == 2 && ue.foreign_pdus == 0);
    ue_stop(&ue);
}

static void silent_sibs_hide_no_later_one(void)
{
    struct ue ue = ue_start((pwsrx_sender_config){.scs_khz = 30, .always_listed = WARNING_SIBS});
    start(&ue, cmas);
    ue_run(&ue, 1000);
    SHOWN(CMAS_HEADING LONG_TEXT_LOG);
    ue_stop(&ue);
}

// In every period, three warning PDUs come just before the message that the UE waits for.
static void warnings_do_not_end_the_ues_own_wait(void)
{
    struct ue ue = ue_start(plain_cell);
    ue.own_entry = 5;
    start(&ue, primary);
    start(&ue, secondary);
    start(&ue, cmas);
    ue_run(&ue, 6000);
    CHECK(ue.sib1s > 1);
    CHECK(ue.own_pdus == 2 && ue.foreign_pdus == 0);
    ue_stop(&ue);
}

// TS 22.268 allows 4 s. The starts drift through the rhythm of the rechecks.
static void a_late_primary_is_shown_within_4_s(uint32_t always_listed, uint64_t quiet_ms)
{
    struct ue ue = ue_start((pwsrx_sender_config){.scs_khz = 15, .always_listed = always_listed});
    ue_run(&ue, quiet_ms);
    SHOWN("");
    start(&ue, primary);
    ue_run(&ue, 4000);
    SHOWN(PRIMARY_LOG);
    ue_stop(&ue);
}

static void a_cell_without_warnings_is_seldom_searched(void)
{
    struct ue ue = ue_start(plain_cell);
    ue_run(&ue, 30000);
    // A recheck comes every two seconds or so, and waits up to 20 ms for SIB1.
    CHECK(ue.sib1s >= 30000 / 2560 && ue.searched < ue.slot / 100);
    ue_stop(&ue);
}

// Two cells send different texts under one identifier and serial number.
static void segments_of_two_cells_are_not_joined(int second_pci)
{
    struct ue ue = ue_start(plain_cell);
    pwsrx_message other = cmas;
    other.text = "Another text. " LONG_TEXT;
    start(&ue, other);
    ue_run(&ue, 300);
    SHOWN("");

    const pwsrx_cell identity = {.size = sizeof identity, .plmn = "001-01", .tac = 1, .cell_id = 2};
    const pwsrx_cell *const identities[] = {&identity};
    const pwsrx_sender_config second = {.scs_khz = 30, .cells = identities, .cell_count = 1};
    ue_sync(&ue, second_pci, second, 0);
    start(&ue, cmas);
    // The UE arrives for the third segment, which is all that it lacked, and misses the SIB1
    // before it.
    ue.slot = 2 * 320;
    ue.fading = true;
    ue_run(&ue, 28);
    ue.fading = false;
    ue_run(&ue, 1000);
    SHOWN(CMAS_HEADING LONG_TEXT_LOG);
    ue_stop(&ue);
}

// So it goes when random access keeps failing. No stay is long enough for all three segments.
static void segments_outlast_a_new_sync_in_the_same_cell(void)
{
    struct ue ue = ue_start(plain_cell);
    start(&ue, cmas);
    for (int stay = 0; stay < 3; stay++) {
        ue.new_sync = true;
        ue.awaits = AWAITS_SIB1;
        ue_run(&ue, 160);
    }
    SHOWN(CMAS_HEADING LONG_TEXT_LOG);
    ue_stop(&ue);
}

// The duplicate detection time is 24 hours (TS 23.041 8.2).
static void time_out_of_sync_counts(void)
{
    struct ue ue = ue_start(plain_cell);
    start(&ue, primary);
    ue_run(&ue, 500);
    SHOWN(PRIMARY_LOG);

    ue_sync(&ue, ue.pci, plain_cell, HOUR_MS);
    start(&ue, primary);
    ue_run(&ue, 500);
    SHOWN("");

    ue_sync(&ue, ue.pci, plain_cell, 25 * HOUR_MS);
    start(&ue, primary);
    ue_run(&ue, 500);
    SHOWN(PRIMARY_LOG);
    ue_stop(&ue);
}

static void radio_time_counts_past_the_sfns_wrap(void)
{
    struct ue ue = ue_start(plain_cell);
    start(&ue, primary);
    ue_run(&ue, 500);
    SHOWN(PRIMARY_LOG);
    OK(pwsrx_sender_end(ue.cell, ue_now_ms(&ue), primary.message_id, primary.serial));

    // To get through a day quickly, the UE sees only one frame in every 5 s.
    while (ue_now_ms(&ue) < 25 * HOUR_MS) {
        ue_run(&ue, 10);
        ue.slot += 4990u << ue.numerology;
    }
    start(&ue, primary);
    ue_run(&ue, 4000);
    SHOWN(PRIMARY_LOG);
    ue_stop(&ue);
}

static void a_text_cannot_forge_a_log_line(void)
{
    struct ue ue = ue_start(plain_cell);
    pwsrx_message hostile = cmas;
    hostile.text = "100%s\x1b[2J\r\n[NR_RRC] forged";
    start(&ue, hostile);
    ue_run(&ue, 1000);
    SHOWN(CMAS_HEADING "[UE 3]   100%s\xef\xbf\xbd[2J\n"
                       "[UE 3]   [NR_RRC] forged\n");
    ue_stop(&ue);
}

static void only_the_ues_own_failed_crcs_reach_it(void)
{
    struct ue ue = ue_start(plain_cell);
    start(&ue, cmas);
    ue.fading = true;
    ue_run(&ue, 20);
    CHECK(ue.failed_crcs == 1);
    ue.fading = false;
    ue_run(&ue, 160);
    CHECK(ue.awaits == AWAITS_NOTHING);

    ue.fading = true;
    ue_run(&ue, 1000);
    CHECK(ue.failed_crcs == 1);
    SHOWN("");
    ue.fading = false;
    ue_run(&ue, 1000);
    SHOWN(CMAS_HEADING LONG_TEXT_LOG);
    ue_stop(&ue);
}

// A bare SystemInformation with a SIB6, as TS 38.331 6.3.1 lays it out.
static const uint8_t dedicated_sib6[] = {0x00, 0x40, 0x44, 0x01, 0x00, 0x00, 0x06, 0x00};

static void dedicated_si_is_shown_and_a_cut_one_is_named(void)
{
    struct ue ue = ue_start(plain_cell);
    ue_run(&ue, 100);
    nr_ue_pws_on_dedicated_si(ue.pws, dedicated_sib6, 4);
    CHECK(strstr(logged_errors, "[UE 3] Public warnings: reading dedicated SI: ") != NULL);
    logged_errors[0] = '\0';

    nr_ue_pws_on_dedicated_si(ue.pws, dedicated_sib6, sizeof dedicated_sib6);
    SHOWN(PRIMARY_LOG);
    ue_stop(&ue);
}

static void broadcasts_take_turns_in_the_spare_harq_processes(void)
{
    struct ue ue = ue_start(plain_cell);
    uint32_t taken = 0;
    for (int i = 0; i < 16; i++) {
        taken |= UINT32_C(1) << nr_ue_pws_harq_process(ue.pws, 16, 32);
    }
    CHECK(taken == 0xffff0000);
    CHECK(nr_ue_pws_harq_process(ue.pws, 32, 32) == 0);
    ue_stop(&ue);
}

int main(void)
{
    each_kind_is_shown_once(15);
    each_kind_is_shown_once(30);
    each_kind_is_shown_once(120);
    silent_sibs_hide_no_later_one();
    warnings_do_not_end_the_ues_own_wait();
    for (uint64_t quiet_ms = 100; quiet_ms < 12000; quiet_ms += 1370) {
        a_late_primary_is_shown_within_4_s(0, quiet_ms);
    }
    // By now the receiver has stopped hearing every window of the listed SIBs.
    a_late_primary_is_shown_within_4_s(WARNING_SIBS, 11 * 60 * 1000);
    a_cell_without_warnings_is_seldom_searched();
    segments_of_two_cells_are_not_joined(2);
    segments_of_two_cells_are_not_joined(1); // With the first one's PCI.
    segments_outlast_a_new_sync_in_the_same_cell();
    time_out_of_sync_counts();
    radio_time_counts_past_the_sfns_wrap();
    a_text_cannot_forge_a_log_line();
    only_the_ues_own_failed_crcs_reach_it();
    dedicated_si_is_shown_and_a_cut_one_is_named();
    broadcasts_take_turns_in_the_spare_harq_processes();
    puts("oai: ok");
    return 0;
}

// pwsrx_sender.h

#include <pwsrx_sender.h>

#include "check.h"

static pwsrx_sender *tx;
static pwsrx_receiver *rx;
static char seen[512];

static void note(void *user, const pwsrx_warning *w)
{
    (void)user;
    const size_t len = strlen(seen);
    snprintf(seen + len, sizeof seen - len, "[%u %u %s %s %d %zu]", (unsigned)w->kind,
             (unsigned)w->message_id, w->language, w->text, (int)w->max_wait_s, w->shape_count);
}

static void set_up(const pwsrx_sender_config *cell, void on_warning(void *, const pwsrx_warning *))
{
    const pwsrx_config ue = {sizeof ue, .on_warning = on_warning};
    pwsrx_sender_free(tx);
    pwsrx_free(rx);
    OK(pwsrx_sender_new(cell, &tx));
    OK(pwsrx_new(&ue, &rx));
    seen[0] = '\0';
}

static int is_on_air(uint64_t slot, uint32_t index, uint32_t sibs, const void *pdu, size_t len)
{
    pwsrx_transmission sent = {.size = sizeof sent};
    return pwsrx_sender_on_air(tx, slot, index, &sent) == PWSRX_OK && sent.sibs == sibs &&
           sent.len == len && memcmp(sent.pdu, pdu, len) == 0;
}

static void pdus_are_those_that_pycrate_encodes(void)
{
    const pwsrx_sender_config cell = {sizeof cell, .si_window = 10, .sib10_entry = 1,
                                      .sib12_entry = 2, .sib12_periodicity = 8};
    const pwsrx_message alarm = {sizeof alarm, 4354, 0x3000, .warning_type = 0x0580};
    const pwsrx_message raw = {sizeof raw,
                               4370,
                               0x3000,
                               .dcs = 1,
                               .data = (const uint8_t *)"\xaa\xbb",
                               .data_len = 2,
                               .area = (const uint8_t *)"\xcc",
                               .area_len = 1};
    pwsrx_transmission sent = {.size = sizeof sent};
    set_up(&cell, note);
    OK(pwsrx_sender_start(tx, 0, &alarm));
    CHECK(is_on_air(0, 0, 0, "\x10", 1));
    CHECK(is_on_air(0, 1, PWSRX_MASK_SIB10, "\x00\x20\x11\x02\x30\x00\x05\x80", 8));
    CHECK(pwsrx_sender_on_air(tx, 0, 2, &sent) == PWSRX_ERR_NOT_ON_AIR);
    OK(pwsrx_sender_start(tx, 1, &raw));
    CHECK(is_on_air(90, 0, PWSRX_MASK_SIB12,
                    "\x00\x40\x07\xe1\x11\x23\x00\x08\x00\x55\x57\x60\x20\x20\x70\x1c\xc0\x00\x00",
                    19));
    OK(pwsrx_sender_on_air(tx, 25, 0, &sent));
    CHECK(sent.channel == PWSRX_CHANNEL_BCCH && sent.sibs == PWSRX_MASK_SIB1);
}

static void warnings_start_are_replaced_and_end(uint32_t rat)
{
    const pwsrx_point corners[] = {{35, 139}, {36, 139}, {36, 140}};
    const pwsrx_shape shapes[] = {{500, corners, 1, PWSRX_SHAPE_CIRCLE},
                                  {0, corners, 3, PWSRX_SHAPE_POLYGON}};
    const pwsrx_sender_config cell = {sizeof cell, rat, .segment_octets = 40};
    const pwsrx_message both = {sizeof both, 4352, 1, "地震", "ja", .has_warning_type = 1};
    const pwsrx_message cmas = {sizeof cmas, 4371, 1, "Flut", "de", shapes, 2, .has_max_wait = 1};
    const pwsrx_message own = {sizeof own, 0xA002, 1, "Own", .kind = PWSRX_KIND_ETWS_SECONDARY};
    pwsrx_transmission sent = {.size = sizeof sent};
    set_up(&cell, note);
    OK(pwsrx_sender_start(tx, 0, &both));
    OK(pwsrx_sender_run(tx, rx, 0, 1000, 0, 0, NULL));
    OK(pwsrx_sender_replace(tx, 1000, 4352, 1, &cmas));
    CHECK(pwsrx_sender_end(tx, 1000, 4352, 1) == PWSRX_ERR_NOT_ON_AIR);
    OK(pwsrx_sender_run(tx, rx, 1000, 2000, 0, 0, NULL));
    OK(pwsrx_sender_end(tx, 2000, 4371, 1));
    CHECK(pwsrx_sender_on_air(tx, 3260, 0, &sent) == PWSRX_ERR_NOT_ON_AIR);
    OK(pwsrx_sender_start(tx, 2000, &own));
    OK(pwsrx_sender_run(tx, rx, 2000, 3000, 0, 0, NULL));
    CHECK(!strcmp(seen,
                  "[1 4352   -1 0][2 4352 ja 地震 -1 0][3 4371 de Flut 0 2][2 40962  Own -1 0]"));
}

static void habits_and_loss(void)
{
    const pwsrx_sender_config cell = {sizeof cell, .options = PWSRX_SENDER_NO_PAGING,
                                      .always_listed = PWSRX_MASK_SIB11};
    const pwsrx_message cmas = {sizeof cmas, 4381, .text = "Drill"};
    uint64_t listened = 99;
    set_up(&cell, note);
    OK(pwsrx_sender_start(tx, 0, &cmas));
    OK(pwsrx_sender_run(tx, rx, 0, 160, 0, 0, &listened));
    CHECK(listened == 0);
    OK(pwsrx_sender_page(tx, 160, 0, 1));
    OK(pwsrx_sender_run(tx, rx, 160, 320, 1, 0, &listened));
    CHECK(listened == 0 && seen[0] == '\0');
    OK(pwsrx_sender_page(tx, 320, 0, 1));
    OK(pwsrx_sender_run(tx, rx, 320, 480, 0, 0, &listened));
    // SIB1, the empty window of SIB11, and SIB12.
    CHECK(listened == 1 + 20 + 1 && !strcmp(seen, "[3 4381  Drill -1 0]"));
}

// The segments in the first SIB12 windows, as in "a0 -- b1": the serial number, which is a letter
// here, and the segment number.
static const char *segments_on_air(int windows)
{
    static char words[64];
    for (int window = 0; window < windows; window++) {
        pwsrx_transmission sent = {.size = sizeof sent};
        // By default SIB12's window opens 60 ms into every 160.
        if (pwsrx_sender_on_air(tx, 160 * window + 60, 0, &sent) != PWSRX_OK) {
            sprintf(words + 3 * window, "-- ");
            continue;
        }
        // TS 36.331 6.3.1: the serial number is bits 44 to 59, and the segment number 61 to 66.
        const int letter = (sent.pdu[6] << 4 | sent.pdu[7] >> 4) & 0xff;
        const int number = (sent.pdu[7] << 3 | sent.pdu[8] >> 5) & 0x3f;
        sprintf(words + 3 * window, "%c%d ", letter, number);
    }
    words[3 * windows - 1] = '\0';
    return words;
}

// Starts two messages of two segments each.
static void start_a_and_b(pwsrx_sender_config cell)
{
    cell.size = sizeof cell;
    cell.options = PWSRX_SENDER_NO_PAGING;
    cell.segment_octets = 50;
    set_up(&cell, note);
    for (uint16_t serial = 'a'; serial <= 'b'; serial++) {
        const pwsrx_message cmas = {
            .size = sizeof cmas,
            .message_id = 4381,
            .serial = serial,
            .text = "Drill",
        };
        OK(pwsrx_sender_start(tx, 0, &cmas));
    }
}

static void rhythms_are_on_the_air(void)
{
    start_a_and_b((pwsrx_sender_config){0});
    CHECK(!strcmp(segments_on_air(5), "a0 a1 b0 b1 a0"));
    start_a_and_b((pwsrx_sender_config){.segment_repeats = 2});
    CHECK(!strcmp(segments_on_air(7), "a0 a0 a0 a1 a1 a1 b0"));
    start_a_and_b((pwsrx_sender_config){.interleave = 1});
    CHECK(!strcmp(segments_on_air(5), "a0 b0 a1 b1 a0"));
    start_a_and_b((pwsrx_sender_config){.silence_ms = 200});
    CHECK(!strcmp(segments_on_air(7), "a0 a1 b0 b1 -- -- a0"));
    start_a_and_b((pwsrx_sender_config){.silence_ms = 160, .burst_windows = 3});
    CHECK(!strcmp(segments_on_air(6), "a0 a1 b0 -- b1 a0"));
}

static void expect_second_operator(void *user, const pwsrx_warning *w)
{
    CHECK(!strcmp(w->cell->plmn, "001-02") && w->cell->tac == 2 && w->cell->cell_id == 22);
    note(user, w);
}

static void operators_share_a_cell(void)
{
    const pwsrx_cell first = {sizeof first, 1, 11, .plmn = "001-01"};
    const pwsrx_cell second = {sizeof second, 2, 22, .plmn = "001-02"};
    const pwsrx_cell chosen = {sizeof chosen, .plmn = "001-02"};
    const pwsrx_cell *const cells[] = {&first, &second};
    const pwsrx_sender_config cell = {sizeof cell, PWSRX_RAT_NR, .cells = cells, .cell_count = 2};
    const pwsrx_message cmas = {sizeof cmas, 4381, .text = "Drill"};
    set_up(&cell, expect_second_operator);
    OK(pwsrx_on_cell_change(rx, 0, &chosen));
    OK(pwsrx_sender_start(tx, 0, &cmas));
    OK(pwsrx_sender_run(tx, rx, 0, 160, 0, 0, NULL));
    CHECK(seen[0] != '\0');
}

static void expect_trigger(void *user, const pwsrx_warning *w)
{
    CHECK(w->message_id == 4400 && !memcmp(w->data, "\x01\x10\xc0\x11\x12\x04\xd2", 7));
    note(user, w);
}

static void trigger_names_its_pairs(void)
{
    const pwsrx_pair named = {4370, 1234};
    const pwsrx_message trigger = {sizeof trigger, .trigger_type = 1, &named, 1};
    const pwsrx_config ue = {sizeof ue, PWSRX_PROFILE_PASSTHROUGH, .on_warning = expect_trigger};
    set_up(NULL, NULL);
    pwsrx_free(rx);
    OK(pwsrx_new(&ue, &rx));
    OK(pwsrx_sender_start(tx, 0, &trigger));
    OK(pwsrx_sender_run(tx, rx, 0, 160, 0, 0, NULL));
    CHECK(seen[0] != '\0');
}

static void free_the_sender(void *user, const pwsrx_warning *w)
{
    if (tx != NULL) {
        OK(pwsrx_sender_end(tx, 0, 4352, 1));
        pwsrx_sender_free(tx);
        tx = NULL;
    }
    note(user, w);
}

static void free_the_receiver(void *user, const pwsrx_warning *w)
{
    pwsrx_free(rx);
    rx = NULL;
    note(user, w);
}

static void callbacks_may_free_either_side(void)
{
    const pwsrx_message both = {sizeof both, 4352, 1, "Run", .warning_type = 0x0180};
    set_up(NULL, free_the_sender);
    OK(pwsrx_sender_start(tx, 0, &both));
    OK(pwsrx_sender_run(tx, rx, 0, 1000, 0, 0, NULL));
    CHECK(!strcmp(seen, "[1 4352   -1 0][2 4352  Run -1 0]"));

    set_up(NULL, free_the_receiver);
    OK(pwsrx_sender_start(tx, 0, &both));
    CHECK(pwsrx_sender_run(tx, rx, 0, 1000, 0, 0, NULL) == PWSRX_ERR_FREED);
    CHECK(!strcmp(seen, "[1 4352   -1 0]"));
}

#define START(...)                                                                                 \
    pwsrx_sender_start(tx, 0, &(pwsrx_message){sizeof(pwsrx_message), 4352, __VA_ARGS__})
#define NEW(...)                                                                                   \
    pwsrx_sender_new(&(pwsrx_sender_config){sizeof(pwsrx_sender_config), __VA_ARGS__}, &tx)

static void bad_messages_are_refused_and_change_nothing(void)
{
    static char long_text[15 * 93 + 2];
    static const pwsrx_point corners[200];
    static const uint8_t octets[300];
    const pwsrx_shape large = {0, corners, 200, PWSRX_SHAPE_POLYGON};
    const pwsrx_shape two_centres = {1, corners, 2, PWSRX_SHAPE_CIRCLE};
    const pwsrx_sender_config cell = {sizeof cell, .segment_octets = 1};
    pwsrx_transmission sent = {.size = sizeof sent};
    memset(long_text, 'a', sizeof long_text - 1);
    set_up(&cell, note);

    CHECK(START(.text = NULL) == PWSRX_ERR_NULL);
    CHECK(START(.text = "", .shape_count = 1) == PWSRX_ERR_NULL);
    CHECK(START(.text = "\xff") == PWSRX_ERR_BAD_CHARACTER);
    CHECK(START(.text = "я", .has_dcs = 1) == PWSRX_ERR_BAD_CHARACTER);
    CHECK(START(.text = long_text) == PWSRX_ERR_TEXT_TOO_LONG);
    CHECK(START(.text = "", .shapes = &large, 1) == PWSRX_ERR_AREA_TOO_LONG);
    CHECK(START(.text = "", .shapes = &large, (size_t)-1) == PWSRX_ERR_RANGE);
    CHECK(START(.text = "", .shapes = &two_centres, 1) == PWSRX_ERR_RANGE);
    CHECK(START(.text = "", .language = "english") == PWSRX_ERR_RANGE);
    CHECK(START(.text = "", .data = octets) == PWSRX_ERR_RANGE);
    CHECK(START(.text = "", .max_wait_s = 1, .area = octets, 1) == PWSRX_ERR_RANGE);
    CHECK(START(.text = "", .kind = PWSRX_KIND_ETWS_PRIMARY) == PWSRX_ERR_RANGE);
    CHECK(START(.trigger_type = 1) == PWSRX_ERR_RANGE);
    CHECK(START(.warning_type = 1, .area = octets, 300) == PWSRX_ERR_SI_TOO_LONG);
    // The primary notification would fit, and must not go out alone.
    CHECK(START(.text = "Run", .warning_type = 1) == PWSRX_ERR_TOO_MANY_SEGMENTS);
    CHECK(pwsrx_sender_on_air(tx, 0, 0, &sent) == PWSRX_ERR_NOT_ON_AIR);
    CHECK(pwsrx_sender_on_air(tx, 20, 0, &sent) == PWSRX_ERR_NOT_ON_AIR);
}

static void bad_arguments_are_refused(void)
{
    const pwsrx_message unsized = {.text = "Run"}, good = {sizeof good, .text = "Run"};
    const pwsrx_cell *const no_cell[] = {NULL};
    const uint32_t tac = 1;
    pwsrx_transmission sent = {.size = 8};
    set_up(NULL, note);

    CHECK(NEW(.rat = 3) == PWSRX_ERR_RANGE);
    CHECK(NEW(.options = 2) == PWSRX_ERR_RANGE);
    CHECK(NEW(.scs_khz = 0x1000F) == PWSRX_ERR_RANGE);
    CHECK(NEW(.tracking_areas = &tac, 1) == PWSRX_ERR_RANGE);
    CHECK(NEW(.cells = no_cell, 1) == PWSRX_ERR_NULL);
    CHECK(pwsrx_sender_new(NULL, NULL) == PWSRX_ERR_NULL);
    CHECK(pwsrx_sender_start(tx, 0, &unsized) == PWSRX_ERR_STRUCT_SIZE);
    CHECK(pwsrx_sender_on_air(tx, 5, 0, &sent) == PWSRX_ERR_STRUCT_SIZE);
    CHECK(pwsrx_sender_on_air(tx, 5, 0, NULL) == PWSRX_ERR_NULL);
    CHECK(pwsrx_sender_start(tx, 0, NULL) == PWSRX_ERR_NULL);
    CHECK(pwsrx_sender_start(NULL, 0, &good) == PWSRX_ERR_NULL);
    CHECK(pwsrx_sender_replace(NULL, 0, 0, 0, &good) == PWSRX_ERR_NULL);
    CHECK(pwsrx_sender_replace(tx, 0, 0, 0, &good) == PWSRX_ERR_NOT_ON_AIR);
    CHECK(pwsrx_sender_end(NULL, 0, 0, 0) == PWSRX_ERR_NULL);
    CHECK(pwsrx_sender_page(NULL, 0, 1, 1) == PWSRX_ERR_NULL);
    CHECK(pwsrx_sender_run(NULL, rx, 0, 0, 0, 0, NULL) == PWSRX_ERR_NULL);
    CHECK(pwsrx_sender_run(tx, NULL, 0, 0, 0, 0, NULL) == PWSRX_ERR_NULL);
    CHECK(pwsrx_sender_run(tx, rx, 0, 1, 30, 0, NULL) == PWSRX_ERR_RANGE);
}

int main(void)
{
    pdus_are_those_that_pycrate_encodes();
    warnings_start_are_replaced_and_end(PWSRX_RAT_LTE);
    warnings_start_are_replaced_and_end(PWSRX_RAT_NR);
    habits_and_loss();
    rhythms_are_on_the_air();
    operators_share_a_cell();
    trigger_names_its_pairs();
    callbacks_may_free_either_side();
    bad_messages_are_refused_and_change_nothing();
    bad_arguments_are_refused();
    pwsrx_sender_free(tx);
    pwsrx_free(rx);
    puts("sender: ok");
}

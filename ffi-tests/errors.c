// pwsrx_last_error names the field and the value, and mistakes that could pass in silence do not.

#include <math.h>
#include <pthread.h>
#include <pwsrx_sender.h>

#include "check.h"

static pwsrx_receiver *rx;
static pwsrx_sender *tx;
static const uint8_t octets[16385];

static int says(const char *words)
{
    const int found = strstr(pwsrx_last_error(), words) != NULL;
    if (!found) {
        fprintf(stderr, "the last error is: %s\n", pwsrx_last_error());
    }
    return found;
}

#define FAILS(code, call, words) CHECK((call) == PWSRX_ERR_##code && says(words))
// A pointer to a struct with its size and these fields.
#define SIZED(type, ...) (&(type){.size = sizeof(type), __VA_ARGS__})
#define CELL(...) SIZED(pwsrx_cell, __VA_ARGS__)

static void *fail_in_another_way(void *unused)
{
    CHECK(!strcmp(pwsrx_last_error(), ""));
    FAILS(RANGE, pwsrx_on_nr_short_message(rx, 0, 256), "short_message is 256,");
    return unused;
}

static void each_thread_keeps_its_own_last_failure(void)
{
    CHECK(!strcmp(pwsrx_last_error(), ""));
    FAILS(NULL, pwsrx_tick(NULL, 0), "rx is NULL");
    OK(pwsrx_tick(rx, 0));
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, fail_in_another_way, NULL) == 0);
    CHECK(pthread_join(thread, NULL) == 0);
    CHECK(!strcmp(pwsrx_last_error(), "rx is NULL"));
}

static void receiver_settings(void)
{
#define NEW(...) pwsrx_new(SIZED(pwsrx_config, __VA_ARGS__), &rx)
    FAILS(RANGE, NEW(.profile = 5), "pwsrx_config.profile is 5,");
    FAILS(RANGE, NEW(.options = 3), "pwsrx_config.options is 3,");
    FAILS(RANGE, NEW(.options = 64), "pwsrx_config.options is 64,");
    FAILS(STRUCT_SIZE, pwsrx_new(&(pwsrx_config){.size = 8}, &rx),
          "pwsrx_config.size is 8, but must be sizeof(pwsrx_config)");
    FAILS(NULL, pwsrx_new(NULL, NULL), "rx is NULL");
#undef NEW
}

static void cells(void)
{
#define ENTER(...) pwsrx_on_cell_change(rx, 0, CELL(__VA_ARGS__))
    FAILS(RANGE, ENTER(.tac = 1 << 24), "pwsrx_cell.tac is 16777216,");
    FAILS(RANGE, ENTER(.cell_id = UINT64_C(1) << 36), "pwsrx_cell.cell_id is 68719476736,");
    FAILS(RANGE, ENTER(.nid = UINT64_C(1) << 44), "pwsrx_cell.nid is 17592186044416,");
    FAILS(RANGE, ENTER(.rat = 3), "pwsrx_cell.rat is 3,");
    FAILS(RANGE, ENTER(.plmn = "00101"), "pwsrx_cell.plmn is \"00101\",");
}

static void decoded_sibs(void)
{
#define SIB1(...) pwsrx_on_sib1(rx, 0, SIZED(pwsrx_sib1, __VA_ARGS__))
#define SIB10(...) pwsrx_on_sib10(rx, 0, SIZED(pwsrx_sib10, __VA_ARGS__))
#define SEGMENT(...) SIZED(pwsrx_segment, __VA_ARGS__)
    FAILS(RANGE, SIB1(.si_window_ms = 80), "pwsrx_sib1.si_window_ms is 80,");
    FAILS(RANGE, SIB1(.si_window_ms = 65556), "pwsrx_sib1.si_window_ms is 65556,");
    FAILS(RANGE, SIB1(.sib10_entry = 33), "pwsrx_sib1.sib10_entry is 33,");
    FAILS(RANGE, SIB1(.sib11_entry = 1), "pwsrx_sib1.sib11_periodicity is 0,");
    FAILS(RANGE, SIB1(.sib12_entry = 1, .sib12_periodicity = 160), "sib12_periodicity is 160,");
    FAILS(RANGE, SIB1(.cell = CELL(.rat = 4)), "pwsrx_cell.rat is 4,");
    FAILS(NULL, pwsrx_on_sib1(rx, 0, NULL), "sib1 is NULL");
    FAILS(RANGE, SIB10(.security = octets, .security_len = 51), "pwsrx_sib10.security_len is 51,");
    FAILS(RANGE, pwsrx_on_sib11(rx, 0, SEGMENT(.number = 64)), "pwsrx_segment.number is 64,");
    FAILS(RANGE, pwsrx_on_sib12(rx, 0, SEGMENT(.number = 65)), "pwsrx_segment.number is 65,");
    FAILS(NULL, pwsrx_on_sib12(rx, 0, SEGMENT(.data_len = 3)),
          "pwsrx_segment.data is NULL, but pwsrx_segment.data_len is 3");
}

static void other_arguments(void)
{
    pwsrx_si_window lte = {.size = sizeof lte};
    pwsrx_nr_si_window nr = {.size = sizeof nr};
    uint8_t saved[PWSRX_SAVE_MAX];
    size_t len;
    int inside;
    FAILS(RANGE, pwsrx_tick(rx, UINT64_MAX), "now_ms is 18446744073709551615,");
    FAILS(RANGE, pwsrx_save(rx, UINT64_MAX, 0, NULL, 0, &len), "now_ms is 18446744073709551615,");
    FAILS(RANGE, pwsrx_on_lte_bcch(rx, 0, octets, (size_t)-1), "len is -1,");
    FAILS(PDU_TOO_LONG, pwsrx_on_lte_bcch(rx, 0, octets, sizeof octets), "len is 16385");
    FAILS(PDU_TRUNCATED, pwsrx_on_lte_bcch(rx, 0, (const uint8_t *)"\x00\x20\x11", 3),
          "the PDU ends inside ");
    FAILS(RANGE, pwsrx_on_position(rx, 0, 139.5, 35, 0), "lat is 139.5,");
    FAILS(RANGE, pwsrx_on_position(rx, 0, 0, 181, 0), "lon is 181.0,");
    FAILS(RANGE, pwsrx_on_position(rx, 0, 0, 0, NAN), "accuracy_m is NaN,");
    FAILS(RANGE, pwsrx_area_contains(NULL, 0, 0, 0, -1, &inside), "margin_m is -1.0,");
    FAILS(RANGE, pwsrx_next_si_window(rx, 0, 65536, 0, &lte), "sfn is 65536,");
    FAILS(RANGE, pwsrx_next_si_window(rx, 0, 0, 256, &lte), "subframe is 256, but must be 0 to 9");
    FAILS(RANGE, pwsrx_next_nr_si_window(rx, 0, 0, 20, 30, &nr), "slot is 20, but must be 0 to 19");
    FAILS(RANGE, pwsrx_next_nr_si_window(rx, 0, 0, 0, 1, &nr), "scs_khz is 1,");
    FAILS(NO_WINDOW, pwsrx_next_nr_si_window(rx, 0, 0, 0, 15, &nr), "no SI window");
    FAILS(NO_ROOM, pwsrx_save(rx, 0, 0, saved, 3, &len), "capacity is 3,");
    OK(pwsrx_save(rx, 0, 1000000, saved, sizeof saved, &len));
    FAILS(CLOCK_WENT_BACK, pwsrx_restore(rx, 0, 7, saved, len), "wall_ms is 7");
    FAILS(SAVED_TRUNCATED, pwsrx_restore(rx, 0, 1000000, saved, 9), "len is 9");
    FAILS(RANGE, pwsrx_warning_pages(SIZED(pwsrx_warning, .kind = 4), NULL, 0, &len),
          "pwsrx_warning.kind is 4,");
    const pwsrx_warning primary = {
        .size = sizeof primary,
        .kind = PWSRX_KIND_ETWS_PRIMARY,
        .security = octets,
        .security_len = 51,
    };
    FAILS(RANGE, pwsrx_warning_pdu(&primary, NULL, 0, &len), "pwsrx_warning.security_len is 51,");
}

#define NEW(...) pwsrx_sender_new(SIZED(pwsrx_sender_config, __VA_ARGS__), &tx)
#define START(...) pwsrx_sender_start(tx, 1000, SIZED(pwsrx_message, __VA_ARGS__))

static void sender_settings(void)
{
    const uint32_t areas[] = {5, 6};
    FAILS(RANGE, NEW(.rat = 3), "pwsrx_sender_config.rat is 3,");
    FAILS(RANGE, NEW(.options = 2), "pwsrx_sender_config.options is 2,");
    FAILS(RANGE, NEW(.scs_khz = 0x1000f), "pwsrx_sender_config.scs_khz is 65551,");
    FAILS(RANGE, NEW(.si_window = 3), "pwsrx_sender_config.si_window is 3,");
    FAILS(RANGE, NEW(.sib11_entry = 33), "pwsrx_sender_config.sib11_entry is 33,");
    FAILS(RANGE, NEW(.sib12_periodicity = 160), "pwsrx_sender_config.sib12_periodicity is 160,");
    FAILS(RANGE, NEW(.sib12_entry = 9), "sib12_entry is 9, sib12_periodicity 16, si_window 20");
    FAILS(RANGE, NEW(.sib11_entry = 2, .sib11_periodicity = 8), "sib11_periodicity 8");
    FAILS(RANGE, NEW(.tracking_areas = areas, .tracking_area_count = 2), "areas is [5, 6],");
}

// Makes an LTE cell whose first network is right.
static int new_with_second_cell(const pwsrx_cell *second)
{
    const pwsrx_cell *const cells[] = {CELL(.plmn = "001-01", .tac = 1, .cell_id = 1), second};
    return NEW(.cells = cells, .cell_count = 2);
}

static void sender_cells(void)
{
#define SECOND(...) new_with_second_cell(CELL(__VA_ARGS__))
#define WHOLE .plmn = "001-02", .tac = 1, .cell_id = 1
    FAILS(NULL, new_with_second_cell(NULL), "pwsrx_sender_config.cells[1] is NULL");
    FAILS(RANGE, SECOND(.plmn = "1"), "pwsrx_sender_config.cells[1]");
    FAILS(RANGE, SECOND(.plmn = "001-01"), "cells[1]->plmn is \"001-01\",");
    FAILS(RANGE, SECOND(.plmn = "001-02", .tac = 65536), "cells[1]->tac is 65536,");
    FAILS(RANGE, SECOND(.plmn = "001-02", .tac = 1), "cells[1]->cell_id is 0,");
    FAILS(RANGE, SECOND(WHOLE, .rat = PWSRX_RAT_NR), "cells[1]->rat is 2,");
    FAILS(RANGE, SECOND(WHOLE, .nid = 9), "cells[1]->nid is 9,");

    const pwsrx_cell *const cell = CELL(WHOLE);
    const pwsrx_cell *const seven[] = {cell, cell, cell, cell, cell, cell, cell};
    FAILS(RANGE, NEW(.cells = seven, .cell_count = 7), "pwsrx_sender_config.cell_count is 7,");
}

// Starts a text whose first shape is right.
static int start_with_second_shape(uint32_t type, const pwsrx_point *points, uint32_t count,
                                   double radius_m)
{
    const pwsrx_point centre = {.lat = 35, .lon = 139};
    const pwsrx_shape shapes[] = {
        {.shape_type = PWSRX_SHAPE_CIRCLE, .points = &centre, .point_count = 1, .radius_m = 500},
        {.shape_type = type, .points = points, .point_count = count, .radius_m = radius_m},
    };
    return START(.text = "Run", .shapes = shapes, .shape_count = 2);
}

static void sender_shapes(void)
{
    static const pwsrx_point points[200] = {[200 - 1] = {.lon = 200}};
    const uint32_t circle = PWSRX_SHAPE_CIRCLE, polygon = PWSRX_SHAPE_POLYGON;
    FAILS(RANGE, start_with_second_shape(0, points, 1, 0), "shapes[1].shape_type is 0,");
    FAILS(RANGE, start_with_second_shape(circle, points, 0, 0), "shapes[1].point_count is 0,");
    FAILS(RANGE, start_with_second_shape(circle, points, 1, -5), "shapes[1].radius_m is -5.0,");
    FAILS(RANGE, start_with_second_shape(polygon, points, 2, 0), "shapes[1].point_count is 2,");
    FAILS(NULL, start_with_second_shape(polygon, NULL, 3, 0), "shapes[1].points is NULL");
    FAILS(RANGE, start_with_second_shape(polygon, points + 197, 3, 0),
          "pwsrx_message.shapes[1].points[2].lon is 200.0,");
    FAILS(AREA_TOO_LONG, start_with_second_shape(polygon, points, 199, 0), "shape_count is 2");
}

static void sender_messages(void)
{
    static char long_text[1397];
    static const pwsrx_pair named[21];
    memset(long_text, 'a', sizeof long_text - 1);
    FAILS(NULL, START(.message_id = 4370), "pwsrx_message.text is NULL");
    FAILS(BAD_CHARACTER, START(.text = "Fl\xfc"), "pwsrx_message.text[2] is 0xfc,");
    FAILS(BAD_CHARACTER, START(.text = "я", .dcs = 1), "'я'");
    FAILS(TEXT_TOO_LONG, START(.text = long_text), "pwsrx_message.text has 1396 characters");
    FAILS(RANGE, START(.text = "Run", .language = "english"), "language is \"english\"");
    FAILS(RANGE, START(.text = "Run", .dcs = 0x20, .language = "en"), "dcs is 0x20");
    FAILS(RANGE, START(.text = "Run", .kind = 1), "pwsrx_message.kind is 1,");
    FAILS(RANGE, START(.text = "Run", .data = octets), "more than one of text, data and");
    FAILS(RANGE, START(.text = "", .max_wait_s = 1, .area = octets, .area_len = 2), "len is 2,");
    FAILS(RANGE, START(.trigger_type = 3), "pwsrx_message.trigger_type is 3,");
    FAILS(RANGE, START(.named = named, .named_count = 1), "pwsrx_message.trigger_type is 0,");
    FAILS(RANGE, START(.trigger_type = 1, .message_id = 4370), "message_id is 4370,");
    FAILS(RANGE, START(.trigger_type = 1, .named = named, .named_count = 21), "count is 21,");
    FAILS(TOO_MANY_SEGMENTS, START(.data = octets, .data_len = 16000), "segment_octets is 180");
}

static void sender_times(void)
{
    OK(START(.text = "Run"));
    FAILS(RANGE, pwsrx_sender_page(tx, 999, 1, 1), "now_ms is 999, but must not be before");
    FAILS(NOT_ON_AIR, pwsrx_sender_end(tx, 1000, 4370, 16), "is 4370, and serial is 0x0010");
    FAILS(RANGE, pwsrx_sender_run(tx, rx, 5, 2000, 0, 0, NULL), "from_ms is 5,");
    FAILS(RANGE, pwsrx_sender_run(tx, rx, 2000, 60, 0, 0, NULL), "until_ms is 60,");
    FAILS(RANGE, pwsrx_sender_run(tx, rx, 1000, UINT64_MAX, 0, 0, NULL), "until_ms is 1844");
    FAILS(RANGE, pwsrx_sender_run(tx, rx, 1000, 2000, 30, 0, NULL), "loss is 30.0,");
}

static void a_long_error_is_cut_between_characters(void)
{
    // With and without a first octet, so that one of them has a character across the cut.
    for (int shift = 0; shift <= 1; shift++) {
        char language[402] = "x";
        for (int i = 0; i < 200; i++) {
            strcpy(language + shift + 2 * i, "é");
        }
        FAILS(RANGE, START(.text = "Run", .language = language), "éé");
        const char *error = pwsrx_last_error();
        CHECK(!strcmp(error + strlen(error) - 2, "é"));
    }
}

static void what_would_be_left_out_is_refused(void)
{
    const pwsrx_cell *const cells[] = {CELL(.plmn = "001-02", .tac = 1, .cell_id = 1)};
    const uint32_t tac = 1;
    const pwsrx_shape shape = {0};
    const pwsrx_pair pair = {0};
    FAILS(RANGE, NEW(.cells = cells), "pwsrx_sender_config.cells is set, but cell_count is 0");
    FAILS(RANGE, NEW(.rat = PWSRX_RAT_NR, .tracking_areas = &tac), "tracking_area_count is 0");
    FAILS(RANGE, START(.text = "Run", .shapes = &shape), "shapes is set, but shape_count is 0");
    FAILS(RANGE, START(.text = "Run", .area = octets), "area is set, but area_len is 0");
    FAILS(RANGE, START(.trigger_type = 1, .named = &pair), "named is set, but named_count is 0");
    FAILS(RANGE, START(.data = octets, .data_len = 1, .language = "de"), "language is \"de\",");
    for (uint32_t sib = 6; sib <= 12; sib++) {
        FAILS(RANGE, NEW(.always_listed = sib), "pwsrx_sender_config.always_listed is ");
    }
}

// The empty arrays of a warning have an address too.
static void send_on(void *sent, const pwsrx_warning *w)
{
    OK(START(.text = w->text, .shapes = w->shapes, .shape_count = w->shape_count));
    OK(START(.data = w->data, .data_len = w->data_len, .area = w->area, .area_len = w->area_len));
    *(int *)sent = 1;
}

static void what_gives_a_right_result_is_still_accepted(void)
{
    OK(START(.data = octets, .data_len = 0));
    OK(START(.data = octets, .data_len = 1, .language = "en", .dcs = 1));
    OK(START(.warning_type = 0x0580, .language = "ja", .kind = PWSRX_KIND_ETWS_PRIMARY));
    OK(pwsrx_on_sib12(rx, 0, SEGMENT(.data = octets, .area = octets, .etws_area = octets)));
    OK(SIB1(.scheduled = 12));

    int sent = 0;
    pwsrx_receiver *relay;
    OK(pwsrx_new(SIZED(pwsrx_config, .user = &sent, .on_warning = send_on), &relay));
    OK(send_sib10(relay, 0, 4352, 0));
    CHECK(sent);
    pwsrx_free(relay);

    pwsrx_sender_free(tx);
    OK(NEW(.always_listed = UINT32_MAX));
    pwsrx_sender_free(tx);
    OK(NEW(.always_listed = PWSRX_MASK_SIB1));
}

int main(void)
{
    OK(pwsrx_new(NULL, &rx));
    OK(pwsrx_sender_new(NULL, &tx));
    each_thread_keeps_its_own_last_failure();
    receiver_settings();
    cells();
    decoded_sibs();
    other_arguments();
    sender_settings();
    sender_cells();
    sender_shapes();
    sender_messages();
    sender_times();
    a_long_error_is_cut_between_characters();
    what_would_be_left_out_is_refused();
    what_gives_a_right_result_is_still_accepted();
    pwsrx_sender_free(tx);
    pwsrx_free(rx);
    puts("errors: ok");
    return 0;
}

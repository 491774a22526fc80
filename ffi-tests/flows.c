// The main flows, and every field that crosses the boundary.

#include "recorder.h"

static const pwsrx_cell home = {.size = sizeof home, .plmn = "310-260", .tac = 7, .cell_id = 9};
// A wait of 20 s, a circle of 1 km at 45N 90E, and the ring (0,0) (45,0) (0,90) (0,0).
static const uint8_t area[] = {0x10, 0x0c, 20,   0x30, 0x28, 0xc0, 0x00, 0x03, 0x00, 0x00,
                               0x00, 0x00, 0x40, 0x20, 0x60, 0x80, 0x00, 0x02, 0x00, 0x00,
                               0x0c, 0x00, 0x00, 0x20, 0x00, 0x00, 0x80, 0x00, 0x03, 0x00,
                               0x00, 0x08, 0x00, 0x00, 0x20, 0x00, 0x00};
// Scheme 0x11: "ja" in two septets, then U+5730, NUL and U+9707.
static const uint8_t message[84] = {1, 0xea, 0x30, 0x57, 0x30, 0, 0, 0x97, 0x07, [83] = 8};
static const pwsrx_segment cmas = {.size = sizeof cmas,
                                   .message_id = 4393,
                                   .serial = 0x8123,
                                   .last = 1,
                                   .dcs = 0x11,
                                   .data = message,
                                   .data_len = 84,
                                   .area = area,
                                   .area_len = sizeof area};

static void inspect_cmas(struct recorder *host, const pwsrx_warning *w)
{
    CHECK(w->size == sizeof *w && w->kind == PWSRX_KIND_CMAS && w->faults == 0);
    CHECK(w->category == PWSRX_CATEGORY_MONTHLY_TEST && w->test && w->additional_language);
    CHECK(w->serial == 0x8123 && w->scope == PWSRX_SCOPE_TRACKING_AREA);
    CHECK(w->message_code == 0x12 && w->update_number == 3 && !w->user_alert && !w->popup);
    CHECK(w->has_dcs && w->dcs == 0x11 && strcmp(w->language, "ja") == 0);
    CHECK(w->text_len == 7 && memcmp(w->text, "地\0震", 8) == 0);
    CHECK(w->data_len == 84 && memcmp(w->data, message, 84) == 0 && w->security_len == 0);
    CHECK(w->area_len == sizeof area && w->max_wait_s == 20 && w->shape_count == 2);
    const pwsrx_shape *circle = &w->shapes[0], *ring = &w->shapes[1];
    CHECK(circle->shape_type == PWSRX_SHAPE_CIRCLE && circle->radius_m == 1000);
    CHECK(circle->point_count == 1 && circle->points->lat == 45 && circle->points->lon == 90);
    CHECK(ring->shape_type == PWSRX_SHAPE_POLYGON && ring->point_count == 4);
    CHECK(ring->points[1].lat == 45 && ring->points[2].lon == 90);
    CHECK(strcmp(w->cell->plmn, "310-260") == 0 && w->cell->tac == 7 && w->cell->cell_id == 9);
    CHECK(w->cell->has_tac && w->cell->has_cell_id && w->cell->rat == PWSRX_RAT_UNKNOWN);
    int inside = -1;
    OK(pwsrx_area_contains(w->area, w->area_len, 45.008, 90, 0, &inside));
    CHECK(inside == 1);
    OK(pwsrx_area_contains(w->area, w->area_len, 45.010, 90, 0, &inside));
    CHECK(inside == 0);
    RECORD(host, "inspected");
}

static void inspect_primary(struct recorder *host, const pwsrx_warning *w)
{
    CHECK(w->kind == PWSRX_KIND_ETWS_PRIMARY && w->category == PWSRX_CATEGORY_TSUNAMI);
    CHECK(w->warning_type == 0x0300 && w->user_alert && !w->popup && !w->test && !w->has_dcs);
    CHECK(w->faults == (PWSRX_FAULT_UNKNOWN_ID | PWSRX_FAULT_UNKNOWN_CELL));
    CHECK(w->security_len == 50 && memcmp(w->security, message, 50) == 0);
    CHECK(w->text[0] == '\0' && w->language[0] == '\0' && w->max_wait_s == -1);
    CHECK(w->data != NULL && w->area != NULL && w->shapes != NULL && w->shape_count == 0);
    CHECK(w->cell->plmn[0] == '\0' && !w->cell->has_tac && !w->cell->has_cell_id);
    RECORD(host, "inspected");
}

static void warnings_carry_every_field(void)
{
    struct recorder host;
    pwsrx_receiver *rx = start(&host, (pwsrx_config){0});
    const pwsrx_sib10 sib10 = {.size = sizeof sib10,
                               .message_id = 1,
                               .warning_type = 0x0300,
                               .security = message,
                               .security_len = 50};
    host.inspect = inspect_primary;
    OK(pwsrx_on_sib10(rx, 0, &sib10));
    host.inspect = inspect_cmas;
    OK(pwsrx_on_cell_change(rx, 0, &home));
    OK(pwsrx_on_sib12(rx, 0, &cmas));
    CHECK(logged(&host, "W1 inspected +1 W4393 inspected"));
    pwsrx_free(rx);
}

static void decoded_sibs_drive_acquisition_windows_and_timers(void)
{
    struct recorder host;
    pwsrx_receiver *rx = start(&host, (pwsrx_config){0});
    const pwsrx_sib1 sib1 = {.size = sizeof sib1,
                             .scheduled = PWSRX_MASK_SIB10 | PWSRX_MASK_SIB11,
                             .cell = &home,
                             .si_window_ms = 15,
                             .sib11_entry = 2,
                             .sib11_periodicity = 8};
    pwsrx_si_window window = {.size = sizeof window};
    CHECK(pwsrx_next_si_window(rx, 0, 0, 0, &window) == PWSRX_ERR_NO_WINDOW);
    OK(pwsrx_on_paging(rx, 0, 1, 0));
    OK(pwsrx_on_sib1(rx, 0, &sib1));
    CHECK(logged(&host, "refresh +1 -1 +10 +11"));
    OK(pwsrx_next_si_window(rx, 0, 1023, 9, &window));
    CHECK(window.sfn == 1 && window.subframe == 5 && window.length_ms == 15);
    CHECK(window.starts_in_ms == 16 && window.sibs == PWSRX_MASK_SIB11);

    uint64_t deadline = 0;
    OK(pwsrx_next_deadline(rx, &deadline));
    CHECK(deadline == UINT64_MAX);
    // An idle tick moves the clock too, so the segment counts as received at 100.
    const pwsrx_segment last = {
        .size = sizeof last, .message_id = 5, .serial = 6, .number = 2, .last = 1};
    OK(pwsrx_tick(rx, 100));
    OK(pwsrx_on_sib11(rx, 50, &last));
    OK(pwsrx_next_deadline(rx, &deadline));
    CHECK(deadline == 100 + 3 * HOUR_MS);
    OK(pwsrx_tick(rx, deadline - 1));
    CHECK(logged(&host, ""));
    OK(pwsrx_tick(rx, deadline));
    CHECK(logged(&host, "D:timed-out"));
    const pwsrx_discard d = host.discard;
    CHECK(d.reason == PWSRX_DISCARD_TIMED_OUT && d.kind == PWSRX_KIND_ETWS_SECONDARY);
    CHECK(d.message_id == 5 && d.serial == 6 && d.segments_held == 4 && d.segment_count == 3);
    pwsrx_free(rx);
}

static void raw_pdus_of_both_radios_are_read_and_counted(void)
{
    struct recorder host;
    pwsrx_receiver *rx = start(&host, (pwsrx_config){0});
    const uint8_t sib6[] = {0x00, 0x10, 0x11, 0x02, 0x30, 0x00, 0x05, 0x80};
    const uint8_t dedicated[] = {0x00, 0x40, 0x44, 0x04, 0xc0, 0x00, 0x16, 0x00};
    const uint8_t cmas_page[] = {0x0b, 0x00}, unknown[] = {0x80}, malformed[] = {0x00, 0x3c, 0x00};
    OK(send_sib10(rx, 0, 4354, 0x3000));
    OK(pwsrx_on_nr_bcch(rx, 0, sib6, sizeof sib6));
    OK(pwsrx_on_nr_dedicated_si(rx, 0, dedicated, sizeof dedicated));
    OK(pwsrx_on_lte_pcch(rx, 0, cmas_page, sizeof cmas_page));
    OK(pwsrx_on_nr_short_message(rx, 0, 0x40));
    CHECK(logged(&host, "W4354 D:duplicate W4353 +1 refresh"));
    CHECK(pwsrx_on_nr_bcch(rx, 0, sib6, 7) == PWSRX_ERR_PDU_TRUNCATED);
    CHECK(pwsrx_on_lte_bcch(rx, 0, unknown, 1) == PWSRX_ERR_PDU_UNKNOWN);
    CHECK(pwsrx_on_lte_bcch(rx, 0, malformed, 3) == PWSRX_ERR_PDU_MALFORMED);

    pwsrx_stats stats = {.size = sizeof stats};
    OK(pwsrx_get_stats(rx, &stats));
    CHECK(stats.pdus == 7 && stats.bad_pdus == 3 && stats.sib10 == 3 && stats.paging_flags == 2);
    CHECK(stats.warnings == 2 && stats.duplicates == 1 && stats.panics == 0);
    pwsrx_free(rx);
}

static void each_setting_has_its_effect(void)
{
    const struct {
        pwsrx_config config;
        uint64_t warnings;
    } cases[] = {
        {{.profile = PWSRX_PROFILE_STANDARD}, 4},
        {{.profile = PWSRX_PROFILE_PASSTHROUGH}, 8},
        {{.profile = PWSRX_PROFILE_LAST_ONE}, 5},
        {{.profile = PWSRX_PROFILE_LAST_TWO}, 4},
        {{.profile = PWSRX_PROFILE_LAST_TWO_REFRESH}, 3},
        {{.options = PWSRX_OPTION_IGNORE_SCOPE}, 3},
        {{.options = PWSRX_OPTION_COMPARE_CONTENT}, 5},
        {{.options = PWSRX_OPTION_ETWS_ONLY}, 4},
        {{.options = PWSRX_OPTION_CMAS_ONLY}, 0},
        {{.duplicate_window_ms = 9}, 5},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct recorder host;
        pwsrx_receiver *rx = start(&host, cases[i].config);
        const pwsrx_sib10 changed = {.size = sizeof changed, .message_id = 4354, .serial = 1};
        pwsrx_cell next = home;
        next.cell_id++;
        OK(pwsrx_on_cell_change(rx, 0, &home));
        for (const char *serial = "112131"; *serial != '\0'; serial++) {
            OK(send_sib10(rx, 0, 4354, (unsigned)(*serial - '0')));
        }
        OK(pwsrx_on_sib10(rx, 9, &changed));
        OK(pwsrx_on_cell_change(rx, 9, &next));
        OK(pwsrx_on_sib10(rx, 9, &changed));
        pwsrx_stats stats = {.size = sizeof stats};
        OK(pwsrx_get_stats(rx, &stats));
        CHECK(stats.warnings == cases[i].warnings);
        pwsrx_free(rx);
    }
}

static void geofencing_asks_holds_and_delivers(void)
{
    struct recorder host;
    pwsrx_receiver *rx = start(&host, (pwsrx_config){.options = PWSRX_OPTION_GEOFENCE,
                                                     .position_max_age_ms = 10,
                                                     .position_wait_ms = 700});
    pwsrx_segment without_wait = cmas;
    without_wait.area += 3;
    without_wait.area_len -= 3;
    OK(pwsrx_on_sib12(rx, 0, &cmas));
    OK(pwsrx_on_position(rx, 1, -30, 150, 10));
    OK(pwsrx_on_sib12(rx, 10, &cmas));
    OK(pwsrx_on_sib12(rx, 11, &without_wait));
    OK(pwsrx_on_position(rx, 12, 45, 90, 10));
    CHECK(logged(&host, "position:20000 D:outside-area D:outside-area position:700 W4393"));
    pwsrx_free(rx);
}

static void history_survives_a_restart(void)
{
    struct recorder host;
    pwsrx_receiver *rx = start(&host, (pwsrx_config){0});
    OK(pwsrx_on_cell_change(rx, 0, &home));
    OK(send_sib10(rx, 0, 4354, 1));
    size_t needed = 0, len = 0;
    CHECK(pwsrx_save(rx, 0, 5000, NULL, 0, &needed) == PWSRX_ERR_NO_ROOM);
    uint8_t *saved = malloc(needed);
    CHECK(pwsrx_save(rx, 0, 5000, saved, needed - 1, &len) == PWSRX_ERR_NO_ROOM);
    OK(pwsrx_save(rx, 0, 5000, saved, needed, &len));
    CHECK(len == needed);
    pwsrx_free(rx);

    rx = start(&host, (pwsrx_config){0});
    CHECK(pwsrx_restore(rx, 0, 4999, saved, len) == PWSRX_ERR_CLOCK_WENT_BACK);
    CHECK(pwsrx_restore(rx, 0, 5000, saved, len - 1) == PWSRX_ERR_SAVED_TRUNCATED);
    CHECK(pwsrx_restore(rx, 0, 5000, saved + 1, len - 1) == PWSRX_ERR_SAVED_DAMAGED);
    OK(pwsrx_restore(rx, 0, 5000 + 23 * HOUR_MS, saved, len));
    OK(pwsrx_on_cell_change(rx, 0, &home));
    OK(send_sib10(rx, HOUR_MS - 1, 4354, 1));
    OK(send_sib10(rx, HOUR_MS, 4354, 1));
    CHECK(logged(&host, "+1 D:duplicate W4354"));
    pwsrx_free(rx);
    free(saved);
}

static void every_number_has_its_own_name(void)
{
    char version[32];
    snprintf(version, sizeof version, "%d.%d.%d", PWSRX_VERSION_MAJOR, PWSRX_VERSION_MINOR,
             PWSRX_VERSION_PATCH);
    CHECK(strcmp(pwsrx_version(), version) == 0);
    for (int code = PWSRX_ERR_CLOCK_WENT_BACK; code <= PWSRX_OK; code++) {
        CHECK(strcmp(pwsrx_strerror(code), pwsrx_strerror(12345)) != 0);
    }
    for (uint32_t category = 1; category <= PWSRX_CATEGORY_EU_INFO; category++) {
        CHECK(strcmp(pwsrx_category_name(category), pwsrx_category_name(999)) != 0);
    }
    for (uint32_t reason = 1; reason <= PWSRX_DISCARD_TRIGGER; reason++) {
        CHECK(strcmp(pwsrx_discard_name(reason), pwsrx_discard_name(999)) != 0);
    }
}

int main(void)
{
    warnings_carry_every_field();
    decoded_sibs_drive_acquisition_windows_and_timers();
    raw_pdus_of_both_radios_are_read_and_counted();
    each_setting_has_its_effect();
    geofencing_asks_holds_and_delivers();
    history_survives_a_restart();
    every_number_has_its_own_name();
    puts("flows: ok");
    return 0;
}

// NULL, out-of-range values, and structs from older and newer headers.

#include <math.h>

#include "recorder.h"

#define IS(code, call) CHECK((call) == PWSRX_ERR_##code)

static const uint8_t octets[16385];
static const pwsrx_sib1 sib1 = {.size = sizeof sib1};
static const pwsrx_sib10 sib10 = {.size = sizeof sib10, .message_id = 4352};
static const pwsrx_segment segment = {.size = sizeof segment};

static void null_handle_is_an_error(void)
{
    pwsrx_si_window window = {.size = sizeof window};
    pwsrx_stats stats = {.size = sizeof stats};
    uint64_t deadline;
    size_t len;
    IS(NULL, pwsrx_new(NULL, NULL));
    IS(NULL, pwsrx_on_cell_change(NULL, 0, NULL));
    IS(NULL, pwsrx_on_lte_bcch(NULL, 0, octets, 1));
    IS(NULL, pwsrx_on_lte_pcch(NULL, 0, octets, 1));
    IS(NULL, pwsrx_on_nr_bcch(NULL, 0, octets, 1));
    IS(NULL, pwsrx_on_nr_dedicated_si(NULL, 0, octets, 1));
    IS(NULL, pwsrx_on_nr_short_message(NULL, 0, 0));
    IS(NULL, pwsrx_on_paging(NULL, 0, 1, 1));
    IS(NULL, pwsrx_on_sib1(NULL, 0, &sib1));
    IS(NULL, pwsrx_on_sib10(NULL, 0, &sib10));
    IS(NULL, pwsrx_on_sib11(NULL, 0, &segment));
    IS(NULL, pwsrx_on_sib12(NULL, 0, &segment));
    IS(NULL, pwsrx_on_position(NULL, 0, 0, 0, 0));
    IS(NULL, pwsrx_tick(NULL, 0));
    IS(NULL, pwsrx_next_deadline(NULL, &deadline));
    IS(NULL, pwsrx_next_si_window(NULL, 0, 0, 0, &window));
    IS(NULL, pwsrx_save(NULL, 0, 0, NULL, 0, &len));
    IS(NULL, pwsrx_restore(NULL, 0, 0, octets, 1));
    IS(NULL, pwsrx_get_stats(NULL, &stats));
    pwsrx_free(NULL);
}

static void bad_arguments_change_nothing(void)
{
    struct recorder host;
    pwsrx_receiver *rx = start(&host, (pwsrx_config){0});
    OK(pwsrx_on_sib12(rx, 0, &segment));
    pwsrx_stats before = {.size = sizeof before}, after = before;
    OK(pwsrx_get_stats(rx, &before));

    // Late enough that the partial would time out, were any of these to run the timers.
    const uint64_t t = 9 * HOUR_MS;
    pwsrx_si_window window = {.size = sizeof window};
    size_t len;
    int inside;
    IS(NULL, pwsrx_on_lte_bcch(rx, t, NULL, 0));
    IS(NULL, pwsrx_on_nr_bcch(rx, t, NULL, 8));
    IS(NULL, pwsrx_on_sib1(rx, t, NULL));
    IS(NULL, pwsrx_on_sib10(rx, t, NULL));
    IS(NULL, pwsrx_on_sib11(rx, t, NULL));
    IS(NULL, pwsrx_on_sib12(rx, t, &(pwsrx_segment){.size = sizeof segment, .data_len = 1}));
    IS(NULL, pwsrx_on_sib12(rx, t, &(pwsrx_segment){.size = sizeof segment, .area_len = 1}));
    IS(NULL, pwsrx_next_deadline(rx, NULL));
    IS(NULL, pwsrx_next_si_window(rx, t, 0, 0, NULL));
    IS(NULL, pwsrx_save(rx, t, 0, NULL, 1, &len));
    IS(NULL, pwsrx_save(rx, t, 0, NULL, 0, NULL));
    IS(NULL, pwsrx_restore(rx, t, 0, NULL, 1));
    IS(NULL, pwsrx_get_stats(rx, NULL));
    IS(NULL, pwsrx_area_contains(octets, 0, 0, 0, 0, NULL));

    const pwsrx_cell cells[] = {
        {.size = sizeof *cells, .tac = 1 << 24},
        {.size = sizeof *cells, .cell_id = UINT64_C(1) << 36},
        {.size = sizeof *cells, .rat = 3},
        {.size = sizeof *cells, .plmn = "00101"},
        {.size = sizeof *cells, .plmn = "\xff"},
        {.size = sizeof *cells, .plmn = {'0', '0', '1', '-', '0', '0', '1', '1'}},
    };
    for (size_t i = 0; i < sizeof cells / sizeof *cells; i++) {
        IS(RANGE, pwsrx_on_cell_change(rx, t, &cells[i]));
        IS(RANGE, pwsrx_on_sib1(rx, t, &(pwsrx_sib1){.size = sizeof sib1, .cell = &cells[i]}));
    }
    IS(RANGE, pwsrx_on_sib1(rx, t, &(pwsrx_sib1){.size = sizeof sib1, .si_window_ms = 65556}));
    IS(RANGE, pwsrx_on_sib1(rx, t, &(pwsrx_sib1){.size = sizeof sib1, .sib12_entry = 1}));
    IS(RANGE,
       pwsrx_on_sib10(
           rx, t, &(pwsrx_sib10){.size = sizeof sib10, .security = octets, .security_len = 51}));
    IS(RANGE, pwsrx_on_sib11(rx, t, &(pwsrx_segment){.size = sizeof segment, .number = 64}));
    IS(RANGE, pwsrx_on_lte_pcch(rx, t, octets, (size_t)-1));
    IS(RANGE, pwsrx_on_nr_short_message(rx, t, 0x140));
    IS(RANGE, pwsrx_on_position(rx, t, NAN, 0, 0));
    IS(RANGE, pwsrx_on_position(rx, t, 0, 181, 0));
    IS(RANGE, pwsrx_on_position(rx, t, 0, 0, NAN));
    IS(RANGE, pwsrx_tick(rx, UINT64_MAX));
    IS(RANGE, pwsrx_next_si_window(rx, t, 65536, 0, &window));
    IS(RANGE, pwsrx_next_si_window(rx, t, 0, 256, &window));
    IS(RANGE, pwsrx_area_contains(octets, 0, 0, 0, -1, &inside));
    IS(BAD_AREA, pwsrx_area_contains(octets, 2, 0, 0, 0, &inside));
    IS(PDU_TOO_LONG, pwsrx_on_lte_bcch(rx, t, octets, sizeof octets));

    OK(pwsrx_get_stats(rx, &after));
    CHECK(memcmp(&before, &after, sizeof before) == 0 && logged(&host, ""));
    OK(pwsrx_on_sib12(rx, 0, &(pwsrx_segment){.size = sizeof segment, .number = 1, .last = 1}));
    CHECK(logged(&host, "W0"));
    pwsrx_free(rx);
}

static void bad_config_makes_no_receiver(void)
{
    pwsrx_receiver *rx = NULL;
    const uint32_t size = sizeof(pwsrx_config),
                   both = PWSRX_OPTION_ETWS_ONLY | PWSRX_OPTION_CMAS_ONLY;
    IS(RANGE, pwsrx_new(&(pwsrx_config){.size = size, .profile = 5}, &rx));
    IS(RANGE, pwsrx_new(&(pwsrx_config){.size = size, .options = 1 << 5}, &rx));
    IS(RANGE, pwsrx_new(&(pwsrx_config){.size = size, .options = both}, &rx));
    IS(STRUCT_SIZE, pwsrx_new(&(pwsrx_config){.size = 0}, &rx));
    IS(STRUCT_SIZE, pwsrx_new(&(pwsrx_config){.size = size - 1}, &rx));
    IS(STRUCT_SIZE, pwsrx_new(&(pwsrx_config){.size = 0xdeadbeef}, &rx));
    CHECK(rx == NULL);
    OK(pwsrx_new(NULL, &rx));
    OK(send_sib10(rx, 0, 4352, 0));
    IS(STRUCT_SIZE, pwsrx_on_sib10(rx, 0, &(pwsrx_sib10){.size = 8}));
    IS(STRUCT_SIZE, pwsrx_get_stats(rx, &(pwsrx_stats){0}));
    pwsrx_free(rx);
}

// A struct as another header would have it, on the heap so that any overrun is caught.
static void *resized(const void *value, size_t own_size, size_t size)
{
    uint32_t *copy = malloc(size);
    memset(copy, 0xaa, size);
    memcpy(copy, value, size < own_size ? size : own_size);
    *copy = (uint32_t)size;
    return copy;
}

static void older_and_newer_structs_work(void)
{
    for (int newer = 0; newer <= 1; newer++) {
#define RESIZED(type, value, old_end)                                                              \
    resized(&(value), sizeof(type), newer ? sizeof(type) + 16 : offsetof(type, old_end))
        struct recorder host = {0};
        const pwsrx_config full = {
            .user = &host, .on_warning = record_warning, .on_acquire = record_acquire};
        const pwsrx_segment whole = {.message_id = 4370, .last = 1, .data = octets, .data_len = 1};
        const pwsrx_sib1 no_warnings = {0};
        const pwsrx_stats zero = {0};
        pwsrx_config *config = RESIZED(pwsrx_config, full, on_acquire);
        pwsrx_sib1 *schedule = RESIZED(pwsrx_sib1, no_warnings, cell);
        pwsrx_sib10 *primary = RESIZED(pwsrx_sib10, sib10, security);
        pwsrx_segment *cmas = RESIZED(pwsrx_segment, whole, area);
        void *stats = RESIZED(pwsrx_stats, zero, sib11);

        OK(pwsrx_new(config, &host.rx));
        free(config);
        OK(pwsrx_on_cell_change(host.rx, 0, NULL));
        OK(pwsrx_on_sib1(host.rx, 0, schedule));
        OK(pwsrx_on_sib10(host.rx, 0, primary));
        OK(pwsrx_on_sib12(host.rx, 0, cmas));
        CHECK(logged(&host, newer ? "+1 -1 W4352 W4370" : "W4352 W4370"));

        pwsrx_stats read = {0};
        OK(pwsrx_get_stats(host.rx, stats));
        memcpy(&read, stats, offsetof(pwsrx_stats, sib11));
        CHECK(read.sib10 == 1 && read.size == (newer ? sizeof read : offsetof(pwsrx_stats, sib11)));
        CHECK(!newer || ((uint8_t *)stats)[sizeof read] == 0xaa);
        pwsrx_free(host.rx);
        free(schedule);
        free(primary);
        free(cmas);
        free(stats);
    }
}

int main(void)
{
    null_handle_is_an_error();
    bad_arguments_change_nothing();
    bad_config_makes_no_receiver();
    older_and_newer_structs_work();
    puts("arguments: ok");
    return 0;
}

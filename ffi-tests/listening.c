// Time, rechecks, the queue and NR, as a C host meets them.

#include "recorder.h"

#define WALL_MS UINT64_C(1800000000000)

static const pwsrx_cell private_cell = {
    .size = sizeof private_cell, .plmn = "999-70", .rat = PWSRX_RAT_NR, .nid = 0xfedcba98765};
// A circle of 1 km at 45N 90E.
static const uint8_t circle[] = {0x30, 0x28, 0xc0, 0x00, 0x03, 0x00, 0x00, 0x00, 0x00, 0x40};

static pwsrx_receiver *blocked;
static int shown;

// It stands for a callback that blocks while another thread goes on with the inputs.
static void show_slowly(void *user, const pwsrx_warning *warning)
{
    (void)user;
    shown++;
    if (warning->message_id == 4352) {
        const pwsrx_sib1 sib1 = {.size = sizeof sib1, .scheduled = PWSRX_MASK_SIB10};
        for (int paging = 0; paging < 1000; paging++) {
            OK(pwsrx_on_paging(blocked, 1, 1, 1));
            OK(pwsrx_on_sib1(blocked, 1, &sib1));
            OK(send_sib10(blocked, 1, 4352, 0x4000));
        }
        OK(send_sib10(blocked, 1, 4353, 0x4000));
    }
}

static void events_without_a_callback_leave_room_for_a_warning(void)
{
    const pwsrx_config config = {.size = sizeof config, .on_warning = show_slowly};
    OK(pwsrx_new(&config, &blocked));
    OK(send_sib10(blocked, 1, 4352, 0x4000));
    CHECK(shown == 2);
    pwsrx_free(blocked);
}

// Both ticks have nothing due, so they may take no lock.
static void one_wrong_tick_does_not_stop_the_clock(void)
{
    struct recorder host;
    pwsrx_receiver *rx = start(&host, (pwsrx_config){.duplicate_window_ms = 60000});
    OK(pwsrx_tick(rx, WALL_MS));
    OK(pwsrx_tick(rx, 1000));
    CHECK(logged(&host, "+1"));
    OK(send_sib10(rx, 1000, 4352, 0x4000));
    OK(send_sib10(rx, 60999, 4352, 0x4000));
    OK(send_sib10(rx, 61000, 4352, 0x4000));
    CHECK(logged(&host, "W4352 D:duplicate W4352"));
    pwsrx_free(rx);
}

static void deadlines_alone_drive_a_recheck(void)
{
    struct recorder host;
    pwsrx_receiver *rx = start(&host, (pwsrx_config){.recheck_ms = 10240});
    const pwsrx_sib1 sib1 = {.size = sizeof sib1,
                             .scheduled = PWSRX_MASK_SIB12,
                             .cell = &private_cell,
                             .si_window_ms = 80,
                             .sib12_entry = 3,
                             .sib12_periodicity = 16};
    OK(pwsrx_on_cell_change(rx, 1000, NULL));
    OK(pwsrx_on_sib1(rx, 1000, &sib1));
    CHECK(logged(&host, "+1 -1 +12"));

    // At 30 kHz, slot 160 is the first of frame 8.
    pwsrx_nr_si_window window = {.size = sizeof window};
    OK(pwsrx_next_nr_si_window(rx, 1000, 1023, 19, 30, &window));
    CHECK(window.sibs == PWSRX_MASK_SIB12 && window.sfn == 8 && window.slot == 0);
    CHECK(window.length_slots == 80 && window.starts_in_slots == 161);
    CHECK(pwsrx_next_nr_si_window(rx, 1000, 0, 20, 30, &window) == PWSRX_ERR_RANGE);
    CHECK(pwsrx_next_nr_si_window(rx, 1000, 0, 0, 0x1000f, &window) == PWSRX_ERR_RANGE);
    CHECK(pwsrx_next_nr_si_window(rx, 1000, 0, 0, 30, NULL) == PWSRX_ERR_NULL);

    uint64_t deadline = 0;
    OK(pwsrx_next_deadline(rx, &deadline));
    CHECK(deadline == 1000 + 3 * 160 + 1);
    OK(pwsrx_tick(rx, deadline));
    CHECK(logged(&host, "-12"));
    CHECK(pwsrx_next_nr_si_window(rx, deadline, 0, 0, 30, &window) == PWSRX_ERR_NO_WINDOW);
    OK(pwsrx_next_deadline(rx, &deadline));
    CHECK(deadline == 1000 + 10240);
    OK(pwsrx_tick(rx, deadline));
    CHECK(logged(&host, "+1 +12"));
    pwsrx_free(rx);
}

static void inspect_etws(struct recorder *host, const pwsrx_warning *w)
{
    CHECK(w->cell->has_nid && w->cell->nid == private_cell.nid);
    RECORD(host, "shapes:%u", (unsigned)w->shape_count);
}

static void etws_has_an_area_unless_its_struct_ends_before_it(void)
{
    struct recorder host;
    pwsrx_receiver *rx = start(&host, (pwsrx_config){0});
    host.inspect = inspect_etws;
    OK(pwsrx_on_cell_change(rx, 0, &private_cell));
    pwsrx_sib10 sib10 = {
        .size = sizeof sib10, .message_id = 4352, .area = circle, .area_len = sizeof circle};
    pwsrx_segment sib11 = {.size = sizeof sib11,
                           .message_id = 4353,
                           .last = 1,
                           .area = circle,
                           .area_len = sizeof circle,
                           .etws_area = circle,
                           .etws_area_len = sizeof circle};
    OK(pwsrx_on_sib10(rx, 0, &sib10));
    OK(pwsrx_on_sib11(rx, 0, &sib11));
    CHECK(logged(&host, "+1 W4352 shapes:1 W4353 shapes:1"));

    sib10.size = offsetof(pwsrx_sib10, area);
    sib11.size = offsetof(pwsrx_segment, etws_area);
    sib10.serial = sib11.serial = 1;
    OK(pwsrx_on_sib10(rx, 0, &sib10));
    OK(pwsrx_on_sib11(rx, 0, &sib11));
    CHECK(logged(&host, "W4352 shapes:0 W4353 shapes:0"));
    pwsrx_free(rx);
}

int main(void)
{
    events_without_a_callback_leave_room_for_a_warning();
    one_wrong_tick_does_not_stop_the_clock();
    deadlines_alone_drive_a_recheck();
    etws_has_an_area_unless_its_struct_ends_before_it();
    return 0;
}

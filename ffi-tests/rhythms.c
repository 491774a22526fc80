// Cells that do not simply go round their segments, and other ways to lose or splice a warning.

#include "scripted_cell.h"

static pwsrx_config defaults(void) { return (pwsrx_config){.size = sizeof(pwsrx_config)}; }

static void leftover_of_a_withdrawn_text_is_not_spliced(void)
{
    const struct text drill = {.serial = 0x4010, .letter = 'a', .segments = 3};
    const struct text real = {.serial = 0x4010, .letter = 'b', .segments = 3};
    switch_on(defaults(), "001-01");
    send_segment(&drill, 0);

    ue.is_listed = false;
    send_paging();
    stay_silent(2 * HOUR_MS);

    ue.is_listed = true;
    send_paging();
    send_segment(&real, 1);
    send_segment(&real, 2);
    send_rotations(&real, 3);
    CHECK(has_shown("bbb "));
}

// A sample that always starts at the same point of the rotation would see one segment for ever.
static void segments_sent_eight_times_do_not_starve(void)
{
    const struct text text = {.serial = 0x4010, .letter = 'a', .segments = 4};
    pwsrx_config config = defaults();
    config.recheck_ms = 10240;
    switch_on(config, "001-01");
    ue.tick_every_ms = 1280;
    stay_silent(MINUTE_MS);

    for (uint64_t window = 0; window < HOUR_MS / PERIOD_MS; window++) {
        send_segment(&text, window / 8 % text.segments);
    }
    CHECK(has_shown("aaaa "));
}

static void entering_between_bursts_hears_the_next(void)
{
    const struct text text = {.serial = 0x4010, .letter = 'a', .segments = 2};
    // The first burst comes at each point between two rechecks, so that luck cannot pass this.
    for (int early = 0; early < 16; early++) {
        switch_on(pwsrx_recommended_config(), "001-01");
        for (int burst = 0; burst < 6; burst++) {
            stay_silent(5 * MINUTE_MS - early * PERIOD_MS);
            send_rotations(&text, 1);
            CHECK(has_shown("aa "));
        }
    }
}

static void text_sent_once_is_shown_when_comparing_content(void)
{
    const struct text text = {.serial = 0x4010, .letter = 'a', .segments = 5};
    pwsrx_config config = defaults();
    config.options = PWSRX_OPTION_COMPARE_CONTENT;
    switch_on(config, "001-01");
    send_paging();
    send_rotations(&text, 1);
    stay_silent(MINUTE_MS);
    CHECK(has_shown("aaaaa "));
    CHECK(ue.last_faults == PWSRX_FAULT_UNCONFIRMED);
}

// In Japan the duplicate detection time is one hour (TS 23.041 8.2).
static void text_sent_once_in_the_next_cell_is_shown(void)
{
    const struct text first = {.serial = 0x4010, .letter = 'a', .segments = 3};
    const struct text second = {.serial = 0x4010, .letter = 'b', .segments = 3};
    switch_on(defaults(), "440-10");
    send_rotations(&first, 2);
    stay_silent(70 * MINUTE_MS);

    enter_cell("440-10", 2);
    send_paging();
    send_rotations(&second, 1);
    stay_silent(MINUTE_MS);
    CHECK(has_shown("aaa bbb "));
}

// The update number has four bits (TS 23.041 9.4.1.2.1).
static void the_17th_update_is_not_taken_for_the_first(void)
{
    switch_on(defaults(), "001-01");
    for (int version = 0; version < 18; version++) {
        const struct text text = {
            .serial = 0x4010 | version % 16,
            .letter = 'a' + version,
            .segments = 1,
        };
        send_paging();
        send_rotations(&text, 4);
        stay_silent(10 * MINUTE_MS);
    }
    CHECK(has_shown("a b c d e f g h i j k l m n o p q r "));
}

static void seventeen_that_take_turns_are_all_shown(void)
{
    enum { CROWD = 17 };
    switch_on(defaults(), "001-01");
    for (int turn = 0; turn < 10; turn++) {
        for (int code = 0; code < CROWD; code++) {
            const struct text text = {
                .serial = 0x4000 | code << 4,
                .letter = 'a' + code,
                .segments = 2,
            };
            send_segment(&text, turn % 2);
        }
    }

    // Each once, in any order.
    CHECK(strlen(ue.shown) == CROWD * strlen("aa "));
    for (int code = 0; code < CROWD; code++) {
        const char text[] = {'a' + code, 'a' + code, ' ', '\0'};
        CHECK(strstr(ue.shown, text) != NULL);
    }
}

static void sib_withdrawn_without_paging_frees_the_radio(void)
{
    const struct text text = {.serial = 0x4010, .letter = 'a', .segments = 1};
    switch_on(defaults(), "001-01");
    send_rotations(&text, 9);
    CHECK(has_shown("a "));

    ue.is_listed = false;
    stay_silent(HOUR_MS);
    ue.windows_opened = 0;
    stay_silent(MINUTE_MS);
    CHECK(ue.windows_opened == 0);
}

// The car was 1.3 km from the centre of the area 56 s ago, and may be there by now.
static void old_position_of_a_moving_car_is_asked_for_again(void)
{
    // A circle of 1 km at 45 N, 90 E.
    const uint8_t area[] = {0x30, 0x28, 0xc0, 0x00, 0x03, 0x00, 0x00, 0x00, 0x00, 0x40};
    // One page that holds "a" in UCS2.
    const uint8_t cb_data[84] = {1, 0, 'a', [83] = 2};
    const pwsrx_segment segment = {
        .size = sizeof segment,
        .message_id = MESSAGE_ID,
        .serial = 0x4010,
        .last = 1,
        .dcs = DCS_UCS2,
        .data = cb_data,
        .data_len = sizeof cb_data,
        .area = area,
        .area_len = sizeof area,
    };
    pwsrx_config config = defaults();
    config.options = PWSRX_OPTION_GEOFENCE;
    switch_on(config, "001-01");
    OK(pwsrx_on_position(ue.rx, ue.now_ms, 45.0117, 90, 10));
    stay_silent(56000);

    OK(pwsrx_on_sib12(ue.rx, ue.now_ms, &segment));
    CHECK(ue.position_requests == 1);
    CHECK(has_shown(""));
    OK(pwsrx_on_position(ue.rx, ue.now_ms, 45, 90, 10));
    CHECK(has_shown("a "));
}

int main(void)
{
    leftover_of_a_withdrawn_text_is_not_spliced();
    segments_sent_eight_times_do_not_starve();
    entering_between_bursts_hears_the_next();
    text_sent_once_is_shown_when_comparing_content();
    text_sent_once_in_the_next_cell_is_shown();
    the_17th_update_is_not_taken_for_the_first();
    seventeen_that_take_turns_are_all_shown();
    sib_withdrawn_without_paging_frees_the_radio();
    old_position_of_a_moving_car_is_asked_for_again();
    pwsrx_free(ue.rx);
    puts("rhythms: ok");
    return 0;
}

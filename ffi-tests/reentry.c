// Calling back in from a callback.

#include "recorder.h"

static void send_two_more(struct recorder *host, const pwsrx_warning *warning)
{
    if (warning->message_id == 1) {
        OK(send_sib10(host->rx, 0, 2, 0));
        OK(send_sib10(host->rx, 0, 3, 0));
        RECORD(host, "returned");
    }
}

static void events_from_a_nested_call_come_after_the_callback(void)
{
    struct recorder host;
    start(&host, (pwsrx_config){0});
    host.inspect = send_two_more;
    OK(send_sib10(host.rx, 0, 1, 0));
    CHECK(logged(&host, "W1 returned W2 W3"));
    pwsrx_free(host.rx);
}

static void fill_the_queue(struct recorder *host, const pwsrx_warning *warning)
{
    if (warning->message_id == 1) {
        for (int i = 0; i < 64; i++) {
            OK(send_sib10(host->rx, 0, 2, (unsigned)i));
        }
        CHECK(send_sib10(host->rx, 0, 3, 0) == PWSRX_ERR_BUSY);
        OK(pwsrx_tick(host->rx, 1));
    }
}

static void full_queue_refuses_an_input_that_can_be_given_again(void)
{
    struct recorder host;
    start(&host, (pwsrx_config){0});
    host.inspect = fill_the_queue;
    OK(send_sib10(host.rx, 0, 1, 0));
    CHECK(strlen(host.log) == 65 * strlen(" W2"));
    host.log[0] = '\0';
    OK(send_sib10(host.rx, 0, 3, 0));
    CHECK(logged(&host, "W3"));
    pwsrx_free(host.rx);
}

static void free_it(struct recorder *host, const pwsrx_warning *warning)
{
    uint64_t deadline;
    OK(send_sib10(host->rx, 0, 2, 0));
    pwsrx_free(host->rx);
    CHECK(send_sib10(host->rx, 0, 3, 0) == PWSRX_ERR_FREED);
    CHECK(pwsrx_tick(host->rx, 0) == PWSRX_ERR_FREED);
    CHECK(pwsrx_next_deadline(host->rx, &deadline) == PWSRX_ERR_FREED);
    CHECK(warning->message_id == 1 && warning->text[0] == '\0' && warning->cell->tac == 0);
}

static void free_inside_a_callback_ends_delivery(void)
{
    struct recorder host;
    start(&host, (pwsrx_config){0});
    host.inspect = free_it;
    OK(send_sib10(host.rx, 0, 1, 0));
    CHECK(logged(&host, "W1"));
}

static void answer_at_once(void *user, uint32_t wait_ms)
{
    (void)wait_ms;
    OK(pwsrx_on_position(((struct recorder *)user)->rx, 0, 45, 90, 5));
}

static void position_can_be_given_inside_its_request(void)
{
    struct recorder host = {0};
    const pwsrx_config config = {.size = sizeof config,
                                 .options = PWSRX_OPTION_GEOFENCE,
                                 .user = &host,
                                 .on_warning = record_warning,
                                 .on_position_request = answer_at_once};
    const uint8_t circle[] = {0x30, 0x28, 0xc0, 0x00, 0x03, 0x00, 0x00, 0x00, 0x00, 0x40};
    const pwsrx_segment cmas = {.size = sizeof cmas,
                                .message_id = 4371,
                                .last = 1,
                                .area = circle,
                                .area_len = sizeof circle};
    OK(pwsrx_new(&config, &host.rx));
    OK(pwsrx_on_sib12(host.rx, 0, &cmas));
    CHECK(logged(&host, "W4371"));
    pwsrx_free(host.rx);
}

int main(void)
{
    events_from_a_nested_call_come_after_the_callback();
    full_queue_refuses_an_input_that_can_be_given_again();
    free_inside_a_callback_ends_delivery();
    position_can_be_given_inside_its_request();
    puts("reentry: ok");
    return 0;
}

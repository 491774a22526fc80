// pwsrx_warning_pages and pwsrx_warning_pdu

#include <pwsrx_sender.h>

#include "check.h"

typedef int convert(const pwsrx_warning *, uint8_t *, size_t, size_t *);

static uint8_t out[PWSRX_WARNING_PDU_MAX + 1];
static size_t len;
static int calls;

static void receive(const pwsrx_message *message, void check(void *, const pwsrx_warning *))
{
    const pwsrx_config ue = {sizeof ue, .on_warning = check};
    pwsrx_sender *tx;
    pwsrx_receiver *rx;
    calls = 0;
    OK(pwsrx_sender_new(NULL, &tx));
    OK(pwsrx_new(&ue, &rx));
    OK(pwsrx_sender_start(tx, 0, message));
    OK(pwsrx_sender_run(tx, rx, 0, 10000, 0, 0, NULL));
    CHECK(calls == 1);
    pwsrx_sender_free(tx);
    pwsrx_free(rx);
}

static void has_the_buffer_rules_of_save(convert function, const pwsrx_warning *w, size_t needed)
{
    memset(out, 0xEE, sizeof out);
    len = 0;
    CHECK(function(w, NULL, 0, &len) == PWSRX_ERR_NO_ROOM && len == needed);
    len = 0;
    CHECK(function(w, out, needed - 1, &len) == PWSRX_ERR_NO_ROOM && len == needed);
    CHECK(function(w, NULL, needed, &len) == PWSRX_ERR_NULL);
    CHECK(function(w, out, needed, NULL) == PWSRX_ERR_NULL);
    CHECK(function(NULL, out, needed, &len) == PWSRX_ERR_NULL);
    CHECK(out[0] == 0xEE);
    OK(function(w, out, needed, &len));
    CHECK(len == needed && out[needed] == 0xEE);
}

static void check_primary(void *user, const pwsrx_warning *w)
{
    (void)user;
    const uint8_t expected[56] = {0x30, 0x00, 0x11, 0x02, 0x05, 0x80};
    len = 99;
    CHECK(pwsrx_warning_pages(w, out, sizeof out, &len) == PWSRX_ERR_NO_PAGES && len == 99);
    has_the_buffer_rules_of_save(pwsrx_warning_pdu, w, 56);
    CHECK(!memcmp(out, expected, 56));
    calls++;
}

static void check_largest(void *user, const pwsrx_warning *w)
{
    (void)user;
    has_the_buffer_rules_of_save(pwsrx_warning_pages, w, PWSRX_WARNING_PAGES_MAX);
    CHECK(!memcmp(out + 14 * PWSRX_PAGE_LEN, "\x40\x10\x11\x13\x00\xff", 6));
    has_the_buffer_rules_of_save(pwsrx_warning_pdu, w, PWSRX_WARNING_PDU_MAX);
    CHECK(!memcmp(out, "\x01\x11\x13\x40\x10\x00\x0f", 7) && !memcmp(out + 1252, "\x00\x04", 2));

    pwsrx_warning without_area = *w;
    without_area.area_len = 0;
    OK(pwsrx_warning_pdu(&without_area, out, sizeof out, &len));
    CHECK(len == 1252);

    pwsrx_warning with_bad_area = *w;
    with_bad_area.area_len--;
    OK(pwsrx_warning_pdu(&with_bad_area, out, sizeof out, &len));
    CHECK(len == 1252);
    calls++;
}

#define PDU(...)                                                                                   \
    pwsrx_warning_pdu(&(pwsrx_warning){sizeof(pwsrx_warning), __VA_ARGS__}, out, sizeof out, &len)

static void a_struct_of_the_hosts_own_is_checked(void)
{
    static const uint8_t octets[1025] = {1};
    const pwsrx_warning unsized = {.kind = PWSRX_KIND_ETWS_PRIMARY};
    OK(PDU(PWSRX_KIND_CMAS, .data = octets, 84));
    CHECK(len == 90 && out[5] == 0x0F);
    CHECK(pwsrx_warning_pages(&unsized, out, sizeof out, &len) == PWSRX_ERR_STRUCT_SIZE);
    CHECK(PDU(.kind = 0) == PWSRX_ERR_RANGE);
    CHECK(PDU(PWSRX_KIND_CMAS, .data_len = 84) == PWSRX_ERR_NULL);
    CHECK(PDU(PWSRX_KIND_CMAS, .data_len = 0) == PWSRX_ERR_NO_PAGES);
    CHECK(PDU(PWSRX_KIND_CMAS, .data = octets, 84, .area = octets, 1025) ==
          PWSRX_ERR_AREA_TOO_LONG);
    CHECK(PDU(PWSRX_KIND_ETWS_PRIMARY, .security = octets, 51) == PWSRX_ERR_RANGE);
}

int main(void)
{
    static char text[15 * 93 + 1];
    // A wait time of 30 s, eight times, and then 100 circles: 1,024 octets in all.
    static uint8_t area[1024];
    for (size_t at = 0; at < 24; at += 3) {
        memcpy(area + at, "\x10\x0c\x1e", 3);
    }
    for (size_t at = 24; at < sizeof area; at += 10) {
        memcpy(area + at, "\x30\x28\xc0\x00\x03\x00\x00\x00\x00\x40", 10);
    }
    memset(text, 'a', sizeof text - 1);
    receive(&(pwsrx_message){sizeof(pwsrx_message), 4354, 0x3000, .warning_type = 0x0580},
            check_primary);
    receive(&(pwsrx_message){sizeof(pwsrx_message), 4371, 0x4010, text, "de", .area = area, 1024},
            check_largest);
    a_struct_of_the_hosts_own_is_checked();
    puts("upper: ok");
}

// pwsrx_warning_describe

#include "check.h"

#define REPLACEMENT "\xef\xbf\xbd"

static char described[PWSRX_WARNING_DESCRIPTION_MAX];
static size_t len;

static void describe(void *user, const pwsrx_warning *warning)
{
    (void)user;
    OK(pwsrx_warning_describe(warning, described, sizeof described, &len));
    CHECK(len == strlen(described));
}

static pwsrx_receiver *new_receiver(void)
{
    const pwsrx_config config = {.size = sizeof config, .on_warning = describe};
    pwsrx_receiver *rx;
    OK(pwsrx_new(&config, &rx));
    return rx;
}

static void a_primary_notification_has_only_a_heading(void)
{
    pwsrx_receiver *rx = new_receiver();
    OK(send_sib10(rx, 0, 4354, 0x3000));
    CHECK(!strcmp(described, "PUBLIC WARNING: earthquake-and-tsunami "
                             "(ETWS primary, id 4354, serial 0x3000)"));
    pwsrx_free(rx);
}

static void no_text_can_forge_a_line_or_steer_a_terminal(void)
{
    const char text[] = "a\r\nb\rc\nd\x1b[2J\0\x7f\xc2\x9b\xff\xc3\xa9";
    const pwsrx_warning warning = {
        .size = sizeof warning,
        .kind = PWSRX_KIND_ETWS_SECONDARY,
        .category = PWSRX_CATEGORY_ETWS_TEST,
        .test = 1,
        .message_id = 4355,
        .serial = 0xa,
        .text = text,
        .text_len = sizeof text - 1,
    };
    describe(NULL, &warning);
    CHECK(!strcmp(described,
                  "PUBLIC WARNING: etws-test, test (ETWS secondary, id 4355, serial 0x000a)\n"
                  "  a\n  b\n  c\n  d" REPLACEMENT
                  "[2J" REPLACEMENT REPLACEMENT REPLACEMENT REPLACEMENT "\xc3\xa9"));
}

static void data_is_given_in_hex_under_the_buffer_rules(void)
{
    const char expected[] = "PUBLIC WARNING: unknown (CMAS, id 0, serial 0x0000)\n"
                            "  no readable text; raw: 01ab";
    const uint8_t data[] = {0x01, 0xab};
    const pwsrx_warning warning = {
        .size = sizeof warning,
        .kind = PWSRX_KIND_CMAS,
        .data = data,
        .data_len = sizeof data,
    };
    char buffer[sizeof expected] = "untouched";
    CHECK(pwsrx_warning_describe(&warning, NULL, 0, &len) == PWSRX_ERR_NO_ROOM);
    CHECK(len == sizeof expected);
    CHECK(pwsrx_warning_describe(&warning, buffer, len - 1, &len) == PWSRX_ERR_NO_ROOM);
    CHECK(pwsrx_warning_describe(&warning, buffer, len, NULL) == PWSRX_ERR_NULL);
    CHECK(pwsrx_warning_describe(NULL, buffer, len, &len) == PWSRX_ERR_NULL);
    CHECK(!strcmp(buffer, "untouched"));
    OK(pwsrx_warning_describe(&warning, buffer, sizeof buffer, &len));
    CHECK(!strcmp(buffer, expected) && len == strlen(expected));
}

// The most characters that 9600 octets can hold, each of which takes three octets to print.
static void the_longest_text_fits_the_promised_buffer(void)
{
    static char line_feeds[9600 * 8 / 7];
    memset(line_feeds, '\n', sizeof line_feeds);
    const pwsrx_warning warning = {
        .size = sizeof warning,
        .kind = PWSRX_KIND_ETWS_SECONDARY,
        .category = PWSRX_CATEGORY_EARTHQUAKE_AND_TSUNAMI,
        .test = 1,
        .message_id = UINT16_MAX,
        .text = line_feeds,
        .text_len = sizeof line_feeds,
    };
    describe(NULL, &warning);
    CHECK(len > 3 * sizeof line_feeds);
}

int main(void)
{
    a_primary_notification_has_only_a_heading();
    no_text_can_forge_a_line_or_steer_a_terminal();
    data_is_given_in_hex_under_the_buffer_rules();
    the_longest_text_fits_the_promised_buffer();
    puts("describe: ok");
    return 0;
}

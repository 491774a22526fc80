// The settings structs as each release laid them out, with garbage in their padding and after them.
// The compiler works out their sizes, so this tests those of whichever target it is built for.

#include <pwsrx_sender.h>

#include "check.h"

#define CONFIG_FIELDS_OF_1_0                                                                       \
    uint32_t size, profile, options, duplicate_window_ms, position_max_age_ms, position_wait_ms;   \
    void *user;                                                                                    \
    void (*on_warning)(void *, const pwsrx_warning *);                                             \
    void (*on_acquire)(void *, uint32_t, int);                                                     \
    void (*on_discard)(void *, const pwsrx_discard *);                                             \
    void (*on_refresh_si)(void *);                                                                 \
    void (*on_position_request)(void *, uint32_t)

struct config_1_0 {
    CONFIG_FIELDS_OF_1_0;
};

struct config_1_1 {
    CONFIG_FIELDS_OF_1_0;
    uint32_t recheck_ms;
};

struct sender_config_1_1 {
    uint32_t size, rat, options, scs_khz;
    const pwsrx_cell *const *cells;
    size_t cell_count;
    const uint32_t *tracking_areas;
    size_t tracking_area_count;
    uint32_t segment_octets, always_listed, si_window;
    uint16_t places[6];
};

_Static_assert(sizeof(struct config_1_0) == (sizeof(void *) == 8 ? 72 : 48), "as released");
_Static_assert(sizeof(struct config_1_1) == (sizeof(void *) == 8 ? 80 : 52), "as released");
_Static_assert(sizeof(struct sender_config_1_1) == (sizeof(void *) == 8 ? 72 : 56), "as released");

static int shown;

static void count(void *user, const pwsrx_warning *warning)
{
    (void)user;
    (void)warning;
    shown++;
}

// The subframes in which a receiver listens during the first minute of a warning, which it shows.
static uint64_t radio_time(const pwsrx_config *config, const pwsrx_sender_config *cell)
{
    const pwsrx_message drill = {.size = sizeof drill, .message_id = 4381, .text = "Drill"};
    pwsrx_receiver *rx;
    pwsrx_sender *tx;
    uint64_t listened;
    shown = 0;
    OK(pwsrx_new(config, &rx));
    OK(pwsrx_sender_new(cell, &tx));
    OK(pwsrx_sender_start(tx, 0, &drill));
    OK(pwsrx_sender_run(tx, rx, 0, 60000, 0, 0, &listened));
    CHECK(shown == 1);
    pwsrx_sender_free(tx);
    pwsrx_free(rx);
    return listened;
}

// What an old program hands over: `size` octets, of which its fields fill `fields`.
static void make_old(void *value, size_t own_size, size_t fields, uint32_t size)
{
    memset((uint8_t *)value + fields, 0x01, own_size - fields);
    memcpy(value, &size, sizeof size);
}

static void config_of_1_0_has_no_recheck(void)
{
    const pwsrx_config now = {.size = sizeof now, .on_warning = count};
    pwsrx_config old = now;
    make_old(&old, sizeof old, sizeof(struct config_1_0), sizeof(struct config_1_0));
    CHECK(radio_time(&old, NULL) == radio_time(&now, NULL));
}

static void config_of_1_1_has_no_rest_after(void)
{
    pwsrx_config now = {.size = sizeof now, .on_warning = count, .recheck_ms = 10240};
    pwsrx_config old = now;
    const size_t fields = offsetof(struct config_1_1, recheck_ms) + sizeof old.recheck_ms;
    make_old(&old, sizeof old, fields, sizeof(struct config_1_1));
    CHECK(radio_time(&old, NULL) == radio_time(&now, NULL));

    now.reserved = UINT32_MAX;
    CHECK(radio_time(&old, NULL) == radio_time(&now, NULL));
    // The garbage would have shown, had it been taken for this.
    now.rest_after_ms = UINT32_MAX;
    CHECK(radio_time(&old, NULL) < radio_time(&now, NULL));
}

static void sender_config_of_1_1_has_no_rhythm(void)
{
    const pwsrx_config config = {.size = sizeof config, .on_warning = count};
    const pwsrx_sender_config now = {.size = sizeof now};
    pwsrx_sender_config old = now;
    make_old(&old, sizeof old, sizeof(struct sender_config_1_1), sizeof(struct sender_config_1_1));
    CHECK(radio_time(&config, &old) == radio_time(&config, &now));

    old.size = sizeof old;
    CHECK(radio_time(&config, &old) != radio_time(&config, &now));
}

static void config_must_reach_on_warning(void)
{
    pwsrx_config config = {.on_warning = count};
    pwsrx_receiver *rx = NULL;
    for (config.size = 0; config.size < offsetof(pwsrx_config, on_acquire); config.size++) {
        CHECK(pwsrx_new(&config, &rx) == PWSRX_ERR_STRUCT_SIZE && rx == NULL);
    }
    CHECK(radio_time(&config, NULL) > 0);
}

static void recommended_config_sets_three_fields(void)
{
    const pwsrx_config config = pwsrx_recommended_config();
    CHECK(config.size == sizeof config);
    CHECK(config.recheck_ms == 2560 && config.rest_after_ms == 10 * 60 * 1000);
    CHECK(config.profile == PWSRX_PROFILE_STANDARD && config.options == 0);
    CHECK(config.duplicate_window_ms == 0);
    CHECK(config.position_max_age_ms == 0 && config.position_wait_ms == 0);
    CHECK(!config.user && !config.on_warning && !config.on_acquire && !config.on_discard);
    CHECK(!config.on_refresh_si && !config.on_position_request);
}

int main(void)
{
    config_of_1_0_has_no_recheck();
    sender_config_of_1_1_has_no_rhythm();
    config_must_reach_on_warning();
    recommended_config_sets_three_fields();
    config_of_1_1_has_no_rest_after();
    puts("sizes: ok");
    return 0;
}

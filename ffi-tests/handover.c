// One receiver that is run against two senders in turn.

#include <pwsrx_sender.h>

#include "check.h"

// A text of two pages takes two segments. A splice would read "aaa...bbb".
enum { TEXT_LEN = 2 * 93, SEGMENT_OCTETS = 84, PERIOD_MS = 160 };

static char shown[64];

static void note_first_and_last_letter(void *user, const pwsrx_warning *warning)
{
    (void)user;
    CHECK(warning->text_len == TEXT_LEN && strlen(shown) < sizeof shown - 4);
    sprintf(shown + strlen(shown), "[%c%c]", warning->text[0], warning->text[TEXT_LEN - 1]);
}

static pwsrx_receiver *new_receiver(uint32_t recheck_ms)
{
    const pwsrx_config config = {
        .size = sizeof config,
        .on_warning = note_first_and_last_letter,
        .recheck_ms = recheck_ms,
    };
    pwsrx_receiver *rx;
    OK(pwsrx_new(&config, &rx));
    shown[0] = '\0';
    return rx;
}

// A cell that has been sending a text of one letter since time 0.
static pwsrx_sender *new_sender(uint32_t rat, uint64_t cell_id, uint16_t serial, char letter)
{
    const pwsrx_cell cell = {.size = sizeof cell, .plmn = "001-01", .tac = 1, .cell_id = cell_id};
    const pwsrx_cell *const cells[] = {&cell};
    const pwsrx_sender_config config = {
        .size = sizeof config,
        .rat = rat,
        .cells = cells,
        .cell_count = 1,
        .segment_octets = SEGMENT_OCTETS,
    };
    char text[TEXT_LEN + 1] = "";
    memset(text, letter, TEXT_LEN);
    const pwsrx_message message = {
        .size = sizeof message,
        .message_id = 4371,
        .serial = serial,
        .text = text,
    };
    pwsrx_sender *tx;
    OK(pwsrx_sender_new(&config, &tx));
    OK(pwsrx_sender_start(tx, 0, &message));
    return tx;
}

static uint64_t cell_changes(const pwsrx_receiver *rx)
{
    pwsrx_stats stats = {.size = sizeof stats};
    OK(pwsrx_get_stats(rx, &stats));
    return stats.cell_changes;
}

static void two_texts_are_not_spliced(uint32_t rat, uint64_t second_cell_id)
{
    pwsrx_receiver *rx = new_receiver(0);
    pwsrx_sender *first = new_sender(rat, 1, 0x4010, 'a');
    pwsrx_sender *second = new_sender(rat, second_cell_id, 0x4010, 'b');
    OK(pwsrx_sender_run(first, rx, 0, PERIOD_MS, 0, 0, NULL));
    OK(pwsrx_sender_run(second, rx, PERIOD_MS, 5000, 0, 0, NULL));
    CHECK(!strcmp(shown, "[bb]"));
    pwsrx_sender_free(second);
    pwsrx_sender_free(first);
    pwsrx_free(rx);
}

static void a_resting_receiver_hears_the_second_cell(uint32_t second_rat)
{
    pwsrx_receiver *rx = new_receiver(HOUR_MS);
    pwsrx_sender *first = new_sender(PWSRX_RAT_LTE, 1, 0x4010, 'a');
    pwsrx_sender *second = new_sender(second_rat, 2, 0x4020, 'b');
    OK(pwsrx_sender_run(first, rx, 0, 60000, 0, 0, NULL));
    OK(pwsrx_sender_run(second, rx, 60000, 61000, 0, 0, NULL));
    CHECK(!strcmp(shown, "[aa][bb]"));
    pwsrx_sender_free(second);
    pwsrx_sender_free(first);
    pwsrx_free(rx);
}

static void only_an_untold_change_of_sender_is_reported(void)
{
    pwsrx_receiver *rx = new_receiver(0);
    pwsrx_sender *first = new_sender(PWSRX_RAT_LTE, 1, 0x4010, 'a');
    pwsrx_sender *second = new_sender(PWSRX_RAT_LTE, 2, 0x4010, 'a');

    // A first run, and another against the same sender after that has changed.
    OK(pwsrx_sender_run(first, rx, 0, 1000, 0, 0, NULL));
    OK(pwsrx_sender_page(first, 1000, 0, 1));
    OK(pwsrx_sender_run(first, rx, 1000, 2000, 0, 0, NULL));
    CHECK(cell_changes(rx) == 0);

    // The test reports this one itself.
    OK(pwsrx_on_cell_change(rx, 2000, NULL));
    OK(pwsrx_sender_run(second, rx, 2000, 3000, 0, 0, NULL));
    CHECK(cell_changes(rx) == 1);

    OK(pwsrx_sender_run(first, rx, 3000, 4000, 0, 0, NULL));
    CHECK(cell_changes(rx) == 2);

    // The warning is PLMN-wide, so it is the same one in both cells.
    CHECK(!strcmp(shown, "[aa]"));
    pwsrx_sender_free(second);
    pwsrx_sender_free(first);
    pwsrx_free(rx);
}

// The receiver finds a cell change in SIB1, in the last subframe of the first run.
static void a_cell_change_inside_a_run_does_not_stand_for_the_next(void)
{
    const pwsrx_cell other = {.size = sizeof other, .plmn = "001-01", .tac = 1, .cell_id = 9};
    pwsrx_receiver *rx = new_receiver(0);
    pwsrx_sender *first = new_sender(PWSRX_RAT_LTE, 1, 0x4010, 'a');
    pwsrx_sender *second = new_sender(PWSRX_RAT_LTE, 1, 0x4010, 'b');
    OK(pwsrx_on_cell_change(rx, 0, &other));
    OK(pwsrx_sender_run(first, rx, 0, 6, 0, 0, NULL));
    CHECK(cell_changes(rx) == 2);
    OK(pwsrx_sender_run(second, rx, 6, 1000, 0, 0, NULL));
    CHECK(cell_changes(rx) == 3);
    pwsrx_sender_free(second);
    pwsrx_sender_free(first);
    pwsrx_free(rx);
}

int main(void)
{
    two_texts_are_not_spliced(PWSRX_RAT_LTE, 1);
    two_texts_are_not_spliced(PWSRX_RAT_LTE, 2);
    two_texts_are_not_spliced(PWSRX_RAT_NR, 2);
    a_resting_receiver_hears_the_second_cell(PWSRX_RAT_LTE);
    a_resting_receiver_hears_the_second_cell(PWSRX_RAT_NR);
    only_an_untold_change_of_sender_is_reported();
    a_cell_change_inside_a_run_does_not_stand_for_the_next();
    puts("handover: ok");
    return 0;
}

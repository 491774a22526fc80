// Step 5 of docs/tutorial.md: tests the host of ue.h in a cell that never sends paging.

#include "ue.h"

enum { START_MS = 1000, END_MS = 9000 };

static const pwsrx_message drill = {
    .size = sizeof(pwsrx_message),
    .message_id = 4381,
    .serial = 0x4010,
    .text = "Drill: stay inside.",
};

static pwsrx_sender *new_awkward_cell(uint32_t rat)
{
    const pwsrx_sender_config settings = {
        .size = sizeof settings,
        .rat = rat,
        .options = PWSRX_SENDER_NO_PAGING,
        .segment_octets = 32,
        .segment_repeats = 3,
        // SIB1 also lists a SIB that is never sent, so its windows stay empty.
        .always_listed = PWSRX_MASK_SIB10,
    };
    pwsrx_sender *cell;
    exit_on_error(pwsrx_sender_new(&settings, &cell));
    return cell;
}

// Runs the library's own host, which listens exactly where it is asked to.
static uint64_t slots_that_a_host_should_listen_in(uint32_t rat)
{
    const double loss = 0.0;
    const uint64_t seed = 0;
    pwsrx_sender *cell = new_awkward_cell(rat);
    const pwsrx_config config = pwsrx_recommended_config();
    pwsrx_receiver *rx;
    exit_on_error(pwsrx_new(&config, &rx));
    exit_on_error(pwsrx_on_cell_change(rx, 0, NULL));

    uint64_t before;
    uint64_t after;
    exit_on_error(pwsrx_sender_run(cell, rx, 0, START_MS, loss, seed, &before));
    exit_on_error(pwsrx_sender_start(cell, START_MS, &drill));
    exit_on_error(pwsrx_sender_run(cell, rx, START_MS, END_MS, loss, seed, &after));

    pwsrx_free(rx);
    pwsrx_sender_free(cell);
    return before + after;
}

static bool test(const char *name, uint32_t rat)
{
    pwsrx_sender *cell = new_awkward_cell(rat);
    struct ue ue = {0};
    ue_switch_on(&ue);
    ue_enter(&ue, cell, rat);
    ue_run_until(&ue, START_MS);
    exit_on_error(pwsrx_sender_start(cell, START_MS, &drill));
    ue_run_until(&ue, END_MS);
    pwsrx_free(ue.rx);
    pwsrx_sender_free(cell);

    const uint64_t expected = slots_that_a_host_should_listen_in(rat);
    const bool passed = ue.warnings == 1 && ue.slots_listened == expected;
    printf("%s %s: %u of 1 warning, %" PRIu64 " of %" PRIu64 " slots\n", name,
           passed ? "passed" : "FAILED", ue.warnings, ue.slots_listened, expected);
    return passed;
}

int main(void)
{
    const bool lte_passed = test("LTE", PWSRX_RAT_LTE);
    const bool nr_passed = test("NR", PWSRX_RAT_NR);
    return lte_passed && nr_passed ? EXIT_SUCCESS : EXIT_FAILURE;
}

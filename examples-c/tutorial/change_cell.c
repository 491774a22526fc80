// Step 3 of docs/tutorial.md: two cells send the same two warnings, and the UE moves between them.

#include "ue.h"

// The top two bits of a serial number are its geographical scope (TS 23.041 9.4.1.2.1).
static const pwsrx_message for_the_network = {
    .size = sizeof(pwsrx_message),
    .message_id = 4381,
    .serial = 0x4010,
    .text = "Drill: a storm is coming.",
};
static const pwsrx_message for_one_cell = {
    .size = sizeof(pwsrx_message),
    .message_id = 4381,
    .serial = 0xC020,
    .text = "Drill: this area may flood.",
};

static pwsrx_sender *new_cell(uint32_t rat, uint64_t cell_id)
{
    const pwsrx_cell name = {.size = sizeof name, .plmn = "001-01", .tac = 7, .cell_id = cell_id};
    const pwsrx_cell *const names[] = {&name};
    const pwsrx_sender_config settings = {
        .size = sizeof settings,
        .rat = rat,
        .cells = names,
        .cell_count = 1,
    };
    pwsrx_sender *cell;
    exit_on_error(pwsrx_sender_new(&settings, &cell));
    exit_on_error(pwsrx_sender_start(cell, 0, &for_the_network));
    exit_on_error(pwsrx_sender_start(cell, 0, &for_one_cell));
    return cell;
}

int main(void)
{
    pwsrx_sender *lte_cell = new_cell(PWSRX_RAT_LTE, 1);
    pwsrx_sender *nr_cell = new_cell(PWSRX_RAT_NR, 2);
    struct ue ue = {0};
    ue_switch_on(&ue);

    puts("In the LTE cell:");
    ue_enter(&ue, lte_cell, PWSRX_RAT_LTE);
    ue_run_until(&ue, 3000);

    puts("In the NR cell:");
    ue_enter(&ue, nr_cell, PWSRX_RAT_NR);
    ue_run_until(&ue, 6000);

    puts("Back in the LTE cell:");
    ue_enter(&ue, lte_cell, PWSRX_RAT_LTE);
    ue_run_until(&ue, 9000);

    pwsrx_free(ue.rx);
    pwsrx_sender_free(lte_cell);
    pwsrx_sender_free(nr_cell);
    return EXIT_SUCCESS;
}

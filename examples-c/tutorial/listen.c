// Step 2 of docs/tutorial.md: a UE that hears only what the receiver asks for.

#include <string.h>

#include "ue.h"

int main(int argc, char **argv)
{
    if (argc != 2 || (strcmp(argv[1], "lte") != 0 && strcmp(argv[1], "nr") != 0)) {
        fprintf(stderr, "usage: listen lte|nr\n");
        return EXIT_FAILURE;
    }
    const uint32_t rat = strcmp(argv[1], "lte") == 0 ? PWSRX_RAT_LTE : PWSRX_RAT_NR;

    // One page of text takes 84 octets, so this cell cuts it into three segments.
    const pwsrx_sender_config settings = {
        .size = sizeof settings, .rat = rat, .segment_octets = 32};
    pwsrx_sender *cell;
    exit_on_error(pwsrx_sender_new(&settings, &cell));

    struct ue ue = {.prints_requests = true};
    ue_switch_on(&ue);
    ue_enter(&ue, cell, rat);
    ue_run_until(&ue, 1000);

    const pwsrx_message drill = {
        .size = sizeof drill,
        .message_id = 4381,
        .serial = 0x4010,
        .text = "Drill: leave the valley by the north road.",
    };
    exit_on_error(pwsrx_sender_start(cell, 1000, &drill));
    ue_run_until(&ue, 2000);
    printf("Listened in %" PRIu64 " of 2000 slots.\n", ue.slots_listened);

    pwsrx_free(ue.rx);
    pwsrx_sender_free(cell);
    return EXIT_SUCCESS;
}

// A handover in the middle of a message. Both cells use one identifier and serial number for
// different texts, and the UE must show the second whole, with nothing of the first in it.

#include <pwsrx_sender.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void check(int result)
{
    if (result != PWSRX_OK) {
        fprintf(stderr, "pwsrx: %s\n", pwsrx_last_error());
        exit(EXIT_FAILURE);
    }
}

static void remember(void *shown, const pwsrx_warning *warning)
{
    snprintf(shown, 100, "%s in cell %u", warning->text, (unsigned)warning->cell->cell_id);
}

// Makes a cell that sends `text` from time 0, in segments of 20 octets, one every 160 ms.
static pwsrx_sender *new_cell(uint64_t cell_id, const char *text)
{
    const pwsrx_cell identity = {
        .size = sizeof identity,
        .plmn = "001-01",
        .tac = 1,
        .cell_id = cell_id,
    };
    const pwsrx_cell *const networks[] = {&identity};
    const pwsrx_sender_config config = {
        .size = sizeof config,
        .cells = networks,
        .cell_count = 1,
        .segment_octets = 20,
    };
    const pwsrx_message message = {
        .size = sizeof message,
        .message_id = 4381,
        .serial = 0x4010,
        .text = text,
    };
    pwsrx_sender *tx;
    check(pwsrx_sender_new(&config, &tx));
    check(pwsrx_sender_start(tx, 0, &message));
    return tx;
}

int main(void)
{
    char shown[100] = "";
    pwsrx_config config = pwsrx_recommended_config();
    config.user = shown;
    config.on_warning = remember;
    pwsrx_receiver *rx;
    check(pwsrx_new(&config, &rx));
    pwsrx_sender *valley = new_cell(1, "Drill: leave the valley now");
    pwsrx_sender *hill = new_cell(2, "Drill: stay where you are");

    const double no_loss = 0;
    const uint64_t seed = 0;
    check(pwsrx_on_cell_change(rx, 0, NULL));
    check(pwsrx_sender_run(valley, rx, 0, 160, no_loss, seed, NULL));
    // This is another sender, so the run reports a cell change first.
    check(pwsrx_sender_run(hill, rx, 160, 5000, no_loss, seed, NULL));

    pwsrx_sender_free(hill);
    pwsrx_sender_free(valley);
    pwsrx_free(rx);
    printf("two cells: %s\n", shown);
    return strcmp(shown, "Drill: stay where you are in cell 2") == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

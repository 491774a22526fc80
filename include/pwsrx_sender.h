// pwsrx_sender: an LTE or NR cell for tests, which sends public warnings.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// It makes octets and nothing else: no radio, no I/O and no clock. A warning that is put on the
// air alarms real phones. The rules of pwsrx.h for results, structs, pointers and threads hold here
// too, and a call that fails leaves the sender as it was.
//
// Time       Time 0 is the start of SFN 0. Changes are made at `now_ms`, in order: a time before
//            the latest change is out of range, and nothing is on the air before that change.
// Slots      A slot is an LTE subframe or an NR slot, counted from time 0 with no wrap. Millisecond
//            t starts with slot t * scs_khz / 15.
// Arrays     An array that is left out must be NULL. A pointer whose count is 0 is out of range, so
//            that no test passes without it. The empty arrays of a pwsrx_warning may be passed on.

#ifndef PWSRX_SENDER_H
#define PWSRX_SENDER_H

// Made by cbindgen from src/ffi/sender. Do not edit: run `make header`.

#include <pwsrx.h>

// Option: starting or replacing a warning sends no paging message.
#define PWSRX_SENDER_NO_PAGING (1 << 0)

// Channel: a BCCH-DL-SCH-Message, which is SIB1 or an SI message.
#define PWSRX_CHANNEL_BCCH 1

// An LTE PCCH-Message.
#define PWSRX_CHANNEL_PCCH 2

// The one octet of an NR Short Message.
#define PWSRX_CHANNEL_SHORT_MESSAGE 3

// One LTE or NR cell.
typedef struct pwsrx_sender pwsrx_sender;

// A sender's settings. Zero is the default for every field.
typedef struct pwsrx_sender_config {
    uint32_t size;
    // PWSRX_RAT_*. Default: LTE.
    uint32_t rat;
    // PWSRX_SENDER_* bits.
    uint32_t options;
    // The subcarrier spacing: 15, the default, or in NR 30, 60, 120, 240, 480 or 960.
    uint32_t scs_khz;
    // The cell as each of its networks names it: up to 6 in LTE, and 12 in NR. Each needs a PLMN,
    // an identity and a tracking area code, which in NR only an SNPN needs. An NR cell with only
    // SNPNs is NPN-only. Default: PLMN 001-01, with tracking area 1 and identity 1.
    const pwsrx_cell *const *cells;
    size_t cell_count;
    // An NR satellite cell's trackingAreaList: up to 12 codes, sent in the place of each PLMN's.
    const uint32_t *tracking_areas;
    size_t tracking_area_count;
    // How many octets of data and coordinates together fill a segment. A text of n pages has
    // 1 + 83 n octets. Default: 180.
    uint32_t segment_octets;
    // PWSRX_MASK_* bits: the warning SIBs that SIB1 lists even while they have nothing to send.
    // A SIB's number, such as 12, is refused.
    uint32_t always_listed;
    // si-WindowLength, in subframes or slots. Default: 20.
    uint32_t si_window;
    // The position in schedulingInfoList, from 1, of the SI message with SIB10 or NR SIB6. SIBs
    // with the same position share it. Default: 2, 3 and 4 for the three SIBs.
    uint16_t sib10_entry;
    // Its si-Periodicity in radio frames: 8, 16, ... 512. Default: 16.
    uint16_t sib10_periodicity;
    uint16_t sib11_entry;
    uint16_t sib11_periodicity;
    uint16_t sib12_entry;
    uint16_t sib12_periodicity;
    // How long each warning SIB is silent after a burst, rounded up to whole periods. SIB1 still
    // lists it. A start, replacement or end begins a burst at once. Default: no silence.
    uint32_t silence_ms;
    // With `silence_ms`: how many windows a burst has. The next goes on where it stopped. Default:
    // enough to send every segment, with its repeats.
    uint16_t burst_windows;
    // In how many further windows each segment is sent before the next: 7 sends it eight times.
    uint8_t segment_repeats;
    // If not 0, CMAS messages take turns segment by segment, and not message by message.
    uint8_t interleave;
} pwsrx_sender_config;

// A warning that a trigger names. An array element, so it will never grow.
typedef struct pwsrx_pair {
    uint16_t message_id;
    uint16_t serial;
} pwsrx_pair;

// A warning to send: a warning type, or one of `text`, `data` and a trigger, or both. One with
// none of them gives PWSRX_ERR_NULL.
typedef struct pwsrx_message {
    uint32_t size;
    uint16_t message_id;
    uint16_t serial;
    // UTF-8 and NUL-terminated, or NULL.
    const char *text;
    // Its ISO 639-1 code, or NULL. A `dcs` that is given must be able to name it. Beside `data`
    // it is not sent, so there it is refused unless `dcs` is given.
    const char *language;
    // The area is the union of these. ETWS has an area from Release 19.
    const pwsrx_shape *shapes;
    size_t shape_count;
    // The 16 bits of Warning-Type (TS 23.041 9.3.24), which go in a primary notification. The type
    // is in the top seven: a tsunami, with alert and pop-up, is 0x0380.
    uint16_t warning_type;
    // Set this only for a `warning_type` of 0. The same goes for the other two `has_` fields.
    uint8_t has_warning_type;
    // The data coding scheme. Default: GSM 7-bit if that can hold the text, and otherwise UCS2.
    uint8_t dcs;
    uint8_t has_dcs;
    // Seconds that a UE may take to find its position.
    uint8_t max_wait_s;
    uint8_t has_max_wait;
    // 1 or 2 makes it a geofencing trigger, whose `message_id` is 4400 even if left 0. Under 2,
    // the warnings that it names share their areas.
    uint8_t trigger_type;
    // The warnings that a trigger names: at most 20.
    const struct pwsrx_pair *named;
    size_t named_count;
    // Any octets in the place of CB Data, or NULL. Their default `dcs` is 0x0F. Beware that with a
    // `data_len` of 0 this sends an empty message.
    const uint8_t *data;
    size_t data_len;
    // Any octets in the place of the shapes and the wait time, or NULL.
    const uint8_t *area;
    size_t area_len;
    // PWSRX_KIND_ETWS_SECONDARY or PWSRX_KIND_CMAS: which SIB carries the text or data. Default:
    // by the identifier.
    uint32_t kind;
} pwsrx_message;

// One PDU on the air.
typedef struct pwsrx_transmission {
    uint32_t size;
    // PWSRX_CHANNEL_*
    uint32_t channel;
    // PWSRX_MASK_* bits: the SIBs in it.
    uint32_t sibs;
    uint32_t len;
    // With no transport block padding.
    uint8_t pdu[372];
} pwsrx_transmission;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Makes a cell that sends only SIB1. A NULL `config` means the defaults.
int pwsrx_sender_new(const struct pwsrx_sender_config *config, struct pwsrx_sender **tx);

// Frees a sender, unless `tx` is NULL. No other thread may be in a call on it.
void pwsrx_sender_free(struct pwsrx_sender *tx);

// Adds a warning, which takes turns with any others in its SIB, and sends a paging message. If one
// there has the same identifier and serial number, this takes its place.
int pwsrx_sender_start(struct pwsrx_sender *tx,
                       uint64_t now_ms,
                       const struct pwsrx_message *message);

// Ends the warning with this identifier and serial number, starts `message` in its turn, and
// sends a paging message.
int pwsrx_sender_replace(struct pwsrx_sender *tx,
                         uint64_t now_ms,
                         uint16_t message_id,
                         uint16_t serial,
                         const struct pwsrx_message *message);

// Ends the warning with this identifier and serial number, in every SIB. Nothing is paged.
int pwsrx_sender_end(struct pwsrx_sender *tx,
                     uint64_t now_ms,
                     uint16_t message_id,
                     uint16_t serial);

// Sends one paging message, in the first slot of `now_ms`, unless both flags are 0. NR's Short
// Message has one bit for both.
int pwsrx_sender_page(struct pwsrx_sender *tx, uint64_t now_ms, int etws, int cmas);

// Gives PDU number `index`, from 0, of those sent in `slot`, or PWSRX_ERR_NOT_ON_AIR if there are
// no more.
//
// A paging message comes first. SIB1 is sent in the first slot of subframe 5 of every even frame.
// An SI message is sent once in each of its windows that is not silent, in the first slot that is
// not SIB1's.
int pwsrx_sender_on_air(const struct pwsrx_sender *tx,
                        uint64_t slot,
                        uint32_t index,
                        struct pwsrx_transmission *transmission);

// Runs a receiver in this cell from `from_ms` until just before `until_ms`.
//
// It ticks the receiver at each deadline, gives it every paging message, and gives it what is sent
// in the windows that it asks for. Each PDU is lost with probability `loss`, from 0 to 1, as
// `seed` and its slot decide. `listened`, unless NULL, is set to the number of slots in which the
// receiver listened for system information.
//
// A receiver that has not entered the cell listens only once it is paged, and a start is paged
// once. So call `pwsrx_on_cell_change` before its first run, unless that run is sure to hear the
// paging. If the receiver last ran against another sender, and has had no cell change since, the
// run begins with one to an unknown cell.
//
// The receiver's callbacks run inside this call. One that changes or frees the sender does not
// affect this run. One that frees the receiver ends it, with PWSRX_ERR_FREED.
int pwsrx_sender_run(const struct pwsrx_sender *tx,
                     pwsrx_receiver *rx,
                     uint64_t from_ms,
                     uint64_t until_ms,
                     double loss,
                     uint64_t seed,
                     uint64_t *listened);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* PWSRX_SENDER_H */

// pwsrx: receives public warnings inside an LTE or NR device (a UE). They are those of ETWS, the
// Earthquake and Tsunami Warning System, and of CMAS or WEA, the Commercial Mobile Alert System.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// A cell broadcasts warnings in system information blocks (SIBs). Make one receiver for each UE.
// Give it every broadcast and paging PDU (or the SIBs that you decoded), each cell change, and the
// time. It calls back with what to listen for, and with each warning once.
//
// Results    0 is success. After any other result, `pwsrx_last_error` says what was wrong. Outputs
//            are written on success only, unless a function says otherwise.
// Time       `now_ms` is your monotonic clock, below INT64_MAX. One that stops in suspend stretches
//            the duplicate detection time, so on Linux prefer CLOCK_BOOTTIME. Due timers run before
//            the input does. A step back of up to 3 s, or to 0, counts as standing still. After a
//            longer one the receiver carries on from the new time, and may repeat a warning.
// Structs    Zero a struct, then set `size` to its sizeof, also for one that the library fills:
//            that call then sets `size` to how much it filled. Later releases only add fields.
// Pointers   Yours need last only for the call; the library's, until the callback returns.
// Threads    Any thread may call at any time. Callbacks run inside an input call, with no lock
//            held, in event order and one at a time. If one is running, other calls queue their
//            events for that thread and return.
// Callbacks  They may call back into the same receiver. They must not throw or longjmp.
// Cancel     A thread that is cancelled or calls pthread_exit inside a callback aborts the process.
//            Disable cancellation around input calls on a thread that may be cancelled.
// Fork       A callback may fork: each process goes on with its own copy, and gets the queued
//            events. A child must not use a receiver that another thread was in a call on at the
//            fork: its callbacks never run, and it fills up to PWSRX_ERR_BUSY or blocks for good.
// Numbers    Later releases may add categories, faults, discard reasons and result codes.

#ifndef PWSRX_H
#define PWSRX_H

// Made by cbindgen from src/ffi. Do not edit: run `make header`.

#include <stddef.h>
#include <stdint.h>

// The release that this header belongs to. `pwsrx_version` gives the library's.
#define PWSRX_VERSION_MAJOR 1

#define PWSRX_VERSION_MINOR 2

#define PWSRX_VERSION_PATCH 0

// Success. Every other result is negative.
#define PWSRX_OK 0

// A required pointer is NULL. Nothing changed.
#define PWSRX_ERR_NULL -1

// A value is out of range, and `pwsrx_last_error` says which. Nothing changed.
#define PWSRX_ERR_RANGE -2

// A struct's `size` was not set to its sizeof. Nothing changed.
#define PWSRX_ERR_STRUCT_SIZE -3

// A callback is still running and the event queue is full. Nothing changed: try again later.
#define PWSRX_ERR_BUSY -4

// The library has a bug. The handle still works. If the call was an input, it has forgotten its
// history, partial messages, held warnings and position, and asks for SIB1.
#define PWSRX_ERR_PANIC -5

// The running callback has freed this handle.
#define PWSRX_ERR_FREED -6

// The PDU ends early. Warnings that were whole before the fault count.
#define PWSRX_ERR_PDU_TRUNCATED -7

// The PDU breaks an ASN.1 constraint. Warnings that were whole before the fault count.
#define PWSRX_ERR_PDU_MALFORMED -8

// The PDU is of a message class that no release defines.
#define PWSRX_ERR_PDU_UNKNOWN -9

// The PDU is longer than 16384 octets. Nothing changed.
#define PWSRX_ERR_PDU_TOO_LONG -10

// The warning area coordinates cannot be read.
#define PWSRX_ERR_BAD_AREA -11

// There is no SI window to open.
#define PWSRX_ERR_NO_WINDOW -12

// The buffer is too small.
#define PWSRX_ERR_NO_ROOM -13

// The data is not saved history, or its checksum fails. Nothing changed.
#define PWSRX_ERR_SAVED_DAMAGED -14

// The saved history is cut short. Nothing changed.
#define PWSRX_ERR_SAVED_TRUNCATED -15

// The saved history is in the format of a later release. Nothing changed.
#define PWSRX_ERR_SAVED_NEWER -16

// The history was saved later than now, so its age is unknown. Nothing changed.
#define PWSRX_ERR_CLOCK_WENT_BACK -17

// The text to send is not UTF-8, or has a character that the coding scheme lacks.
#define PWSRX_ERR_BAD_CHARACTER -18

// The text needs more than 15 pages.
#define PWSRX_ERR_TEXT_TOO_LONG -19

// The shapes need more than 1024 octets.
#define PWSRX_ERR_AREA_TOO_LONG -20

// The message needs more than 64 segments of this size.
#define PWSRX_ERR_TOO_MANY_SEGMENTS -21

// An SI message would be longer than the radio allows: 277 octets in LTE, 372 in NR.
#define PWSRX_ERR_SI_TOO_LONG -22

// No such warning or PDU is on the air.
#define PWSRX_ERR_NOT_ON_AIR -23

// The warning has no pages: it is a primary notification, or is not text.
#define PWSRX_ERR_NO_PAGES -24

// Profile: today's RRC rules, then the duplicate filter of TS 23.041.
#define PWSRX_PROFILE_STANDARD 0

// Every complete message goes up, for hosts with their own filter.
#define PWSRX_PROFILE_PASSTHROUGH 1

// One ETWS pair per SIB, until 3 h after that SIB was last received.
#define PWSRX_PROFILE_LAST_ONE 2

// Two ETWS pairs per SIB and PLMN, until 3 h after delivery.
#define PWSRX_PROFILE_LAST_TWO 3

// The same, but the 3 h count from the latest reception.
#define PWSRX_PROFILE_LAST_TWO_REFRESH 4

// Option: the UE is not CMAS capable.
#define PWSRX_OPTION_ETWS_ONLY (1 << 0)

// The UE is not ETWS capable.
#define PWSRX_OPTION_CMAS_ONLY (1 << 1)

// The duplicate filter treats every warning as PLMN-wide.
#define PWSRX_OPTION_IGNORE_SCOPE (1 << 2)

// The duplicate filter counts changed content as a new warning.
#define PWSRX_OPTION_COMPARE_CONTENT (1 << 3)

// Hold back a CMAS warning while the UE is known to be outside its area.
#define PWSRX_OPTION_GEOFENCE (1 << 4)

// Radio of a cell.
#define PWSRX_RAT_UNKNOWN 0

#define PWSRX_RAT_LTE 1

#define PWSRX_RAT_NR 2

// In a set of SIBs, bit n stands for LTE's SIB n.
#define PWSRX_MASK_SIB1 (1 << 1)

#define PWSRX_MASK_SIB10 (1 << 10)

#define PWSRX_MASK_SIB11 (1 << 11)

#define PWSRX_MASK_SIB12 (1 << 12)

// Kind: SIB10 or NR SIB6, an alarm without text.
#define PWSRX_KIND_ETWS_PRIMARY 1

// SIB11 or NR SIB7.
#define PWSRX_KIND_ETWS_SECONDARY 2

// SIB12 or NR SIB8.
#define PWSRX_KIND_CMAS 3

// Category of a warning (TS 23.041 9.4.1.2.2). Show an unknown one too: it may be real.
#define PWSRX_CATEGORY_UNKNOWN 0

#define PWSRX_CATEGORY_EARTHQUAKE 1

#define PWSRX_CATEGORY_TSUNAMI 2

#define PWSRX_CATEGORY_EARTHQUAKE_AND_TSUNAMI 3

#define PWSRX_CATEGORY_ETWS_TEST 4

#define PWSRX_CATEGORY_OTHER_EMERGENCY 5

#define PWSRX_CATEGORY_PRESIDENTIAL 6

#define PWSRX_CATEGORY_EXTREME 7

#define PWSRX_CATEGORY_SEVERE 8

#define PWSRX_CATEGORY_CHILD_ABDUCTION 9

#define PWSRX_CATEGORY_MONTHLY_TEST 10

#define PWSRX_CATEGORY_EXERCISE 11

#define PWSRX_CATEGORY_OPERATOR_DEFINED 12

#define PWSRX_CATEGORY_PUBLIC_SAFETY 13

#define PWSRX_CATEGORY_STATE_LOCAL_TEST 14

#define PWSRX_CATEGORY_GEOFENCE_TRIGGER 15

#define PWSRX_CATEGORY_EPWS 16

#define PWSRX_CATEGORY_EU_INFO 17

// Geographical scope of a serial number (TS 23.041 9.4.1.2.1).
#define PWSRX_SCOPE_CELL_IMMEDIATE 0

#define PWSRX_SCOPE_PLMN 1

#define PWSRX_SCOPE_TRACKING_AREA 2

#define PWSRX_SCOPE_CELL 3

// Fault of a warning that is delivered all the same. The message is not CB Data: it has a text
// only if its octets are plainly one, or are pages that lack only their count.
#define PWSRX_FAULT_NOT_CB_DATA (1 << 0)

// No text: it is compressed.
#define PWSRX_FAULT_COMPRESSED (1 << 1)

// No text: the message is binary data.
#define PWSRX_FAULT_BINARY (1 << 2)

// The text is what could be read, and may lack or misread characters.
#define PWSRX_FAULT_DAMAGED_TEXT (1 << 3)

// No segment had a coding scheme, so the text was read as GSM 7-bit.
#define PWSRX_FAULT_NO_DCS (1 << 4)

// The coordinates cannot be read, so there are no shapes and no geofencing was done.
#define PWSRX_FAULT_BAD_AREA (1 << 5)

// Geofencing got no position in time.
#define PWSRX_FAULT_NO_POSITION (1 << 6)

// The cell was not known well enough to tell whether another cell sent this before.
#define PWSRX_FAULT_UNKNOWN_CELL (1 << 7)

// TS 23.041 gives the message identifier no meaning as a warning.
#define PWSRX_FAULT_UNKNOWN_ID (1 << 8)

// The history was full and forgot a warning to make room, so that one may come again.
#define PWSRX_FAULT_HISTORY_FULL (1 << 9)

// The message was whole, but the cell fell silent before a repetition could confirm it. If the
// cell swapped texts under one serial number just then, this may hold parts of both.
#define PWSRX_FAULT_UNCONFIRMED (1 << 10)

// Reason for a discard: it was delivered before.
#define PWSRX_DISCARD_DUPLICATE 1

// A partial SIB11 gave way to another identifier or serial number.
#define PWSRX_DISCARD_SUPERSEDED 2

// A segment contradicted the partial message.
#define PWSRX_DISCARD_CONTRADICTED 3

// The message was still partial after three hours, or had no segment for so long that its
// identifier and serial number may stand for another text.
#define PWSRX_DISCARD_TIMED_OUT 4

// The message was partial when the cell changed.
#define PWSRX_DISCARD_CELL_CHANGE 5

// The message was partial when SIB1 stopped listing SIB11.
#define PWSRX_DISCARD_UNSCHEDULED 6

// More messages were on the air than can be buffered, and this partial one gave way.
#define PWSRX_DISCARD_EVICTED 7

// The message is longer than 9600 octets.
#define PWSRX_DISCARD_TOO_LONG 8

// The coordinates are longer than 1024 octets. Only they are dropped.
#define PWSRX_DISCARD_AREA_TOO_LONG 9

// The UE is not configured for this warning system.
#define PWSRX_DISCARD_NOT_CAPABLE 10

// The UE is outside the area. The warning is held, to be checked again.
#define PWSRX_DISCARD_OUTSIDE_AREA 11

// A held warning grew too old, or gave way to newer ones.
#define PWSRX_DISCARD_HOLD_ENDED 12

// It is a geofencing trigger, which is acted on and not shown.
#define PWSRX_DISCARD_TRIGGER 13

// Type of a shape.
#define PWSRX_SHAPE_CIRCLE 1

#define PWSRX_SHAPE_POLYGON 2

// A buffer of this many octets is always enough for `pwsrx_save`.
#define PWSRX_SAVE_MAX 32768

// The octets in each page from `pwsrx_warning_pages`.
#define PWSRX_PAGE_LEN 88

// A buffer of this many octets is always enough for `pwsrx_warning_pages`.
#define PWSRX_WARNING_PAGES_MAX 1320

// A buffer of this many octets is always enough for `pwsrx_warning_pdu`.
#define PWSRX_WARNING_PDU_MAX 2278

// A buffer of this many octets is enough for `pwsrx_warning_describe`, for any warning that the
// library delivers.
#define PWSRX_WARNING_DESCRIPTION_MAX 36864

// The warning receiver of one UE.
typedef struct pwsrx_receiver pwsrx_receiver;

// A place on WGS 84, in degrees north and east. An array element, so it will never grow.
typedef struct pwsrx_point {
    double lat;
    double lon;
} pwsrx_point;

// One part of a warning area. An array element, so it will never grow.
typedef struct pwsrx_shape {
    // A circle's radius in metres.
    double radius_m;
    // A circle's centre, or a polygon's corners as sent: the first may be repeated at the end.
    const struct pwsrx_point *points;
    uint32_t point_count;
    // PWSRX_SHAPE_*
    uint32_t shape_type;
} pwsrx_shape;

// What is known of a cell. All zero but `size` is an unknown cell.
typedef struct pwsrx_cell {
    uint32_t size;
    // Tracking area code: 16 bits on a 4G core, 24 on a 5G core.
    uint32_t tac;
    // Cell identity: 28 bits in LTE, 36 in NR.
    uint64_t cell_id;
    // "MCC-MNC", such as "001-01" or "310-260". "" if unknown.
    char plmn[8];
    // PWSRX_RAT_*
    uint32_t rat;
    // `tac` is known. A host needs to set this only for a `tac` of 0.
    uint16_t has_tac;
    // `cell_id` is known. A host needs to set this only for a `cell_id` of 0.
    uint16_t has_cell_id;
    // In a stand-alone private network, the 44-bit NID that names it together with `plmn`.
    uint64_t nid;
    // There is a `nid`. A host needs to set this only for a `nid` of 0.
    uint64_t has_nid;
} pwsrx_cell;

// A whole warning. No pointer in it is NULL, and all are valid until the callback returns.
typedef struct pwsrx_warning {
    uint32_t size;
    // PWSRX_KIND_*
    uint32_t kind;
    // PWSRX_CATEGORY_*, by the identifier or else by the warning type.
    uint32_t category;
    // PWSRX_FAULT_* bits: what was wrong with it.
    uint32_t faults;
    uint16_t message_id;
    // The serial number, whose three parts follow.
    uint16_t serial;
    uint16_t message_code;
    // PWSRX_SCOPE_*
    uint8_t scope;
    uint8_t update_number;
    // A primary notification's 16 bits of Warning-Type (TS 23.041 9.3.24). Otherwise 0.
    uint16_t warning_type;
    // It is a test or an exercise. Whether to show those is the host's choice.
    uint8_t test;
    // Its identifier is that of a CMAS translation, which a host may filter by language.
    uint8_t additional_language;
    // ETWS asks for a sound or vibration.
    uint8_t user_alert;
    // ETWS asks for a pop-up.
    uint8_t popup;
    // The data coding scheme, if `has_dcs`.
    uint8_t dcs;
    uint8_t has_dcs;
    // Seconds that the sender allows for finding a position, or -1 if it does not say.
    int32_t max_wait_s;
    // The ISO 639-1 code in lower case, or "".
    char language[4];
    // UTF-8 and NUL-terminated; "" if there is no text. It comes off the air, so within
    // `text_len` it may hold any character, NUL and terminal escapes included.
    const char *text;
    size_t text_len;
    // The raw message: CB Data (TS 23.041 9.4.2.2.5).
    const uint8_t *data;
    size_t data_len;
    // A primary notification's security information, unchecked.
    const uint8_t *security;
    size_t security_len;
    // The raw warning area coordinates, as `pwsrx_area_contains` takes them.
    const uint8_t *area;
    size_t area_len;
    // The area is the union of these.
    const struct pwsrx_shape *shapes;
    size_t shape_count;
    // Where it was received.
    const struct pwsrx_cell *cell;
} pwsrx_warning;

// A message, or part of one, that was not delivered.
typedef struct pwsrx_discard {
    uint32_t size;
    // PWSRX_DISCARD_*
    uint32_t reason;
    // For a partial message, bit n is set if segment n was buffered. Otherwise 0.
    uint64_t segments_held;
    // For a partial message whose last segment was buffered, how many segments it has. Otherwise
    // 0.
    uint16_t segment_count;
    // PWSRX_KIND_*
    uint16_t kind;
    uint16_t message_id;
    uint16_t serial;
} pwsrx_discard;

// A receiver's settings. Zero is the default for every field, and every callback is optional. A UE
// should start from `pwsrx_recommended_config`.
typedef struct pwsrx_config {
    uint32_t size;
    // PWSRX_PROFILE_*
    uint32_t profile;
    // PWSRX_OPTION_* bits.
    uint32_t options;
    // The duplicate detection time, for which a warning that was shown is not shown again
    // (TS 23.041 8.2). Default: 24 h, or 1 h for MCC 440 and 441.
    uint32_t duplicate_window_ms;
    // How long a position stays fresh. Default: 60 s.
    uint32_t position_max_age_ms;
    // How long to wait for a position when the message does not say. Default: 30 s.
    uint32_t position_wait_ms;
    // The first argument of every callback.
    void *user;
    // Show this warning.
    void (*on_warning)(void *user, const struct pwsrx_warning *warning);
    // Start or stop listening for SIB 1, 10, 11 or 12. In NR, 10, 11 and 12 stand for SIB6, 7 and
    // 8. It comes only on a change, so keep listening until it says to stop.
    void (*on_acquire)(void *user, uint32_t sib, int on);
    // Something was not delivered.
    void (*on_discard)(void *user, const struct pwsrx_discard *discard);
    // ETWS was paged: re-read the required system information now, without waiting for the next
    // modification period (TS 36.331 5.2.1.4).
    void (*on_refresh_si)(void *user);
    // Geofencing needs `pwsrx_on_position` within `wait_ms`, or the warning is delivered.
    void (*on_position_request)(void *user, uint32_t wait_ms);
    // At 0 the receiver listens as TS 36.331 says, and so misses a warning that is never paged.
    // Otherwise it also reads SIB1 and samples each listed warning SIB at least this often, and in
    // between it rests a SIB that brings nothing new. That needs `pwsrx_tick`.
    uint32_t recheck_ms;
    // Never read. On 64-bit targets the struct of release 1.1 ends in padding here.
    uint32_t reserved;
    // The receiver hears every window of a listed SIB for this long after a cell change, paging,
    // the SIB's being newly listed, or any segment of a message that has not yet been whole. Only
    // then does it rest. With UINT32_MAX it never rests, and with 0 it does as soon as the SIB
    // brings nothing new. This is ignored while `recheck_ms` is 0.
    uint32_t rest_after_ms;
} pwsrx_config;

// What the receiver needs from SIB1.
typedef struct pwsrx_sib1 {
    uint32_t size;
    // The warning SIBs that schedulingInfoList lists: PWSRX_MASK_SIB10, 11 and 12. The bits of
    // other SIBs are ignored, so beware: `scheduled = 12` is no error, and does not list SIB12.
    // A non-zero `sib10_entry`, `sib11_entry` or `sib12_entry` lists its SIB though this lacks it.
    uint32_t scheduled;
    // The cell that it names, or NULL. Another cell than the current one is a cell change.
    const struct pwsrx_cell *cell;
    // The rest is for SI windows and `recheck_ms`. si-WindowLength: 1, 2, 5, 10, 15, 20 or 40. In
    // NR it counts slots, 5, 10, 20, ... 5120, and values over 40 need a cell with PWSRX_RAT_NR.
    uint32_t si_window_ms;
    // The position in schedulingInfoList, from 1, of the SI message with SIB10.
    uint16_t sib10_entry;
    // Its si-Periodicity in radio frames: 8, 16, ... 512.
    uint16_t sib10_periodicity;
    uint16_t sib11_entry;
    uint16_t sib11_periodicity;
    uint16_t sib12_entry;
    uint16_t sib12_periodicity;
} pwsrx_sib1;

// A SIB10 or NR SIB6.
typedef struct pwsrx_sib10 {
    uint32_t size;
    uint16_t message_id;
    uint16_t serial;
    // warningType, first octet in the high bits.
    uint16_t warning_type;
    // warningSecurityInfo ("dummy" in later releases): at most 50 octets, or NULL.
    const uint8_t *security;
    size_t security_len;
    // warningAreaCoordinates of Release 19, or NULL.
    const uint8_t *area;
    size_t area_len;
} pwsrx_sib10;

// A SIB11 or SIB12, or NR SIB7 or SIB8.
typedef struct pwsrx_segment {
    uint32_t size;
    uint16_t message_id;
    uint16_t serial;
    // warningMessageSegmentNumber: 0 to 63.
    uint8_t number;
    // warningMessageSegmentType is lastSegment.
    uint8_t last;
    // dataCodingScheme.
    uint8_t dcs;
    // `dcs` is present. A host needs to set this only for a `dcs` of 0, which is German.
    uint8_t has_dcs;
    // warningMessageSegment.
    const uint8_t *data;
    size_t data_len;
    // SIB12's warningAreaCoordinatesSegment, or NULL. In SIB11 it is ignored.
    const uint8_t *area;
    size_t area_len;
    // SIB11's warningAreaCoordinatesSegment of Release 19, or NULL. In SIB12 it is ignored.
    const uint8_t *etws_area;
    size_t etws_area_len;
} pwsrx_segment;

// The LTE subframes in which to look for SI-RNTI.
typedef struct pwsrx_si_window {
    uint32_t size;
    // PWSRX_MASK_* bits: the wanted SIBs that it carries.
    uint32_t sibs;
    // The radio frame and subframe in which it starts.
    uint32_t sfn;
    uint32_t subframe;
    uint32_t length_ms;
    // Subframes until it starts. Negative if it is open already and its message has yet to come.
    int32_t starts_in_ms;
} pwsrx_si_window;

// The NR slots in which to look for SI-RNTI. The search space picks among them.
typedef struct pwsrx_nr_si_window {
    uint32_t size;
    // PWSRX_MASK_* bits: the wanted SIBs that it carries.
    uint32_t sibs;
    // The radio frame and slot in which it starts.
    uint32_t sfn;
    uint32_t slot;
    uint32_t length_slots;
    // Slots until it starts. Negative if it is open already and its message has yet to come.
    int32_t starts_in_slots;
} pwsrx_nr_si_window;

// Counters since `pwsrx_new`.
typedef struct pwsrx_stats {
    uint32_t size;
    // Internal errors that were caught.
    uint32_t panics;
    // Raw PDUs taken, bad ones included.
    uint64_t pdus;
    // Raw PDUs that were truncated, malformed or unknown.
    uint64_t bad_pdus;
    // SIBs, raw or decoded, LTE or NR.
    uint64_t sib1;
    uint64_t sib10;
    uint64_t sib11;
    uint64_t sib12;
    // Paging messages with an ETWS or CMAS flag.
    uint64_t paging_flags;
    // Cell changes, told by the host or seen in SIB1.
    uint64_t cell_changes;
    // Warnings delivered.
    uint64_t warnings;
    // Discards of duplicates.
    uint64_t duplicates;
    // Discards for any other reason.
    uint64_t other_discards;
    // Inputs refused with PWSRX_ERR_BUSY.
    uint64_t busy;
} pwsrx_stats;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Makes a receiver that knows no cell and no warning, and writes its handle to `rx`.
//
// Start `config` from `pwsrx_recommended_config`. One whose `size` does not cover `on_warning` is
// refused with PWSRX_ERR_STRUCT_SIZE. A NULL `config` means the defaults, with no callbacks.
int pwsrx_new(const struct pwsrx_config *config, struct pwsrx_receiver **rx);

// Frees a receiver, unless `rx` is NULL. No other thread may be in a call on it.
//
// Inside a callback it is safe: the callback's arguments stay valid, no further callback runs,
// and calls return PWSRX_ERR_FREED until the callback returns and the memory is released.
void pwsrx_free(struct pwsrx_receiver *rx);

// Reports that the UE entered a cell in idle, or finished a handover or re-establishment. `cell`
// may be NULL or incomplete: SIB1 fills in what is unknown.
int pwsrx_on_cell_change(struct pwsrx_receiver *rx, uint64_t now_ms, const struct pwsrx_cell *cell);

// Takes an LTE BCCH-DL-SCH-Message, which is any PDU received with SI-RNTI. It may have padding.
// One whose octets are all 0 is a dormant SI message, which holds nothing and is no error.
int pwsrx_on_lte_bcch(struct pwsrx_receiver *rx, uint64_t now_ms, const uint8_t *pdu, size_t len);

// Takes an LTE paging message (PCCH-Message), whichever UE it is for.
int pwsrx_on_lte_pcch(struct pwsrx_receiver *rx, uint64_t now_ms, const uint8_t *pdu, size_t len);

// Takes an NR BCCH-DL-SCH-Message, which is any PDU received with SI-RNTI.
// One whose octets are all 0 is a dormant SI message, which holds nothing and is no error.
int pwsrx_on_nr_bcch(struct pwsrx_receiver *rx, uint64_t now_ms, const uint8_t *pdu, size_t len);

// Takes the bare SystemInformation in an NR dedicatedSystemInformationDelivery.
int pwsrx_on_nr_dedicated_si(struct pwsrx_receiver *rx,
                             uint64_t now_ms,
                             const uint8_t *pdu,
                             size_t len);

// Takes the eight bits of an NR Short Message, bit 1 the most significant (TS 38.331 6.5).
int pwsrx_on_nr_short_message(struct pwsrx_receiver *rx, uint64_t now_ms, uint32_t short_message);

// Takes the ETWS and CMAS flags of a paging message that the host decoded.
int pwsrx_on_paging(struct pwsrx_receiver *rx, uint64_t now_ms, int etws, int cmas);

// Takes a SIB1 that the host decoded.
int pwsrx_on_sib1(struct pwsrx_receiver *rx, uint64_t now_ms, const struct pwsrx_sib1 *sib1);

// Takes a SIB10 or NR SIB6 that the host decoded.
int pwsrx_on_sib10(struct pwsrx_receiver *rx, uint64_t now_ms, const struct pwsrx_sib10 *sib10);

// Takes a SIB11 or NR SIB7 that the host decoded.
int pwsrx_on_sib11(struct pwsrx_receiver *rx, uint64_t now_ms, const struct pwsrx_segment *segment);

// Takes a SIB12 or NR SIB8 that the host decoded.
int pwsrx_on_sib12(struct pwsrx_receiver *rx, uint64_t now_ms, const struct pwsrx_segment *segment);

// Reports that the UE is within `accuracy_m` metres of this place, in degrees north and east on
// WGS 84. It is ignored without PWSRX_OPTION_GEOFENCE.
int pwsrx_on_position(struct pwsrx_receiver *rx,
                      uint64_t now_ms,
                      double lat,
                      double lon,
                      double accuracy_m);

// Runs due timers. Call it at any rate, or only at `pwsrx_next_deadline`. With nothing due it
// takes no lock.
int pwsrx_tick(struct pwsrx_receiver *rx, uint64_t now_ms);

// Writes when the next timer is due, those of `recheck_ms` included, or UINT64_MAX if none runs.
// Any input may change it.
int pwsrx_next_deadline(const struct pwsrx_receiver *rx, uint64_t *deadline_ms);

// Finds the first LTE SI window that holds something wanted (TS 36.331 5.2.3), seen from
// `subframe` (0 to 9) of radio frame `sfn` (0 to 1023).
//
// Search this subframe if the result is PWSRX_OK and `starts_in_ms` is 0 or less. The window may
// be SIB1's subframe, or one that is open already. The result is PWSRX_ERR_NO_WINDOW if nothing is
// wanted, if SIB1 gave no timing, or if the cell is an NR cell. Any input may change the answer.
int pwsrx_next_si_window(const struct pwsrx_receiver *rx,
                         uint64_t now_ms,
                         uint32_t sfn,
                         uint32_t subframe,
                         struct pwsrx_si_window *window);

// Finds the first NR SI window that holds a wanted warning SIB (TS 38.331 5.2.2.3.2), seen from
// `slot` of radio frame `sfn` (0 to 1023). `scs_khz` is the subcarrier spacing of the initial
// downlink BWP: 15, 30, 60, ... 960.
//
// Search this slot if the result is PWSRX_OK and `starts_in_slots` is 0 or less. The result is
// PWSRX_ERR_NO_WINDOW if no warning SIB is wanted, if SIB1 gave no timing, or if the cell is an
// LTE cell. SIB1 itself has no window in NR: follow `on_acquire` for it. Any input may change the
// answer.
int pwsrx_next_nr_si_window(const struct pwsrx_receiver *rx,
                            uint64_t now_ms,
                            uint32_t sfn,
                            uint32_t slot,
                            uint32_t scs_khz,
                            struct pwsrx_nr_si_window *window);

// Writes the history to `buffer`, and its length to `len`. `wall_ms` is the time since 1970.
//
// Call it once a warning has been shown, as at the end of `on_warning`. Warnings whose callback
// has yet to start are left out. On PWSRX_ERR_NO_ROOM, `len` is the capacity needed; to ask only
// that, pass NULL and 0.
int pwsrx_save(const struct pwsrx_receiver *rx,
               uint64_t now_ms,
               uint64_t wall_ms,
               uint8_t *buffer,
               size_t capacity,
               size_t *len);

// Adds saved history to the receiver's own. Each warning in it has aged by the wall-clock time
// since the save. Octets after the saved data are ignored.
int pwsrx_restore(struct pwsrx_receiver *rx,
                  uint64_t now_ms,
                  uint64_t wall_ms,
                  const uint8_t *saved,
                  size_t len);

// Sets `inside` to 1 if the place is inside a warning's raw `area` or within `margin_m` metres of
// it, and to 0 if not. An area without shapes restricts nothing, so every place is inside it.
int pwsrx_area_contains(const uint8_t *area,
                        size_t area_len,
                        double lat,
                        double lon,
                        double margin_m,
                        int *inside);

// Reads the counters.
int pwsrx_get_stats(const struct pwsrx_receiver *rx, struct pwsrx_stats *stats);

// Says what the last failed call on this thread objected to, naming the field and the value, such
// as "pwsrx_segment.number is 64, but must be 0 to 63". It is never NULL, and is "" until a call
// fails.
//
// A call that succeeds leaves it alone. The string belongs to the thread, whose next failure
// overwrites it. It is for people: later releases may word it otherwise, so act on the result
// code.
const char *pwsrx_last_error(void);

// Puts a result code in words. The string is static and never NULL.
const char *pwsrx_strerror(int code);

// Gives the fixed name of a PWSRX_CATEGORY_*, such as "earthquake-and-tsunami", or else "unknown".
// The string is static.
const char *pwsrx_category_name(uint32_t category);

// Gives the fixed name of a PWSRX_DISCARD_*, such as "cell-change", or else "unknown". The string
// is static.
const char *pwsrx_discard_name(uint32_t reason);

// Gives the library's release, such as "1.0.0". The string is static.
const char *pwsrx_version(void);

// Writes a warning's pages (TS 23.041 9.4.1.2) to `buffer`, one after another, and their length to
// `len`. Each has PWSRX_PAGE_LEN octets, and is what a modem reports in one `+CBM`.
//
// They are made from `data`, padded with CR, and carry no language prefix and no area. A primary
// notification and what is not text give PWSRX_ERR_NO_PAGES. On PWSRX_ERR_NO_ROOM, `len` is the
// capacity needed; to ask only that, pass NULL and 0.
int pwsrx_warning_pages(const struct pwsrx_warning *warning,
                        uint8_t *buffer,
                        size_t capacity,
                        size_t *len);

// Writes a warning as Android's radio interface takes it: the 56 octets of TS 23.041 9.4.1.3 for a
// primary notification, and otherwise the message of 9.4.2.2 with whole pages, then `area`.
//
// A text that Android would misread is encoded again, perhaps in another coding scheme, and an
// area that cannot be read is left off.
//
// To leave the area off, pass a copy of the struct with `area_len` 0. What is neither CB Data nor
// text gives PWSRX_ERR_NO_PAGES. The buffer is as for `pwsrx_warning_pages`.
int pwsrx_warning_pdu(const struct pwsrx_warning *warning,
                      uint8_t *buffer,
                      size_t capacity,
                      size_t *len);

// Writes a warning to `buffer` as NUL-terminated UTF-8 that is safe for a terminal or a log, and
// its length without the NUL to `len`. It has no newline at the end.
//
// A heading gives the category, kind, identifier and serial number. The lines of the text follow,
// indented so that none can pass for your own, with U+FFFD for every other control character. Data
// that is not text is given in hex. On PWSRX_ERR_NO_ROOM, `len` is the capacity needed, with the
// NUL; to ask only that, pass NULL and 0.
int pwsrx_warning_describe(const struct pwsrx_warning *warning,
                           char *buffer,
                           size_t capacity,
                           size_t *len);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

// Returns the settings that a UE should have, with `size` set: a recheck every 2,560 ms, and rest
// after ten minutes. Add your callbacks, and pass it to `pwsrx_new`.
//
// It is compiled into your program, so a later library never hands you a longer struct.
static inline pwsrx_config pwsrx_recommended_config(void)
{
#ifdef __cplusplus
    pwsrx_config config = {};
#else
    pwsrx_config config = {0};
#endif
    config.size = sizeof config;
    config.recheck_ms = 2560;
    config.rest_after_ms = 600000;
    return config;
}

#endif // PWSRX_H

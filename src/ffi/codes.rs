//! The numbers of the C interface. Each is fixed for good.

use libc::c_int;

/// The release that this header belongs to. `pwsrx_version` gives the library's.
pub const PWSRX_VERSION_MAJOR: c_int = 1;
pub const PWSRX_VERSION_MINOR: c_int = 2;
pub const PWSRX_VERSION_PATCH: c_int = 0;

/// Success. Every other result is negative.
pub const PWSRX_OK: c_int = 0;
/// A required pointer is NULL. Nothing changed.
pub const PWSRX_ERR_NULL: c_int = -1;
/// A value is out of range, and `pwsrx_last_error` says which. Nothing changed.
pub const PWSRX_ERR_RANGE: c_int = -2;
/// A struct's `size` was not set to its sizeof. Nothing changed.
pub const PWSRX_ERR_STRUCT_SIZE: c_int = -3;
/// A callback is still running and the event queue is full. Nothing changed: try again later.
pub const PWSRX_ERR_BUSY: c_int = -4;
/// The library has a bug. The handle still works. If the call was an input, it has forgotten its
/// history, partial messages, held warnings and position, and asks for SIB1.
pub const PWSRX_ERR_PANIC: c_int = -5;
/// The running callback has freed this handle.
pub const PWSRX_ERR_FREED: c_int = -6;
/// The PDU ends early. Warnings that were whole before the fault count.
pub const PWSRX_ERR_PDU_TRUNCATED: c_int = -7;
/// The PDU breaks an ASN.1 constraint. Warnings that were whole before the fault count.
pub const PWSRX_ERR_PDU_MALFORMED: c_int = -8;
/// The PDU is of a message class that no release defines.
pub const PWSRX_ERR_PDU_UNKNOWN: c_int = -9;
/// The PDU is longer than 16384 octets. Nothing changed.
pub const PWSRX_ERR_PDU_TOO_LONG: c_int = -10;
/// The warning area coordinates cannot be read.
pub const PWSRX_ERR_BAD_AREA: c_int = -11;
/// There is no SI window to open.
pub const PWSRX_ERR_NO_WINDOW: c_int = -12;
/// The buffer is too small.
pub const PWSRX_ERR_NO_ROOM: c_int = -13;
/// The data is not saved history, or its checksum fails. Nothing changed.
pub const PWSRX_ERR_SAVED_DAMAGED: c_int = -14;
/// The saved history is cut short. Nothing changed.
pub const PWSRX_ERR_SAVED_TRUNCATED: c_int = -15;
/// The saved history is in the format of a later release. Nothing changed.
pub const PWSRX_ERR_SAVED_NEWER: c_int = -16;
/// The history was saved later than now, so its age is unknown. Nothing changed.
pub const PWSRX_ERR_CLOCK_WENT_BACK: c_int = -17;
/// The text to send is not UTF-8, or has a character that the coding scheme lacks.
pub const PWSRX_ERR_BAD_CHARACTER: c_int = -18;
/// The text needs more than 15 pages.
pub const PWSRX_ERR_TEXT_TOO_LONG: c_int = -19;
/// The shapes need more than 1024 octets.
pub const PWSRX_ERR_AREA_TOO_LONG: c_int = -20;
/// The message needs more than 64 segments of this size.
pub const PWSRX_ERR_TOO_MANY_SEGMENTS: c_int = -21;
/// An SI message would be longer than the radio allows: 277 octets in LTE, 372 in NR.
pub const PWSRX_ERR_SI_TOO_LONG: c_int = -22;
/// No such warning or PDU is on the air.
pub const PWSRX_ERR_NOT_ON_AIR: c_int = -23;
/// The warning has no pages: it is a primary notification, or is not text.
pub const PWSRX_ERR_NO_PAGES: c_int = -24;

/// Profile: today's RRC rules, then the duplicate filter of TS 23.041.
pub const PWSRX_PROFILE_STANDARD: u32 = 0;
/// Every complete message goes up, for hosts with their own filter.
pub const PWSRX_PROFILE_PASSTHROUGH: u32 = 1;
/// One ETWS pair per SIB, until 3 h after that SIB was last received.
pub const PWSRX_PROFILE_LAST_ONE: u32 = 2;
/// Two ETWS pairs per SIB and PLMN, until 3 h after delivery.
pub const PWSRX_PROFILE_LAST_TWO: u32 = 3;
/// The same, but the 3 h count from the latest reception.
pub const PWSRX_PROFILE_LAST_TWO_REFRESH: u32 = 4;

/// Option: the UE is not CMAS capable.
pub const PWSRX_OPTION_ETWS_ONLY: u32 = 1 << 0;
/// The UE is not ETWS capable.
pub const PWSRX_OPTION_CMAS_ONLY: u32 = 1 << 1;
/// The duplicate filter treats every warning as PLMN-wide.
pub const PWSRX_OPTION_IGNORE_SCOPE: u32 = 1 << 2;
/// The duplicate filter counts changed content as a new warning.
pub const PWSRX_OPTION_COMPARE_CONTENT: u32 = 1 << 3;
/// Hold back a CMAS warning while the UE is known to be outside its area.
pub const PWSRX_OPTION_GEOFENCE: u32 = 1 << 4;

/// Radio of a cell.
pub const PWSRX_RAT_UNKNOWN: u32 = 0;
pub const PWSRX_RAT_LTE: u32 = 1;
pub const PWSRX_RAT_NR: u32 = 2;

/// In a set of SIBs, bit n stands for LTE's SIB n.
pub const PWSRX_MASK_SIB1: u32 = 1 << 1;
pub const PWSRX_MASK_SIB10: u32 = 1 << 10;
pub const PWSRX_MASK_SIB11: u32 = 1 << 11;
pub const PWSRX_MASK_SIB12: u32 = 1 << 12;

/// Kind: SIB10 or NR SIB6, an alarm without text.
pub const PWSRX_KIND_ETWS_PRIMARY: u32 = 1;
/// SIB11 or NR SIB7.
pub const PWSRX_KIND_ETWS_SECONDARY: u32 = 2;
/// SIB12 or NR SIB8.
pub const PWSRX_KIND_CMAS: u32 = 3;

/// Category of a warning (TS 23.041 9.4.1.2.2). Show an unknown one too: it may be real.
pub const PWSRX_CATEGORY_UNKNOWN: u32 = 0;
pub const PWSRX_CATEGORY_EARTHQUAKE: u32 = 1;
pub const PWSRX_CATEGORY_TSUNAMI: u32 = 2;
pub const PWSRX_CATEGORY_EARTHQUAKE_AND_TSUNAMI: u32 = 3;
pub const PWSRX_CATEGORY_ETWS_TEST: u32 = 4;
pub const PWSRX_CATEGORY_OTHER_EMERGENCY: u32 = 5;
pub const PWSRX_CATEGORY_PRESIDENTIAL: u32 = 6;
pub const PWSRX_CATEGORY_EXTREME: u32 = 7;
pub const PWSRX_CATEGORY_SEVERE: u32 = 8;
pub const PWSRX_CATEGORY_CHILD_ABDUCTION: u32 = 9;
pub const PWSRX_CATEGORY_MONTHLY_TEST: u32 = 10;
pub const PWSRX_CATEGORY_EXERCISE: u32 = 11;
pub const PWSRX_CATEGORY_OPERATOR_DEFINED: u32 = 12;
pub const PWSRX_CATEGORY_PUBLIC_SAFETY: u32 = 13;
pub const PWSRX_CATEGORY_STATE_LOCAL_TEST: u32 = 14;
pub const PWSRX_CATEGORY_GEOFENCE_TRIGGER: u32 = 15;
pub const PWSRX_CATEGORY_EPWS: u32 = 16;
pub const PWSRX_CATEGORY_EU_INFO: u32 = 17;

/// Geographical scope of a serial number (TS 23.041 9.4.1.2.1).
pub const PWSRX_SCOPE_CELL_IMMEDIATE: u32 = 0;
pub const PWSRX_SCOPE_PLMN: u32 = 1;
pub const PWSRX_SCOPE_TRACKING_AREA: u32 = 2;
pub const PWSRX_SCOPE_CELL: u32 = 3;

/// Fault of a warning that is delivered all the same. The message is not CB Data: it has a text
/// only if its octets are plainly one, or are pages that lack only their count.
pub const PWSRX_FAULT_NOT_CB_DATA: u32 = 1 << 0;
/// No text: it is compressed.
pub const PWSRX_FAULT_COMPRESSED: u32 = 1 << 1;
/// No text: the message is binary data.
pub const PWSRX_FAULT_BINARY: u32 = 1 << 2;
/// The text is what could be read, and may lack or misread characters.
pub const PWSRX_FAULT_DAMAGED_TEXT: u32 = 1 << 3;
/// No segment had a coding scheme, so the text was read as GSM 7-bit.
pub const PWSRX_FAULT_NO_DCS: u32 = 1 << 4;
/// The coordinates cannot be read, so there are no shapes and no geofencing was done.
pub const PWSRX_FAULT_BAD_AREA: u32 = 1 << 5;
/// Geofencing got no position in time.
pub const PWSRX_FAULT_NO_POSITION: u32 = 1 << 6;
/// The cell was not known well enough to tell whether another cell sent this before.
pub const PWSRX_FAULT_UNKNOWN_CELL: u32 = 1 << 7;
/// TS 23.041 gives the message identifier no meaning as a warning.
pub const PWSRX_FAULT_UNKNOWN_ID: u32 = 1 << 8;
/// The history was full and forgot a warning to make room, so that one may come again.
pub const PWSRX_FAULT_HISTORY_FULL: u32 = 1 << 9;
/// The message was whole, but the cell fell silent before a repetition could confirm it. If the
/// cell swapped texts under one serial number just then, this may hold parts of both.
pub const PWSRX_FAULT_UNCONFIRMED: u32 = 1 << 10;

/// Reason for a discard: it was delivered before.
pub const PWSRX_DISCARD_DUPLICATE: u32 = 1;
/// A partial SIB11 gave way to another identifier or serial number.
pub const PWSRX_DISCARD_SUPERSEDED: u32 = 2;
/// A segment contradicted the partial message.
pub const PWSRX_DISCARD_CONTRADICTED: u32 = 3;
/// The message was still partial after three hours, or had no segment for so long that its
/// identifier and serial number may stand for another text.
pub const PWSRX_DISCARD_TIMED_OUT: u32 = 4;
/// The message was partial when the cell changed.
pub const PWSRX_DISCARD_CELL_CHANGE: u32 = 5;
/// The message was partial when SIB1 stopped listing SIB11.
pub const PWSRX_DISCARD_UNSCHEDULED: u32 = 6;
/// More messages were on the air than can be buffered, and this partial one gave way.
pub const PWSRX_DISCARD_EVICTED: u32 = 7;
/// The message is longer than 9600 octets.
pub const PWSRX_DISCARD_TOO_LONG: u32 = 8;
/// The coordinates are longer than 1024 octets. Only they are dropped.
pub const PWSRX_DISCARD_AREA_TOO_LONG: u32 = 9;
/// The UE is not configured for this warning system.
pub const PWSRX_DISCARD_NOT_CAPABLE: u32 = 10;
/// The UE is outside the area. The warning is held, to be checked again.
pub const PWSRX_DISCARD_OUTSIDE_AREA: u32 = 11;
/// A held warning grew too old, or gave way to newer ones.
pub const PWSRX_DISCARD_HOLD_ENDED: u32 = 12;
/// It is a geofencing trigger, which is acted on and not shown.
pub const PWSRX_DISCARD_TRIGGER: u32 = 13;

/// Type of a shape.
pub const PWSRX_SHAPE_CIRCLE: u32 = 1;
pub const PWSRX_SHAPE_POLYGON: u32 = 2;

/// A buffer of this many octets is always enough for `pwsrx_save`.
pub const PWSRX_SAVE_MAX: u32 = 32768;

/// The octets in each page from `pwsrx_warning_pages`.
pub const PWSRX_PAGE_LEN: u32 = 88;
/// A buffer of this many octets is always enough for `pwsrx_warning_pages`.
pub const PWSRX_WARNING_PAGES_MAX: u32 = 1320;
/// A buffer of this many octets is always enough for `pwsrx_warning_pdu`.
pub const PWSRX_WARNING_PDU_MAX: u32 = 2278;
/// A buffer of this many octets is enough for `pwsrx_warning_describe`, for any warning that the
/// library delivers.
// The 9600 octets of the longest message hold 10,971 characters, and none grows past three octets.
pub const PWSRX_WARNING_DESCRIPTION_MAX: u32 = 36864;

//! The structs of the C interface. A later release may only add fields past the old `sizeof`.

use libc::{c_char, c_int, c_void};

/// What is known of a cell. All zero but `size` is an unknown cell.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct pwsrx_cell {
    pub size: u32,
    /// Tracking area code: 16 bits on a 4G core, 24 on a 5G core.
    pub tac: u32,
    /// Cell identity: 28 bits in LTE, 36 in NR.
    pub cell_id: u64,
    /// "MCC-MNC", such as "001-01" or "310-260". "" if unknown.
    pub plmn: [c_char; 8],
    /// PWSRX_RAT_*
    pub rat: u32,
    /// `tac` is known. A host needs to set this only for a `tac` of 0.
    pub has_tac: u16,
    /// `cell_id` is known. A host needs to set this only for a `cell_id` of 0.
    pub has_cell_id: u16,
    /// In a stand-alone private network, the 44-bit NID that names it together with `plmn`.
    pub nid: u64,
    /// There is a `nid`. A host needs to set this only for a `nid` of 0.
    pub has_nid: u64,
}

/// What the receiver needs from SIB1.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct pwsrx_sib1 {
    pub size: u32,
    /// The warning SIBs that schedulingInfoList lists: PWSRX_MASK_SIB10, 11 and 12. The bits of
    /// other SIBs are ignored, so beware: `scheduled = 12` is no error, and does not list SIB12.
    /// A non-zero `sib10_entry`, `sib11_entry` or `sib12_entry` lists its SIB though this lacks it.
    pub scheduled: u32,
    /// The cell that it names, or NULL. Another cell than the current one is a cell change.
    pub cell: *const pwsrx_cell,
    /// The rest is for SI windows and `recheck_ms`. si-WindowLength: 1, 2, 5, 10, 15, 20 or 40. In
    /// NR it counts slots, 5, 10, 20, ... 5120, and values over 40 need a cell with PWSRX_RAT_NR.
    pub si_window_ms: u32,
    /// The position in schedulingInfoList, from 1, of the SI message with SIB10.
    pub sib10_entry: u16,
    /// Its si-Periodicity in radio frames: 8, 16, ... 512.
    pub sib10_periodicity: u16,
    pub sib11_entry: u16,
    pub sib11_periodicity: u16,
    pub sib12_entry: u16,
    pub sib12_periodicity: u16,
}

/// A SIB10 or NR SIB6.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct pwsrx_sib10 {
    pub size: u32,
    pub message_id: u16,
    pub serial: u16,
    /// warningType, first octet in the high bits.
    pub warning_type: u16,
    /// warningSecurityInfo ("dummy" in later releases): at most 50 octets, or NULL.
    pub security: *const u8,
    pub security_len: usize,
    /// warningAreaCoordinates of Release 19, or NULL.
    pub area: *const u8,
    pub area_len: usize,
}

/// A SIB11 or SIB12, or NR SIB7 or SIB8.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct pwsrx_segment {
    pub size: u32,
    pub message_id: u16,
    pub serial: u16,
    /// warningMessageSegmentNumber: 0 to 63.
    pub number: u8,
    /// warningMessageSegmentType is lastSegment.
    pub last: u8,
    /// dataCodingScheme.
    pub dcs: u8,
    /// `dcs` is present. A host needs to set this only for a `dcs` of 0, which is German.
    pub has_dcs: u8,
    /// warningMessageSegment.
    pub data: *const u8,
    pub data_len: usize,
    /// SIB12's warningAreaCoordinatesSegment, or NULL. In SIB11 it is ignored.
    pub area: *const u8,
    pub area_len: usize,
    /// SIB11's warningAreaCoordinatesSegment of Release 19, or NULL. In SIB12 it is ignored.
    pub etws_area: *const u8,
    pub etws_area_len: usize,
}

/// A place on WGS 84, in degrees north and east. An array element, so it will never grow.
#[repr(C)]
pub struct pwsrx_point {
    pub lat: f64,
    pub lon: f64,
}

/// One part of a warning area. An array element, so it will never grow.
#[repr(C)]
pub struct pwsrx_shape {
    /// A circle's radius in metres.
    pub radius_m: f64,
    /// A circle's centre, or a polygon's corners as sent: the first may be repeated at the end.
    pub points: *const pwsrx_point,
    pub point_count: u32,
    /// PWSRX_SHAPE_*
    pub shape_type: u32,
}

/// A whole warning. No pointer in it is NULL, and all are valid until the callback returns.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct pwsrx_warning {
    pub size: u32,
    /// PWSRX_KIND_*
    pub kind: u32,
    /// PWSRX_CATEGORY_*, by the identifier or else by the warning type.
    pub category: u32,
    /// PWSRX_FAULT_* bits: what was wrong with it.
    pub faults: u32,
    pub message_id: u16,
    /// The serial number, whose three parts follow.
    pub serial: u16,
    pub message_code: u16,
    /// PWSRX_SCOPE_*
    pub scope: u8,
    pub update_number: u8,
    /// A primary notification's 16 bits of Warning-Type (TS 23.041 9.3.24). Otherwise 0.
    pub warning_type: u16,
    /// It is a test or an exercise. Whether to show those is the host's choice.
    pub test: u8,
    /// Its identifier is that of a CMAS translation, which a host may filter by language.
    pub additional_language: u8,
    /// ETWS asks for a sound or vibration.
    pub user_alert: u8,
    /// ETWS asks for a pop-up.
    pub popup: u8,
    /// The data coding scheme, if `has_dcs`.
    pub dcs: u8,
    pub has_dcs: u8,
    /// Seconds that the sender allows for finding a position, or -1 if it does not say.
    pub max_wait_s: i32,
    /// The ISO 639-1 code in lower case, or "".
    pub language: [c_char; 4],
    /// UTF-8 and NUL-terminated; "" if there is no text. It comes off the air, so within
    /// `text_len` it may hold any character, NUL and terminal escapes included.
    pub text: *const c_char,
    pub text_len: usize,
    /// The raw message: CB Data (TS 23.041 9.4.2.2.5).
    pub data: *const u8,
    pub data_len: usize,
    /// A primary notification's security information, unchecked.
    pub security: *const u8,
    pub security_len: usize,
    /// The raw warning area coordinates, as `pwsrx_area_contains` takes them.
    pub area: *const u8,
    pub area_len: usize,
    /// The area is the union of these.
    pub shapes: *const pwsrx_shape,
    pub shape_count: usize,
    /// Where it was received.
    pub cell: *const pwsrx_cell,
}

/// A message, or part of one, that was not delivered.
#[repr(C)]
pub struct pwsrx_discard {
    pub size: u32,
    /// PWSRX_DISCARD_*
    pub reason: u32,
    /// For a partial message, bit n is set if segment n was buffered. Otherwise 0.
    pub segments_held: u64,
    /// For a partial message whose last segment was buffered, how many segments it has. Otherwise
    /// 0.
    pub segment_count: u16,
    /// PWSRX_KIND_*
    pub kind: u16,
    pub message_id: u16,
    pub serial: u16,
}

/// A receiver's settings. Zero is the default for every field, and every callback is optional. A UE
/// should start from `pwsrx_recommended_config`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct pwsrx_config {
    pub size: u32,
    /// PWSRX_PROFILE_*
    pub profile: u32,
    /// PWSRX_OPTION_* bits.
    pub options: u32,
    /// The duplicate detection time, for which a warning that was shown is not shown again
    /// (TS 23.041 8.2). Default: 24 h, or 1 h for MCC 440 and 441.
    pub duplicate_window_ms: u32,
    /// How long a position stays fresh. Default: 60 s.
    pub position_max_age_ms: u32,
    /// How long to wait for a position when the message does not say. Default: 30 s.
    pub position_wait_ms: u32,
    /// The first argument of every callback.
    pub user: *mut c_void,
    /// Show this warning.
    pub on_warning: Option<unsafe extern "C" fn(user: *mut c_void, warning: *const pwsrx_warning)>,
    /// Start or stop listening for SIB 1, 10, 11 or 12. In NR, 10, 11 and 12 stand for SIB6, 7 and
    /// 8. It comes only on a change, so keep listening until it says to stop.
    pub on_acquire: Option<unsafe extern "C" fn(user: *mut c_void, sib: u32, on: c_int)>,
    /// Something was not delivered.
    pub on_discard: Option<unsafe extern "C" fn(user: *mut c_void, discard: *const pwsrx_discard)>,
    /// ETWS was paged: re-read the required system information now, without waiting for the next
    /// modification period (TS 36.331 5.2.1.4).
    pub on_refresh_si: Option<unsafe extern "C" fn(user: *mut c_void)>,
    /// Geofencing needs `pwsrx_on_position` within `wait_ms`, or the warning is delivered.
    pub on_position_request: Option<unsafe extern "C" fn(user: *mut c_void, wait_ms: u32)>,
    /// At 0 the receiver listens as TS 36.331 says, and so misses a warning that is never paged.
    /// Otherwise it also reads SIB1 and samples each listed warning SIB at least this often, and in
    /// between it rests a SIB that brings nothing new. That needs `pwsrx_tick`.
    pub recheck_ms: u32,
    /// Never read. On 64-bit targets the struct of release 1.1 ends in padding here.
    pub reserved: u32,
    /// The receiver hears every window of a listed SIB for this long after a cell change, paging,
    /// the SIB's being newly listed, or any segment of a message that has not yet been whole. Only
    /// then does it rest. With UINT32_MAX it never rests, and with 0 it does as soon as the SIB
    /// brings nothing new. This is ignored while `recheck_ms` is 0.
    pub rest_after_ms: u32,
}

/// The LTE subframes in which to look for SI-RNTI.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct pwsrx_si_window {
    pub size: u32,
    /// PWSRX_MASK_* bits: the wanted SIBs that it carries.
    pub sibs: u32,
    /// The radio frame and subframe in which it starts.
    pub sfn: u32,
    pub subframe: u32,
    pub length_ms: u32,
    /// Subframes until it starts. Negative if it is open already and its message has yet to come.
    pub starts_in_ms: i32,
}

/// The NR slots in which to look for SI-RNTI. The search space picks among them.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct pwsrx_nr_si_window {
    pub size: u32,
    /// PWSRX_MASK_* bits: the wanted SIBs that it carries.
    pub sibs: u32,
    /// The radio frame and slot in which it starts.
    pub sfn: u32,
    pub slot: u32,
    pub length_slots: u32,
    /// Slots until it starts. Negative if it is open already and its message has yet to come.
    pub starts_in_slots: i32,
}

/// Counters since `pwsrx_new`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct pwsrx_stats {
    pub size: u32,
    /// Internal errors that were caught.
    pub panics: u32,
    /// Raw PDUs taken, bad ones included.
    pub pdus: u64,
    /// Raw PDUs that were truncated, malformed or unknown.
    pub bad_pdus: u64,
    /// SIBs, raw or decoded, LTE or NR.
    pub sib1: u64,
    pub sib10: u64,
    pub sib11: u64,
    pub sib12: u64,
    /// Paging messages with an ETWS or CMAS flag.
    pub paging_flags: u64,
    /// Cell changes, told by the host or seen in SIB1.
    pub cell_changes: u64,
    /// Warnings delivered.
    pub warnings: u64,
    /// Discards of duplicates.
    pub duplicates: u64,
    /// Discards for any other reason.
    pub other_discards: u64,
    /// Inputs refused with PWSRX_ERR_BUSY.
    pub busy: u64,
}

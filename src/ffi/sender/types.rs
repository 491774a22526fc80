//! The numbers and structs of the sender. The rules of `codes` and `types` hold here too.

use libc::c_char;

use crate::ffi::types::{pwsrx_cell, pwsrx_shape};

/// Option: starting or replacing a warning sends no paging message.
pub const PWSRX_SENDER_NO_PAGING: u32 = 1 << 0;

/// Channel: a BCCH-DL-SCH-Message, which is SIB1 or an SI message.
pub const PWSRX_CHANNEL_BCCH: u32 = 1;
/// An LTE PCCH-Message.
pub const PWSRX_CHANNEL_PCCH: u32 = 2;
/// The one octet of an NR Short Message.
pub const PWSRX_CHANNEL_SHORT_MESSAGE: u32 = 3;

/// A sender's settings. Zero is the default for every field.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct pwsrx_sender_config {
    pub size: u32,
    /// PWSRX_RAT_*. Default: LTE.
    pub rat: u32,
    /// PWSRX_SENDER_* bits.
    pub options: u32,
    /// The subcarrier spacing: 15, the default, or in NR 30, 60, 120, 240, 480 or 960.
    pub scs_khz: u32,
    /// The cell as each of its networks names it: up to 6 in LTE, and 12 in NR. Each needs a PLMN,
    /// an identity and a tracking area code, which in NR only an SNPN needs. An NR cell with only
    /// SNPNs is NPN-only. Default: PLMN 001-01, with tracking area 1 and identity 1.
    pub cells: *const *const pwsrx_cell,
    pub cell_count: usize,
    /// An NR satellite cell's trackingAreaList: up to 12 codes, sent in the place of each PLMN's.
    pub tracking_areas: *const u32,
    pub tracking_area_count: usize,
    /// How many octets of data and coordinates together fill a segment. A text of n pages has
    /// 1 + 83 n octets. Default: 180.
    pub segment_octets: u32,
    /// PWSRX_MASK_* bits: the warning SIBs that SIB1 lists even while they have nothing to send.
    /// A SIB's number, such as 12, is refused.
    pub always_listed: u32,
    /// si-WindowLength, in subframes or slots. Default: 20.
    pub si_window: u32,
    /// The position in schedulingInfoList, from 1, of the SI message with SIB10 or NR SIB6. SIBs
    /// with the same position share it. Default: 2, 3 and 4 for the three SIBs.
    pub sib10_entry: u16,
    /// Its si-Periodicity in radio frames: 8, 16, ... 512. Default: 16.
    pub sib10_periodicity: u16,
    pub sib11_entry: u16,
    pub sib11_periodicity: u16,
    pub sib12_entry: u16,
    pub sib12_periodicity: u16,
    /// How long each warning SIB is silent after a burst, rounded up to whole periods. SIB1 still
    /// lists it. A start, replacement or end begins a burst at once. Default: no silence.
    pub silence_ms: u32,
    /// With `silence_ms`: how many windows a burst has. The next goes on where it stopped. Default:
    /// enough to send every segment, with its repeats.
    pub burst_windows: u16,
    /// In how many further windows each segment is sent before the next: 7 sends it eight times.
    pub segment_repeats: u8,
    /// If not 0, CMAS messages take turns segment by segment, and not message by message.
    pub interleave: u8,
}

/// A warning that a trigger names. An array element, so it will never grow.
#[repr(C)]
pub struct pwsrx_pair {
    pub message_id: u16,
    pub serial: u16,
}

/// A warning to send: a warning type, or one of `text`, `data` and a trigger, or both. One with
/// none of them gives PWSRX_ERR_NULL.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct pwsrx_message {
    pub size: u32,
    pub message_id: u16,
    pub serial: u16,
    /// UTF-8 and NUL-terminated, or NULL.
    pub text: *const c_char,
    /// Its ISO 639-1 code, or NULL. A `dcs` that is given must be able to name it. Beside `data`
    /// it is not sent, so there it is refused unless `dcs` is given.
    pub language: *const c_char,
    /// The area is the union of these. ETWS has an area from Release 19.
    pub shapes: *const pwsrx_shape,
    pub shape_count: usize,
    /// The 16 bits of Warning-Type (TS 23.041 9.3.24), which go in a primary notification. The type
    /// is in the top seven: a tsunami, with alert and pop-up, is 0x0380.
    pub warning_type: u16,
    /// Set this only for a `warning_type` of 0. The same goes for the other two `has_` fields.
    pub has_warning_type: u8,
    /// The data coding scheme. Default: GSM 7-bit if that can hold the text, and otherwise UCS2.
    pub dcs: u8,
    pub has_dcs: u8,
    /// Seconds that a UE may take to find its position.
    pub max_wait_s: u8,
    pub has_max_wait: u8,
    /// 1 or 2 makes it a geofencing trigger, whose `message_id` is 4400 even if left 0. Under 2,
    /// the warnings that it names share their areas.
    pub trigger_type: u8,
    /// The warnings that a trigger names: at most 20.
    pub named: *const pwsrx_pair,
    pub named_count: usize,
    /// Any octets in the place of CB Data, or NULL. Their default `dcs` is 0x0F. Beware that with a
    /// `data_len` of 0 this sends an empty message.
    pub data: *const u8,
    pub data_len: usize,
    /// Any octets in the place of the shapes and the wait time, or NULL.
    pub area: *const u8,
    pub area_len: usize,
    /// PWSRX_KIND_ETWS_SECONDARY or PWSRX_KIND_CMAS: which SIB carries the text or data. Default:
    /// by the identifier.
    pub kind: u32,
}

/// One PDU on the air.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct pwsrx_transmission {
    pub size: u32,
    /// PWSRX_CHANNEL_*
    pub channel: u32,
    /// PWSRX_MASK_* bits: the SIBs in it.
    pub sibs: u32,
    pub len: u32,
    /// With no transport block padding.
    pub pdu: [u8; 372],
}

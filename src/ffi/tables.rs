//! Which Rust value each number of the C interface stands for.

use std::ffi::CStr;

use libc::c_int;

use super::codes::*;
use crate::{Category, DiscardReason, Error, Faults, Kind, Profile, Rat, Scope, Sib};

pub(super) fn code(error: Error) -> c_int {
    match error {
        Error::OutOfRange(_) => PWSRX_ERR_RANGE,
        Error::Busy => PWSRX_ERR_BUSY,
        Error::Truncated(_) => PWSRX_ERR_PDU_TRUNCATED,
        Error::Malformed(_) => PWSRX_ERR_PDU_MALFORMED,
        Error::UnknownMessage => PWSRX_ERR_PDU_UNKNOWN,
        Error::PduTooLong => PWSRX_ERR_PDU_TOO_LONG,
        Error::BadArea => PWSRX_ERR_BAD_AREA,
        Error::SavedDamaged => PWSRX_ERR_SAVED_DAMAGED,
        Error::SavedTruncated => PWSRX_ERR_SAVED_TRUNCATED,
        Error::SavedNewer => PWSRX_ERR_SAVED_NEWER,
        Error::ClockWentBack => PWSRX_ERR_CLOCK_WENT_BACK,
        Error::BadCharacter(_) => PWSRX_ERR_BAD_CHARACTER,
        Error::TextTooLong => PWSRX_ERR_TEXT_TOO_LONG,
        Error::AreaTooLong => PWSRX_ERR_AREA_TOO_LONG,
        Error::TooManySegments => PWSRX_ERR_TOO_MANY_SEGMENTS,
        Error::SiTooLong => PWSRX_ERR_SI_TOO_LONG,
        Error::NotOnAir => PWSRX_ERR_NOT_ON_AIR,
        Error::NoPages => PWSRX_ERR_NO_PAGES,
    }
}

pub(super) fn describe(code: c_int) -> &'static CStr {
    match code {
        PWSRX_OK => c"success",
        PWSRX_ERR_NULL => c"a required pointer is NULL",
        PWSRX_ERR_RANGE => c"a value is out of range",
        PWSRX_ERR_STRUCT_SIZE => c"a struct's size field is not its sizeof",
        PWSRX_ERR_BUSY => c"the event queue is full",
        PWSRX_ERR_PANIC => c"internal error in pwsrx",
        PWSRX_ERR_FREED => c"the handle has been freed",
        PWSRX_ERR_PDU_TRUNCATED => c"the PDU is truncated",
        PWSRX_ERR_PDU_MALFORMED => c"the PDU breaks an ASN.1 constraint",
        PWSRX_ERR_PDU_UNKNOWN => c"the PDU is of an unknown message class",
        PWSRX_ERR_PDU_TOO_LONG => c"the PDU is longer than 16384 octets",
        PWSRX_ERR_BAD_AREA => c"the warning area coordinates cannot be read",
        PWSRX_ERR_NO_WINDOW => c"there is no SI window to open",
        PWSRX_ERR_NO_ROOM => c"the buffer is too small",
        PWSRX_ERR_SAVED_DAMAGED => c"the saved history is damaged",
        PWSRX_ERR_SAVED_TRUNCATED => c"the saved history is truncated",
        PWSRX_ERR_SAVED_NEWER => c"the saved history is from a newer release",
        PWSRX_ERR_CLOCK_WENT_BACK => c"the wall clock is earlier than when the history was saved",
        PWSRX_ERR_BAD_CHARACTER => c"the text is not UTF-8, or the coding scheme lacks a character",
        PWSRX_ERR_TEXT_TOO_LONG => c"the text needs more than 15 pages",
        PWSRX_ERR_AREA_TOO_LONG => c"the shapes need more than 1024 octets",
        PWSRX_ERR_TOO_MANY_SEGMENTS => c"the message needs more than 64 segments of this size",
        PWSRX_ERR_SI_TOO_LONG => c"the SI message would be longer than the radio allows",
        PWSRX_ERR_NOT_ON_AIR => c"no such warning or PDU is on the air",
        PWSRX_ERR_NO_PAGES => c"the warning is a primary notification, or is not text",
        _ => c"unknown result code",
    }
}

/// Each Rust value beside its C number, for use in either direction.
pub(super) type Table<T> = &'static [(u32, T)];

pub(super) fn value<T: Copy>(table: &[(u32, T)], number: u32) -> Option<T> {
    table.iter().find(|entry| entry.0 == number).map(|entry| entry.1)
}

/// The union of the numbers whose values are in some set.
pub(super) fn mask<T: Copy>(table: &[(u32, T)], is_member: impl Fn(T) -> bool) -> u32 {
    table.iter().filter(|entry| is_member(entry.1)).fold(0, |mask, entry| mask | entry.0)
}

pub(super) fn number<T: PartialEq>(table: &[(u32, T)], value: T) -> u32 {
    table.iter().find(|entry| entry.1 == value).map_or(0, |entry| entry.0)
}

pub(super) const PROFILES: Table<Profile> = &[
    (PWSRX_PROFILE_STANDARD, Profile::Standard),
    (PWSRX_PROFILE_PASSTHROUGH, Profile::Passthrough),
    (PWSRX_PROFILE_LAST_ONE, Profile::LastOne),
    (PWSRX_PROFILE_LAST_TWO, Profile::LastTwo),
    (PWSRX_PROFILE_LAST_TWO_REFRESH, Profile::LastTwoRefresh),
];

pub(super) const RATS: Table<Option<Rat>> =
    &[(PWSRX_RAT_UNKNOWN, None), (PWSRX_RAT_LTE, Some(Rat::Lte)), (PWSRX_RAT_NR, Some(Rat::Nr))];

pub(super) const KINDS: Table<Kind> = &[
    (PWSRX_KIND_ETWS_PRIMARY, Kind::EtwsPrimary),
    (PWSRX_KIND_ETWS_SECONDARY, Kind::EtwsSecondary),
    (PWSRX_KIND_CMAS, Kind::Cmas),
];

pub(super) const CATEGORIES: Table<Category> = &[
    (PWSRX_CATEGORY_UNKNOWN, Category::Unknown),
    (PWSRX_CATEGORY_EARTHQUAKE, Category::Earthquake),
    (PWSRX_CATEGORY_TSUNAMI, Category::Tsunami),
    (PWSRX_CATEGORY_EARTHQUAKE_AND_TSUNAMI, Category::EarthquakeAndTsunami),
    (PWSRX_CATEGORY_ETWS_TEST, Category::EtwsTest),
    (PWSRX_CATEGORY_OTHER_EMERGENCY, Category::OtherEmergency),
    (PWSRX_CATEGORY_PRESIDENTIAL, Category::Presidential),
    (PWSRX_CATEGORY_EXTREME, Category::Extreme),
    (PWSRX_CATEGORY_SEVERE, Category::Severe),
    (PWSRX_CATEGORY_CHILD_ABDUCTION, Category::ChildAbduction),
    (PWSRX_CATEGORY_MONTHLY_TEST, Category::MonthlyTest),
    (PWSRX_CATEGORY_EXERCISE, Category::Exercise),
    (PWSRX_CATEGORY_OPERATOR_DEFINED, Category::OperatorDefined),
    (PWSRX_CATEGORY_PUBLIC_SAFETY, Category::PublicSafety),
    (PWSRX_CATEGORY_STATE_LOCAL_TEST, Category::StateLocalTest),
    (PWSRX_CATEGORY_GEOFENCE_TRIGGER, Category::GeofenceTrigger),
    (PWSRX_CATEGORY_EPWS, Category::Epws),
    (PWSRX_CATEGORY_EU_INFO, Category::EuInfo),
];

pub(super) const DISCARD_REASONS: Table<DiscardReason> = &[
    (PWSRX_DISCARD_DUPLICATE, DiscardReason::Duplicate),
    (PWSRX_DISCARD_SUPERSEDED, DiscardReason::Superseded),
    (PWSRX_DISCARD_CONTRADICTED, DiscardReason::Contradicted),
    (PWSRX_DISCARD_TIMED_OUT, DiscardReason::TimedOut),
    (PWSRX_DISCARD_CELL_CHANGE, DiscardReason::CellChange),
    (PWSRX_DISCARD_UNSCHEDULED, DiscardReason::Unscheduled),
    (PWSRX_DISCARD_EVICTED, DiscardReason::Evicted),
    (PWSRX_DISCARD_TOO_LONG, DiscardReason::TooLong),
    (PWSRX_DISCARD_AREA_TOO_LONG, DiscardReason::AreaTooLong),
    (PWSRX_DISCARD_NOT_CAPABLE, DiscardReason::NotCapable),
    (PWSRX_DISCARD_OUTSIDE_AREA, DiscardReason::OutsideArea),
    (PWSRX_DISCARD_HOLD_ENDED, DiscardReason::HoldEnded),
    (PWSRX_DISCARD_TRIGGER, DiscardReason::Trigger),
];

pub(super) const SCOPES: Table<Scope> = &[
    (PWSRX_SCOPE_CELL_IMMEDIATE, Scope::CellImmediate),
    (PWSRX_SCOPE_PLMN, Scope::Plmn),
    (PWSRX_SCOPE_TRACKING_AREA, Scope::TrackingArea),
    (PWSRX_SCOPE_CELL, Scope::Cell),
];

pub(super) const FAULTS: Table<Faults> = &[
    (PWSRX_FAULT_NOT_CB_DATA, Faults::NOT_CB_DATA),
    (PWSRX_FAULT_COMPRESSED, Faults::COMPRESSED),
    (PWSRX_FAULT_BINARY, Faults::BINARY),
    (PWSRX_FAULT_DAMAGED_TEXT, Faults::DAMAGED_TEXT),
    (PWSRX_FAULT_NO_DCS, Faults::NO_DCS),
    (PWSRX_FAULT_BAD_AREA, Faults::BAD_AREA),
    (PWSRX_FAULT_NO_POSITION, Faults::NO_POSITION),
    (PWSRX_FAULT_UNKNOWN_CELL, Faults::UNKNOWN_CELL),
    (PWSRX_FAULT_UNKNOWN_ID, Faults::UNKNOWN_ID),
    (PWSRX_FAULT_HISTORY_FULL, Faults::HISTORY_FULL),
    (PWSRX_FAULT_UNCONFIRMED, Faults::UNCONFIRMED),
];

pub(super) const SIB_MASKS: Table<Sib> = &[
    (PWSRX_MASK_SIB1, Sib::Sib1),
    (PWSRX_MASK_SIB10, Sib::Sib10),
    (PWSRX_MASK_SIB11, Sib::Sib11),
    (PWSRX_MASK_SIB12, Sib::Sib12),
];

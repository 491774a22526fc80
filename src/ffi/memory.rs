//! Reads and writes the host's memory: structs that open with their size, arrays and buffers.
//!
//! Each function takes the C name of what it is given, for `pwsrx_last_error`.

use std::fmt::Display;
use std::mem::{MaybeUninit, offset_of};
use std::ptr::{self, NonNull};
use std::slice;

use super::codes::*;
use super::failure::Failure;
use super::types::*;

/// No struct will grow this far, so a larger size is one that was never set.
const MAX_STRUCT: usize = 4096;

/// A struct that starts with its size.
///
/// # Safety
/// It is `repr(C)` with `size: u32` first, and any bits are a valid value of it.
pub(super) unsafe trait Growable: Copy {
    const NAME: &str;
    /// Where the fields end that have no useful default.
    const REQUIRED: usize;
}

/// Makes a struct `Growable`, given the size below which a host's copy is refused.
macro_rules! growable {
    ($name:ident, $required:expr) => {
        // SAFETY: the structs of the C interface hold only integers and nullable pointers.
        unsafe impl $crate::ffi::memory::Growable for $name {
            const NAME: &str = stringify!($name);
            const REQUIRED: usize = $required;
        }
    };
}
pub(super) use growable;

growable!(pwsrx_cell, offset_of!(Self, tac));
// One that ends before `on_warning` could never show anything. Its size is most likely a pointer's.
growable!(pwsrx_config, offset_of!(Self, on_acquire));
growable!(pwsrx_sib1, offset_of!(Self, cell));
growable!(pwsrx_sib10, offset_of!(Self, security));
growable!(pwsrx_segment, offset_of!(Self, area));
growable!(pwsrx_si_window, offset_of!(Self, starts_in_ms));
growable!(pwsrx_nr_si_window, offset_of!(Self, starts_in_slots));
growable!(pwsrx_stats, offset_of!(Self, panics));
growable!(pwsrx_warning, offset_of!(Self, security));

pub(super) fn non_null<T>(pointer: *const T, name: impl Display) -> Result<NonNull<T>, Failure> {
    NonNull::new(pointer.cast_mut()).ok_or_else(|| Failure::null(name))
}

/// How much of `T` the host's struct has.
///
/// # Safety
/// `host` is NULL, or points to as many octets as its `size` says.
pub(super) unsafe fn shared_size<T: Growable>(
    host: *const T,
    name: &str,
) -> Result<usize, Failure> {
    // SAFETY: the caller's promise; `size` comes first.
    let size = unsafe { non_null(host, name)?.cast::<u32>().read() } as usize;
    // No sizeof ends inside a pointer, and half of one must not be followed.
    let whole_fields =
        size == size_of::<u32>() || size % align_of::<T>() == 0 || size > size_of::<T>();
    if !(T::REQUIRED..=MAX_STRUCT).contains(&size) || !whole_fields {
        let words = format!("{0}.size is {size}, but must be sizeof({0})", T::NAME);
        return Err(Failure::Worded(PWSRX_ERR_STRUCT_SIZE, words));
    }
    Ok(size.min(size_of::<T>()))
}

/// Fields that an older host lacks read as zero. Those that a newer one adds are ignored.
///
/// # Safety
/// As for [`shared_size`].
pub(super) unsafe fn read<T: Growable>(host: *const T, name: &str) -> Result<T, Failure> {
    let mut value = MaybeUninit::<T>::zeroed();
    // SAFETY: both sides have `size` octets, and any bits are a valid `T`.
    unsafe {
        let size = shared_size(host, name)?;
        ptr::copy_nonoverlapping(host.cast::<u8>(), value.as_mut_ptr().cast(), size);
        Ok(value.assume_init())
    }
}

/// Fills the fields that both sides know, and sets `size` to where they end.
///
/// # Safety
/// As for [`shared_size`], and the octets are writable.
pub(super) unsafe fn write<T: Growable>(
    host: *mut T,
    name: &str,
    value: &T,
) -> Result<(), Failure> {
    // SAFETY: both sides have `size` octets, of which the first four are `size` itself.
    unsafe {
        let size = shared_size(host, name)?;
        ptr::copy_nonoverlapping(ptr::from_ref(value).cast::<u8>(), host.cast(), size);
        host.cast::<u32>().write(size as u32);
    }
    Ok(())
}

/// The C names of an array's pointer and of its count.
pub(super) type Names<'a> = (&'a str, &'a str);

/// An array whose pointer may be NULL if it is empty.
///
/// # Safety
/// `start` is NULL, or points to `count` elements that last for `'a`.
#[inline(always)] // For the time of a repeated SIB: see the top of `rrc/uper.rs`.
pub(super) unsafe fn array<'a, T>(
    start: *const T,
    count: usize,
    (start_name, count_name): Names<'_>,
) -> Result<&'a [T], Failure> {
    if count == 0 {
        return Ok(&[]);
    }
    if start.is_null() {
        let words = format!("{start_name} is NULL, but {count_name} is {count}");
        return Err(Failure::Worded(PWSRX_ERR_NULL, words));
    }
    if count > i32::MAX as usize / size_of::<T>() {
        return Err(Failure::range(count_name, count as isize, "be the length of an array"));
    }
    // SAFETY: the caller's promise.
    Ok(unsafe { slice::from_raw_parts(start, count) })
}

/// Where the library points for an empty array. C requires a real address even then, as in
/// `memcpy(to, from, 0)`.
pub(super) fn empty_array<T>() -> *const T {
    static NOTHING: [u64; 4] = [0; 4];
    NOTHING.as_ptr().cast()
}

/// Copies what `make` gives to the host's buffer. `len` is set even if there is no room.
///
/// # Safety
/// `buffer` is NULL or has `capacity` writable octets, and `len` is NULL or writable.
pub(super) unsafe fn fill(
    buffer: *mut u8,
    capacity: usize,
    len: *mut usize,
    make: impl FnOnce() -> Result<Vec<u8>, Failure>,
) -> Result<(), Failure> {
    let len = non_null(len, "len")?;
    if buffer.is_null() && capacity != 0 {
        let words = format!("buffer is NULL, but capacity is {capacity}");
        return Err(Failure::Worded(PWSRX_ERR_NULL, words));
    }
    let made = make()?;
    // SAFETY: the caller's promise.
    unsafe { len.write(made.len()) };
    if made.len() > capacity {
        let words = format!("capacity is {capacity}, but must be at least {}", made.len());
        return Err(Failure::Worded(PWSRX_ERR_NO_ROOM, words));
    }
    // SAFETY: the caller's promise, and the check above.
    unsafe { ptr::copy_nonoverlapping(made.as_ptr(), buffer, made.len()) };
    Ok(())
}

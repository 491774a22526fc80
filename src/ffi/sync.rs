//! The handle's lock and atomics, which loom replaces when it checks their interleavings.

pub(super) use implementation::{AtomicU64, Mutex, MutexGuard};

#[cfg(not(all(test, pwsrx_loom)))]
mod implementation {
    pub use parking_lot::{Mutex, MutexGuard};
    pub use std::sync::atomic::AtomicU64;
}

#[cfg(all(test, pwsrx_loom))]
mod implementation {
    pub use loom::sync::MutexGuard;
    pub use loom::sync::atomic::AtomicU64;

    pub struct Mutex<T>(loom::sync::Mutex<T>);

    impl<T> Mutex<T> {
        pub fn new(value: T) -> Self {
            Self(loom::sync::Mutex::new(value))
        }

        pub fn lock(&self) -> MutexGuard<'_, T> {
            self.0.lock().unwrap()
        }
    }
}

//! One sender behind a lock, and a C receiver as the closed loop's host.

use std::sync::Arc;

use parking_lot::Mutex;

use super::explain;
use crate::closed_loop::Host;
use crate::ffi::failure::Failure;
use crate::ffi::handle::pwsrx_receiver;
use crate::sender::Sender;
use crate::{Error, Receiver};

/// One LTE or NR cell.
pub struct pwsrx_sender {
    /// A run shares the state that it began with, so it holds no lock across callbacks.
    state: Mutex<Arc<Sender>>,
}

impl pwsrx_sender {
    pub(super) fn new(sender: Sender) -> Self {
        Self { state: Mutex::new(Arc::new(sender)) }
    }

    pub(super) fn current(&self) -> Arc<Sender> {
        self.state.lock().clone()
    }

    /// Makes all of the changes or none.
    pub(super) fn change(
        &self,
        now_ms: u64,
        change: impl FnOnce(&mut Sender) -> Result<(), Error>,
    ) -> Result<(), Failure> {
        let mut state = self.state.lock();
        let mut changed = Sender::clone(&state);
        if let Err(error) = change(&mut changed) {
            let failure = explain::time(error.into(), "now_ms", now_ms);
            return Err(explain::fit(failure, &state));
        }
        *state = Arc::new(changed);
        Ok(())
    }
}

pub(super) struct CHost(*mut pwsrx_receiver);

impl CHost {
    /// # Safety
    /// `rx` is NULL, or a live handle that only its own callbacks may free while this is in use.
    /// After an error, this is not used again.
    pub unsafe fn new(rx: *mut pwsrx_receiver) -> Self {
        Self(rx)
    }
}

impl Host for CHost {
    type Error = Failure;

    fn input(
        &mut self,
        now_ms: u64,
        input: impl FnOnce(&mut Receiver, u64) -> Result<(), Error>,
    ) -> Result<(), Failure> {
        // SAFETY: the promise to `new`. If a callback frees the handle, this gives an error.
        unsafe { pwsrx_receiver::input_among_many(self.0, now_ms, input) }
    }

    fn query<T>(
        &self,
        now_ms: u64,
        query: impl FnOnce(&Receiver, u64) -> Result<T, Error>,
    ) -> Result<T, Failure> {
        // SAFETY: the promise to `new`.
        unsafe { pwsrx_receiver::query(self.0, now_ms, |state, now| query(&state.receiver, now)) }
    }
}

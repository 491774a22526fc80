//! One receiver behind a lock, and the delivery of its events with that lock released.
//!
//! The first call to find events becomes the deliverer, and stays so until the queue is empty. Any
//! other call, from a callback or from another thread, only adds to the queue. That keeps callbacks
//! in order and one at a time, and no call ever waits for a callback.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::Ordering::Relaxed;

use super::codes::{PWSRX_ERR_FREED, PWSRX_ERR_PANIC};
use super::failure::Failure;
use super::sync::{AtomicU64, Mutex, MutexGuard};
use super::types::pwsrx_config;
use super::{callbacks, explain};
use crate::receiver::clock;
use crate::value::time::NEVER;
use crate::{Config, Error, Event, Faults, Receiver, Warning};

/// The warning receiver of one UE.
pub struct pwsrx_receiver {
    /// The receiver's next deadline, so that an idle tick needs no lock.
    deadline: AtomicU64,
    /// The latest timestamp. Such a tick leaves its own here, for the receiver's clock to take.
    latest_ms: AtomicU64,
    host: pwsrx_config,
    config: Config,
    state: Mutex<State>,
}

pub(super) struct State {
    pub receiver: Receiver,
    pub panics: u32,
    delivering: bool,
    /// A callback has freed the handle, which lives on until that callback returns.
    freed: bool,
}

impl pwsrx_receiver {
    pub(super) fn create(host: pwsrx_config, config: Config) -> *mut Self {
        let receiver = Receiver::for_host(config, callbacks::takes(&host));
        Box::into_raw(Box::new(Self {
            deadline: AtomicU64::new(deadline_ms(&receiver)),
            latest_ms: AtomicU64::new(0),
            host,
            config,
            state: Mutex::new(State { receiver, panics: 0, delivering: false, freed: false }),
        }))
    }

    /// # Safety
    /// `handle` is NULL or from `create`, and no other thread is using it.
    pub(super) unsafe fn free(handle: *mut Self) {
        // SAFETY: the caller's promise.
        let Some(this) = (unsafe { handle.as_ref() }) else { return };
        let mut state = this.state.lock();
        if state.delivering {
            state.freed = true;
            // Sends a tick to the lock, where it learns of this.
            this.deadline.store(0, Relaxed);
            return;
        }
        drop(state);
        // SAFETY: no call is in progress, so nothing else refers to it.
        drop(unsafe { Box::from_raw(handle) });
    }

    /// Gives the receiver an input, then delivers the events.
    ///
    /// # Safety
    /// `handle` is NULL, or from `create` and not yet dropped.
    pub(super) unsafe fn input(
        handle: *mut Self,
        now_ms: u64,
        input: impl FnOnce(&mut Receiver, u64) -> Result<(), Error>,
    ) -> Result<(), Failure> {
        // SAFETY: the caller's promise.
        unsafe { Self::input_and_deliver(handle, now_ms, input) }?.0
    }

    /// As `input`, for a caller with more to give: PWSRX_ERR_FREED if a callback freed the handle.
    ///
    /// # Safety
    /// As for `input`.
    pub(super) unsafe fn input_among_many(
        handle: *mut Self,
        now_ms: u64,
        input: impl FnOnce(&mut Receiver, u64) -> Result<(), Error>,
    ) -> Result<(), Failure> {
        // SAFETY: the caller's promise.
        let (result, dropped) = unsafe { Self::input_and_deliver(handle, now_ms, input) }?;
        if dropped { Err(Failure::Code(PWSRX_ERR_FREED)) } else { result }
    }

    /// Returns the input's result, and whether the handle is gone.
    unsafe fn input_and_deliver(
        handle: *mut Self,
        now_ms: u64,
        input: impl FnOnce(&mut Receiver, u64) -> Result<(), Error>,
    ) -> Result<(Result<(), Failure>, bool), Failure> {
        // SAFETY: the caller's promise.
        let this = unsafe { handle.as_ref() }.ok_or_else(|| Failure::null("rx"))?;
        let mut state = this.lock()?;
        let before_ms = state.receiver.latest_ms();
        let result = match catch_unwind(AssertUnwindSafe(|| input(&mut state.receiver, now_ms))) {
            Ok(result) => result.map_err(|error| explain::time(error.into(), now_ms)),
            Err(_) => Err(this.recover(&mut state)),
        };
        // This may overwrite a tick of another thread, which was then about as late.
        if state.receiver.latest_ms() != before_ms {
            this.latest_ms.store(state.receiver.latest_ms(), Relaxed);
        }
        this.deadline.store(deadline_ms(&state.receiver), Relaxed);
        if state.delivering || !state.receiver.has_events() {
            return Ok((result, false));
        }
        let freed = this.deliver(state);
        if freed {
            // SAFETY: the host has freed it, and this outermost call is the last to refer to it.
            drop(unsafe { Box::from_raw(handle) });
        }
        Ok((result, freed))
    }

    /// Asks something that changes nothing.
    ///
    /// # Safety
    /// As for `input`.
    pub(super) unsafe fn query<T>(
        handle: *const Self,
        now_ms: u64,
        query: impl FnOnce(&State, u64) -> Result<T, Error>,
    ) -> Result<T, Failure> {
        // SAFETY: the caller's promise.
        let this = unsafe { handle.as_ref() }.ok_or_else(|| Failure::null("rx"))?;
        let mut state = this.lock()?;
        match catch_unwind(AssertUnwindSafe(|| query(&state, now_ms))) {
            Ok(result) => result.map_err(|error| explain::time(error.into(), now_ms)),
            Err(_) => {
                state.panics = state.panics.saturating_add(1);
                Err(Failure::Code(PWSRX_ERR_PANIC))
            }
        }
    }

    /// A tick without the lock. False if something is due, and it has to be an input after all.
    pub(super) fn idle_tick(&self, now_ms: u64) -> bool {
        now_ms < self.deadline.load(Relaxed)
            && !clock::steps_back(self.latest_ms.fetch_max(now_ms, Relaxed), now_ms)
    }

    fn lock(&self) -> Result<MutexGuard<'_, State>, Failure> {
        let mut state = self.state.lock();
        if state.freed {
            return Err(Failure::Code(PWSRX_ERR_FREED));
        }
        state.receiver.on_idle_tick(self.latest_ms.load(Relaxed));
        Ok(state)
    }

    fn recover(&self, state: &mut State) -> Failure {
        state.panics = state.panics.saturating_add(1);
        state.receiver.recover(&self.config);
        Failure::Code(PWSRX_ERR_PANIC)
    }

    /// Returns whether a callback freed the handle.
    fn deliver<'a>(&'a self, mut state: MutexGuard<'a, State>) -> bool {
        state.delivering = true;
        while let Some(mut event) = state.receiver.poll_undecoded() {
            drop(state);
            let panicked = match &mut event {
                Event::Warning(warning) => decode_or_flag(warning, Warning::decode),
                _ => false,
            };
            // SAFETY: the host promised working callbacks to `pwsrx_new`.
            unsafe { callbacks::call(&self.host, &event) };
            state = self.state.lock();
            state.panics = state.panics.saturating_add(panicked.into());
            if state.freed {
                return true;
            }
        }
        state.delivering = false;
        false
    }
}

fn deadline_ms(receiver: &Receiver) -> u64 {
    receiver.next_deadline().unwrap_or(NEVER as u64)
}

/// A warning whose text trips a bug still goes up, raw. Returns whether that happened.
pub(super) fn decode_or_flag(warning: &mut Warning, decode: fn(&mut Warning)) -> bool {
    let panicked = catch_unwind(AssertUnwindSafe(|| decode(warning))).is_err();
    if panicked {
        warning.faults |= Faults::DAMAGED_TEXT;
    }
    panicked
}

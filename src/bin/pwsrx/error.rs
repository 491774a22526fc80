//! Why the command ends early.

#[derive(Debug)]
pub enum Stop {
    /// Nobody reads the output any more, which is no fault.
    OutputClosed,
    /// The message says where and why.
    Failed(String),
}

//! What a function of the parser returns.

/// Unlike `Option`, it keeps its tag apart from the value. An `Option` of an enum hides the tag in the enum's
/// first byte, so each caller copies the value from its second byte on, and the processor stalls on those loads.
#[repr(usize)]
pub enum Parsed<T> {
    Failed,
    Read(T),
}

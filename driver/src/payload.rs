//! Values as bytes. No other module uses bincode, and the build script shares this one.

use serde::{Deserialize, Serialize};

pub(crate) const LARGEST: usize = 128 << 20;
/// bincode charges an integer its full width, however short its encoding.
const DECODE_LIMIT: usize = 8 * LARGEST;

/// `None` if the bytes would be more than [`LARGEST`].
pub(crate) fn encode(value: &impl Serialize) -> Option<Vec<u8>> {
    let bytes = bincode::serde::encode_to_vec(value, bincode::config::standard());
    bytes.ok().filter(|bytes| bytes.len() <= LARGEST)
}

/// `None` unless the bytes are exactly one such value.
pub(crate) fn decode<'b, T: Deserialize<'b>>(bytes: &'b [u8]) -> Option<T> {
    let config = bincode::config::standard().with_limit::<DECODE_LIMIT>();
    let (value, read) = bincode::serde::borrow_decode_from_slice(bytes, config).ok()?;
    (read == bytes.len()).then_some(value)
}

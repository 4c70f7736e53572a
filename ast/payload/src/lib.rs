//! Values as bytes, for stage files and the typed libraries. No other crate uses bincode.

#![forbid(unsafe_code)]

use bincode::BorrowDecode;
use bincode::de::read::{Reader, SliceReader};
use bincode::de::{Decoder, DecoderImpl};
use bincode::serde::BorrowCompat;
use serde::{Deserialize, Serialize};

/// The most bytes that one value may take.
pub const LARGEST: usize = 128 << 20;
/// bincode charges an integer its full width, however short its encoding.
const WIDEST_INTEGER: usize = 8;
const DECODE_LIMIT: usize = WIDEST_INTEGER * LARGEST;

/// `None` if the bytes would be more than [`LARGEST`].
pub fn encode(value: &impl Serialize) -> Option<Vec<u8>> {
    let bytes = bincode::serde::encode_to_vec(value, bincode::config::standard());
    bytes.ok().filter(|bytes| bytes.len() <= LARGEST)
}

/// `None` unless the bytes are exactly one such value.
pub fn decode<'b, T: Deserialize<'b>>(bytes: &'b [u8]) -> Option<T> {
    let config = bincode::config::standard().with_limit::<DECODE_LIMIT>();
    let mut decoder = DecoderImpl::new(SliceReader::new(bytes), config, ());
    // A string is allocated before it is read, so its stated length must be one that these bytes
    // can hold. The limit is a constant, so the part that is too much is spent in advance.
    let allowed = bytes.len().saturating_mul(WIDEST_INTEGER);
    decoder.claim_bytes_read(DECODE_LIMIT.checked_sub(allowed)?).ok()?;
    let BorrowCompat(value) = BorrowDecode::borrow_decode(&mut decoder).ok()?;
    decoder.reader().peek_read(1).is_none().then_some(value)
}

//! The arithmetic of `Hashtbl.hash`. Each machine walks its own values, breadth first, and mixes
//! the same words, so that a table has one order on all of them.

/// Only this many values count, those nearest the root, so a deep or cyclic one costs no more.
pub const MOST_VALUES: usize = 48;

/// Multiplies by 2^64 over the golden ratio, and folds the high half of the product into the low.
#[inline(always)]
pub fn mix(state: u64, word: u64) -> u64 {
    let product = u128::from(state.wrapping_add(1) ^ word) * 0x9E37_79B9_7F4A_7C15;
    product as u64 ^ (product >> 64) as u64
}

/// The two zeros are equal, and so are all NaNs.
pub fn mix_float(state: u64, number: f64) -> u64 {
    mix(state, if number == 0.0 || number.is_nan() { 0 } else { number.to_bits() })
}

/// Gives 30 bits.
#[inline(always)]
pub fn finish(state: u64) -> i64 {
    (mix(state, 0) >> 34) as i64
}

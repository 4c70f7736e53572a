//! Arithmetic on integers of 63 bits, each stored doubled in a word.
//!
//! Sums, remainders and order work on the doubles as they are, and overflow just when the 63-bit
//! result does. An operation gives `None` if it overflows or divides by zero.

use etape_gc::Word;

#[inline(always)]
pub(super) fn encode(number: impl Into<i64>) -> Word {
    (number.into() << 1) as Word
}

#[inline(always)]
pub(super) fn decode(word: Word) -> i64 {
    word as i64 >> 1
}

#[inline(always)]
pub(super) fn add(a: Word, b: Word) -> Option<Word> {
    (a as i64).checked_add(b as i64).map(|sum| sum as Word)
}

#[inline(always)]
pub(super) fn subtract(a: Word, b: Word) -> Option<Word> {
    (a as i64).checked_sub(b as i64).map(|difference| difference as Word)
}

#[inline(always)]
pub(super) fn multiply(a: Word, b: Word) -> Option<Word> {
    (a as i64).checked_mul(decode(b)).map(|product| product as Word)
}

#[inline(always)]
pub(super) fn divide(a: Word, b: Word) -> Option<Word> {
    (a as i64).checked_div(b as i64)?.checked_mul(2).map(|quotient| quotient as Word)
}

#[inline(always)]
pub(super) fn wrapping_divide(a: Word, b: Word) -> Option<Word> {
    (a as i64).checked_div(b as i64).map(encode)
}

#[inline(always)]
pub(super) fn modulo(a: Word, b: Word) -> Option<Word> {
    (a as i64).checked_rem(b as i64).map(|remainder| remainder as Word)
}

#[inline(always)]
pub(super) fn wrapping_multiply(a: Word, b: Word) -> Word {
    a.wrapping_mul(decode(b) as Word)
}

/// A shift rounds down, so a negative number is first raised to make it round towards zero.
#[inline(always)]
pub(super) fn divide_by_power_of_two(a: Word, exponent: Word) -> Word {
    let (_, bias) = mask_and_bias(a, exponent);
    shift_right_signed(a.wrapping_add(bias), exponent)
}

#[inline(always)]
pub(super) fn modulo_by_power_of_two(a: Word, exponent: Word) -> Word {
    let (mask, bias) = mask_and_bias(a, exponent);
    (a.wrapping_add(bias) & mask).wrapping_sub(bias)
}

/// The divisor less one, and the same again if `a` is negative, else zero.
#[inline(always)]
fn mask_and_bias(a: Word, exponent: Word) -> (Word, Word) {
    let mask = shift_left(encode(1), exponent).wrapping_sub(encode(1));
    (mask, mask & (a as i64 >> 63) as Word)
}

#[inline(always)]
pub(super) fn shift_left(a: Word, count: Word) -> Word {
    a.wrapping_shl(decode(count) as u32)
}

#[inline(always)]
pub(super) fn shift_right(a: Word, count: Word) -> Word {
    a.wrapping_shr(decode(count) as u32) & !1
}

#[inline(always)]
pub(super) fn shift_right_signed(a: Word, count: Word) -> Word {
    (a as i64).wrapping_shr(decode(count) as u32) as Word & !1
}

/// Wraps to 63 bits. A NaN or a number past 64 bits gives 0, as OCaml's does on x86-64.
#[inline(always)]
pub(super) fn from_float(number: f64) -> Word {
    if number.abs() < i64::MAX as f64 { encode(number as i64) } else { 0 }
}

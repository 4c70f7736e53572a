//! Floats in decimal, with the digits that OpenJDK 17 prints.
//!
//! The method is Steele and White's: digits are made until they tell the number from its
//! neighbours. Java's are not always the fewest that do (`2e23` prints as `1.9999999999999998E23`),
//! and each place where we follow it away from the shortest form has a comment.

use std::cmp::Ordering;

use num_bigint::BigUint;

/// What `Double.toString` gives.
pub fn of_double(number: f64) -> String {
    shown(number, DOUBLE)
}

/// What `Float.toString` gives.
pub fn of_single(number: f32) -> String {
    shown(number.into(), SINGLE)
}

/// `%f` without the sign. Java rounds the printed digits half up, and not the exact value.
pub(crate) fn fixed(number: f64, decimals: usize) -> String {
    if !number.is_finite() {
        return of_double(number.abs());
    }
    let mut decimal = Decimal::of(number.abs(), DOUBLE);
    decimal.round(decimal.exponent + 1 + decimals as i64);
    decimal.plain(decimals)
}

/// `%e` without the sign.
pub(crate) fn scientific(number: f64, decimals: usize) -> String {
    if !number.is_finite() {
        return of_double(number.abs());
    }
    let mut decimal = Decimal::of(number.abs(), DOUBLE);
    decimal.round(1 + decimals as i64);
    let exponent = std::mem::take(&mut decimal.exponent);
    format!("{}e{exponent:+03}", decimal.plain(decimals))
}

/// Rounds once, which reading a double and narrowing it would not.
pub(crate) fn parse_single(text: &[u8]) -> Option<f32> {
    str::from_utf8(text).ok()?.parse().ok()
}

#[derive(Clone, Copy)]
struct Format {
    significant_bits: i32,
    /// The smallest positive number is two to this power.
    least_power: i32,
}

const DOUBLE: Format = Format { significant_bits: 53, least_power: -1074 };
const SINGLE: Format = Format { significant_bits: 24, least_power: -149 };

fn shown(number: f64, format: Format) -> String {
    let sign = if number.is_sign_negative() { "-" } else { "" };
    if number.is_nan() {
        return "NaN".to_owned();
    } else if number.is_infinite() {
        return format!("{sign}Infinity");
    }
    let mut decimal = Decimal::of(number.abs(), format);
    let later_digits = decimal.digits.len() as i64 - 1;
    if (-3..7).contains(&decimal.exponent) {
        let decimals = (later_digits - decimal.exponent).max(1);
        format!("{sign}{}", decimal.plain(decimals as usize))
    } else {
        let exponent = std::mem::take(&mut decimal.exponent);
        format!("{sign}{}E{exponent}", decimal.plain(later_digits.max(1) as usize))
    }
}

fn product(factor: u64, twos: u32, fives: u32) -> BigUint {
    (BigUint::from(5u8).pow(fives) * factor) << twos
}

/// A positive number: `odd` × 2^`power`. Its upper neighbour is 2^`gap` away.
struct Binary {
    odd: u64,
    power: i32,
    gap: i32,
}

impl Binary {
    fn of(number: f64, format: Format) -> Binary {
        let biased = (number.to_bits() >> 52) as i32;
        let mantissa = number.to_bits() & ((1 << 52) - 1) | u64::from(biased > 0) << 52;
        let unit = biased.max(1) - 1075;
        let zeros = mantissa.trailing_zeros();
        let length = mantissa.ilog2() as i32 + 1;
        let gap = (unit + length - format.significant_bits).max(format.least_power);
        Binary { odd: mantissa >> zeros, power: unit + zeros as i32, gap }
    }

    /// The power of ten of the first digit, or one more: the logarithm's tangent at 1.5 lies above it.
    fn estimated_exponent(&self) -> i32 {
        let top = self.odd.ilog2();
        let fraction = self.odd as f64 / (1u64 << top) as f64;
        let tangent = 1.5f64.log10() + (fraction - 1.5) / (1.5 * std::f64::consts::LN_10);
        (tangent + f64::from(self.power + top as i32) * std::f64::consts::LOG10_2).floor() as i32
    }
}

/// The first digit counts 10^`exponent`.
struct Decimal {
    digits: Vec<u8>,
    exponent: i64,
}

impl Decimal {
    /// `number` is finite and has no sign.
    fn of(number: f64, format: Format) -> Decimal {
        if number == 0.0 {
            return Decimal { digits: vec![0], exponent: 0 };
        }
        let binary = Binary::of(number, format);
        if binary.power >= 0 && number < 2f64.powi(63) {
            Decimal::of_whole(number as u64, binary.gap)
        } else {
            Decimal::generate(&binary)
        }
    }

    /// Of a whole number that fits a `long`, Java drops only the digits under a quarter of the gap.
    fn of_whole(whole: u64, gap: i32) -> Decimal {
        let digits: Vec<u8> = whole.to_string().bytes().map(|digit| digit - b'0').collect();
        let length = digits.len() as i64;
        let dropped = (1u64 << (gap - 2).max(0)).ilog10();
        let mut decimal = Decimal { digits, exponent: length - 1 };
        decimal.round(length - i64::from(dropped));
        while decimal.digits.last() == Some(&0) {
            decimal.digits.pop();
        }
        decimal
    }

    fn generate(binary: &Binary) -> Decimal {
        let exponent = binary.estimated_exponent();
        // The lower neighbour of a power of two is nearer, and Java takes that margin on both sides.
        let margin_power = binary.gap - if binary.odd == 1 { 2 } else { 1 };

        // What is left to print is `rest / unit`, and an error under `margin / unit` is harmless.
        let common_twos = margin_power.min(exponent);
        let fives = (-exponent).max(0) as u32;
        let unit_fives = exponent.max(0) as u32;
        let unit_twos = (exponent - common_twos) as u32;
        let mut rest = product(binary.odd, (binary.power - common_twos) as u32, fives);
        let mut margin = product(1, (margin_power - common_twos) as u32, fives);
        let unit = product(1, unit_twos, unit_fives);
        let ten_units = &unit * 10u8;

        // Java's results are those of signed words where the numbers start small enough.
        let bits_of_fives = if fives == 0 { 0 } else { product(1, 0, fives).bits() };
        let rest_bits = binary.odd.ilog2() + 1 + (binary.power - common_twos) as u32;
        let widest = ten_units.bits().max(u64::from(rest_bits) + bits_of_fives);
        let word = [32, 64].into_iter().find(|&word| widest < word);

        let mut decimal = Decimal { digits: Vec::new(), exponent: exponent.into() };
        let mut is_first = true;
        loop {
            let mut digit = 0;
            while rest >= unit {
                rest -= &unit;
                digit += 1;
            }
            rest *= 10u8;
            margin *= 10u8;
            let reach = &rest + &margin;
            let may_round_down = rest < margin;
            let may_round_up = match word {
                Some(word) => margin.bits() >= word || reach.bits() < word && reach > ten_units,
                None => reach >= ten_units,
            };
            if is_first && digit == 0 && !may_round_up {
                decimal.exponent -= 1;
            } else {
                decimal.digits.push(digit);
            }
            // A number that is written with an exponent gets a second digit, needed or not.
            let wants_more = is_first && !(-3..8).contains(&decimal.exponent);
            is_first = false;
            if wants_more || !(may_round_down || may_round_up) {
                continue;
            }
            let is_upper_nearer = match (&rest * 2u8).cmp(&ten_units) {
                Ordering::Equal => digit % 2 == 1,
                order => order == Ordering::Greater,
            };
            if may_round_up && (!may_round_down || is_upper_nearer) {
                decimal.increment();
            }
            return decimal;
        }
    }

    /// Keeps `count` digits, rounding half up.
    fn round(&mut self, count: i64) {
        let is_up = self.digit(count) >= 5;
        self.digits.truncate(count.max(0) as usize);
        if is_up {
            self.increment();
        }
    }

    /// Adds one in the last place.
    fn increment(&mut self) {
        for digit in self.digits.iter_mut().rev() {
            *digit = (*digit + 1) % 10;
            if *digit != 0 {
                return;
            }
        }
        self.digits.insert(0, 1);
        self.digits.truncate((self.digits.len() - 1).max(1));
        self.exponent += 1;
    }

    fn digit(&self, index: i64) -> u8 {
        usize::try_from(index)
            .ok()
            .and_then(|index| self.digits.get(index))
            .map_or(0, |&digit| digit)
    }

    /// Without an exponent.
    fn plain(&self, decimals: usize) -> String {
        let mut text = String::new();
        for place in (-(decimals as i64)..=self.exponent.max(0)).rev() {
            if place == -1 {
                text.push('.');
            }
            text.push(char::from(b'0' + self.digit(self.exponent - place)));
        }
        text
    }
}

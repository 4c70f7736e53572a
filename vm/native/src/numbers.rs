//! Numbers to text and back, with the results of C's `printf` and of OCaml's readers.

/// Every later digit of a double is zero.
const EXACT_DIGITS: usize = 1100;

pub(crate) fn write_int(number: i64, text: &mut Vec<u8>) {
    let mut digits = [0; 20];
    let mut first = 20;
    let mut rest = number.unsigned_abs();
    while first == digits.len() || rest > 0 {
        first -= 1;
        digits[first] = b'0' + (rest % 10) as u8;
        rest /= 10;
    }
    if number < 0 {
        text.push(b'-');
    }
    text.extend_from_slice(&digits[first..]);
}

/// What `string_of_float` gives.
pub(crate) fn float_text(number: f64) -> String {
    let sign = if number.is_sign_negative() { "-" } else { "" };
    let digits =
        special(number).map_or_else(|| with_point(general(number.abs(), 12)), str::to_owned);
    format!("{sign}{digits}")
}

pub(crate) fn special(number: f64) -> Option<&'static str> {
    if number.is_nan() {
        Some("nan")
    } else if number.is_infinite() {
        Some("inf")
    } else {
        None
    }
}

/// So that it cannot be read as an `int`.
pub(crate) fn with_point(digits: String) -> String {
    if digits.contains(['.', 'e']) { digits } else { digits + "." }
}

/// `%f`, of a finite number with no sign.
pub(crate) fn fixed(number: f64, decimals: usize) -> String {
    format!("{number:.*}", decimals.min(EXACT_DIGITS))
        + &"0".repeat(decimals.saturating_sub(EXACT_DIGITS))
}

/// `%e`, of a finite number with no sign.
pub(crate) fn scientific(number: f64, decimals: usize) -> String {
    let (mantissa, exponent) = split(number, decimals);
    format!("{mantissa}{}e{exponent:+03}", "0".repeat(decimals.saturating_sub(EXACT_DIGITS)))
}

/// `%g`, of a finite number with no sign.
pub(crate) fn general(number: f64, digits: usize) -> String {
    let decimals = digits.clamp(1, EXACT_DIGITS) - 1;
    let (mantissa, exponent) = split(number, decimals);
    let trimmed = |text: &str| {
        if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }
            .to_owned()
    };
    if (-4..=decimals as i32).contains(&exponent) {
        trimmed(&fixed(number, (decimals as i32 - exponent) as usize))
    } else {
        format!("{}e{exponent:+03}", trimmed(&mantissa))
    }
}

/// `%#F`, of a finite number with no sign.
pub(crate) fn hexadecimal(number: f64, places: Option<usize>) -> String {
    let biased = number.to_bits() >> 52;
    let fraction = number.to_bits() & ((1 << 52) - 1);
    let exponent = if number == 0.0 { 0 } else { biased.max(1) as i64 - 1023 };
    let mut mantissa = fraction | u64::from(biased > 0) << 52;
    if let Some(places @ 0..13) = places {
        let unit = 1 << (52 - 4 * places);
        mantissa = (mantissa + unit / 2 - 1 + (mantissa / unit) % 2) / unit * unit;
    }
    let digits = format!("{:013x}", mantissa & ((1 << 52) - 1));
    let mut digits = digits.trim_end_matches('0').to_owned();
    digits += &"0".repeat(places.unwrap_or(0).saturating_sub(digits.len()));
    format!("0x{}{}{digits}p{exponent:+}", mantissa >> 52, if digits.is_empty() { "" } else { "." })
}

fn split(number: f64, decimals: usize) -> (String, i32) {
    let text = format!("{number:.*e}", decimals.min(EXACT_DIGITS));
    let (mantissa, exponent) = text.split_once('e').unwrap_or_default();
    (mantissa.to_owned(), exponent.parse().unwrap_or_default())
}

/// With a prefix, any 63 bits are a number, as `0x7fff_ffff_ffff_ffff` is -1.
pub(crate) fn parse_int(text: &[u8]) -> Option<i64> {
    let (is_negative, text) = without_sign(text);
    let (radix, digits, limit) = match text {
        [b'0', b'x' | b'X', digits @ ..] => (16, digits, 1 << 63),
        [b'0', b'o' | b'O', digits @ ..] => (8, digits, 1 << 63),
        [b'0', b'b' | b'B', digits @ ..] => (2, digits, 1 << 63),
        [b'0', b'u' | b'U', digits @ ..] => (10, digits, 1 << 63),
        _ => (10, text, (1 << 62) + u64::from(is_negative)),
    };
    digits.first().filter(|&&first| first != b'_')?;
    let size = digits.iter().filter(|&&digit| digit != b'_').try_fold(0u64, |size, &digit| {
        size.checked_mul(radix.into())?.checked_add(char::from(digit).to_digit(radix)?.into())
    });
    let size = size.filter(|&size| size < limit)? as i64;
    Some(if is_negative { -size } else { size } << 1 >> 1)
}

pub(crate) fn parse_float(text: &[u8]) -> Option<f64> {
    let text: Vec<u8> =
        text.iter().filter(|&&byte| byte != b'_').map(u8::to_ascii_lowercase).collect();
    let text = text.trim_ascii_start();
    match without_sign(text) {
        (is_negative, [b'0', b'x', digits @ ..]) => parse_hexadecimal(str::from_utf8(digits).ok()?)
            .map(|size| if is_negative { -size } else { size }),
        _ => str::from_utf8(text).ok()?.parse().ok(),
    }
}

fn parse_hexadecimal(text: &str) -> Option<f64> {
    let (digits, exponent) = text.split_once('p').unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let mut mantissa = 0u64;
    let mut exponent = i64::from(exponent.parse::<i32>().ok()?) - 4 * fraction.len() as i64;
    for digit in whole.chars().chain(fraction.chars()) {
        let digit = u64::from(digit.to_digit(16)?);
        if mantissa >> 60 == 0 {
            mantissa = mantissa << 4 | digit;
        } else {
            // A digit that does not fit still decides a tie.
            mantissa |= u64::from(digit != 0);
            exponent += 4;
        }
    }
    // In two steps, since the whole power may be out of range when the result is not.
    let exponent = exponent.clamp(-2040, 2040) as i32;
    let size = mantissa as f64 * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2);
    if whole.is_empty() && fraction.is_empty() { None } else { Some(size) }
}

fn without_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [sign @ (b'-' | b'+'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, text),
    }
}

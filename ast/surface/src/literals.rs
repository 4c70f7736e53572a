//! The values of constants, by the rules of their language.
//!
//! The parser calls these to refuse a malformed constant, and the checker to get its value.

use std::iter::Peekable;
use std::str::Chars;

use crate::Rules;
use crate::rules::NumberType;

/// The value of an integer, and its type. `is_negated` says that a minus stands just before it,
/// which allows the one more that the least integer needs; the value is then that least integer.
pub fn integer<'r>(
    text: &str,
    is_negated: bool,
    rules: &'r Rules,
) -> Result<(i64, &'r NumberType), String> {
    let plain = text.replace('_', "").to_ascii_lowercase();
    let (digits, ty) =
        without_suffix(&plain, &rules.integer_type).ok_or("there are no integers")?;
    let prefixes = [("0x", 16), ("$", 16), ("0b", 2), ("0o", 8)];
    let prefixed =
        prefixes.iter().find_map(|&(mark, radix)| Some((digits.strip_prefix(mark)?, radix)));
    let is_octal = rules.octal_literals && digits.len() > 1 && digits.starts_with('0');
    let (digits, radix) = prefixed.unwrap_or((digits, if is_octal { 8 } else { 10 }));
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
        return Err(format!("`{text}` is not an integer in base {radix}"));
    }
    let half = 1u128 << (ty.bits - 1);
    // Other bases may set the sign bit.
    let largest = if radix == 10 { half - u128::from(!is_negated) } else { 2 * half - 1 };
    match u128::from_str_radix(digits, radix) {
        Ok(value) if value <= largest => {
            Ok(((value as i64) << (64 - ty.bits) >> (64 - ty.bits), ty))
        }
        _ => Err(format!("this integer is too large: `{}` goes up to {}", ty.name, half - 1)),
    }
}

/// The value of a real, and its type.
pub fn real<'r>(text: &str, rules: &'r Rules) -> Result<(f64, &'r NumberType), String> {
    let plain = text.replace('_', "").to_ascii_lowercase();
    let (digits, ty) = without_suffix(&plain, &rules.real_type).ok_or("there are no reals")?;
    let value = if ty.bits == 32 { digits.parse::<f32>().map(f64::from) } else { digits.parse() };
    let value = value.map_err(|_| format!("`{text}` is not a number"))?;
    let mantissa = digits.split('e').next().unwrap_or_default();
    if value.is_infinite() {
        Err(format!("this number is too large for `{}`", ty.name))
    } else if value == 0.0 && mantissa.contains(|digit| ('1'..='9').contains(&digit)) {
        Err(format!("this number is too small for `{}`", ty.name))
    } else {
        Ok((value, ty))
    }
}

fn without_suffix<'t, 'r>(
    text: &'t str,
    types: &'r [NumberType],
) -> Option<(&'t str, &'r NumberType)> {
    let with_suffix = types.iter().filter(|ty| !ty.suffix.is_empty());
    let mut marked = with_suffix
        .filter_map(|ty| Some((text.strip_suffix(&ty.suffix.to_ascii_lowercase())?, ty)));
    marked.next().or(Some((text, types.first()?)))
}

/// The code of a character, which is written between quotes.
pub fn character(text: &str, rules: &Rules) -> Result<u32, String> {
    match string(text, rules)?[..] {
        [code] => Ok(code.into()),
        [] => Err("there is no character between these quotes".to_owned()),
        _ => Err(format!("{text} does not fit in one character")),
    }
}

/// The codes of a string, which is written between quotes. They are units of UTF-16 if the
/// language's characters have 16 bits, and otherwise bytes of UTF-8.
pub fn string(text: &str, rules: &Rules) -> Result<Vec<u16>, String> {
    let is_wide = rules.character_type.first().is_some_and(|ty| ty.bits == 16);
    // A line end means the same however the file was saved.
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let mut inside = text.chars();
    let (Some(quote), Some(_)) = (inside.next(), inside.next_back()) else {
        return Err(format!("`{text}` is not between quotes"));
    };
    let has_escapes = !rules.escape.is_empty();
    let mut rest = inside.peekable();
    let mut codes = Vec::new();
    while let Some(character) = rest.next() {
        if character == '\\' && has_escapes {
            let is_unicode = rules.unicode_escapes && rest.peek() == Some(&'u');
            let Some(code) = escape(&mut rest, rules)? else { continue };
            // Such an escape counts as the character itself, even where that ends the text.
            if is_unicode && ['\n', '\r', '\\', quote].map(u32::from).contains(&code) {
                return Err(
                    "a Unicode escape for a line end, a backslash or the quote is not supported"
                        .to_owned(),
                );
            }
            if code >= if is_wide { 1 << 16 } else { 1 << 8 } {
                return Err(format!("no character has the code {code}"));
            }
            codes.push(code as u16);
        } else if is_wide {
            codes.extend_from_slice(character.encode_utf16(&mut [0; 2]));
        } else {
            codes.extend(character.encode_utf8(&mut [0; 4]).bytes().map(u16::from));
        }
        if character == quote && rules.doubled_quotes {
            rest.next_if_eq(&quote);
        }
    }
    Ok(codes)
}

/// Reads what follows a backslash. A gap has no code.
fn escape(rest: &mut Peekable<Chars<'_>>, rules: &Rules) -> Result<Option<u32>, String> {
    let first = *rest.peek().ok_or("a backslash ends this string")?;
    if first.is_ascii_digit() && rules.decimal_escapes {
        return number(rest, 10, 3, 3).map(Some);
    } else if first.is_digit(8) && rules.octal_escapes {
        return number(rest, 8, 1, if first <= '3' { 3 } else { 2 }).map(Some);
    }
    rest.next();
    if let Some(&(_, code)) = rules.escape.iter().find(|&&(letter, _)| letter == first) {
        return Ok(Some(code));
    }
    match first {
        'x' if rules.hexadecimal_escapes => number(rest, 16, 1, 2).map(Some),
        'u' if rules.unicode_escapes => {
            while rest.next_if_eq(&'u').is_some() {}
            number(rest, 16, 4, 4).map(Some)
        }
        '^' if rules.control_escapes => match rest.next().map(|letter| letter.to_ascii_uppercase())
        {
            Some(letter @ ('@'..='_' | '?')) => Ok(Some(u32::from(letter) ^ 64)),
            _ => Err("`\\^` needs a letter, or one of `@[\\]^_?`".to_owned()),
        },
        _ if first.is_whitespace() && rules.gap_escapes => {
            while rest.next_if(|next| next.is_whitespace()).is_some() {}
            rest.next_if_eq(&'\\').map(|_| None).ok_or("this gap does not end with `\\`".to_owned())
        }
        _ => Err(format!("there is no escape `\\{}`", first.escape_debug())),
    }
}

fn number(
    rest: &mut Peekable<Chars<'_>>,
    radix: u32,
    least: usize,
    most: usize,
) -> Result<u32, String> {
    let mut value = 0;
    for count in 0..most {
        match rest.next_if(|digit| digit.is_digit(radix)).and_then(|digit| digit.to_digit(radix)) {
            Some(digit) => value = value * radix + digit,
            None if count >= least => break,
            None => {
                return Err(format!("this escape needs {}", etape_words::counted(least, "digit")));
            }
        }
    }
    Ok(value)
}

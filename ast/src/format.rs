//! The format strings of `Printf`.

/// A part of a format.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    Text(Vec<u8>),
    /// `%!`
    Flush,
    Conversion(Conversion),
}

/// A directive that prints an argument, such as `%5d`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conversion {
    /// The flags, then the letter: `-0d`.
    pub style: Vec<u8>,
    pub takes: Argument,
    pub width: Amount,
    pub precision: Amount,
}

/// The type of an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument {
    Int,
    Float,
    String,
    Char,
    Bool,
}

/// A width or a precision.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Amount {
    Absent,
    Fixed(u32),
    /// `*`: an `int` argument, before the value.
    Given,
}

impl Conversion {
    /// The types of its arguments, in order.
    pub fn arguments(&self) -> impl Iterator<Item = Argument> {
        let given =
            [self.width, self.precision].into_iter().filter(|&amount| amount == Amount::Given);
        given.map(|_| Argument::Int).chain([self.takes])
    }
}

/// The error says what is wrong with the format.
pub fn parse(mut format: &[u8]) -> Result<Vec<Piece>, String> {
    let mut pieces = Vec::new();
    while let Some((&byte, rest)) = format.split_first() {
        format = rest;
        let piece = if byte == b'%' { directive(&mut format)? } else { Piece::Text(vec![byte]) };
        match (pieces.last_mut(), piece) {
            (Some(Piece::Text(text)), Piece::Text(more)) => text.extend(more),
            (_, piece) => pieces.push(piece),
        }
    }
    Ok(pieces)
}

/// What follows a `%`.
fn directive(format: &mut &[u8]) -> Result<Piece, String> {
    let mut style = take_while(format, |byte| b"-0+ #".contains(byte)).to_vec();
    let width = amount(format)?;
    let precision = match format.strip_prefix(b".") {
        Some(rest) => {
            *format = rest;
            Some(amount(format)?).filter(|&it| it != Amount::Absent).unwrap_or(Amount::Fixed(0))
        }
        None => Amount::Absent,
    };
    let (&letter, rest) =
        format.split_first().ok_or("this format ends in the middle of a conversion")?;
    *format = rest;
    let takes = match letter {
        b'%' | b'@' => return Ok(Piece::Text(vec![letter])),
        b',' => return Ok(Piece::Text(Vec::new())),
        b'!' => return Ok(Piece::Flush),
        b'd' | b'i' | b'u' | b'x' | b'X' | b'o' => Argument::Int,
        b'f' | b'F' | b'e' | b'E' | b'g' | b'G' => Argument::Float,
        b's' | b'S' => Argument::String,
        b'c' | b'C' => Argument::Char,
        b'b' | b'B' => Argument::Bool,
        b'a' | b't' | b'l' | b'L' | b'n' | b'N' | b'h' | b'H' | b'{' | b'(' => {
            return Err(format!("the conversion `%{}` is not supported", char::from(letter)));
        }
        _ => {
            return Err(format!(
                "`%{}` is not a conversion; a percent sign is written `%%`",
                letter.escape_ascii()
            ));
        }
    };
    style.push(letter);
    Ok(Piece::Conversion(Conversion { style, takes, width, precision }))
}

fn amount(format: &mut &[u8]) -> Result<Amount, String> {
    if let Some(rest) = format.strip_prefix(b"*") {
        *format = rest;
        return Ok(Amount::Given);
    }
    match take_while(format, u8::is_ascii_digit) {
        [] => Ok(Amount::Absent),
        digits => String::from_utf8_lossy(digits)
            .parse()
            .map(Amount::Fixed)
            .map_err(|_| "this width is too large".to_owned()),
    }
}

fn take_while<'a>(format: &mut &'a [u8], wanted: impl Fn(&u8) -> bool) -> &'a [u8] {
    let (taken, rest) = format.split_at(format.iter().take_while(|byte| wanted(byte)).count());
    *format = rest;
    taken
}

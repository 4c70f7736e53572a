//! The natives of languages whose numbers have a stated size: 32 or 64 bits, whole or floating.

use std::time::{SystemTime, UNIX_EPOCH};

use crate::{Halt, Native, Operand, Returned, decimal, letters, numbers};

/// No heap could hold more.
const MOST_DECIMALS: i64 = 1 << 30;

/// Runs a native that needs nothing of the [`World`](crate::World). `text` is empty.
pub(crate) fn call(
    native: Native,
    operands: &[Operand],
    text: &mut Vec<u8>,
) -> Result<Returned, Halt> {
    use Native::*;
    use Returned::{Float, Int};
    let int = |at: usize| if let Operand::Int(number) = operands[at] { number } else { 0 };
    let float = |at: usize| if let Operand::Float(number) = operands[at] { number } else { 0.0 };
    let long = |at: usize| float(at).to_bits() as i64;
    let of_long = |number: i64| Float(f64::from_bits(number as u64));
    let decimals = || match int(1) {
        count @ ..=MOST_DECIMALS => Ok(count.max(0) as usize),
        _ => Err(Halt::TooLong),
    };
    let mut of_text = |result: String| {
        text.extend(result.bytes());
        Returned::String
    };
    Ok(match native {
        Clock => {
            let elapsed = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
            of_long(elapsed.as_millis() as i64)
        }

        Wrap32 => Int((int(0) as i32).into()),
        LongAdd => of_long(long(0).wrapping_add(long(1))),
        LongSubtract => of_long(long(0).wrapping_sub(long(1))),
        LongMultiply => of_long(long(0).wrapping_mul(long(1))),
        LongDivide | LongRemainder if long(1) == 0 => of_long(0),
        LongDivide => of_long(long(0).wrapping_div(long(1))),
        LongRemainder => of_long(long(0).wrapping_rem(long(1))),
        LongAnd => of_long(long(0) & long(1)),
        LongOr => of_long(long(0) | long(1)),
        LongXor => of_long(long(0) ^ long(1)),
        LongShiftLeft => of_long(long(0) << (int(1) & 63)),
        LongShiftRight => of_long(long(0) >> (int(1) & 63)),
        LongShiftRightUnsigned => of_long((long(0) as u64 >> (int(1) & 63)) as i64),
        LongEqual => Int((long(0) == long(1)).into()),
        LongLess => Int((long(0) < long(1)).into()),
        LongOfInt => of_long(int(0)),
        LongToInt => Int(long(0) << 1 >> 1),
        LongToFloat => Float(long(0) as f64),
        LongToSingle => Float((long(0) as f32).into()),
        FloatToLong => of_long(float(0) as i64),
        FloatToInt32 => Int((float(0) as i32).into()),
        RoundToSingle => Float((float(0) as f32).into()),
        FloatBits | FloatOfBits => Float(float(0)),
        SingleBits => Int(((float(0) as f32).to_bits() as i32).into()),
        SingleOfBits => Float(f32::from_bits(int(0) as u32).into()),
        RoundToEven => Float(float(0).round_ties_even()),

        LongToString => {
            numbers::write_int(long(0), text);
            Returned::String
        }
        FloatToDecimal => of_text(decimal::of_double(float(0))),
        SingleToDecimal => of_text(decimal::of_single(float(0) as f32)),
        FloatToFixed => of_text(decimal::fixed(float(0), decimals()?)),
        FloatToScientific => of_text(decimal::scientific(float(0), decimals()?)),

        LetterKind => Int(letters::kind(int(0))),
        UpperCase => of_text(letters::character(int(0)).to_uppercase().collect()),
        LowerCase => of_text(letters::character(int(0)).to_lowercase().collect()),

        PortableAsin => Float(libm::asin(float(0))),
        PortableAcos => Float(libm::acos(float(0))),
        PortableAtan => Float(libm::atan(float(0))),
        PortableAtan2 => Float(libm::atan2(float(0), float(1))),
        PortableSinh => Float(libm::sinh(float(0))),
        PortableCosh => Float(libm::cosh(float(0))),
        PortableHypot => Float(libm::hypot(float(0), float(1))),
        PortableCbrt => Float(libm::cbrt(float(0))),
        PortableLog => Float(libm::log(float(0))),
        PortableLog10 => Float(libm::log10(float(0))),
        PortableLog1p => Float(libm::log1p(float(0))),
        PortableExpm1 => Float(libm::expm1(float(0))),
        _ => unreachable!("the world runs `{}` itself", native.name()),
    })
}

#[cfg(test)]
mod tests {
    use serde::Deserialize;
    use serde::de::IntoDeserializer;
    use serde::de::value::Error;

    use crate::{Host, Native, Operand, Returned, Sort, World};

    #[test]
    fn each_gives_its_sort_for_any_operands() {
        let at_position = |position: u32| -> Result<Native, Error> {
            Native::deserialize(position.into_deserializer())
        };
        let natives = (Native::Abort as u32..).map_while(|position| at_position(position).ok());
        let ints = [0, -1, 64, 0xd800, (1 << 62) - 1, -(1 << 62)];
        let floats = [0.0, -0.0, f64::NAN, f64::INFINITY, f64::MIN, 5e-324, f64::from_bits(!0)];
        let mut output = Vec::new();
        let mut world = World::new(Host::new(&mut output));
        for native in natives {
            for case in 0..ints.len() * floats.len() {
                let operands = native.parameters().iter().zip([case, case / ints.len()]);
                let operands = operands.map(|(sort, index)| match sort {
                    Sort::Float => Operand::Float(floats[index % floats.len()]),
                    Sort::String => Operand::String(b"\xff"),
                    _ => Operand::Int(ints[index % ints.len()]),
                });
                let is_right = match world.call(native, &Vec::from_iter(operands), &mut Vec::new())
                {
                    Ok(Returned::Float(_)) => native.result() == Sort::Float,
                    Ok(Returned::String) | Err(_) => native.result() == Sort::String,
                    Ok(Returned::Int(number)) => match native.result() {
                        Sort::Int => number << 1 >> 1 == number,
                        Sort::Bool => number == 0 || number == 1,
                        sort => sort == Sort::Unit && number == 0,
                    },
                };
                assert!(is_right, "{}", native.name());
            }
        }
    }
}

//! The natives of numbers with a stated size. The expected values are those of OpenJDK 17.

use etape_native::Operand::{Float, Int};
use etape_native::{Halt, Host, Native, Operand, Returned, Sort, World, decimal};

fn long(number: i64) -> Operand<'static> {
    Float(f64::from_bits(number as u64))
}

fn shown(world: &mut World, name: &str, operands: &[Operand]) -> String {
    let native = Native::named(name).expect("a native");
    let mut text = Vec::new();
    match world.call(native, operands, &mut text) {
        Ok(Returned::Float(bits)) if native.gives_long() => format!("{}L", bits.to_bits() as i64),
        Ok(Returned::Float(number)) => format!("{number:?}"),
        Ok(Returned::Int(number)) => number.to_string(),
        Ok(Returned::String) => String::from_utf8_lossy(&text).into_owned(),
        Err(halt) => format!("{halt:?}"),
    }
}

fn call(name: &str, operands: &[Operand]) -> String {
    shown(&mut World::new(Host::new(&mut Vec::new())), name, operands)
}

#[test]
fn a_long_is_a_float_to_the_machine() {
    let shift = Native::LongShiftLeft;
    assert_eq!(shift.parameters(), [Sort::Float, Sort::Int]);
    assert_eq!([0, 1, 2].map(|index| shift.takes_long(index)), [true, false, false]);
    assert!(shift.gives_long() && !Native::LongToFloat.gives_long());
}

#[test]
fn longs_wrap() {
    for (name, left, right, result) in [
        ("long_add", i64::MAX, 1, i64::MIN),
        ("long_sub", i64::MIN, 1, i64::MAX),
        ("long_mul", i64::MAX, 2, -2),
        ("long_div", i64::MIN, -1, i64::MIN),
        ("long_div", -7, 2, -3),
        ("long_div", 7, 0, 0),
        ("long_rem", i64::MIN, -1, 0),
        ("long_rem", -7, 2, -1),
        ("long_rem", 7, 0, 0),
        ("long_and", 6, 3, 2),
        ("long_or", 6, 3, 7),
        ("long_xor", 6, 3, 5),
    ] {
        assert_eq!(call(name, &[long(left), long(right)]), format!("{result}L"), "{name}");
    }
    assert_eq!(call("long_shl", &[long(1), Int(65)]), "2L");
    assert_eq!(call("long_shr", &[long(-16), Int(2)]), "-4L");
    assert_eq!(call("long_ushr", &[long(-1), Int(-1)]), "1L");
    // As floats, these are a NaN, and the two zeros.
    assert_eq!(call("long_equal", &[long(-1), long(-1)]), "1");
    assert_eq!(call("long_less", &[long(i64::MIN), long(0)]), "1");
}

#[test]
fn conversions() {
    for (name, operand, result) in [
        ("wrap32", Int(1 << 31), "-2147483648"),
        ("long_of_int", Int(-5), "-5L"),
        ("long_to_int", long(i64::MAX), "-1"),
        ("long_to_float", long(-3), "-3.0"),
        ("long_to_single", long((1 << 60) + (1 << 36) + 1), "1.1529216420458004e18"),
        ("long_to_string", long(i64::MIN), "-9223372036854775808"),
        ("float_to_long", Float(1e30), "9223372036854775807L"),
        ("float_to_long", Float(f64::NAN), "0L"),
        ("float_to_int32", Float(-1e30), "-2147483648"),
        ("round_to_single", Float(0.1), "0.10000000149011612"),
        ("round_to_even", Float(2.5), "2.0"),
        ("float_bits", Float(2.0), "4611686018427387904L"),
        ("single_bits", Float(-2.0), "-1073741824"),
        ("single_of_bits", Int(-1073741824), "-2.0"),
        ("parse_single", Operand::String(b"1.00000017881393432617187499"), "1.0000001192092896"),
        ("letter_kind", Int('é' as i64), "1"),
        ("letter_kind", Int('×' as i64), "0"),
        ("letter_kind", Int('क' as i64), "-1"),
        ("upper_case", Int('ß' as i64), "SS"),
        ("lower_case", Int('Ж' as i64), "ж"),
        ("portable_cbrt", Float(27.0), "3.0"),
    ] {
        assert_eq!(call(name, &[operand]), result, "{name}");
    }
}

#[test]
fn floats_print_as_in_java() {
    for text in [
        "-0.0",
        "NaN",
        "-Infinity",
        "100.0",
        "0.001",
        "2.5E-4",
        "9999999.0",
        "1.0E7",
        "0.30000000000000004",
        "4.9E-324",
        "1.7976931348623157E308",
    ] {
        assert_eq!(decimal::of_double(text.parse().expect("a double")), text);
    }
    assert_eq!(decimal::of_double(2e23), "1.9999999999999998E23");
    assert_eq!(decimal::of_single(0.1), "0.1");
    assert_eq!(decimal::of_single(f32::from_bits(1)), "1.4E-45");
    assert_eq!(decimal::of_single(2147483648.0), "2.14748365E9");
}

#[test]
fn printed_floats_read_back() {
    let mut bits = 1u64;
    for _ in 0..2000 {
        bits = bits.wrapping_mul(6364136223846793005).wrapping_add(1);
        let number = f64::from_bits(bits);
        assert!(number.is_nan() || decimal::of_double(number).parse() == Ok(number), "{number}");
    }
}

#[test]
fn formats_round_the_printed_digits_half_up() {
    for (number, decimals, fixed, scientific) in [
        (1.005, 2, "1.01", "1.01e+00"),
        (0.5, 0, "1", "5e-01"),
        (0.004, 1, "0.0", "4.0e-03"),
        (-99.99, 1, "100.0", "1.0e+02"),
        (0.0, 2, "0.00", "0.00e+00"),
    ] {
        assert_eq!(call("float_to_fixed", &[Float(number), Int(decimals)]), fixed);
        assert_eq!(call("float_to_scientific", &[Float(number), Int(decimals)]), scientific);
    }
    assert_eq!(call("float_to_fixed", &[Float(1.0), Int(1 << 40)]), format!("{:?}", Halt::TooLong));
}

#[test]
fn words_and_what_is_available() {
    let mut output = Vec::new();
    let mut world = World::new(Host::new(&mut output).input(&b" \n12\tab cd \n"[..]));
    assert_eq!(shown(&mut world, "read_word", &[Int(0)]), "12");
    assert_eq!(shown(&mut world, "read_available", &[Int(0), Int(3)]), "\tab");
    assert_eq!(shown(&mut world, "read_word", &[Int(0)]), "cd");
    assert_eq!(shown(&mut world, "status", &[Int(0)]), "0");
    assert_eq!(shown(&mut world, "read_word", &[Int(0)]), "");
    assert_eq!(shown(&mut world, "status", &[Int(0)]), "1");
    assert_eq!(shown(&mut world, "read_available", &[Int(9), Int(-1)]), "");
    assert_eq!(shown(&mut world, "status", &[Int(0)]), "2");
}

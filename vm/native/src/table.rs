//! The name and the type of each native function.

use serde::{Deserialize, Serialize};

/// A type that a native function may take or give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    /// `unit`.
    Unit,
    /// `bool`.
    Bool,
    /// `int`.
    Int,
    /// `char`.
    Char,
    /// `float`.
    Float,
    /// `string`.
    String,
}

/// The table may also say `Long`: a number of 64 bits, which travels as the bits of a `Float`.
macro_rules! sort {
    (Long) => {
        Sort::Float
    };
    ($sort:ident) => {
        Sort::$sort
    };
}

macro_rules! is_long {
    (Long) => {
        true
    };
    ($sort:ident) => {
        false
    };
}

macro_rules! natives {
    ($($(#[$doc:meta])* $variant:ident $name:literal ($($parameter:ident)*) $result:ident,)*) => {
        /// A native function. Stage files hold the position in this list, so a new one goes last.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum Native {
            $(#[doc = concat!("`", $name, "`.")] $(#[$doc])* $variant,)*
        }

        impl Native {
            /// The function of this name.
            pub fn named(name: &str) -> Option<Native> {
                match name {
                    $($name => Some(Native::$variant),)*
                    _ => None,
                }
            }

            /// Its name in a listing.
            pub fn name(self) -> &'static str {
                match self {
                    $(Native::$variant => $name,)*
                }
            }

            /// What it takes; the first is the deepest on the stack.
            pub fn parameters(self) -> &'static [Sort] {
                match self {
                    $(Native::$variant => &[$(sort!($parameter)),*],)*
                }
            }

            /// What it gives.
            pub fn result(self) -> Sort {
                match self {
                    $(Native::$variant => sort!($result),)*
                }
            }

            /// Whether this parameter is a number of 64 bits, held in the bits of a `Float`.
            pub fn takes_long(self, index: usize) -> bool {
                let are_long: &[bool] = match self {
                    $(Native::$variant => &[$(is_long!($parameter)),*],)*
                };
                are_long.get(index) == Some(&true)
            }

            /// Whether the result is a number of 64 bits, held in the bits of a `Float`.
            pub fn gives_long(self) -> bool {
                match self {
                    $(Native::$variant => is_long!($result),)*
                }
            }
        }
    };
}

impl Native {
    /// The precision of a conversion that states none.
    pub const NO_PRECISION: i64 = -(1 << 62);
    /// No function takes more.
    pub const MOST_PARAMETERS: usize = 4;
}

natives! {
    Concatenate "concatenate" (String String) String,
    /// From a start and of a length, both cut to fit.
    Substring "substring" (String Int Int) String,
    EscapeString "escape_string" (String) String,
    EscapeChar "escape_char" (Char) String,

    // Each `format_` takes the flags and letter of a conversion, a width, a precision and a value.
    FormatInt "format_int" (String Int Int Int) String,
    FormatFloat "format_float" (String Int Int Float) String,
    FormatString "format_string" (String Int Int String) String,
    FormatChar "format_char" (String Int Int Char) String,
    FormatBool "format_bool" (String Int Int Bool) String,

    IntToString "int_to_string" (Int) String,
    FloatToString "float_to_string" (Float) String,
    /// Sets the status.
    ParseInt "parse_int" (String) Int,
    /// Sets the status.
    ParseFloat "parse_float" (String) Float,

    Power "pow" (Float Float) Float,
    Exp "exp" (Float) Float,
    Log "log" (Float) Float,
    Log10 "log10" (Float) Float,
    Sin "sin" (Float) Float,
    Cos "cos" (Float) Float,
    Tan "tan" (Float) Float,
    Asin "asin" (Float) Float,
    Acos "acos" (Float) Float,
    Atan "atan" (Float) Float,
    Atan2 "atan2" (Float Float) Float,
    Sinh "sinh" (Float) Float,
    Cosh "cosh" (Float) Float,
    Tanh "tanh" (Float) Float,
    Hypot "hypot" (Float Float) Float,
    Floor "floor" (Float) Float,
    Ceil "ceil" (Float) Float,
    Round "round" (Float) Float,
    Truncate "trunc" (Float) Float,
    Remainder "fmod" (Float Float) Float,
    CopySign "copysign" (Float Float) Float,

    /// Of the last function that sets it: 0 for success, 1 for the end of a file, 2 for a fault.
    Status "status" (Unit) Int,
    /// What the system said of the last fault.
    Fault "fault" (Unit) String,

    // Every function on files sets the status. Channels 0, 1 and 2 are the standard ones.
    /// Gives a channel.
    OpenInput "open_input" (String) Int,
    /// Gives a channel.
    OpenOutput "open_output" (String) Int,
    /// Tells whether it succeeded.
    Close "close" (Int) Bool,
    /// Tells whether it succeeded.
    Flush "flush" (Int) Bool,
    /// Tells whether it succeeded.
    FlushAll "flush_all" (Unit) Bool,
    /// Tells whether it succeeded.
    WriteString "write_string" (Int String) Bool,
    /// Tells whether it succeeded.
    WriteByte "write_byte" (Int Int) Bool,
    /// Negative on failure.
    ReadByte "read_byte" (Int) Int,
    /// Negative on failure.
    FileLength "file_length" (Int) Int,
    ReadLine "read_line" (Int) String,
    ReadString "read_string" (Int Int) String,

    ArgumentCount "argument_count" (Unit) Int,
    Argument "argument" (Int) String,
    /// Seconds since the run began.
    Time "time" (Unit) Float,
    /// A number that differs from run to run.
    Seed "seed" (Unit) Int,
    Exit "exit" (Int) Unit,
    /// Does nothing here. A machine that has a collector runs it.
    Collect "collect" (Unit) Unit,

    /// Does nothing here. A machine ends the run with this message.
    Abort "abort" (String) Unit,
    /// Does nothing here. A machine ends the run, naming this exception as uncaught.
    Uncaught "uncaught" (String) Unit,
    /// Skips blanks, and reads up to the next blank, which stays unread. Sets the status.
    ReadWord "read_word" (Int) String,
    /// At most so many bytes, waiting only for the first. Sets the status.
    ReadAvailable "read_available" (Int Int) String,
    /// Milliseconds since 1970.
    Clock "clock" (Unit) Long,

    /// The low 32 bits, with their sign.
    Wrap32 "wrap32" (Int) Int,
    LongAdd "long_add" (Long Long) Long,
    LongSubtract "long_sub" (Long Long) Long,
    LongMultiply "long_mul" (Long Long) Long,
    /// 0 for a divisor of 0.
    LongDivide "long_div" (Long Long) Long,
    /// 0 for a divisor of 0.
    LongRemainder "long_rem" (Long Long) Long,
    LongAnd "long_and" (Long Long) Long,
    LongOr "long_or" (Long Long) Long,
    LongXor "long_xor" (Long Long) Long,
    /// The count of a shift is taken modulo 64.
    LongShiftLeft "long_shl" (Long Int) Long,
    LongShiftRight "long_shr" (Long Int) Long,
    LongShiftRightUnsigned "long_ushr" (Long Int) Long,
    LongEqual "long_equal" (Long Long) Bool,
    LongLess "long_less" (Long Long) Bool,
    LongOfInt "long_of_int" (Int) Long,
    /// The low 63 bits.
    LongToInt "long_to_int" (Long) Int,
    LongToFloat "long_to_float" (Long) Float,
    /// A single is a float of 32 bits, held in the double of the same value.
    LongToSingle "long_to_single" (Long) Float,
    /// Saturates, and gives 0 for NaN.
    FloatToLong "float_to_long" (Float) Long,
    /// Saturates, and gives 0 for NaN.
    FloatToInt32 "float_to_int32" (Float) Int,
    RoundToSingle "round_to_single" (Float) Float,
    FloatBits "float_bits" (Float) Long,
    FloatOfBits "float_of_bits" (Long) Float,
    SingleBits "single_bits" (Float) Int,
    SingleOfBits "single_of_bits" (Int) Float,
    /// A tie goes to the even neighbour.
    RoundToEven "round_to_even" (Float) Float,

    LongToString "long_to_string" (Long) String,
    /// As Java prints a `double`.
    FloatToDecimal "float_to_decimal" (Float) String,
    /// As Java prints a `float`.
    SingleToDecimal "single_to_decimal" (Float) String,
    /// Java's `%f` with so many decimals, without the sign.
    FloatToFixed "float_to_fixed" (Float Int) String,
    /// Java's `%e` with so many decimals, without the sign.
    FloatToScientific "float_to_scientific" (Float Int) String,
    /// Sets the status.
    ParseSingle "parse_single" (String) Float,

    /// Of a code point: 0 for no letter, 1 for lower case, 2 for upper case, 3 for another letter,
    /// and -1 outside the scripts that are known.
    LetterKind "letter_kind" (Int) Int,
    /// Of a code point. The result may have several.
    UpperCase "upper_case" (Int) String,
    /// Of a code point. The result may have several.
    LowerCase "lower_case" (Int) String,

    /// A portable function gives the same last bit on every system, which is as a rule Java's.
    PortableAsin "portable_asin" (Float) Float,
    PortableAcos "portable_acos" (Float) Float,
    PortableAtan "portable_atan" (Float) Float,
    PortableAtan2 "portable_atan2" (Float Float) Float,
    PortableSinh "portable_sinh" (Float) Float,
    PortableCosh "portable_cosh" (Float) Float,
    PortableHypot "portable_hypot" (Float Float) Float,
    PortableCbrt "portable_cbrt" (Float) Float,
    PortableLog "portable_log" (Float) Float,
    PortableLog10 "portable_log10" (Float) Float,
    PortableLog1p "portable_log1p" (Float) Float,
    PortableExpm1 "portable_expm1" (Float) Float,
}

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
                    $(Native::$variant => &[$(Sort::$parameter),*],)*
                }
            }

            /// What it gives.
            pub fn result(self) -> Sort {
                match self {
                    $(Native::$variant => Sort::$result,)*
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
}

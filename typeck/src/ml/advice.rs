//! Hints for the type errors that beginners in ML meet most.

use etape_ast::{DataId, Expr, ExprId, Literal, TypeId, TypeName};
use etape_lexer::Diagnostic;

use crate::checker::Checker;
use crate::mismatch::{Expected, Reason};

impl Checker<'_> {
    pub(crate) fn advise_ml(
        &self,
        diagnostic: Diagnostic,
        expr: ExprId,
        found: TypeId,
        expected: Expected,
    ) -> Diagnostic {
        match self.likely_mend(expr, found, expected) {
            Some(hint) => diagnostic.hint(hint),
            None => diagnostic,
        }
    }

    fn likely_mend(&self, expr: ExprId, found: TypeId, expected: Expected) -> Option<String> {
        use TypeName::{Char, Data, Float, Function, Int, String, Tuple, Unit};
        let program = self.program;
        let operator = match expected.reason {
            Reason::Argument(function) => self.name_of(function).unwrap_or(""),
            _ => "",
        };
        let is_of_ints = |name: &str| matches!(name, "+" | "-" | "*" | "/" | "~-");
        let is_of_floats = |name: &str| name.strip_suffix('.').is_some_and(is_of_ints);
        let own = if let Expr::Apply(function, _) = program[expr] {
            self.name_of(function).unwrap_or("")
        } else {
            ""
        };
        let (got, wanted) = (self.store.shape(found).0, self.store.shape(expected.ty).0);
        Some(match (got, wanted, &program[expr]) {
            (Function, Int | Float, _)
                if operator.starts_with('-') && self.is_before_negative(expr) =>
            {
                "this is a subtraction; a negative argument needs parentheses, as in `f (-1)`"
                    .to_owned()
            }
            (Float, Int, _) if is_of_ints(operator) => format!(
                "`{0}` is for integers; floats have `{0}.`",
                operator.trim_start_matches('~')
            ),
            (Int, Float, Expr::Literal(Literal::Int(number))) => {
                format!("a float is written `{number}.`")
            }
            (Int, Float, _) if is_of_ints(own) => {
                format!("`{0}` gives an integer; floats have `{0}.`", own.trim_start_matches('~'))
            }
            (Int, Float, _) if is_of_floats(operator) => {
                format!(
                    "`{operator}` is for floats; integers have `{}`, and `float_of_int` converts",
                    operator.trim_end_matches('.')
                )
            }
            (Int, Float, _) => "`float_of_int` converts an integer".to_owned(),
            (Float, Int, _) => "`int_of_float` converts a float, dropping its fraction".to_owned(),
            (String, Int, _) if operator == "+" => "strings are joined with `^`".to_owned(),
            (Int, String, _) => "`string_of_int` gives the text of an integer".to_owned(),
            (Char, String, _) => {
                "a string has double quotes; `String.make 1 c` makes one of a character".to_owned()
            }
            (String, Data(DataId::FORMAT), _) => {
                "a format must be a literal; print any other string with `\"%s\"`".to_owned()
            }
            (Data(DataId::REF), other, _) if other != got => match self.name_of(expr) {
                Some(name) => format!("read the reference with `!{name}`"),
                None => "read the reference with `!`".to_owned(),
            },
            (_, Data(DataId::REF), _) if matches!(operator, ":=" | "!") => {
                format!("`{operator}` needs a reference, which `ref` makes")
            }
            (TypeName::Bool, Unit, _) if own == "=" => {
                "`=` compares; a reference is changed with `:=`, and a field with `<-`".to_owned()
            }
            (Function, _, Expr::Function(..) | Expr::Cases(_)) => return None,
            (Function, other, _)
                if other != Function
                    && matches!(self.store.shape(self.store.shape(found).1[0]).0, Unit) =>
            {
                "this function is not called; give it `()`".to_owned()
            }
            (Function, other, _)
                if other != Function
                    && !operator.is_empty()
                    && !matches!(program[expr], Expr::Apply(..)) =>
            {
                "if this function is applied to what follows it, put both in parentheses".to_owned()
            }
            (Function, other, _) if other != Function => {
                "this is a function, so an argument may be missing".to_owned()
            }
            (Tuple, other, Expr::Tuple(_)) if other != Tuple && !operator.is_empty() => {
                "arguments are given one after the other, as in `f a b`".to_owned()
            }
            (Tuple, other, Expr::Tuple(_)) if other != Tuple => {
                "the items of a list or an array are set apart by `;`".to_owned()
            }
            _ => return None,
        })
    }

    fn name_of(&self, expr: ExprId) -> Option<&str> {
        match &self.program[expr] {
            Expr::Variable(name) => Some(&self.program[name.name]),
            Expr::Qualified(path) => Some(&self.program[path.name.name]),
            _ => None,
        }
    }

    /// Whether this is the `f` of `f -1`: the minus touches what follows, but not what precedes.
    fn is_before_negative(&self, expr: ExprId) -> bool {
        let program = self.program;
        let Some(Expr::Apply(minus, operands)) =
            self.ml.applications.last().map(|&it| &program[it])
        else {
            return false;
        };
        matches!(operands[..], [left, right] if left == expr && program.expr_span(*minus).end == program.expr_span(right).start)
    }
}

/// Whether OCaml's standard library has this name, which ours has not.
pub(super) fn outside_subset(noun: &str, name: &str) -> bool {
    let known = match noun {
        "module" => {
            "Arg ArrayLabels Atomic Bigarray Bool BytesLabels Callback Complex Digest Either Ephemeron Filename Format \
             Genlex Graphics Int32 Int64 Lazy Lexing ListLabels Map Marshal MoreLabels Nativeint Obj Oo Parsing Pervasives \
             Printexc Scanf Seq Set StdLabels Str Stream StringLabels Thread Uchar Unit Unix Weak"
        }
        "value" => {
            "& or ^^ __FILE__ __FUNCTION__ __LINE__ __LOC__ __MODULE__ __POS__ acosh asinh at_exit atanh classify_float \
             close_in_noerr close_out_noerr copysign expm1 format_of_string frexp input input_binary_int input_value ldexp \
             log1p open_in_gen open_out_gen out_channel_length output output_binary_int output_bytes output_substring \
             output_value pos_in pos_out prerr_bytes read_float_opt really_input seek_in seek_out set_binary_mode_in \
             set_binary_mode_out string_of_format"
        }
        "type" => {
            "extension_constructor floatarray format4 format6 fpclass int32 int64 lazy_t nativeint open_flag"
        }
        "constructor" => {
            "FP_infinite FP_nan FP_normal FP_subnormal FP_zero Sys_blocked_io Undefined_recursive_module"
        }
        _ => "",
    };
    known.split_whitespace().any(|known| known == name)
}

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
        differing: [TypeId; 2],
    ) -> Diagnostic {
        if let Some(list) = self.comma_list_behind(self.program.expr_span(expr), differing) {
            return list.explain(diagnostic);
        }
        let mend = self.mend_of_indexing(expected, differing);
        match mend.or_else(|| self.likely_mend(expr, found, expected)) {
            Some(hint) => diagnostic.hint(hint),
            None => diagnostic,
        }
    }

    /// For `s.(0)` on a string, and its kin.
    fn mend_of_indexing(&self, expected: Expected, differing: [TypeId; 2]) -> Option<String> {
        use TypeName::{Array, Bytes, Data, String};
        let [got, wanted] = differing.map(|ty| self.store.shape(ty).0);
        let is_indexed =
            matches!(expected.reason, Reason::Argument(function) if self.is_indexing(function));
        let mut exprs = (0..self.program.expr_count() as u32).map(ExprId);
        let hint = match (got, wanted) {
            (String, Array) if is_indexed => {
                "`.(i)` is for arrays; a character of a string is read with `s.[i]`, and cannot be changed"
            }
            (Array, String) if is_indexed => {
                "`.[i]` is for strings; an element of an array is written `a.(i)`"
            }
            (Bytes, Array | String) if is_indexed => "bytes have `Bytes.get` and `Bytes.set`",
            (Data(DataId::LIST), Array | String) if is_indexed => {
                "an item of a list is read with `List.nth`; an array is written `[| a; b |]`"
            }
            // The indexing may have given its type to a variable, far from here.
            (String, Array) | (Array, String) if exprs.any(|expr| self.is_indexing(expr)) => {
                "an element of an array is written `a.(i)`, and a character of a string `s.[i]`"
            }
            _ => return None,
        };
        Some(hint.to_owned())
    }

    /// Whether this is the function that `.(i)` or `.[i]` stands for: its two names have one place.
    fn is_indexing(&self, function: ExprId) -> bool {
        let Expr::Qualified(path) = &self.program[function] else { return false };
        path.modules.first().is_some_and(|module| module.span == path.name.span)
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
        let got = self.store.shape(found).0;
        let wanted = self.store.shape(expected.ty).0;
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
            self.ml.applications.last().map(|&application| &program[application])
        else {
            return false;
        };
        matches!(operands[..], [left, right] if left == expr && program.expr_span(*minus).end == program.expr_span(right).start)
    }
}

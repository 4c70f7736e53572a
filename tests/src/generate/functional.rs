//! Programs in `.expr` and `.lam`.

use super::{Generator, Type};

const COMBINATORS: &str = "let id = λx.x in let const = λx y.x in let twice = λf x.f (f x) in\n";

impl Generator {
    pub(super) fn functional_program(&mut self, has_functions: bool) -> String {
        let ty = self.pick(&[Type::Int, Type::Int, Type::Bool]);
        format!(
            "{}{}",
            if has_functions { COMBINATORS } else { "" },
            self.term(&ty, 5, has_functions)
        )
    }

    fn term_type(&mut self, has_functions: bool) -> Type {
        match self.below(if has_functions { 7 } else { 4 }) {
            0..=2 => Type::Int,
            3 => Type::Bool,
            4 => self.term_type(true).within("code"),
            _ => self.term_type(false).to(&self.term_type(true)),
        }
    }

    fn term(&mut self, ty: &Type, depth: usize, has_functions: bool) -> String {
        let (other, less) = (self.term_type(has_functions), depth.saturating_sub(1));
        let part = |it: &mut Self, ty: &Type| it.term(ty, less, has_functions);
        match self.below(if has_functions { 12 } else { 6 }) {
            choice if choice == 0 || depth == 0 => {
                if let Some((name, _)) = self.variable(|it| it == ty) {
                    return name;
                }
            }
            1 => {
                return format!(
                    "(if {} then {} else {})",
                    part(self, &Type::Bool),
                    part(self, ty),
                    part(self, ty)
                );
            }
            2 => {
                let (value, (name, body)) =
                    (part(self, &other), self.binding(&other, |it| part(it, ty)));
                return format!("(let {name} = {value} in {body})");
            }
            6 | 7 => return format!("({} {})", part(self, &other.to(ty)), part(self, &other)),
            8 => return format!("(const (id {}) {})", part(self, ty), part(self, &other)),
            9 => return format!("(twice {} {})", part(self, &ty.to(ty)), part(self, ty)),
            10 => return format!("(unquote({}))", part(self, &ty.within("code"))),
            _ => {}
        }
        match ty {
            Type::Function(parameter, result) => {
                let (name, body) = self.binding(parameter, |it| part(it, result));
                format!("(λ{name}.{body})")
            }
            Type::Of(_, inner) => format!("(quote({}))", part(self, inner)),
            _ => self.operation(ty, depth, part),
        }
    }

    /// An `int` or a `bool`, by the operators that the course's languages share.
    pub(super) fn operation(
        &mut self,
        ty: &Type,
        depth: usize,
        part: impl Fn(&mut Self, &Type) -> String,
    ) -> String {
        let (operands, operators): (_, &[&str]) = match (ty, self.below(8)) {
            (Type::Int, _) if depth == 0 => return self.integer(),
            (_, _) if depth == 0 => return self.random.bool().to_string(),
            (Type::Int, 0) => {
                return format!(
                    "({} {} {})",
                    part(self, ty),
                    self.pick(&["/", "mod"]),
                    self.pick(&[1, 2, 3, 7, 8, 1000])
                );
            }
            (Type::Int, 1) if self.below(4) == 0 => (Type::Int, &["/", "mod"]),
            (Type::Int, _) => (Type::Int, &["+", "-", "*", "+", "-"]),
            (_, 0) => return format!("(not {})", part(self, ty)),
            (_, 1 | 2) => (Type::Bool, &["and", "or"]),
            _ => (Type::Int, &["=", "<>", "<", "<=", ">", ">="]),
        };
        format!("({} {} {})", part(self, &operands), self.pick(operators), part(self, &operands))
    }
}

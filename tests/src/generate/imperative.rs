//! Programs in `.imp`. Each loop has a counter of its own that nothing else changes.

use super::{Generator, Type};

impl Generator {
    pub(super) fn imperative_program(&mut self) -> String {
        let (mut text, mut procedures) = (String::new(), Vec::new());
        for index in 0..self.below(4) {
            self.scope =
                (0..self.below(4)).map(|at| (format!("p{at}"), self.stored_type())).collect();
            let declared: String =
                self.scope.iter().map(|(name, ty)| format!(", {name} : {}", written(ty))).collect();
            let (passed, types): (String, Vec<Type>) =
                self.scope.iter().map(|(name, ty)| (format!(", {name}"), ty.clone())).unzip();
            let body = self.body(&procedures, 2);
            text += &format!(
                "(procedure f{index}(n : int{declared}) =\n{body};\n(if n > 0 then f{index}(n - 1{passed})));\n"
            );
            procedures.push(types);
        }
        self.scope = vec![("output".to_owned(), Type::Int.within("ref"))];
        text + &self.body(&procedures, 3)
    }

    fn body(&mut self, procedures: &[Vec<Type>], depth: usize) -> String {
        let mut text = "let c1 = ref 0; let c2 = ref 0; let c3 = ref 0;\n".to_owned();
        for _ in 0..1 + self.below(4) {
            let ty = if self.random.bool() {
                self.stored_type().within("ref")
            } else {
                self.stored_type()
            };
            let (value, name) = (self.stored(&ty, 2), self.name());
            text += &format!("let {name} = {value};\n");
            self.scope.push((name, ty));
        }
        let commands: Vec<String> =
            (0..2 + self.below(3)).map(|_| self.command(procedures, depth)).collect();
        text + &commands.join(";\n")
    }

    fn command(&mut self, procedures: &[Vec<Type>], depth: usize) -> String {
        let inner = |it: &mut Self| it.command(procedures, depth - 1);
        let (counter, turns) = (format!("c{depth}"), 1 + self.below(3));
        let (start, count) =
            (format!("{counter} := {turns}"), format!("{counter} := !{counter} - 1"));
        match if depth == 0 { 9 + self.below(6) } else { self.below(15) } {
            0 | 1 => format!("({}; {})", inner(self), inner(self)),
            2 => format!(
                "(if {} then {} else {})",
                self.stored(&Type::Bool, 2),
                inner(self),
                inner(self)
            ),
            3 => format!("({start}; (while !{counter} > 0 do {}; {count}))", inner(self)),
            4 => format!("({start}; (repeat ({}; {count}) until !{counter} = 0))", inner(self)),
            5 => format!("({start}; (for ({counter}; {count}) {}))", inner(self)),
            6 => format!(
                "({start}; (a{depth} : ({count}; {}; (if !{counter} > 0 then goto a{depth}){})))",
                inner(self),
                self.pick(&["", "; print(0)"])
            ),
            7 | 8 => format!(
                "catch(({}; (if {} then fail); {}), {})",
                inner(self),
                self.stored(&Type::Bool, 1),
                inner(self),
                inner(self)
            ),
            9 | 10 if !procedures.is_empty() => {
                let index = self.below(procedures.len());
                let arguments: String = procedures[index]
                    .iter()
                    .map(|ty| format!(", {}", self.stored(ty, 1)))
                    .collect();
                format!("f{index}({}{arguments})", self.below(3))
            }
            choice => match self.variable(|ty| matches!(ty, Type::Of(..))) {
                Some((name, Type::Of(_, content))) if choice < 13 => {
                    format!("{name} := {}", self.stored(&content, 2))
                }
                _ => {
                    let ty = self.stored_type();
                    format!("print({})", self.stored(&ty, 2))
                }
            },
        }
    }

    fn stored_type(&mut self) -> Type {
        match self.below(8) {
            0..=3 => Type::Int,
            4 => Type::Bool,
            5 => self.stored_type().and(&self.stored_type()),
            _ => self.stored_type().within("ref"),
        }
    }

    fn stored(&mut self, ty: &Type, depth: usize) -> String {
        let part = |it: &mut Self, ty: &Type| it.stored(ty, depth.saturating_sub(1));
        let found = match self.below(8) {
            0..=2 => self.variable(|it| it == ty).map(|it| it.0),
            3 | 4 => self.variable(|it| *it == ty.within("ref")).map(|it| format!("(!{})", it.0)),
            5 if depth > 0 => Some(format!("Fst({})", part(self, &ty.and(&Type::Int)))),
            6 => self
                .variable(|it| matches!(it, Type::Pair(_, second) if **second == *ty))
                .map(|it| format!("Snd({})", it.0)),
            _ => None,
        };
        found.unwrap_or_else(|| match ty {
            Type::Pair(first, second) => {
                format!("Pair({}, {})", part(self, first), part(self, second))
            }
            Type::Of(_, content) => format!("(ref {})", part(self, content)),
            _ => self.operation(ty, depth, part),
        })
    }
}

fn written(ty: &Type) -> String {
    match ty {
        Type::Pair(first, second) => format!("({} * {})", written(first), written(second)),
        Type::Of(_, content) => format!("ref {}", written(content)),
        Type::Bool => "bool".to_owned(),
        _ => "int".to_owned(),
    }
}

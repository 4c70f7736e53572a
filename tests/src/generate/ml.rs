//! Programs in ML that OCaml runs too. They print as they go, so the order of evaluation shows.

use super::{Generator, Type};

const PRELUDE: &str = "\
type 'a tree = Leaf | Twig | Node of 'a tree * 'a * float
type 'a box = { tag : int; mutable item : 'a }
exception Lost of int * string
let say n x = print_int n; x
let rec repeat n f x = if n <= 0 then x else repeat (n - 1) f (f x)
let rec fold f a = function Node (t, x, _) -> f (fold f a t) x | _ -> a
";

impl Generator {
    pub(super) fn ml_program(&mut self) -> String {
        let mut text = PRELUDE.to_owned();
        for _ in 0..2 + self.below(3) {
            let ty = self.ml_type(2);
            let (value, fallback, name) = (self.ml(&ty, 4), self.literal(&ty, 0), self.name());
            text += &format!(
                "let {name} = try {value} with Lost (n, s) -> print_string s; say n {fallback} | _ -> say 0 {}\n",
                self.literal(&ty, 0)
            );
            self.scope.push((name, ty));
        }
        while let Some((name, ty)) = self.variable(|_| true) {
            self.scope.retain(|it| it.0 != name);
            text += &format!(
                "let () = (try {} {name} with _ -> print_char '!'); print_newline ()\n",
                self.printer(&ty)
            );
        }
        text
    }

    fn ml_type(&mut self, depth: usize) -> Type {
        match self.below(if depth == 0 { 5 } else { 12 }) {
            0..=4 => self.pick(&[Type::Int, Type::Int, Type::Float, Type::Bool, Type::String]),
            5 => self.ml_type(depth - 1).and(&self.ml_type(depth - 1)),
            6 | 7 => self.ml_type(depth - 1).to(&self.ml_type(depth - 1)),
            _ => self
                .ml_type(depth - 1)
                .within(self.pick(&["list", "option", "ref", "array", "tree", "box"])),
        }
    }

    fn ml(&mut self, ty: &Type, depth: usize) -> String {
        if (depth == 0 || self.below(6) == 0)
            && let Some((name, _)) = self.variable(|it| it == ty)
        {
            return name;
        } else if depth == 0 {
            return self.literal(ty, 0);
        }
        let other = self.ml_type(1);
        let part = |it: &mut Self, ty: &Type| it.ml(ty, depth - 1);
        match self.below(28) {
            0 => format!(
                "(if {} then {} else {})",
                part(self, &Type::Bool),
                part(self, ty),
                part(self, ty)
            ),
            1 | 2 => {
                let bound = if self.below(3) == 0 { other.within("ref") } else { other };
                let (value, (name, body)) =
                    (part(self, &bound), self.binding(&bound, |it| part(it, ty)));
                format!("(let {name} = {value} in {body})")
            }
            3..=5 => self.matching(ty, depth - 1),
            6 => format!("({} {})", part(self, &other.to(ty)), part(self, &other)),
            7 => format!(
                "({} {} {})",
                part(self, &other.to(&Type::Int.to(ty))),
                part(self, &other),
                part(self, &Type::Int)
            ),
            8 => format!("(say {} {})", self.below(10), part(self, ty)),
            9 | 10 => format!("({}; {})", self.effect(depth - 1), part(self, ty)),
            11 => {
                let (body, (name, handler)) =
                    (part(self, ty), self.binding(&Type::Int, |it| part(it, ty)));
                format!(
                    "(try {body} with Lost ({name}, _) -> {handler} | Not_found | Match_failure _ -> {})",
                    part(self, ty)
                )
            }
            12 => format!(
                "(if {} then raise (Lost ({}, \"x\")) else {})",
                part(self, &Type::Bool),
                part(self, &Type::Int),
                part(self, ty)
            ),
            13 => {
                format!("(repeat {} {} {})", self.below(4), part(self, &ty.to(ty)), part(self, ty))
            }
            14 => {
                let (name, fold) = self.pick(&[
                    ("list", "List.fold_left"),
                    ("array", "Array.fold_left"),
                    ("tree", "fold"),
                ]);
                format!(
                    "({fold} {} {} {})",
                    part(self, &ty.to(&other.to(ty))),
                    part(self, ty),
                    part(self, &other.within(name))
                )
            }
            15 => {
                let (name, access) =
                    self.pick(&[("ref", ".contents"), ("box", ".item"), ("array", ".(0)")]);
                format!("({}){access}", part(self, &ty.within(name)))
            }
            // A local function that captures, and is used at two types.
            16 => {
                let (test, first, second) =
                    (part(self, &Type::Bool), part(self, &other), part(self, &other));
                format!(
                    "(let t = {test} in let choose a b = if t then a else b in ignore (choose {first} {second}); choose {} {})",
                    part(self, ty),
                    part(self, ty)
                )
            }
            17 => {
                let (start, (name, step)) = (part(self, ty), self.binding(ty, |it| part(it, ty)));
                format!(
                    "(let rec go n {name} = if n = 0 then {name} else go (n - 1) {step} in go {} {start})",
                    self.below(4)
                )
            }
            18 => format!("(snd {})", part(self, &other.and(ty))),
            19 => self
                .variable(|it| *it == ty.within("ref"))
                .map_or_else(|| part(self, ty), |it| format!("(!{})", it.0)),
            _ => self.literal(ty, depth),
        }
    }

    /// An expression whose form is that of its type.
    fn literal(&mut self, ty: &Type, depth: usize) -> String {
        let part = |it: &mut Self, ty: &Type| it.ml(ty, depth.saturating_sub(1));
        let infix = |it: &mut Self, ty: &Type, operators: &[&str]| {
            format!("({} {} {})", part(it, ty), it.pick(operators), part(it, ty))
        };
        let comparable = Some(self.ml_type(2))
            .filter(|it| !format!("{it:?}").contains("Function"))
            .unwrap_or(Type::Float);
        match (ty, if depth == 0 { 0 } else { 1 + self.below(4) }) {
            (Type::Int, 0) => self.integer(),
            (Type::Int, 1) => {
                format!("(compare {} {})", part(self, &comparable), part(self, &comparable))
            }
            (Type::Int, 2) => format!(
                "({} {} {})",
                part(self, ty),
                self.pick(&["/", "mod", "lsl", "asr", "lsr"]),
                self.pick(&[1, 2, 3, 7, 10, 32])
            ),
            (Type::Int, _) => infix(self, ty, &["+", "-", "*", "+", "-", "land", "lxor", "/"]),
            (Type::Bool, 0) => self.random.bool().to_string(),
            (Type::Bool, 1) => infix(self, ty, &["&&", "||"]),
            (Type::Bool, _) => infix(self, &comparable, &["=", "<>", "<", "<=", ">", ">="]),
            (Type::Float, 0) => self.pick(&["0.", "1.5", "(-2.)", "0.1", "1e10"]).to_owned(),
            (Type::Float, 1) => format!("(float {})", part(self, &Type::Int)),
            (Type::Float, _) => infix(self, ty, &["+.", "-.", "*."]),
            (Type::String, 1) => format!(
                "(Printf.sprintf \"%d:%.1f\" {} {})",
                part(self, &Type::Int),
                part(self, &Type::Float)
            ),
            (Type::String, 2) => infix(self, ty, &["^"]),
            (Type::Pair(first, second), _) => {
                format!("({}, {})", part(self, first), part(self, second))
            }
            (Type::Function(parameter, result), _) => {
                let (name, body) = self.binding(parameter, |it| part(it, result));
                format!("(fun {name} -> {body})")
            }
            (Type::Of(name, item), choice) => match (*name, (choice + self.below(4)) % 4) {
                ("list", 0) => "[]".to_owned(),
                ("list", 1) if depth > 0 => format!("({} :: {})", part(self, item), part(self, ty)),
                ("list", 2) if depth > 0 => format!(
                    "(List.map {} {})",
                    part(self, &comparable.to(item)),
                    part(self, &comparable.within("list"))
                ),
                ("list", _) => format!("[{}; {}]", part(self, item), part(self, item)),
                ("option", 0) => "None".to_owned(),
                ("option", _) => format!("(Some {})", part(self, item)),
                ("ref", _) => format!("(ref {})", part(self, item)),
                ("array", 0) => format!("(Array.make 3 {})", part(self, item)),
                ("array", _) => format!("[|{}; {}|]", part(self, item), part(self, item)),
                ("tree", 0) => self.pick(&["Leaf", "Twig"]).to_owned(),
                ("tree", _) => format!(
                    "(Node ({}, {}, {}))",
                    if depth == 0 { "Leaf".to_owned() } else { part(self, ty) },
                    part(self, item),
                    part(self, &Type::Float)
                ),
                _ => format!("{{ item = {}; tag = {} }}", part(self, item), part(self, &Type::Int)),
            },
            _ => self.pick(&["\"\"", "\"a\"", "\"ab\"", "\"eight ch\""]).to_owned(),
        }
    }

    fn effect(&mut self, depth: usize) -> String {
        match (
            self.variable(|it| matches!(it, Type::Of("ref" | "box" | "array", _))),
            self.below(5),
        ) {
            (_, 0) if depth > 0 => {
                let (name, body) = self.binding(&Type::Int, |it| it.effect(depth - 1));
                format!(
                    "for {name} = {} {} 2 do {body} done",
                    self.below(5),
                    self.pick(&["to", "downto"])
                )
            }
            (Some((name, Type::Of(kind, item))), 1..) => {
                let place = match kind {
                    "ref" => " :=",
                    "box" => ".item <-",
                    _ => ".(1) <-",
                };
                format!("{name}{place} {}", self.ml(&item, depth))
            }
            _ => format!("print_int {}", self.ml(&Type::Int, depth)),
        }
    }

    fn matching(&mut self, ty: &Type, depth: usize) -> String {
        let subject = self.ml_type(2);
        let mut text = format!("(match {} with", self.ml(&subject, depth));
        for _ in 0..1 + self.below(3) {
            let (outside, pattern) = (self.scope.len(), self.pattern(&subject, 2, true));
            let guard = if self.below(4) == 0 {
                format!(" when {}", self.ml(&Type::Bool, 0))
            } else {
                String::new()
            };
            text += &format!(" | {pattern}{guard} -> {}", self.ml(ty, depth));
            self.scope.truncate(outside);
        }
        if self.below(8) > 0 {
            text += &format!(
                " | {} -> {}",
                self.pick(&["_", "_", "_ | exception Lost _"]),
                self.ml(ty, 0)
            );
        }
        text + ")"
    }

    fn pattern(&mut self, ty: &Type, depth: usize, may_bind: bool) -> String {
        let part = |it: &mut Self, ty: &Type| it.pattern(ty, depth.saturating_sub(1), may_bind);
        match (ty, self.below(8)) {
            (_, choice) if may_bind && (choice == 0 || (depth == 0 && choice < 5)) => {
                self.names += 1;
                self.scope.push((format!("p{}", self.names), ty.clone()));
                format!("p{}", self.names)
            }
            (_, 1) if depth > 0 => format!(
                "({} | {})",
                self.pattern(ty, depth - 1, false),
                self.pattern(ty, depth - 1, false)
            ),
            (Type::Int, _) => self.integer(),
            (Type::Bool, _) => self.random.bool().to_string(),
            (Type::Float, _) => self.pick(&["0.", "1.5"]).to_owned(),
            (Type::String, _) => self.pick(&["\"\"", "\"a\""]).to_owned(),
            (Type::Pair(first, second), _) => {
                format!("({}, {})", part(self, first), part(self, second))
            }
            (Type::Of(name, item), choice) if depth > 0 => match (*name, choice % 3) {
                ("list", 0) => "[]".to_owned(),
                ("list", _) => format!("({} :: {})", part(self, item), part(self, ty)),
                ("option", 0) => "None".to_owned(),
                ("option", _) => format!("(Some {})", part(self, item)),
                ("ref", _) => format!("{{ contents = {} }}", part(self, item)),
                ("array", _) => format!("[|{}; {}|]", part(self, item), part(self, item)),
                ("tree", 0) => "Twig".to_owned(),
                ("tree", _) => format!("(Node ({}, {}, _))", part(self, ty), part(self, item)),
                _ => format!("{{ item = {}; _ }}", part(self, item)),
            },
            _ => "_".to_owned(),
        }
    }

    /// A function that prints a value of the type.
    fn printer(&mut self, ty: &Type) -> String {
        match ty {
            Type::Int => "(Printf.printf \"%d \")".to_owned(),
            Type::Bool => "(Printf.printf \"%B \")".to_owned(),
            Type::Float => "(Printf.printf \"%F \")".to_owned(),
            Type::Pair(first, second) => {
                format!("(fun (a, b) -> {} a; {} b)", self.printer(first), self.printer(second))
            }
            Type::Function(parameter, result) => {
                format!("(fun f -> {} (f {}))", self.printer(result), self.literal(parameter, 0))
            }
            Type::Of(name, item) => match (*name, self.printer(item)) {
                ("list", item) => format!("(List.iter {item})"),
                ("array", item) => format!("(Array.iter {item})"),
                ("option", item) => format!("(Option.iter {item})"),
                ("ref", item) => format!("(fun r -> {item} !r)"),
                ("tree", item) => format!("(fold (fun () -> {item}) ())"),
                (_, item) => format!("(fun b -> print_int b.tag; {item} b.item)"),
            },
            _ => "print_string".to_owned(),
        }
    }
}

//! Statements that, by the rules of reachability, can end.

use super::Generator;
use super::types::Type::{self, Boolean, Int};

impl Generator {
    pub(super) fn block(&mut self, depth: usize) {
        self.scoped(|generator| generator.statements(depth));
    }

    pub(super) fn statements(&mut self, depth: usize) {
        for _ in 0..1 + self.below(2 + depth / 2) {
            self.statement(depth);
        }
    }

    pub(super) fn statement(&mut self, depth: usize) {
        if depth == 0 || self.one_in(3) {
            return self.simple_statement();
        }
        let depth = depth - 1;
        match self.below(12) {
            0 => {
                self.open_if();
                self.block(depth);
                self.line("} else {");
                self.block(depth);
                self.line("}");
            }
            1..=3 => self.scoped(|generator| generator.loop_statement(depth)),
            4 | 5 => self.scoped(|generator| generator.switch(depth)),
            6..=8 => self.try_statement(depth),
            9 => self.scoped(|generator| {
                let label = generator.name("l");
                generator.line(format!("{label}: {{"));
                generator.context.jumps.push(format!("break {label};"));
                generator.statements(depth);
                generator.line("}");
            }),
            10 => self.late_local(),
            _ => self.maybe_abrupt(depth + 1),
        }
    }

    pub(super) fn open_if(&mut self) {
        let condition = self.exp(&Boolean, 1);
        self.line(format!("if ({condition}) {{"));
    }

    fn simple_statement(&mut self) {
        let ty = self.any_type();
        let effect = match self.below(10) {
            0 | 1 => return self.local(2),
            2 if !self.context.jumps.is_empty() => return self.maybe_abrupt(1),
            2 | 3 => self.call(None, 1),
            4..=6 => match self.random.choice(self.context.scope.clone()) {
                Some(variable) => self.assignment(&variable.ty, 1).map(|assignment| {
                    if variable.ty.is_number() {
                        format!("System.out.println({assignment})")
                    } else {
                        assignment
                    }
                }),
                None => None,
            },
            _ => None,
        };
        match effect {
            Some(effect) => self.line(effect + ";"),
            None => {
                let depth = 1 + self.below(3);
                let value = self.exp(&ty, depth);
                self.print(&value, &ty);
            }
        }
    }

    pub(super) fn print(&mut self, value: &str, ty: &Type) {
        if let Type::Array(element) = ty {
            let name = self.name("v");
            self.line(format!("for ({element} {name} : {value})"));
            self.print(&name, element);
        } else {
            self.line(format!("System.out.println({value});"));
        }
    }

    pub(super) fn local(&mut self, depth: usize) {
        let ty = self.any_type();
        let name = self.name("v");
        let value = if depth == 0 { self.literal(&ty) } else { self.value(&ty, depth) };
        let is_final = self.one_in(5);
        self.line(format!("{}{ty} {name} = {value};", if is_final { "final " } else { "" }));
        self.declare(&name, &ty, is_final);
    }

    fn late_local(&mut self) {
        let ty = self.any_type();
        let name = self.name("v");
        let is_final = self.one_in(2);
        self.line(format!("{}{ty} {name};", if is_final { "final " } else { "" }));
        self.assign_once(&name, &ty, is_final);
        self.declare(&name, &ty, is_final);
        self.print(&name, &ty);
    }

    fn loop_statement(&mut self, depth: usize) {
        let counter = self.name("i");
        let label = self.name("l");
        let turns = 1 + self.below(3);
        let mut counter_type = Int;
        let mut end = "}".to_owned();
        match self.below(5) {
            0 => {
                self.line(format!("int {counter} = 0;"));
                let condition = self.exp(&Boolean, 1);
                self.line(format!("{label}: while ({counter}++ < {turns} && ({counter} < 2 || {condition})) {{"));
            }
            1 => {
                self.line(format!("int {counter} = 0;"));
                self.line(format!("{label}: do {{"));
                end = format!("}} while (++{counter} < {turns});");
            }
            2 => {
                self.line(format!("int {counter} = 0;"));
                let header = self.pick(&["while (true)", "for (;;)", "while (1 < 2)"]);
                self.line(format!("{label}: {header} {{"));
                self.line(format!("if ({counter}++ == {turns}) break;"));
            }
            3 => {
                counter_type = self.any_type();
                let array = self.exp(&counter_type.array(), 1);
                self.line(format!("{label}: for ({counter_type} {counter} : {array}) {{"));
            }
            _ => self.line(format!(
                "{label}: for (int {counter} = 0; {counter} < {turns}; T.log({counter}), {counter}++) {{"
            )),
        }
        self.declare(&counter, &counter_type, true);
        for jump in ["break", "continue"] {
            self.context.jumps.extend([format!("{jump};"), format!("{jump} {label};")]);
        }
        self.statements(depth);
        self.line(end);
    }

    fn switch(&mut self, depth: usize) {
        let (subject, mut labels) = match self.below(4) {
            0 => (self.exp(&Type::Text, 0), [r#""a""#, r#""Aa""#, r#""BB""#, r#""a" + "b""#]),
            1 => (self.exp(&Type::Char, 0), ["'a'", "98", "'Z', '0'", "'~'"]),
            _ => (self.exp(&Int, 1) + " % 4", ["0", "1, -1", "1 + 1", "3"]),
        };
        self.random.shuffle(&mut labels);
        let mut labels: Vec<String> = labels.map(|label| format!("case {label}")).into();
        labels.truncate(2 + self.below(2));
        if !self.one_in(4) {
            labels[self.random.usize(..2)] = "default".to_owned();
        }
        self.line(format!("switch ({subject}) {{"));
        self.context.jumps.push("break;".to_owned());
        let has_arrows = self.one_in(4);
        for label in labels {
            self.line(label + if has_arrows { " -> {" } else { ":" });
            self.block(depth);
            if has_arrows {
                self.line("}");
            } else if !self.one_in(3) {
                self.line("break;");
            }
        }
        self.line("}");
    }
}

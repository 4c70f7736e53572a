//! Jumps, exceptions, and the paths along which a variable gets its first value.

use super::Generator;
use super::types::Type::{self, Boolean, Int};

impl Generator {
    pub(super) fn maybe_abrupt(&mut self, depth: usize) {
        self.open_if();
        self.abrupt(depth);
        self.line("}");
    }

    /// A statement that cannot end.
    pub(super) fn abrupt(&mut self, depth: usize) {
        match self.below(10) {
            0..=2 if depth > 0 => {
                self.line("try {");
                self.abrupt(depth - 1);
                self.line("} finally {");
                self.block(0);
                if self.one_in(3) {
                    self.abrupt(depth - 1);
                }
                self.line("}");
            }
            0..=6 if !self.context.jumps.is_empty() => {
                let jump = self.pick(&self.context.jumps.clone());
                self.line(jump);
            }
            0..=7 if self.context.may_return => self.return_statement(),
            8 if self.context.may_throw_checked => self.line("throw new Narrow();"),
            _ => {
                let code = self.exp(&Int, 1);
                self.line(format!("throw new Unchecked({code});"));
            }
        }
    }

    pub(super) fn return_statement(&mut self) {
        let value = self.context.result.clone().map(|ty| format!(" {}", self.exp(&ty, 2)));
        self.line(format!("return{};", value.unwrap_or_default()));
    }

    pub(super) fn try_statement(&mut self, depth: usize) {
        let handlers: &[&str] = self.pick(&[
            &[][..],
            &["RuntimeException"],
            &["ArithmeticException | NullPointerException", "Unchecked"],
            &["Narrow", "Checked"],
            &["Checked | Unchecked"],
            &["Narrow", "Exception"],
        ]);
        let catches_checked = handlers.iter().any(|ty| *ty == "Narrow" || ty.contains("Checked"));
        let code = self.exp(&Int, 1);
        if self.one_in(6) {
            let name = self.name("r");
            self.line(format!("try (Resource {name} = new Resource({code})) {{"));
        } else {
            self.line("try {");
        }
        self.scoped(|generator| {
            generator.context.may_throw_checked |= catches_checked;
            generator.statements(depth);
        });
        if catches_checked {
            self.line(format!("T.risk({code});"));
        } else if self.one_in(2) {
            self.maybe_abrupt(0);
        }
        for handler in handlers {
            let name = self.name("e");
            self.line(format!("}} catch ({handler} {name}) {{"));
            self.line(format!("T.caught({name});"));
            if self.one_in(2) {
                self.block(0);
            }
            if (self.context.may_throw_checked || !catches_checked) && self.one_in(4) {
                self.open_if();
                self.line(format!("throw {name};"));
                self.line("}");
            }
        }
        if handlers.is_empty() || self.one_in(2) {
            self.line("} finally {");
            self.block(depth);
        }
        self.line("}");
    }

    /// Definitely assigns a variable; if it is final, exactly once.
    pub(super) fn assign_once(&mut self, name: &str, ty: &Type, is_final: bool) {
        let first = format!("{name} = {}", self.exp(ty, 1));
        let second = format!("{name} = {}", self.exp(ty, 0));
        let test = self.exp(&Boolean, 1);
        let label = self.name("l");
        let lines = match self.below(if is_final { 7 } else { 9 }) {
            0 => format!("{first};"),
            1 => format!("if ({test}) {{\n{first};\n}} else {{\n{second};\n}}"),
            2 => format!(
                "switch ({test} ? 1 : 2) {{\ncase 0:\ncase 1:\n{first};\nbreak;\ndefault:\n{second};\n}}"
            ),
            3 => {
                format!("{label}: {{\nif ({test}) {{\n{first};\nbreak {label};\n}}\n{second};\n}}")
            }
            4 => format!("while (true) {{\n{first};\nbreak;\n}}"),
            5 => format!("try {{\nT.log({test});\n}} finally {{\n{first};\n}}"),
            6 => format!("do {{\n{first};\n}} while (false);"),
            7 => format!("try {{\n{first};\n}} catch (RuntimeException {label}) {{\n{second};\n}}"),
            _ => format!("if (!({test} && ({first}) == {name})) {{\n{second};\n}}"),
        };
        for line in lines.lines() {
            self.line(line);
        }
    }
}

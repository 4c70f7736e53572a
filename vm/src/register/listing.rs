//! The register form as text.

use super::op_text::{list, op_text};
use super::{Program, Site, StaticObject, Value};
use crate::Verified;
use crate::text::quoted_string;

/// A line names this many of its roots.
const SHOWN_ROOTS: usize = 12;

impl Program {
    pub(crate) fn listing(&self, source: &Verified) -> String {
        let mut text = String::new();
        for (index, object) in self.statics.iter().enumerate() {
            text += &format!("s{index} = {}\n", self.static_text(source, object));
        }
        let digits = self.code.len().to_string().len() + 2;
        for (at, (&op, site)) in self.code.iter().zip(&self.sites).enumerate() {
            match self.segment_at(at) {
                None if at == 0 => text += "start:\n",
                Some(id) if self.entries[id.index()].index() == at => {
                    text += &format!("{}:\n", source.module().segments[id.index()].name);
                }
                _ => {}
            }
            let line =
                format!("{at:digits$}  {:36}{}", op_text(op, self, source), self.notes(site));
            text += line.trim_end();
            text.push('\n');
        }
        text
    }

    fn static_text(&self, source: &Verified, object: &StaticObject) -> String {
        let values = |values: &[Value]| {
            list(values.iter().map(|&value| match value {
                Value::Int(number) => number.to_string(),
                Value::Float(bits) => format!("{:?}", f64::from_bits(bits)),
                Value::Static(index) => format!("s{index}"),
            }))
        };
        match object {
            StaticObject::String(_, bytes) => quoted_string(bytes),
            StaticObject::Fields(form, fields) => format!("#{}({})", form.tag(), values(fields)),
            StaticObject::Closure(closure, stored) => {
                let segment = self.closures[*closure as usize].segment;
                let name = &source.module().segments[segment.index()].name;
                format!("closure {name}({})", values(stored))
            }
        }
    }

    fn notes(&self, site: &Site) -> String {
        let mut notes = String::new();
        if site.roots.is_some() {
            let mut roots = self.registers(site.roots);
            notes += &format!(" ; roots {}", list(roots.by_ref().take(SHOWN_ROOTS)));
            notes += if roots.next().is_some() { ", …" } else { "" };
        }
        let handler = site.handler.map(|index| self.handlers[index as usize]);
        if let Some(target) = handler.and_then(|handler| handler.on_fail) {
            notes += &format!(" ; fail to {target}");
        }
        if let Some((target, register)) = handler.and_then(|handler| handler.on_raise) {
            notes += &format!(" ; raise to {target} in {register}");
        }
        notes
    }
}

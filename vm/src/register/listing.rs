//! The register form as text.

use super::op_text::{Names, list};
use super::{Program, Site, StaticObject, Value};
use crate::Verified;
use crate::bytecode::{Place, SegmentId};
use crate::text::quoted_string;

/// A line names this many of its roots.
const SHOWN_ROOTS: usize = 12;

/// A line of a listing of register code.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RegisterLine {
    /// With no line end.
    pub text: String,
    /// `None` for a static object, and for the code that calls the main segment.
    pub segment: Option<SegmentId>,
    /// Empty for a line with no source.
    pub place: Place,
}

impl Program {
    pub(crate) fn listing(&self, source: &Verified) -> Vec<RegisterLine> {
        let heading = |text, segment| RegisterLine { text, segment, place: Place::default() };
        let mut lines = Vec::new();
        for (index, object) in self.statics.iter().enumerate() {
            lines.push(heading(format!("s{index} = {}", self.static_text(source, object)), None));
        }
        let names = Names { program: self, source };
        let digits = self.code.len().to_string().len() + 2;
        for (at, (&op, site)) in self.code.iter().zip(&self.sites).enumerate() {
            let segment = self.segment_at(at);
            match segment {
                None if at == 0 => lines.push(heading("start:".to_owned(), None)),
                Some(id) if self.entries[id.index()].index() == at => {
                    let name = &source.module().segments[id.index()].name;
                    lines.push(heading(format!("{name}:"), segment));
                }
                _ => {}
            }
            let line = format!("{at:digits$}  {:36}{}", op.text(&names), self.notes(site));
            lines.push(RegisterLine {
                text: line.trim_end().to_owned(),
                segment,
                place: site.place,
            });
        }
        lines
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

//! `switch`. A first test finds the number of the case, and a second runs it.
//!
//! Cases that may fall into each other form one chain, in which each runs if the chosen one is not
//! after it.

use std::collections::BTreeMap;

use etape_lexer::Span;
use etape_surface::Id;
use etape_surface::nodes::{Case, Exp, Item, Label};
use rustc_hash::FxHashMap;

use super::jumps::Sort;
use crate::blocks::Steps;
use crate::checker::{Checked, Checker, Reported, Value, error};
use crate::kernel::{self, Code, Op, Step};
use crate::types::{BOOL, INT, TEXT, Type};
use crate::values::{Constant, Operation};

/// The number of the case that each value leads to.
#[derive(Default)]
struct Labels {
    /// By their first value: the last one, and the case.
    ranges: BTreeMap<i64, (i64, i64, Span)>,
    texts: Vec<(Value, i64)>,
    seen_texts: FxHashMap<Vec<u16>, Span>,
    default: Option<(i64, Span)>,
}

/// The code of one case.
struct Part {
    code: Code,
    may_fall: bool,
}

impl Checker<'_> {
    pub(crate) fn switch(
        &mut self,
        whole: Id<Exp>,
        subject: Id<Exp>,
        cases: &[Id<Case>],
    ) -> Checked<Code> {
        let written = self.exp(subject)?;
        let mut value = self.unboxed(written.clone())?;
        let is_wide = self.types[value.ty] == Type::Integer { bits: 64 } && value.ty != INT;
        let is_text = value.ty == self.string_type() || value.ty == TEXT;
        if !is_text && (!self.can_count(value.ty) || is_wide) {
            return self.refuse_exp(
                subject,
                format!("there is no choice of cases on {}", self.shown(value.ty)),
            );
        }
        let mut steps = Vec::new();
        value.code = self.kernel.settle(value.code, &mut steps);

        let mut labels = Labels::default();
        let errors_before = self.errors.len();
        // A case sees the variables of those before it, so all are made first.
        let mut shared = Steps { is_past_row: true, ..Steps::default() };
        let (parts, frame) = self.in_frame(Sort::Switch, whole, Vec::new(), |checker| {
            checker.in_block(|checker| {
                let each = |(number, &case)| {
                    checker.case(case, number, &written, &mut labels, &mut shared)
                };
                (0..).zip(cases).map(each).collect::<Vec<Part>>()
            })
        });
        if self.errors.len() > errors_before {
            return Err(Reported);
        }
        steps.extend(shared.finish());
        let number = self.case_number(&value, labels, is_text)?;
        let number = self.kernel.settle(number, &mut steps);
        let chosen = self.run_case(number, &parts);
        let chosen = self.once(&frame, chosen);
        steps.push(Step::Do(self.close_frame(frame, chosen)));
        Ok(self.kernel.commands(steps))
    }

    fn case(
        &mut self,
        case: Id<Case>,
        number: i64,
        subject: &Value,
        all: &mut Labels,
        shared: &mut Steps,
    ) -> Part {
        let (labels, items, is_open) = match self.tree.get(case) {
            Case::Open { labels, items } => (labels, items, true),
            Case::Closed { labels, items } => (labels, items, false),
            _ => (Vec::new(), Vec::new(), false),
        };
        for label in labels {
            self.label(label, number, subject, all).ok();
        }
        // A last plain `break` needs no jump.
        let last = items.last().and_then(|&last| match self.tree.get(last) {
            Item::Do { command } => Some((command, self.tree.get(command))),
            _ => None,
        });
        let mut items = &items[..];
        if let Some((command, Exp::Break { label: None })) = last {
            let whole = self.context.frames.last().map(super::Frame::command);
            self.facts.targets.extend(whole.map(|whole| (command.index(), whole.index())));
            items = &items[..items.len() - 1];
        }
        let leaves = matches!(
            last,
            Some((
                _,
                Exp::Break { .. } | Exp::Continue { .. } | Exp::Return { .. } | Exp::Throw { .. }
            ))
        );
        self.items(items, shared);
        Part {
            code: self.kernel.commands(std::mem::take(&mut shared.late)),
            may_fall: is_open && !leaves,
        }
    }

    fn label(
        &mut self,
        label: Id<Label>,
        number: i64,
        subject: &Value,
        all: &mut Labels,
    ) -> Checked<()> {
        let span = self.tree.span(label);
        let bounds = match self.tree.get(label) {
            Label::Value { value } => [value, value],
            Label::Range { first, last } => [first, last],
            _ => {
                let earlier = all.default.replace((number, span));
                return earlier.map_or(Ok(()), |(_, earlier)| self.refuse_label(span, earlier));
            }
        };
        let first = self.label_value(bounds[0], subject)?;
        let last = if bounds[0] == bounds[1] {
            first.clone()
        } else {
            self.label_value(bounds[1], subject)?
        };
        let earlier = match (&first.constant, &last.constant) {
            (&Some(Constant::Int(first)), &Some(Constant::Int(last))) if first <= last => {
                let before = all.ranges.range(..=last).next_back();
                let overlap =
                    before.filter(|(_, range)| range.0 >= first).map(|(_, range)| range.2);
                all.ranges.insert(first, (last, number, span));
                overlap
            }
            (Some(Constant::Text(codes)), _) if bounds[0] == bounds[1] => {
                let earlier = all.seen_texts.insert(codes.clone(), span);
                all.texts.push((first, number));
                earlier
            }
            _ => return self.refuse(span, "this range holds no value"),
        };
        earlier.map_or(Ok(()), |earlier| self.refuse_label(span, earlier))
    }

    fn label_value(&mut self, exp: Id<Exp>, subject: &Value) -> Checked {
        let value = self.exp(exp)?;
        self.assignable(value.clone(), subject.ty, exp)?;
        let value = self.converted(value, self.unboxed_type(subject.ty))?;
        if value.constant.is_none() {
            self.refuse_exp(exp, "the label of a case must be a constant")
        } else if value.ty == BOOL {
            self.renumbered(value, INT)
        } else {
            Ok(value)
        }
    }

    fn refuse_label(&mut self, span: Span, earlier: Span) -> Checked<()> {
        Err(self.report(error(span, "another case has this label").at(earlier, "first used here")))
    }

    /// -1 if no case is chosen.
    fn case_number(&mut self, subject: &Value, labels: Labels, is_text: bool) -> Checked<Code> {
        let mut otherwise = self.kernel.int(labels.default.map_or(-1, |(number, _)| number));
        if is_text {
            for (text, number) in labels.texts.into_iter().rev() {
                let is_same = if subject.ty == TEXT {
                    self.comparison(Operation::Equal, [subject.code, text.code], TEXT)
                } else {
                    let is_same = self.support("same_text", vec![subject.clone(), text])?;
                    self.renumbered(is_same, BOOL)?.code
                };
                let number = self.kernel.int(number);
                otherwise = self.kernel.choose(is_same, number, otherwise);
            }
            let exists =
                if subject.ty == TEXT { subject.code } else { self.object_of(subject.code)? };
            return Ok(self.kernel.block(vec![Step::Do(exists)], otherwise));
        }
        let subject = self.ordinal_number(subject);
        let mut arms = Vec::new();
        for (first, (last, number, _)) in labels.ranges {
            let number = self.kernel.int(number);
            if first == last {
                arms.push((vec![first], number));
                continue;
            }
            let is_above = self.kernel.with_int("ge", subject, first, kernel::BOOL);
            let is_below = self.kernel.with_int("le", subject, last, kernel::BOOL);
            let is_within = self.kernel.and_then(is_above, is_below);
            otherwise = self.kernel.choose(is_within, number, otherwise);
        }
        Ok(self.kernel.add(Op::Switch { subject, arms, otherwise }, kernel::INT))
    }

    fn run_case(&mut self, chosen: Code, parts: &[Part]) -> Code {
        let mut arms = Vec::new();
        let mut first = 0;
        for chain in parts.chunk_by(|earlier, _| earlier.may_fall) {
            let numbers: Vec<i64> = (first..).take(chain.len()).collect();
            first += chain.len() as i64;
            let mut steps = Vec::new();
            for (&number, part) in numbers.iter().zip(chain) {
                let is_reached = self.kernel.with_int("le", chosen, number, kernel::BOOL);
                let is_last = number + 1 == first;
                steps.push(Step::Do(if is_last {
                    part.code
                } else {
                    self.kernel.when(is_reached, part.code)
                }));
            }
            arms.push((numbers, self.kernel.commands(steps)));
        }
        let otherwise = self.kernel.unit();
        self.kernel.add(Op::Switch { subject: chosen, arms, otherwise }, kernel::UNIT)
    }
}

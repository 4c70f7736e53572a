//! Derivations, and their text.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

/// A tree of judgements in preorder: each conclusion, then its premises.
#[derive(Clone, Debug, Default)]
pub struct Proof {
    /// The root is the first.
    pub judgements: Vec<Judgement>,
    /// What the names in the judgements stand for.
    pub legend: Vec<String>,
    /// Why the rule that is marked does not apply.
    pub obstacle: Option<String>,
    /// Whether any premise is left out.
    pub is_cut: bool,
}

/// The conclusion of one rule.
#[derive(Clone, Debug, Default)]
pub struct Judgement {
    /// 0 for the root, and one more for a premise than for its conclusion.
    pub depth: usize,
    /// The name of the rule.
    pub rule: &'static str,
    /// What is concluded.
    pub text: String,
    /// Whether this is the rule that does not apply.
    pub is_stuck: bool,
    /// Whether some of its premises are left out.
    pub is_cut: bool,
}

/// A derivation that would be wider is written a judgement a line.
const WIDEST: usize = 110;
const GAP: usize = 3;
const DEEPEST_INDENT: usize = 40;
const DOTS: &str = "⋮";

impl Judgement {
    pub(crate) fn label(&self) -> String {
        if self.is_stuck { format!("{}: stuck", self.rule) } else { self.rule.to_owned() }
    }
}

impl Proof {
    /// Notes that premises are left out, and of which judgement.
    pub fn cut_under(&mut self, judgement: Option<usize>) {
        self.is_cut = true;
        if let Some(index) = judgement {
            self.judgements[index].is_cut = true;
        }
    }

    /// If the judgement is cut, the rule at fault may be among what is left out.
    pub fn get_stuck(&mut self, judgement: usize, why: &str) {
        if let Some(stuck) = self.judgements.get_mut(judgement) {
            stuck.is_stuck = !stuck.is_cut;
        }
        self.obstacle = Some(why.to_owned());
    }

    /// Premises over a bar or, if that is too wide, a judgement a line.
    pub fn text(&self) -> String {
        let stacked = self.fold(stack, || Some(vec![DOTS.to_owned()])).flatten();
        let mut out = match stacked {
            Some(lines) => lines.iter().map(|line| line.trim_end().to_owned() + "\n").collect(),
            None => self.indented(),
        };
        let notes = self.notes();
        if !notes.is_empty() {
            out.push('\n');
        }
        out.extend(notes.into_iter().map(|line| line + "\n"));
        out
    }

    fn indented(&self) -> String {
        let mut out = String::new();
        for judgement in &self.judgements {
            let cut = if judgement.is_cut { ", some premises left out" } else { "" };
            let _ = writeln!(
                out,
                "{}{}   [{}{cut}]",
                "│ ".repeat(judgement.depth.min(DEEPEST_INDENT)),
                judgement.text,
                judgement.label()
            );
        }
        out
    }

    pub(crate) fn notes(&self) -> Vec<String> {
        let cut = self
            .is_cut
            .then(|| format!("The derivation is cut after {} rules.", self.judgements.len()));
        self.legend
            .iter()
            .cloned()
            .chain(self.obstacle.iter().map(|why| format!("Stuck: {why}.")))
            .chain(cut)
            .collect()
    }

    /// From the leaves to the root, with no recursion.
    pub(crate) fn fold<T>(
        &self,
        mut node: impl FnMut(&Judgement, Vec<T>) -> T,
        dots: impl Fn() -> T,
    ) -> Option<T> {
        let mut done: Vec<(usize, T)> = Vec::new();
        for judgement in self.judgements.iter().rev() {
            let premises =
                std::iter::from_fn(|| done.pop_if(|(depth, _)| *depth > judgement.depth))
                    .map(|(_, premise)| premise);
            let premises = premises.chain(judgement.is_cut.then(&dots)).collect();
            done.push((judgement.depth, node(judgement, premises)));
        }
        done.pop().map(|(_, root)| root)
    }
}

/// The premises side by side, a bar, and the conclusion. `None` if that is too wide.
fn stack(judgement: &Judgement, premises: Vec<Option<Vec<String>>>) -> Option<Vec<String>> {
    let premises: Vec<Vec<String>> = premises.into_iter().collect::<Option<_>>()?;
    let width = |lines: &[String]| lines.iter().map(|line| line.width()).max().unwrap_or(0);
    let mut lines = vec![String::new(); premises.iter().map(Vec::len).max().unwrap_or(0)];
    let mut column = 0;
    for premise in &premises {
        for (line, part) in lines.iter_mut().rev().zip(premise.iter().rev()) {
            *line += &(" ".repeat(column - line.width()) + part);
        }
        column += width(premise) + GAP;
    }
    let bar = judgement.text.width().max(lines.last().map_or(0, |line| line.width()));
    lines.extend([format!("{} {}", "─".repeat(bar), judgement.label()), judgement.text.clone()]);
    if width(&lines) <= WIDEST { Some(lines) } else { None }
}

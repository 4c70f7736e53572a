//! Attribute grammars, after Deleuze and Gonnord's course: their checks, and their evaluation.

mod check;
mod evaluate;
mod formula;
mod read;
mod value;

use etape_draw::Report;
use etape_grammar::cfg::Symbol;
use etape_lexer::{Diagnostic, Retyped, Span};

use crate::pasted::{located, retyped_code};
use crate::regex::Expression;
use crate::{Cfg, Result};
use formula::Formula;
use read::Spacing;

/// One that has passed every check, so that each tree has one value for each attribute.
pub struct AttributeGrammar {
    cfg: Cfg,
    /// By terminal. One with no expression is written as its name.
    tokens: Vec<Option<Expression>>,
    /// By nonterminal.
    attributes: Vec<Vec<Attribute>>,
    /// By rule.
    blocks: Vec<Block>,
    warnings: Vec<Diagnostic>,
}

struct Attribute {
    name: String,
    is_inherited: bool,
}

/// The semantic rules of one production.
struct Block {
    /// The head and then the body, as they are written there: `E`, `E1`.
    names: Vec<String>,
    equations: Vec<Equation>,
    span: Span,
}

struct Equation {
    /// `None` for a `print`.
    target: Option<Occurrence>,
    formula: Formula,
    span: Span,
}

/// An attribute of a symbol of a production. The head is at position 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Occurrence {
    position: usize,
    attribute: usize,
}

/// What every terminal has: its text, and that text as a number.
const TOKEN_ATTRIBUTES: [&str; 2] = ["text", "val"];

impl AttributeGrammar {
    /// Reads an `.ag` file, and checks it.
    pub fn read(text: &str) -> Result<AttributeGrammar> {
        let plain = retyped_code(text);
        // Rules that fit only if `(E)` is one terminal get that reading, with a warning.
        AttributeGrammar::read_plain(&plain, Spacing::Free)
            .or_else(|error| {
                AttributeGrammar::read_plain(&plain, Spacing::Strict).map_err(|_| error)
            })
            .map_err(|error| located(&plain, error))
    }

    /// About what was likely meant otherwise than it is read.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    fn read_plain(plain: &Retyped, spacing: Spacing) -> Result<AttributeGrammar> {
        let mut grammar = read::read(plain, spacing)?;
        for warning in &mut grammar.warnings {
            warning.relocate(plain);
        }
        grammar.check_definitions()?;
        grammar.check_circularity()?;
        // A rule that fails later is shown in the text as it was written.
        for equation in grammar.blocks.iter_mut().flat_map(|block| &mut block.equations) {
            equation.span = equation.span.origin_in(plain);
        }
        Ok(grammar)
    }

    /// Its class, and why it is in no smaller one.
    pub fn describe(&self) -> Report {
        let mut report = Report::default();
        let (class, why) = self.class();
        report.line(format!("The grammar is {class}: {why}."));
        report.line("Each attribute is defined exactly once, and no tree has a cycle.");
        report.fact("class", class);
        report
    }

    fn symbol(&self, rule: usize, position: usize) -> Symbol {
        let rule = &self.cfg.rules[rule];
        position.checked_sub(1).map_or(Symbol::Nonterminal(rule.head), |at| rule.body[at])
    }

    fn attributes_of(&self, symbol: Symbol) -> &[Attribute] {
        symbol.nonterminal().map_or(&[], |head| &self.attributes[head.index()])
    }

    fn attribute_name(&self, symbol: Symbol, attribute: usize) -> &str {
        self.attributes_of(symbol)
            .get(attribute)
            .map_or_else(|| TOKEN_ATTRIBUTES[attribute], |declared| &declared.name)
    }

    fn is_inherited(&self, rule: usize, occurrence: Occurrence) -> bool {
        self.attributes_of(self.symbol(rule, occurrence.position))
            .get(occurrence.attribute)
            .is_some_and(|declared| declared.is_inherited)
    }

    /// Such as `E1.val`.
    fn name(&self, rule: usize, occurrence: Occurrence) -> String {
        format!(
            "{}.{}",
            self.blocks[rule].names[occurrence.position],
            self.attribute_name(self.symbol(rule, occurrence.position), occurrence.attribute)
        )
    }
}

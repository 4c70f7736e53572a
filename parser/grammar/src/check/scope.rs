//! What the symbol of an element refers to.

use etape_lexer::scanner::TokenDefinition;

use super::names::{Names, Report, error};
use crate::cfg::{Nonterminal, Symbol, Terminal};
use crate::reader::syntax::{Element, Specifier};

/// The tokens, and the productions of one section.
pub(super) struct Scope<'a> {
    pub tokens: &'a Names<'a>,
    pub definitions: &'a [TokenDefinition],
    pub productions: Names<'a>,
    /// What to do about a name that is not declared.
    pub remedy: &'static str,
}

impl Scope<'_> {
    pub(super) fn resolve(&self, element: &Element, report: &mut Report) -> Option<Symbol> {
        let name = &element.symbol;
        let text = name.text.as_str();
        let as_production = |index: usize| Symbol::Nonterminal(Nonterminal(index as u32));
        let kind = match (element.specifier, self.tokens.get(text), self.productions.get(text)) {
            (Some(Specifier::Production), ..) => {
                return self.productions.find(name, self.remedy, report).map(as_production);
            }
            (Some(Specifier::Token), ..) => {
                self.tokens.find(name, "define it in `Tokens`", report)?
            }
            (None, Some(kind), None) => kind,
            (None, None, Some(index)) => return Some(as_production(index)),
            (None, Some(_), Some(_)) => {
                let message = format!("`{text}` is both a token and a production");
                report
                    .add(error(message, name.span).hint(format!("write `T.{text}` or `P.{text}`")));
                return None;
            }
            (None, None, None) => {
                let candidates = self.tokens.all().chain(self.productions.all());
                report.unknown("token or production", name, candidates, self.remedy);
                return None;
            }
        };
        if self.definitions[kind].ignored {
            let message = format!("the token `{text}` is ignored, so the parser never sees it");
            report.add(error(message, name.span).hint("remove it here, or from `Ignored Tokens`"));
        }
        Some(Symbol::Terminal(Terminal(kind as u32)))
    }
}

/// The names by which a transformation refers to `elements`.
pub(super) fn element_names<'a>(elements: &'a [Element], report: &mut Report) -> Names<'a> {
    let remedy = "give one of them another name, by writing `[other]:` before it";
    Names::declare("element", elements.iter().map(|element| &element.name), remedy, report)
}

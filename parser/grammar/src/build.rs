//! From the text of a grammar to its tables, layer by layer.

use etape_lexer::scanner::Scanner;
use etape_lexer::{Diagnostic, Phase, Source};

use crate::bnf::{self, Lalr};
use crate::cfg::{Grammar, Precedence, Symbol};
use crate::{Definition, Tables, check, concrete, language, reader};

/// Builds the tables of a grammar. There are none if a diagnostic is an error.
pub fn build(source: &Source, options: &Options) -> (Option<Built>, Vec<Diagnostic>) {
    let mut diagnostics = Vec::new();
    let built = layers(&source.text, options, &mut diagnostics).unwrap_or_else(|error| {
        diagnostics.push(error);
        None
    });
    diagnostics.sort_by_key(|diagnostic| (!diagnostic.is_error(), diagnostic.span()));
    (built, diagnostics)
}

/// The rules of a grammar with nothing inlined, whatever their conflicts, and tables that only scan.
pub fn plain_rules(source: &Source) -> Result<(Grammar, Precedence, Tables), Vec<Diagnostic>> {
    let (file, mut diagnostics) =
        (reader::read(&source.text).map_err(|error| vec![error])?, Vec::new());
    let Some(checked) = check::check(&file, &mut diagnostics) else { return Err(diagnostics) };
    if checked.productions.is_empty() {
        return Err(vec![Diagnostic::error(Phase::Grammar, "the grammar has no productions")]);
    }
    let scanner = Scanner::new(&checked.lexicon).map_err(|error| vec![error.into()])?;
    let bnf = bnf::expand(&checked).map_err(|error| vec![error])?;
    Ok((bnf.grammar, bnf.precedence, Tables::new(&checked, scanner, None)))
}

/// What [`plain_rules`] leaves unsaid about a grammar that it accepts.
pub fn warnings(source: &Source) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    if let Ok(file) = reader::read(&source.text) {
        check::check(&file, &mut diagnostics);
    }
    diagnostics.retain(|diagnostic| !diagnostic.is_error());
    diagnostics
}

/// The choices of [`build()`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Refuse a conflict rather than try to remove it by inlining.
    pub no_inline: bool,
    /// Ignore the transformations, and build the concrete tree.
    pub concrete: bool,
}

/// Tables, and what it took to make them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Built {
    pub tables: Tables,
    pub productions: usize,
    /// Once `?`, `*` and `+` are expanded and productions inlined.
    pub rules: usize,
    pub parser_states: usize,
    /// The productions that were inlined to remove conflicts.
    pub inlined: Vec<String>,
    /// The choices between a shift and a reduction that precedence made.
    pub settled_by_precedence: usize,
    /// There is one if the grammar ends with `Abstract Syntax Tree Surface;`.
    pub definition: Option<Definition>,
}

/// A fault that stops all work is the error. The others are added to `diagnostics`.
fn layers(
    text: &str,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Option<Built>, Diagnostic> {
    let file = reader::read(text)?;
    let Some(mut checked) = check::check(&file, diagnostics) else { return Ok(None) };
    if options.concrete {
        concrete::drop_transformations(&file, &mut checked);
    }

    let scanner = Scanner::new(&checked.lexicon)?;
    diagnostics.extend(check::useless_tokens(&file, &checked, &scanner));
    let definition = language::define(&file, scanner.kinds(), diagnostics);
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Ok(None);
    }
    let (productions, mut inlined) = (checked.productions.len(), Vec::new());
    if productions == 0 {
        let tables = Tables::new(&checked, scanner, None);
        return Ok(Some(Built {
            tables,
            productions,
            rules: 0,
            parser_states: 0,
            inlined,
            settled_by_precedence: 0,
            definition,
        }));
    }

    let mut bnf = bnf::expand(&checked)?;
    diagnostics.extend(bnf::useless_productions(&checked, &bnf));
    let mut lalr = Lalr::new(&bnf)?;
    if !lalr.table.conflicts().is_empty() {
        match (!options.no_inline).then(|| bnf::inline(bnf.clone(), lalr.clone())) {
            Some(done) if done.lalr.table.conflicts().is_empty() => {
                let name = |&head| bnf.grammar.name(Symbol::Nonterminal(head)).to_owned();
                inlined = done.inlined.iter().map(name).collect();
                (bnf, lalr) = (done.bnf, done.lalr);
            }
            failed => {
                diagnostics.extend(bnf::report_conflicts(
                    &bnf,
                    &lalr,
                    scanner.kinds(),
                    failed.as_ref(),
                ));
                return Ok(None);
            }
        }
    }
    bnf::refuse_endless_reductions(&checked, &bnf, &lalr.table)?;
    Ok(Some(Built {
        tables: Tables::new(&checked, scanner, Some((&bnf, &lalr.table))),
        productions,
        rules: bnf.grammar.rules().len() - 1,
        parser_states: lalr.table.state_count(),
        inlined,
        settled_by_precedence: lalr.table.settled_count(),
        definition,
    }))
}

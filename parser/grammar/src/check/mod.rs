//! Resolves the names of a grammar and checks it (thesis, chapter 4).
//!
//! Checking goes on after a fault, so that independent faults are reported together.

mod lexicon;
mod lookalikes;
pub(crate) mod model;
pub(crate) mod names;
mod precedence;
mod productions;
mod scope;
mod terms;
mod tree;
pub mod tree_types;

use etape_lexer::{Budget, Diagnostic, TooLarge};

pub(crate) use lexicon::useless_tokens;
pub(crate) use model::Checked;
use names::{Names, Report};
use precedence::Levels;
use scope::Scope;
use tree::Schema;
pub(crate) use tree::node_names;
use tree_types::TreeTypes;

use crate::reader::syntax::{File, Production, Target};

/// Gives the checked grammar, unless it adds an error to `diagnostics`.
pub(crate) fn check(file: &File, diagnostics: &mut Vec<Diagnostic>) -> Option<Checked> {
    check_with_types(file, diagnostics).map(|(checked, _)| checked)
}

fn check_with_types(
    file: &File,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<(Checked, Option<TreeTypes>)> {
    if let Err(refusal) = check_size(file) {
        diagnostics.push(refusal.into());
        return None;
    }
    let report = &mut Report::default();
    let token_names = file.tokens.iter().map(|token| &token.name);
    let tokens = Names::declare("token", token_names, "rename one, or join them with `|`", report);
    let lexicon = lexicon::lexicon(file, &tokens, report);
    lookalikes::warn(file, report);
    let levels = Levels::new(file, &tokens, report);

    let mut scope_of = |productions, remedy| {
        tree::check_alternative_names(productions, file.target == Target::Own, report);
        let productions = production_names(productions, report);
        Scope { tokens: &tokens, definitions: &lexicon.tokens, productions, remedy }
    };
    // Without a tree of its own, a grammar's productions are its tree.
    let tree = file.tree.as_deref().unwrap_or(&file.productions);
    let in_productions = "define it in `Tokens` or in `Productions`";
    let concrete = scope_of(&file.productions, in_productions);
    let remedy = match file.tree {
        None => in_productions,
        Some(_) if file.target == Target::Surface => {
            "only tokens and the productions of the surface can stand here"
        }
        Some(_) if file.target == Target::Core => {
            "only tokens and the productions of the core can stand here"
        }
        Some(_) => "only tokens and the productions of `Abstract Syntax Tree` can stand here",
    };
    let schema = Schema::new(scope_of(tree, remedy), tree, file, report);
    let productions = productions::productions(file, &concrete, &schema, &levels, report);
    let types = file.productions.first().and_then(|first| {
        TreeTypes::new(&schema, &productions::results(first, &schema, &mut Report::default()))
    });

    let is_sound = report.errors.is_empty();
    diagnostics.append(&mut report.errors);
    diagnostics.append(&mut report.warnings);
    let checked = Checked {
        levels: lexicon.tokens.iter().map(|token| levels.get(&token.name)).collect(),
        node_names: [node_names(tree), schema.literal_names()].concat(),
        lexicon,
        productions,
        targets_core: file.target == Target::Core,
    };
    is_sound.then_some((checked, types))
}

/// Later passes keep tables of one of these sorts by another.
fn check_size(file: &File) -> Result<(), TooLarge> {
    Budget::new("the grammar", 500, "lexer states").spend(file.states.len())?;
    Budget::new("the grammar", 5000, "tokens").spend(file.tokens.len())?;
    Budget::new("the grammar", 5000, "productions").spend(file.productions.len())?;
    let mut results = file.productions.iter().flat_map(|production| &production.results);
    results.try_for_each(|results| Budget::new("a production", 100, "results").spend(results.len()))
}

fn production_names<'a>(productions: &'a [Production], report: &mut Report) -> Names<'a> {
    let names = productions.iter().map(|production| &production.name);
    Names::declare("production", names, "rename one, or join their alternatives with `|`", report)
}

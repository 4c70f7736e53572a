//! Writes the parser's tables.

use etape_grammar::raw::Parser;
use etape_grammar::tree_types::{Holds, TreeTypes};

use crate::actions::Actions;
use crate::code::Code;

/// The text of `parser_tables.rs`.
pub(crate) fn tables(parser: &Parser, types: &TreeTypes, actions: &Actions) -> String {
    let mut code = Code::default();
    code.line("//! The LALR(1) tables.\n\nuse super::parser::Rule;\n");
    code.line("/// For each kind of token, whether a node can hold it.");
    code.array("IS_IN_TREE", "bool", kinds_in_tree(parser.end as usize, types));
    let rules = parser.rules.iter().enumerate().map(|(index, rule)| {
        let action = actions.name_for(index).map(|name| format!("Some(super::actions::{name})"));
        let action = action.as_deref().unwrap_or("None");
        format!("Rule {{ column: {}, length: {}, action: {action} }}", rule.column, rule.length)
    });
    code.line("");
    code.array("RULES", "Rule", rules);
    code.runs("ROWS", &parser.rows);
    code.finish()
}

/// The last is for the end of the input.
fn kinds_in_tree(token_count: usize, types: &TreeTypes) -> Vec<bool> {
    let mut in_tree = vec![false; token_count + 1];
    let alternatives = types.productions.iter().flat_map(|production| &production.alternatives);
    for child in alternatives.flat_map(|alternative| &alternative.children) {
        match child.holds {
            Holds::Token(kind) => in_tree[kind] = true,
            Holds::AnyToken => in_tree[..token_count].fill(true),
            Holds::Node(_) => {}
        }
    }
    in_tree
}

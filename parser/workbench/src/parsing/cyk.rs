//! The method of Cocke, Younger and Kasami: which symbols derive each stretch, the shortest first.
//!
//! A cell also notes which *beginnings* of rules derive its stretch. That does the work of
//! Chomsky's normal form, so any grammar will do, and one in that form gets the usual table.

use etape_draw::Report;
use etape_grammar::cfg::{Grammar, Item, Nonterminal, RuleId, Symbol, Terminal};
use etape_lexer::{Diagnostic, Phase};

use super::forest::Chart;
use super::{Forest, Parsed};
use crate::{Cfg, Result, limits};

const LONGEST_WORD: usize = 500;

#[derive(Clone, Default)]
struct Cell {
    /// The nonterminals that derive the stretch, in rising order.
    symbols: Vec<Nonterminal>,
    /// The items that are not complete, and whose symbols before the dot derive the stretch.
    beginnings: Vec<Item>,
}

pub(super) fn cyk(
    cfg: &Cfg,
    grammar: &Grammar,
    word: &[Terminal],
    report: Option<&mut Report>,
) -> Result<Parsed> {
    if word.len() > LONGEST_WORD {
        return Err(Diagnostic::error(
            Phase::Limit,
            format!("the word passes CYK's limit of {LONGEST_WORD} terminals"),
        )
        .into());
    }
    let mut chart = Chart::default();
    let mut budget = limits::CYK_STEPS.budget();
    let mut items = limits::CYK_ITEMS.budget();
    // By length, then by start.
    let mut table: Vec<Vec<Cell>> = Vec::new();
    for length in 0..=word.len() {
        table.push(vec![Cell::default(); word.len() - length + 1]);
        for start in 0..=word.len() - length {
            let mut found: Vec<Item> = Vec::new();
            if length == 0 {
                // The empty beginning of every rule derives the empty stretch.
                let rules = (0..cfg.rules.len() as u32).map(RuleId);
                found.extend(rules.map(|rule| Item { rule, dot: 0 }));
            }
            let mut splits: Vec<usize> = (0..=length).collect();
            loop {
                for &split in &splits {
                    let left = &table[split][start];
                    let right = &table[length - split][start + split];
                    budget.spend(1 + left.beginnings.len())?;
                    let goes_on = |item: &&Item| match item.next_symbol(grammar) {
                        Some(Symbol::Terminal(next)) => {
                            length - split == 1 && word[start + split] == next
                        }
                        Some(Symbol::Nonterminal(next)) => {
                            right.symbols.binary_search(&next).is_ok()
                        }
                        None => false,
                    };
                    for &item in left.beginnings.iter().filter(goes_on) {
                        found.push(Item { dot: item.dot + 1, ..item });
                    }
                }
                found.retain(|&item| chart.items.insert((item, start, start + length)));
                items.spend(found.len())?;
                if found.is_empty() {
                    break;
                }
                for item in found.drain(..) {
                    let cell = &mut table[length][start];
                    let head = grammar.rule(item.rule).head;
                    if item.next_symbol(grammar).is_some() {
                        cell.beginnings.push(item);
                    } else if let Err(at) = cell.symbols.binary_search(&head) {
                        cell.symbols.insert(at, head);
                        chart.starts.entry((head, start + length)).or_default().push(start);
                    }
                }
                // Only a split with one empty side can use what this cell has just got.
                splits = vec![0, length];
            }
        }
    }
    if let Some(report) = report {
        describe(cfg, word, &table, report);
    }
    if !table[word.len()][0].symbols.contains(&cfg.start) {
        return Ok(Parsed::NoSentence);
    }
    Ok(Parsed::Forest(Forest::new(cfg, grammar, &chart, word.len())?))
}

fn describe(cfg: &Cfg, word: &[Terminal], table: &[Vec<Cell>], report: &mut Report) {
    report.section("CYK table");
    report.line(
        "A cell holds what derives the stretch of its row's length that starts at its column.",
    );
    report.row(
        ["length"]
            .into_iter()
            .chain(word.iter().map(|&terminal| cfg.name(Symbol::Terminal(terminal)))),
    );
    for (length, cells) in table.iter().enumerate().skip(1) {
        let text = |cell: &Cell| {
            let names: Vec<&str> =
                cell.symbols.iter().map(|&head| cfg.name(Symbol::Nonterminal(head))).collect();
            if names.is_empty() { "-".to_owned() } else { names.join(",") }
        };
        report.row([length.to_string()].into_iter().chain(cells.iter().map(text)));
    }
}

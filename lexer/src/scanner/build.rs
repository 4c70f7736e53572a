//! From token definitions to a scanner's tables.

use rustc_hash::FxHashMap;

use super::{Extent, Lexicon, Mode, Scanner, Switch, TokenKind};
use crate::TooLarge;
use crate::automata::{Dfa, DfaState, Pattern, determinise, minimise, thompson};

impl Scanner {
    /// Builds the minimal DFA of a lexicon, and packs it.
    pub fn new(lexicon: &Lexicon) -> Result<Self, TooLarge> {
        let patterns = lexicon.tokens.iter().map(|token| Pattern {
            regex: token.regex,
            starts: token.modes.iter().map(|&(mode, _)| mode).collect(),
        });
        let nfa = thompson(&lexicon.regexes, &patterns.collect::<Vec<_>>(), lexicon.modes.len())?;
        let dfa = minimise(&determinise(&nfa)?.dfa)?.dfa;

        let (column_of_class, kept_classes) = merge_columns(&dfa);
        let row_width = 1 + kept_classes.len() as u32;
        let offset = |state: DfaState| state.0 * row_width;
        let mut rows = Vec::new();
        for (moves, accepts) in dfa.moves.iter().zip(&dfa.accepts) {
            rows.push(accepts.map_or(0, |kind| kind + 1));
            rows.extend(kept_classes.iter().map(|&class| offset(moves[class])));
        }
        let column = |class: u32| column_of_class[class as usize];
        let runs = dfa.alphabet.runs().iter();
        let mut column_runs: Vec<_> = runs.map(|&(start, class)| (start, column(class))).collect();
        column_runs.dedup_by_key(|&mut (_, column)| column);
        let ascii_column = |code: usize| column(dfa.alphabet.class_of(char::from(code as u8)));

        Ok(Self {
            kinds: kinds(lexicon).into(),
            modes: modes(lexicon, dfa.starts.iter().copied().map(offset)).into(),
            ascii_columns: std::array::from_fn(ascii_column),
            column_runs: column_runs.into(),
            row_width,
            rows: rows.into(),
        })
    }
}

/// Minimisation leaves many classes that all states treat alike. Gives the column of each class,
/// counted from 1, and one class for each column.
fn merge_columns(dfa: &Dfa) -> (Vec<u32>, Vec<usize>) {
    let mut columns = FxHashMap::default();
    let mut kept_classes = Vec::new();
    let column_of_class = (0..dfa.alphabet.class_count()).map(|class| {
        let targets: Vec<DfaState> = dfa.moves.iter().map(|row| row[class]).collect();
        *columns.entry(targets).or_insert_with(|| {
            kept_classes.push(class);
            kept_classes.len() as u32
        })
    });
    (column_of_class.collect(), kept_classes)
}

fn kinds(lexicon: &Lexicon) -> Vec<TokenKind> {
    let roots: Vec<_> = lexicon.tokens.iter().map(|token| token.spelling).collect();
    let tokens = lexicon.tokens.iter().zip(lexicon.regexes.fixed_texts(&roots));
    let kinds = tokens.map(|(token, text)| TokenKind {
        name: token.name.clone().into(),
        text: text
            .filter(|text| !text.is_empty() && token.extent != Extent::Fenced)
            .map(Into::into),
        ignored: token.ignored,
        extent: token.extent,
    });
    kinds.collect()
}

fn modes(lexicon: &Lexicon, starts: impl Iterator<Item = u32>) -> Vec<Mode> {
    let mut switches = vec![vec![Switch::Stay; lexicon.tokens.len()]; lexicon.modes.len()];
    for (kind, token) in lexicon.tokens.iter().enumerate() {
        for &(mode, switch) in &token.modes {
            switches[mode as usize][kind] = switch;
        }
    }
    let parts = lexicon.modes.iter().zip(starts).zip(switches);
    let modes = parts.map(|((name, start), switches)| Mode {
        name: name.clone().into(),
        start,
        switches: switches.into(),
    });
    modes.collect()
}

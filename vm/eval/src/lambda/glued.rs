//! Names that a textbook would read as several variables, as in `λx.xx` or `λxy.x`.

use etape_ast::{Expr, ExprId, Ident, Item, PatternId, Program, descend};
use etape_lexer::{Diagnostic, Phase, Span};
use rustc_hash::{FxHashMap, FxHashSet};

/// Letters that books use for variables, and that seldom make a word together.
const USUAL_LETTERS: &str = "fguvwxyz";
const MOST_LETTERS: usize = 12;
const MOST_LETTERS_OF_PARAMETER: usize = 4;
const MOST_WARNINGS: usize = 10;

/// Warnings for a `.lam` program. The names are still read as they are written.
pub fn glued_names(program: &Program) -> Vec<Diagnostic> {
    let mut search = Search {
        program,
        names: program.names.iter().map(String::as_str).collect(),
        bound: FxHashMap::default(),
        holders: FxHashMap::default(),
        warnings: Vec::new(),
    };
    search.visit(program.body);
    search.warnings
}

struct Search<'a> {
    program: &'a Program,
    /// All those of the program.
    names: FxHashSet<&'a str>,
    /// How many binders in scope have each name.
    bound: FxHashMap<&'a str, usize>,
    /// For a letter, the parameters in scope that have it among others.
    holders: FxHashMap<&'a str, Vec<PatternId>>,
    warnings: Vec<Diagnostic>,
}

impl<'a> Search<'a> {
    fn visit(&mut self, expr: ExprId) {
        let program = self.program;
        descend(|| match &program[expr] {
            &Expr::Variable(name) => self.variable(name),
            Expr::Function(parameters, body) => {
                for &parameter in parameters {
                    self.enter_parameter(parameter);
                }
                self.visit(*body);
                for &parameter in parameters {
                    self.leave_parameter(parameter);
                }
            }
            Expr::Block(items, result) => {
                let mut binders = Vec::new();
                for &item in items {
                    let Item::Let(bindings) = &program[item] else { continue };
                    for binding in bindings {
                        self.visit(binding.value);
                        *self.count(binding.pattern) += 1;
                        binders.push(binding.pattern);
                    }
                }
                if let Some(result) = *result {
                    self.visit(result);
                }
                for binder in binders {
                    *self.count(binder) -= 1;
                }
            }
            _ => program.children(expr).into_iter().for_each(|child| self.visit(child)),
        })
    }

    fn count(&mut self, binder: PatternId) -> &mut usize {
        self.bound.entry(self.program.binder_text(binder)).or_default()
    }

    fn is_bound(&self, name: &str) -> bool {
        self.bound.get(name).is_some_and(|&count| count > 0)
    }

    /// None, unless the parameter could be several.
    fn letters_of(&self, parameter: PatternId) -> Vec<&'a str> {
        let letters = letters(self.program.binder_text(parameter));
        let are_distinct = FxHashSet::from_iter(&letters).len() == letters.len();
        if are_distinct && (2..=MOST_LETTERS_OF_PARAMETER).contains(&letters.len()) {
            letters
        } else {
            Vec::new()
        }
    }

    fn enter_parameter(&mut self, parameter: PatternId) {
        *self.count(parameter) += 1;
        let letters = self.letters_of(parameter);
        if !letters.is_empty() && letters.iter().all(|letter| is_usual(letter)) {
            self.warn_of_parameter(parameter);
        }
        for letter in letters {
            self.holders.entry(letter).or_default().push(parameter);
        }
    }

    fn leave_parameter(&mut self, parameter: PatternId) {
        *self.count(parameter) -= 1;
        for letter in self.letters_of(parameter) {
            self.holders.entry(letter).or_default().pop();
        }
    }

    fn variable(&mut self, variable: Ident) {
        let name = &self.program[variable.name];
        let letters = letters(name);
        if self.is_bound(name) || letters.len() > MOST_LETTERS {
            return;
        }
        let holder = |letter: &&str| self.holders.get(letter)?.last().copied();
        if letters.iter().all(|letter| holder(letter).is_some() || self.is_bound(letter))
            && let Some(parameter) = letters.iter().find_map(holder)
        {
            self.warn_of_parameter(parameter);
        }
        let pieces = self.pieces(&letters);
        let is_variable = |piece: &String| {
            self.names.contains(piece.as_str())
                || is_usual(piece)
                || self.holders.contains_key(piece.as_str())
        };
        let is_pair = letters.len() == 2 && pieces.iter().any(|piece| self.is_bound(piece));
        if pieces.len() > 1 && (is_pair || pieces.iter().all(is_variable)) {
            let message = format!("`{name}` is read as one variable, which is free");
            self.warn(
                variable.span,
                message,
                format!("an application has spaces: `{}`", pieces.join(" ")),
            );
        }
    }

    /// The longest bound name at each place, or else a letter.
    fn pieces(&self, mut letters: &[&str]) -> Vec<String> {
        let mut pieces = Vec::new();
        while !letters.is_empty() {
            let longest =
                (2..=letters.len()).rfind(|&count| self.is_bound(&letters[..count].concat()));
            let (piece, rest) = letters.split_at(longest.unwrap_or(1));
            pieces.push(piece.concat());
            letters = rest;
        }
        pieces
    }

    fn warn_of_parameter(&mut self, parameter: PatternId) {
        let name = self.program.binder_text(parameter);
        let hint = format!("several parameters have spaces: `λ{}.`", letters(name).join(" "));
        self.warn(
            self.program.pattern_span(parameter),
            format!("`{name}` is read as one parameter"),
            hint,
        );
    }

    fn warn(&mut self, place: Span, message: String, hint: String) {
        if self.warnings.len() < MOST_WARNINGS
            && self.warnings.iter().all(|earlier| earlier.message != message)
        {
            self.warnings
                .push(Diagnostic::warning(Phase::Syntax, message).at(place, "").hint(hint));
        }
    }
}

fn is_usual(letter: &str) -> bool {
    letter.starts_with(|first| USUAL_LETTERS.contains(first))
}

/// Each letter of a name, with the digits and primes that follow it.
fn letters(name: &str) -> Vec<&str> {
    let mut letters = Vec::new();
    let mut start = 0;
    for (at, _) in name.match_indices(char::is_alphabetic).skip(1) {
        letters.push(&name[start..at]);
        start = at;
    }
    letters.push(&name[start..]);
    letters
}

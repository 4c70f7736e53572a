//! A grammar file as it was written. No name is resolved yet.

use etape_lexer::Span;

use crate::cfg::Associativity;

#[derive(Debug, Default)]
pub(crate) struct File {
    pub helpers: Vec<Helper>,
    pub states: Vec<Name>,
    pub tokens: Vec<Token>,
    pub ignored: Vec<Name>,
    /// Weakest first.
    pub precedence: Vec<(Associativity, Vec<Name>)>,
    pub productions: Vec<Production>,
    /// The section `Abstract Syntax Tree`.
    pub tree: Option<Vec<Production>>,
    pub target: Target,
    pub errors: Vec<KnownError>,
    pub rules: Vec<Rule>,
    /// The paths of the section `Prelude`.
    pub prelude: Vec<Name>,
}

/// Whose tree a grammar builds. The spans of a tree of etape's are all that of the word that names it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Target {
    #[default]
    Own,
    Core,
    Surface,
}

/// `'message' = sequence | ...;`
#[derive(Debug)]
pub(crate) struct KnownError {
    pub message: Name,
    /// Each step is a choice of tokens.
    pub sequences: Vec<Vec<(Vec<Name>, Count)>>,
}

/// `name = values;`
#[derive(Debug)]
pub(crate) struct Rule {
    pub name: Name,
    pub values: Vec<RuleValue>,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum RuleValue {
    Text(String),
    Number(u32),
    Token(Name),
}

impl File {
    /// Every term of every transformation, with those inside it.
    pub(crate) fn terms(&self) -> Vec<&Term> {
        let alternatives = self.productions.iter().flat_map(|production| &production.alternatives);
        let transformations = alternatives.flat_map(|alternative| &alternative.transformation);
        let mut pending: Vec<&Term> =
            transformations.flat_map(|transformation| &transformation.terms).rev().collect();
        let mut terms = Vec::new();
        while let Some(term) = pending.pop() {
            if let TermKind::New { arguments: parts, .. } | TermKind::List(parts) = &term.kind {
                pending.extend(parts.iter().rev());
            }
            terms.push(term);
        }
        terms
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) struct Helper {
    pub name: Name,
    pub pattern: Pattern,
}

#[derive(Debug)]
pub(crate) struct Token {
    /// Empty for a token of every state.
    pub states: Vec<(Name, Transition)>,
    pub name: Name,
    pub pattern: Pattern,
    pub ending: Ending,
}

#[derive(Debug)]
pub(crate) enum Transition {
    Stay,
    Go(Name),
    Push(Name),
    Pop,
}

/// What follows a token's expression.
#[derive(Debug)]
pub(crate) enum Ending {
    Plain,
    LookAhead(Pattern),
    Fenced,
}

/// A regular expression.
#[derive(Debug)]
pub(crate) struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum PatternKind {
    Character(u32),
    Text(String),
    Range(u32, u32),
    Letter,
    Helper(Name),
    Union(Box<Pattern>, Box<Pattern>),
    Difference(Box<Pattern>, Box<Pattern>),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat(Box<Pattern>, Count),
}

/// How many times something stands: once, `?`, `*` or `+`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Count {
    pub optional: bool,
    pub repeated: bool,
}

impl Count {
    pub(crate) const ONE: Self = Self { optional: false, repeated: false };

    /// The count of things in `self` groups of `each`.
    pub(crate) fn times(self, each: Self) -> Self {
        Self { optional: self.optional || each.optional, repeated: self.repeated || each.repeated }
    }

    pub(crate) fn operator(self) -> &'static str {
        match (self.optional, self.repeated) {
            (false, false) => "",
            (true, false) => "?",
            (true, true) => "*",
            (false, true) => "+",
        }
    }
}

#[derive(Debug)]
pub(crate) struct Production {
    pub name: Name,
    /// The production's transformation: what it yields.
    pub results: Option<Vec<Element>>,
    pub alternatives: Vec<Alternative>,
}

#[derive(Debug)]
pub(crate) struct Alternative {
    pub name: Option<Name>,
    pub elements: Vec<Element>,
    pub precedence: Option<Name>,
    pub transformation: Option<Transformation>,
    /// Without the transformation.
    pub span: Span,
}

#[derive(Debug)]
pub(crate) struct Element {
    /// The label in brackets, or else the symbol.
    pub name: Name,
    pub specifier: Option<Specifier>,
    pub symbol: Name,
    pub count: Count,
}

/// `T.` or `P.`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Specifier {
    Token,
    Production,
}

#[derive(Debug)]
pub(crate) struct Transformation {
    pub terms: Vec<Term>,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) struct Term {
    pub kind: TermKind,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum TermKind {
    Null,
    Reference(Reference),
    /// A token that the source does not hold, by its text.
    Literal(String),
    New {
        production: Name,
        alternative: Option<Name>,
        arguments: Vec<Term>,
    },
    List(Vec<Term>),
}

/// `element` or `element.result`
#[derive(Debug)]
pub(crate) struct Reference {
    pub specifier: Option<Specifier>,
    pub element: Name,
    pub result: Option<Name>,
}

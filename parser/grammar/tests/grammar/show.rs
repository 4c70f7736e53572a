//! Shows inputs above what they give, for snapshots.

use etape_grammar::{Child, Tables, compile};
use etape_lexer::{Diagnostic, Source};
use proptest::test_runner::{Config, RngSeed};

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub(crate) fn tables(grammar: &str) -> Tables {
    let source = Source::new("grammar", grammar);
    let (tables, diagnostics) = compile(&source);
    tables.unwrap_or_else(|| panic!("{}", render(&diagnostics, &source)))
}

/// Each grammar with its verdict and its diagnostics.
pub(crate) fn verdicts(grammars: &[impl AsRef<str>]) -> String {
    let verdict = |grammar: &str| {
        let source = Source::new("grammar", grammar);
        let (tables, diagnostics) = compile(&source);
        assert_eq!(tables.is_none(), diagnostics.iter().any(Diagnostic::is_error));
        let verdict = if tables.is_some() { "accepted" } else { "refused" };
        format!("{grammar}\n=== {verdict}\n{}\n", render(&diagnostics, &source))
    };
    grammars.iter().map(|grammar| verdict(grammar.as_ref())).collect()
}

/// The grammar, then each input with its tokens and its lexical errors.
pub(crate) fn scans(grammar: &str, inputs: &[&str]) -> String {
    let tables = tables(grammar);
    each_input(grammar, inputs, |source| {
        let (tokens, errors) = tables.scan(&source.text);
        let tokens = tokens.iter().map(|token| {
            format!("{}:{:?}", tables.token_name(token.kind), source.slice(token.span))
        });
        format!("[{}]\n{}", tokens.collect::<Vec<_>>().join(" "), render(&errors, source))
    })
}

/// The grammar, then each input with its tree or its syntax error.
pub(crate) fn parses(grammar: &str, inputs: &[&str]) -> String {
    let tables = tables(grammar);
    each_input(grammar, inputs, |source| {
        let (tokens, errors) = tables.scan(&source.text);
        assert_eq!(errors, []);
        match tables.parse(&source.text, &tokens) {
            Ok(tree) => outline(&tables, source, Child::Node(tree.root())) + "\n",
            Err(error) => render(&[error.diagnostic], source),
        }
    })
}

fn each_input(grammar: &str, inputs: &[&str], show: impl Fn(&Source) -> String) -> String {
    let shown =
        inputs.iter().map(|&text| format!("\n=== {text:?}\n{}", show(&Source::new("input", text))));
    format!("{grammar}\n{}", shown.collect::<String>())
}

/// Such as `exp.add@0..3(1, 2)`.
fn outline(tables: &Tables, source: &Source, child: Child<'_>) -> String {
    let show = |child| outline(tables, source, child);
    match child {
        Child::Null => "null".into(),
        Child::Token(token) => source.slice(token.span).into(),
        Child::List(list) => format!("[{}]", list.iter().map(show).collect::<Vec<_>>().join(", ")),
        Child::Node(node) => {
            let (production, alternative) = tables.node_name(node.kind());
            let suffix = alternative.map(|name| format!(".{name}")).unwrap_or_default();
            let children = node.children().map(show).collect::<Vec<_>>().join(", ");
            format!("{production}{suffix}@{:?}({children})", node.span().range())
        }
    }
}

fn render(diagnostics: &[Diagnostic], source: &Source) -> String {
    diagnostics.iter().map(|each| each.render(Some(source), false) + "\n").collect()
}

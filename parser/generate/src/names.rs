//! Rust names for the grammar's names.

use std::collections::{HashMap, HashSet};

use etape_grammar::tree_types::{AlternativeType, ChildType, ProductionType, TreeTypes};

/// A production of the tree, as Rust calls it.
pub(crate) struct Enum<'a> {
    pub production: &'a ProductionType,
    pub name: String,
    /// What follows a prefix such as `enter_`.
    pub suffix: String,
    pub variants: Vec<Variant<'a>>,
}

pub(crate) struct Variant<'a> {
    pub alternative: &'a AlternativeType,
    pub name: String,
    pub fields: Vec<(String, &'a ChildType)>,
}

pub(crate) fn enums(types: &TreeTypes) -> Vec<Enum<'_>> {
    let written = || types.productions.iter().map(|production| production.name.as_str());
    // These are all the names that `ast.rs` uses besides the grammar's.
    let names = type_names(written(), &["Id", "Option", "TokenId", "Vec"]);
    let suffixes = distinct(written().map(snake_case).collect(), &[]);
    let parts = types.productions.iter().zip(names).zip(suffixes);
    let enums = parts.map(|((production, name), suffix)| {
        let variants = variants(production);
        Enum { production, name, suffix, variants }
    });
    enums.collect()
}

/// Different names in camel case, none of which is `reserved`.
pub(crate) fn type_names<'a>(
    written: impl Iterator<Item = &'a str>,
    reserved: &[&str],
) -> Vec<String> {
    distinct(written.map(camel_case).collect(), &[reserved, &["Self"]].concat())
}

/// An alternative without a name is called as its production.
fn variants(production: &ProductionType) -> Vec<Variant<'_>> {
    let alternatives = production.alternatives.iter();
    let written = alternatives.clone().map(|each| each.name.as_deref().unwrap_or(&production.name));
    let variants = alternatives.zip(type_names(written, &[]));
    variants.map(|(each, name)| Variant { alternative: each, name, fields: fields(each) }).collect()
}

fn fields(alternative: &AlternativeType) -> Vec<(String, &ChildType)> {
    let wanted = alternative.children.iter().map(|child| snake_case(&child.name)).collect();
    // These three cannot be raw identifiers.
    let names = distinct(wanted, &["crate", "self", "super"]).into_iter();
    let is_keyword = |name: &str| KEYWORDS.split(' ').any(|keyword| keyword == name);
    let names = names.map(|name| if is_keyword(&name) { format!("r#{name}") } else { name });
    names.zip(&alternative.children).collect()
}

const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub \
    ref return static struct trait true try type typeof unsafe unsized use virtual where while \
    yield";

/// A name that is taken gets `_` after it, or else a number. No wanted name ends with `_`.
fn distinct(wanted: Vec<String>, reserved: &[&str]) -> Vec<String> {
    let mut taken: HashSet<String> = wanted.iter().cloned().collect();
    let mut uses: HashMap<String, usize> = reserved.iter().map(|&name| (name.into(), 1)).collect();
    let choose = |name: String| {
        let count = uses.entry(name.clone()).or_default();
        loop {
            *count += 1;
            let candidate = match *count {
                1 => return name,
                2 => format!("{name}_"),
                count => format!("{name}{count}"),
            };
            if taken.insert(candidate.clone()) {
                return candidate;
            }
        }
    };
    wanted.into_iter().map(choose).collect()
}

fn words(name: &str) -> impl Iterator<Item = &str> {
    name.split('_').filter(|word| !word.is_empty())
}

fn camel_case(name: &str) -> String {
    words(name).map(|word| word[..1].to_ascii_uppercase() + &word[1..]).collect()
}

fn snake_case(name: &str) -> String {
    words(name).collect::<Vec<_>>().join("_")
}


#[rustfmt::skip]
mod actions;
#[allow(dead_code, unreachable_pub, clippy::enum_variant_names, clippy::upper_case_acronyms)]
#[allow(clippy::large_enum_variant)]
#[rustfmt::skip]
pub mod ast;
#[allow(dead_code)]
mod builder;
#[allow(dead_code, unreachable_pub)]
mod id;
#[allow(dead_code, unreachable_pub, clippy::enum_variant_names, clippy::upper_case_acronyms)]
#[rustfmt::skip]
mod nodes;
#[allow(dead_code, unreachable_pub)]
mod parser;
#[rustfmt::skip]
mod parser_tables;
#[allow(dead_code, unreachable_pub)]
mod tree;
#[allow(dead_code, unreachable_pub)]
mod view;
#[allow(dead_code, unreachable_pub)]
#[rustfmt::skip]
mod visitor;
#[allow(dead_code, unreachable_pub)]
mod walk;

#[allow(unused_imports, unreachable_pub)]
pub use self::{
    id::{Id, TokenId},
    nodes::Node,
    parser::{parse, parse_filtered},
    tree::Tree,
    view::{Child, View},
    visitor::Visitor,
    walk::Flow,
};

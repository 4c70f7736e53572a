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

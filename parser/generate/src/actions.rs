//! Writes the transformations as functions. Rules that do the same share one.

use std::collections::HashMap;

use etape_grammar::raw::{Operation, Parser, Rule};
use etape_grammar::tree_types::ChildType;

use crate::code::Code;
use crate::names::{Enum, Variant};

pub(crate) struct Actions {
    bodies: Vec<String>,
    /// For each rule, the index of its body, unless it leaves the values as they are.
    by_rule: Vec<Option<usize>>,
}

/// Each kind of node, with the name of its enum.
type Kinds<'a> = [(&'a str, &'a Variant<'a>)];

const NULL: &str = "NULL";

impl Actions {
    pub(crate) fn new(parser: &Parser, enums: &[Enum<'_>]) -> Self {
        let kinds = enums
            .iter()
            .flat_map(|each| each.variants.iter().map(|variant| (each.name.as_str(), variant)));
        let kinds: Vec<_> = kinds.collect();
        let mut bodies = Vec::new();
        let mut known = HashMap::new();
        let by_rule = parser.rules.iter().map(|rule| {
            let operations = &parser.code[rule.code.0 as usize..rule.code.1 as usize];
            Some(*known.entry(body(rule, operations, &kinds)?).or_insert_with_key(|body| {
                bodies.push(body.clone());
                bodies.len() - 1
            }))
        });
        let by_rule = by_rule.collect();
        Self { bodies, by_rule }
    }

    pub(crate) fn name_for(&self, rule: usize) -> Option<String> {
        self.by_rule[rule].map(|index| format!("action_{index}"))
    }

    /// The text of `actions.rs`.
    pub(crate) fn source(&self) -> String {
        let mut code = Code::default();
        code.line("//! The transformations. Each replaces the values of a body with its head's.\n");
        code.line("#[allow(unused_imports)]");
        code.line("use super::{ast, builder::{Builder, NULL}, id::Id};");
        for (index, body) in self.bodies.iter().enumerate() {
            let head = format!("\npub(super) fn action_{index}(builder: &mut Builder)");
            code.block(head, |code| code.line(body));
        }
        code.finish()
    }
}

/// Runs the postfix operations on the names of values, and writes a statement for each new value.
fn body(rule: &Rule, operations: &[Operation], kinds: &Kinds<'_>) -> Option<String> {
    if operations.is_empty() {
        let unused = rule.consumed - rule.produced;
        return (unused > 0).then(|| format!("builder.discard({unused});"));
    }
    let mut inputs = vec!["_".to_owned(); rule.consumed as usize];
    let mut lines = Vec::new();
    let mut values: Vec<String> = Vec::new();
    let mut made = (0..).map(|number| format!("made_{number}"));
    let mut bind = |lines: &mut Vec<String>, expression: String| {
        let name = made.next().unwrap_or_default();
        lines.push(format!("let {name} = {expression};"));
        name
    };
    for &operation in operations {
        let value = match operation {
            Operation::Null => NULL.into(),
            Operation::Load(offset) => {
                inputs[offset as usize] = format!("v{offset}");
                inputs[offset as usize].clone()
            }
            Operation::List(count) => {
                let parts = values.split_off(values.len() - count as usize).into_iter();
                let join = |list, more| bind(&mut lines, format!("builder.join({list}, {more})"));
                parts.filter(|part| part != NULL).reduce(join).unwrap_or(NULL.into())
            }
            Operation::New { kind, arity, .. } => {
                let children = values.split_off(values.len() - arity as usize);
                lines.push(format!("let node = {};", node(kinds[kind as usize], &children)));
                bind(&mut lines, "builder.add(node)".into())
            }
        };
        values.push(value);
    }
    if inputs.iter().any(|input| input != "_") {
        lines.insert(0, format!("let [{}] = builder.top();", inputs.join(", ")));
    }
    lines.push(format!("builder.replace({}, [{}]);", rule.consumed, values.join(", ")));
    Some(lines.join("\n"))
}

fn node((enum_name, variant): (&str, &Variant<'_>), children: &[String]) -> String {
    let path = format!("ast::{enum_name}::{}", variant.name);
    let fields = variant.fields.iter().zip(children);
    let fields: String = fields
        .map(|((name, child), value)| format!("    {name}: {},\n", field(child, value)))
        .collect();
    if fields.is_empty() { path } else { format!("{path} {{\n{fields}}}") }
}

fn field(child: &ChildType, value: &str) -> String {
    match (child.repeated, child.optional, value) {
        (true, _, NULL) => "Vec::new()".into(),
        (true, _, _) => format!("builder.items({value})"),
        (false, true, NULL) => "None".into(),
        (false, true, _) => format!("Id::optional({value})"),
        (false, false, _) => format!("Id::required({value})"),
    }
}

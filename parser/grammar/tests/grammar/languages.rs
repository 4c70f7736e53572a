use etape_grammar::{Child, Options, build};
use etape_lexer::Source;
use insta::assert_snapshot;

use crate::show::{tables, verdicts};

/// A grammar whose one statement is `exp`.
fn on_surface(exp: &str, sections: &str) -> String {
    format!(
        "Tokens a = 'a'; b = 'b'; number = ['0' .. '9']+;\n\
         Productions s {{-> program}} = a {{-> New program.script([New item.do(\n{exp})])}};\n\
         {sections}\nAbstract Syntax Tree Surface;"
    )
}

fn on_core(exp: &str, sections: &str) -> String {
    on_surface(exp, sections).replace("script", "commands").replace("Surface", "Core")
}

#[test]
fn misuses_are_told_to_the_author() {
    let skip = "New exp.skip()";
    assert_snapshot!(verdicts(&[
        on_surface("New exp.real('1.5')", ""),
        on_surface("New exp.integer('128')", "Rules integer_type = a, 8;"),
        on_surface(r#"New exp.string('"\q"')"#, "Rules escape = 'n', 10;"),
        on_surface("'x'", ""),
        on_surface(skip, "Rules overloding;"),
        on_surface(skip, "Rules overloading;\nentry = 1;"),
        on_surface(skip, "Rules entry = number;\nboolean_type = bool;"),
        on_surface(skip, "Rules overloading entry;"),
        on_surface(skip, "Errors 'no' = a (b | c)*;"),
        on_core(skip, "Rules overloading;\nPrelude 'p';"),
        on_core("New exp.list([])", ""),
        on_core("New exp.integer('one')", ""),
        "Tokens a = 'a'; Productions s = a {-> New s('a')}; Abstract Syntax Tree s = a;".into(),
    ]));
}

#[test]
fn a_literal_token_is_a_leaf_with_the_span_of_its_alternative() {
    let tables = tables(&on_core("New exp.variable('x y')", ""));
    let tree = tables.read("a").expect("a sentence");
    let Child::List(items) = tree.root().child(0) else { panic!("a list") };
    let mut child = items.iter().next().expect("an item");
    while let Child::Node(node) = child
        && tables.literal(node.kind()).is_none()
    {
        child = node.child(0);
    }
    let Child::Node(leaf) = child else { panic!("a leaf") };
    assert_eq!((tables.literal(leaf.kind()), leaf.span().range()), (Some("x y"), 0..1));
}

#[test]
fn a_definition_has_the_supplied_names_and_the_known_errors() {
    let exp = "New exp.call('f', [New exp.cast(New type.named(['p', 'T']), New exp.variable(a))])";
    let source = Source::new("grammar", on_surface(exp, "Errors 'first' = b a* b; 'second' = b;"));
    let built = build(&source, &Options::default()).0.expect("no fault");
    let definition = built.definition.expect("it targets the surface");
    let supplied = definition.supplied.iter();
    let supplied: Vec<_> =
        supplied.map(|each| (&*each.node, &*each.name, source.slice(each.span))).collect();
    assert_eq!(supplied, [("exp.call", "f", "'f'"), ("type.named", "p.T", "['p', 'T']")]);

    let (tokens, _) = built.tables.scan("abaab1b");
    let messages: Vec<_> = (0..=7).map(|at| definition.known_error(&tokens, at)).collect();
    let first = Some("first");
    assert_eq!(messages, [None, first, first, first, first, None, Some("second"), None]);
}

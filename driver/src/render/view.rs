//! Each form as text for people, and as JSON for tools.

use etape_ast::LibraryModule;
use etape_draw::{Graph, Outline, Table, one_line};
use etape_lexer::{Budget, Diagnostic, LineIndex, Source, Token};
use etape_vm::Verified;
use serde_json::{Value, json};

use crate::pipeline::Form;
use crate::render::json::{place_json, with_added_file};
use crate::render::own_code::own_kernel;
use crate::{Compilation, Failure, Stage};

const MOST_STACK_TYPES: usize = 20_000_000;

/// What is shown beside the form itself.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ViewOptions {
    /// Show the line and column of each node of a tree.
    pub positions: bool,
    /// Show what the program uses of its language's library or prelude too.
    pub library: bool,
    /// Show the kernel that a typed tree was elaborated into, in place of what the user wrote.
    pub kernel: bool,
}

impl Compilation {
    /// The form as the commands print it.
    pub fn text(&self, options: ViewOptions) -> String {
        match &self.form {
            Form::Text(_) => self.source.text.clone(),
            Form::Tokens(tokens) => tokens_text(tokens.named(), &self.source),
            Form::Tree(_) | Form::Typed(_) => self.tree_text(options),
            Form::Bytecode(verified) => verified.listing(options.library),
        }
    }

    /// The form as one line of JSON, unless that would pass a limit.
    pub fn json(&self, options: ViewOptions) -> Result<String, Failure> {
        let lines = LineIndex::new(&self.source.text);
        let (key, content) = match &self.form {
            Form::Text(_) => ("text", Value::from(self.source.text.as_str()).to_string()),
            Form::Tokens(tokens) => ("tokens", tokens_json(tokens.named(), &self.source)),
            Form::Tree(_) | Form::Typed(_) => ("tree", self.outline(Some(&lines), options).json()),
            Form::Bytecode(verified) => {
                ("segments", segments_json(verified, &lines, options.library)?)
            }
        };
        let stage = self.stage().map_or("source", Stage::extension);
        let file = Value::from(self.source.name.as_str());
        let files = self.files_json(options);
        Ok(format!("{{\"stage\":\"{stage}\",\"file\":{file},{files}\"{key}\":{content}}}\n"))
    }

    /// The key `files`, for a tree whose root has a child for each file.
    fn files_json(&self, options: ViewOptions) -> String {
        let files = self.form.surface().map_or(&[][..], |surface| &surface.files);
        let shown = files.iter().filter(|file| options.library || !file.is_prelude);
        let paths: Vec<&str> = shown.map(|file| file.path.as_str()).collect();
        if paths.len() < 2 || options.kernel {
            return String::new();
        }
        format!("\"files\":{},", Value::from(paths))
    }

    pub(crate) fn tree_text(&self, options: ViewOptions) -> String {
        let lines = options.positions.then(|| LineIndex::new(&self.source.text));
        let shows_modules = options.library && (options.kernel || self.form.surface().is_none());
        self.outline(lines.as_ref(), options).text() + &self.library_text(shows_modules)
    }

    /// The trees of the modules that a typed tree uses, if they are wanted.
    fn library_text(&self, is_wanted: bool) -> String {
        let (Form::Typed(typed), true) = (&self.form, is_wanted) else { return String::new() };
        let text = |module: &LibraryModule| {
            format!("\nmodule {}\n{}", module.name, module.typed.outline(None).text())
        };
        typed.library.iter().map(text).collect()
    }

    /// The form as a picture, if it is a tree.
    pub(crate) fn graph(&self, options: ViewOptions) -> Option<Graph> {
        let is_tree = matches!(self.form, Form::Tree(_) | Form::Typed(_));
        is_tree.then(|| self.outline(None, options).graph())
    }

    /// Empty unless the form is a tree.
    fn outline(&self, lines: Option<&LineIndex<'_>>, options: ViewOptions) -> Outline {
        match (&self.form, self.form.surface()) {
            (Form::Typed(typed), Some(_)) if options.kernel && !options.library => {
                let mut own = own_kernel(&typed.outline(Some(&LineIndex::new(&self.source.text))));
                if lines.is_none() {
                    own.rows.iter_mut().for_each(|row| row.place = None);
                }
                own
            }
            (Form::Typed(typed), _) if options.kernel => typed.outline(lines),
            (_, Some(surface)) => surface.outline(lines, options.library),
            (Form::Tree(program), None) => program.outline(lines),
            (Form::Typed(typed), None) => typed.outline(lines),
            _ => Outline::default(),
        }
    }
}

/// Serialises one element at a time, which takes a fraction of the memory of one big value.
fn array(elements: impl Iterator<Item = String>) -> String {
    format!("[{}]", elements.collect::<Vec<_>>().join(","))
}

pub(crate) fn tokens_text<'a>(
    tokens: impl Iterator<Item = (&'a str, Token)>,
    source: &Source,
) -> String {
    let (lines, mut table) = (LineIndex::new(&source.text), Table::default());
    for (kind, Token { span, .. }) in tokens {
        let file = lines.added_file(span.start).map(|name| format!("{}:", one_line(name)));
        table.push([
            format!("{}{}", file.unwrap_or_default(), lines.position(span.start)),
            kind.to_owned(),
            one_line(source.slice(span)),
        ]);
    }
    table.text()
}

pub(crate) fn tokens_json<'a>(
    tokens: impl Iterator<Item = (&'a str, Token)>,
    source: &Source,
) -> String {
    let lines = LineIndex::new(&source.text);
    array(tokens.map(|(kind, token)| token_json(kind, token, source, &lines)))
}

pub(crate) fn token_json(
    kind: &str,
    token: Token,
    source: &Source,
    lines: &LineIndex<'_>,
) -> String {
    let (at, text) = (lines.position(token.span.start), source.slice(token.span));
    let object = json!({"token": kind, "text": text, "line": at.line, "column": at.column});
    with_added_file(object, token.span, lines).to_string()
}

fn segments_json(
    verified: &Verified,
    lines: &LineIndex<'_>,
    with_library: bool,
) -> Result<String, Failure> {
    let module = verified.module();
    // Each instruction lists its whole stack, so the text can grow as the square of the code.
    let mut budget =
        Budget::new("the JSON of the bytecode", MOST_STACK_TYPES, "types on its stacks");
    for (id, segment) in module.shown_segments(with_library) {
        let depths = (0..segment.code.len()).filter_map(|at| verified.depth_before(id, at));
        budget.spend(depths.map(|depth| depth as usize).sum()).map_err(|refusal| {
            Diagnostic::from(refusal).hint("the text view shows the top of each stack only")
        })?;
    }
    Ok(array(module.shown_segments(with_library).map(|(id, segment)| {
        let code = array(segment.code.iter().zip(&segment.places).enumerate().map(
            |(at, (instruction, &place))| {
                let stack = verified.stack_before(id, at);
                let entry = json!({"text": module.instruction_text(instruction), "stack": stack});
                place_json(entry, place, lines).to_string()
            },
        ));
        let name = Value::from(segment.name.as_str());
        let parameters: Value = segment.parameters.iter().map(|&ty| module.type_text(ty)).collect();
        let result = Value::from(segment.result.map(|ty| module.type_text(ty)));
        format!(
            "{{\"name\":{name},\"parameters\":{parameters},\"result\":{result},\"code\":{code}}}"
        )
    })))
}

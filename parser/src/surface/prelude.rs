//! Reading a prelude: what a program needs of it, or all of it for the language's author.

use std::path::Path;

use etape_lexer::{Diagnostic, LineIndex, Source};
use etape_surface::rules::Value;
use etape_surface::{File, Surface};
use rustc_hash::FxHashSet;

use super::{Draft, Input, Reader, Role};

impl Reader<'_> {
    /// Every file of `folder` but the first, which is the grammar.
    pub(crate) fn whole_prelude(&self, folder: &Source) -> Result<Surface, Vec<Diagnostic>> {
        let mut draft = Draft::default();
        for file in folder.files().into_iter().skip(1) {
            let (tokens, errors) = self.scan_part(folder, file.span);
            if errors.is_empty() {
                let role = Role::CheckedPrelude;
                let input = Input { path: file.name, text: &folder.text, tokens: &tokens, role };
                self.add_file(&input, &mut draft);
            }
            draft.errors.extend(errors);
        }
        self.finish(draft)
    }

    /// Where files are named after their classes, a file that nothing names is of no use. Leaving
    /// it out keeps start-up quick.
    pub(super) fn add_prelude(&self, draft: &mut Draft) {
        let mut unread = self.prelude.clone();
        let mut named: FxHashSet<String> = self.words_of_rules().map(str::to_owned).collect();
        let mut texts_seen = 0;
        while draft.errors.is_empty() {
            let texts = draft.builder.tree().texts();
            let text_count = texts.len();
            // A supplied token may hold a whole path.
            named
                .extend(texts.skip(texts_seen).flat_map(|text| text.split('.')).map(str::to_owned));
            texts_seen = text_count;
            let is_needed = |&mut (path, _): &mut (&str, &str)| {
                self.rules.file_extension.is_none() || named.contains(stem(path.as_ref()))
            };
            let mut needed: Vec<_> = unread.extract_if(.., is_needed).collect();
            if needed.is_empty() {
                needed.extend(take_witness(&mut unread, &named, &draft.files));
            }
            if needed.is_empty() {
                return;
            }
            for (path, text) in needed {
                self.add_prelude_file(path, text, draft);
            }
        }
    }

    fn words_of_rules(&self) -> impl Iterator<Item = &str> {
        let rules = self.definition.rules.iter().filter(|rule| rule.name != "unsupported_classes");
        let values = rules.flat_map(|rule| &rule.values);
        let texts = values.filter_map(|value| match value {
            Value::Text(text) => Some(text),
            _ => None,
        });
        texts.flat_map(|text| text.split('.'))
    }

    fn add_prelude_file(&self, path: &str, text: &str, draft: &mut Draft) {
        let earlier_errors = draft.errors.len();
        let (tokens, errors) = self.tables.scan(text);
        if errors.is_empty() {
            self.add_file(&Input { path, text, tokens: &tokens, role: Role::Prelude }, draft);
        }
        draft.errors.extend(errors);
        for error in &mut draft.errors[earlier_errors..] {
            let place = LineIndex::new(text).position(error.span().unwrap_or_default().start);
            error.message = format!("in the prelude, at {path}:{place}: {}", error.message);
            error.labels.clear();
        }
    }
}

/// The smallest file of a package that is named but has no file yet, to show that it exists.
fn take_witness<'a>(
    unread: &mut Vec<(&'a str, &'a str)>,
    named: &FxHashSet<String>,
    read: &[File],
) -> Option<(&'a str, &'a str)> {
    let folder = |path| Path::parent(path).unwrap_or(path);
    let present: FxHashSet<&Path> = read.iter().map(|file| folder(file.path.as_ref())).collect();
    let is_wanted = |&index: &usize| {
        let package = folder(unread[index].0.as_ref());
        !present.contains(package) && named.contains(stem(package))
    };
    let smallest =
        (0..unread.len()).filter(is_wanted).min_by_key(|&index| unread[index].1.len())?;
    Some(unread.remove(smallest))
}

/// `String` for `java/lang/String.java`.
fn stem(path: &Path) -> &str {
    path.file_stem().and_then(|stem| stem.to_str()).unwrap_or_default()
}

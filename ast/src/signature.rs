//! What `etape types` prints: the type of a program's value, or what the program declares.

use rustc_hash::FxHashMap;

use crate::patterns::Shapes;
use crate::{
    ConstructorInfo, DataId, DataInfo, Definition, Item, ItemId, PatternId, ProgramKind,
    TypePrinter, Typed, descend,
};

impl Typed {
    /// An item a line. For ML, these are the items that `ocamlc -i` prints.
    pub fn signature(&self) -> String {
        let program = &self.program;
        let mut writer = self.writer();
        let mut lines = match program.kind {
            ProgramKind::Value => {
                return format!("- : {}\n", writer.printer.text(self.type_of(program.body)));
            }
            ProgramKind::Commands { input, output } => [input, output]
                .into_iter()
                .filter(|&it| self.is_used(it))
                .map(|it| writer.value("val", it))
                .collect(),
            ProgramKind::Ml => Vec::new(),
        };
        lines.extend(writer.items(program.top_items()));
        lines.into_iter().map(|line| line + "\n").collect()
    }

    /// The same lines for each outermost item by itself, with the variable that each is about.
    pub fn declarations(&self) -> Vec<Vec<(Option<PatternId>, String)>> {
        let mut writer = self.writer();
        let lines = |&item: &ItemId| {
            let variables =
                writer.variables(item).into_iter().map(Some).chain(std::iter::repeat(None));
            variables.zip(writer.items(&[item])).collect()
        };
        self.program.top_items().iter().map(lines).collect()
    }

    fn writer(&self) -> Writer<'_> {
        let exceptions =
            self.data.get(DataId::EXCEPTION.index()).into_iter().flat_map(|it| &it.constructors);
        Writer {
            typed: self,
            printer: TypePrinter::full(self),
            data: self.data.iter().filter_map(|info| Some((info.item?, info))).collect(),
            exceptions: exceptions.filter_map(|info| Some((info.item?, info))).collect(),
        }
    }
}

struct Writer<'a> {
    typed: &'a Typed,
    printer: TypePrinter<'a>,
    data: FxHashMap<ItemId, &'a DataInfo>,
    exceptions: FxHashMap<ItemId, &'a ConstructorInfo>,
}

impl Writer<'_> {
    fn items(&mut self, items: &[ItemId]) -> Vec<String> {
        let program = &self.typed.program;
        let variables = items.iter().flat_map(|&item| self.variables(item));
        let last: FxHashMap<&str, PatternId> =
            variables.map(|it| (program.binder_text(it), it)).collect();
        let is_shown = |it: &PatternId| {
            program.kind != ProgramKind::Ml || last[program.binder_text(*it)] == *it
        };
        let mut lines = Vec::new();
        for &item in items {
            lines.extend(
                self.variables(item).into_iter().filter(is_shown).map(|it| self.value("val", it)),
            );
            match &program[item] {
                Item::Procedure(routine) => lines.push(self.value("procedure", routine.name)),
                Item::Function(routine) => lines.push(self.value("function", routine.name)),
                &Item::Variable(pattern, _) => lines.push(self.value("var", pattern)),
                Item::Types(group) => {
                    let keywords = std::iter::once("type").chain(std::iter::repeat("and"));
                    lines.extend(
                        group
                            .iter()
                            .zip(keywords)
                            .filter_map(|(it, keyword)| self.definition(keyword, *it)),
                    );
                }
                Item::Exception(_) => {
                    lines.extend(
                        self.exceptions
                            .get(&item)
                            .copied()
                            .map(|it| format!("exception {}", self.constructor(it))),
                    );
                }
                Item::Module(name, inner) => {
                    let (name, outside) = (&program[name.name], self.printer.inside.len());
                    self.printer.inside += &format!("{name}.");
                    let inner: String =
                        descend(|| self.items(inner)).into_iter().map(|line| line + " ").collect();
                    self.printer.inside.truncate(outside);
                    lines.push(format!("module {name} : sig {inner}end"));
                }
                Item::ModuleAlias(name, path) => lines.push(format!(
                    "module {} = {}",
                    &program[name.name],
                    program.path_text(path)
                )),
                _ => {}
            }
        }
        lines
    }

    fn variables(&self, item: ItemId) -> Vec<PatternId> {
        let (Item::Let(bindings) | Item::LetRecursive(bindings)) = &self.typed.program[item] else {
            return Vec::new();
        };
        let mut shapes = Shapes::new(self.typed);
        let mut binders: Vec<PatternId> = bindings
            .iter()
            .filter_map(|it| shapes.of_value(it.pattern).map(|it| shapes.binders(it)))
            .flatten()
            .collect();
        binders.sort_by_key(|&binder| self.typed.program.pattern_span(binder));
        binders
    }

    fn value(&mut self, keyword: &str, binder: PatternId) -> String {
        self.printer.forget_variables();
        let (name, ty) = (
            self.typed.program.binder_text(binder),
            self.printer.text(self.typed.type_of_pattern(binder)),
        );
        let is_word = name.starts_with(|c: char| c.is_alphabetic() || c == '_');
        let is_infix = ["or", "mod", "land", "lor", "lxor", "lsl", "lsr", "asr"].contains(&name);
        if is_word && !is_infix {
            format!("{keyword} {name} : {ty}")
        } else {
            format!("{keyword} ( {name} ) : {ty}")
        }
    }

    fn definition(&mut self, keyword: &str, item: ItemId) -> Option<String> {
        let info = *self.data.get(&item)?;
        self.printer.forget_variables();
        let parameters: Vec<String> =
            info.parameters.iter().map(|&it| self.printer.text(it)).collect();
        let parameters = match &parameters[..] {
            [] => String::new(),
            [only] => format!("{only} "),
            several => format!("({}) ", several.join(", ")),
        };
        let body = match info.definition {
            Definition::Abstract => String::new(),
            Definition::Alias(ty) => format!(" = {}", self.printer.text(ty)),
            Definition::Variant => {
                format!(
                    " = {}",
                    info.constructors
                        .iter()
                        .map(|it| self.constructor(it))
                        .collect::<Vec<_>>()
                        .join(" | ")
                )
            }
            Definition::Record => {
                let fields = info.fields().iter().map(|field| {
                    format!(
                        "{}{} : {}; ",
                        if field.mutable { "mutable " } else { "" },
                        field.name,
                        self.printer.text(field.ty)
                    )
                });
                format!(" = {{ {}}}", fields.collect::<String>())
            }
        };
        Some(format!("{keyword} {parameters}{}{body}", unqualified(&info.name)))
    }

    fn constructor(&mut self, info: &ConstructorInfo) -> String {
        let arguments: Vec<String> =
            info.fields.iter().map(|field| self.printer.factor(field.ty)).collect();
        let of = if arguments.is_empty() { "" } else { " of " };
        format!("{}{of}{}", unqualified(&info.name), arguments.join(" * "))
    }
}

fn unqualified(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}

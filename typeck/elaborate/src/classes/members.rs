//! The members that a class declares.

use etape_surface::Id;
use etape_surface::nodes::{Declarator, Item, Modifier};

use super::{ClassId, Field, FieldId, Initialiser};
use crate::checker::{Checker, error, with_earlier};
use crate::functions::{Function, FunctionId};
use crate::modifiers::{Modifiers, Word};
use crate::types::{FAULTY, VOID};

const ACCESS: [Word; 3] = [Word::Public, Word::Protected, Word::Private];

impl Checker<'_> {
    /// Those of the classes above it are declared already.
    pub(super) fn declare_members(&mut self, class: ClassId) {
        let (Item::Class { members, .. } | Item::Interface { members, .. }) =
            self.tree.get(self.classes[class].item)
        else {
            return;
        };
        self.classes[class].field_count =
            self.classes[class].parent.map_or(0, |parent| self.classes[parent].field_count);
        let is_interface = self.classes[class].is_interface;
        for member in members {
            let span = self.tree.span(member);
            match self.tree.get(member) {
                Item::Variables { .. } => self.declare_fields(class, member),
                Item::Function { .. } => self.declare_method(class, member),
                Item::Constructor { .. } if !is_interface => {
                    self.declare_constructor(class, member)
                }
                Item::Initialiser { modifiers, body } if !is_interface => {
                    let is_static = self
                        .modifiers(&modifiers, &[Word::Static], "an initialiser", span)
                        .has(Word::Static);
                    let declared_fields = self.classes[class].fields.len();
                    self.classes[class].initialisers.push(Initialiser {
                        is_static,
                        field: None,
                        exp: body,
                        declared_fields,
                    });
                }
                _ => _ = self.report(error(span, "this cannot be a member here")),
            }
        }
        if self.classes[class].constructors.is_empty() && !is_interface {
            self.add_default_constructor(class);
        }
    }

    fn declare_fields(&mut self, class: ClassId, item: Id<Item>) {
        let Item::Variables { modifiers, of: Some(of), declarators } = self.tree.get(item) else {
            self.report(error(self.tree.span(item), "a field needs a type"));
            return;
        };
        let is_interface = self.classes[class].is_interface;
        let place =
            declarators.first().map_or(self.tree.span(item), |&first| self.tree.span(first));
        let modifiers = if is_interface {
            let implied = [Word::Public, Word::Static, Word::Final];
            self.modifiers(&modifiers, &implied, "a field of an interface", place);
            implied.into_iter().fold(Modifiers::default(), Modifiers::with)
        } else {
            self.modifiers(
                &modifiers,
                &[&ACCESS[..], &[Word::Static, Word::Final, Word::Transient, Word::Volatile]]
                    .concat(),
                "a field",
                place,
            )
        };
        let base = self.written_type(of);
        for declarator in declarators {
            let Declarator::Declarator { name, shapes, value } = self.tree.get(declarator) else {
                continue;
            };
            let ty = base.and_then(|base| self.shaped(base, &shapes, name.span)).unwrap_or(FAULTY);
            self.note_type(declarator, ty);
            let key = self.key(name);
            if let Some(&earlier) = self.classes[class].fields.get(&key) {
                self.report_twice(name, self.classes[earlier].span);
                continue;
            }
            let id = FieldId::new(self.classes.fields.len());
            let owner = &mut self.classes[class];
            let order = owner.fields.len();
            let position = owner.field_count;
            let is_static = modifiers.has(Word::Static);
            owner.field_count += u32::from(!is_static);
            owner.fields.insert(key, id);
            if let Some(exp) = value {
                owner.initialisers.push(Initialiser {
                    is_static,
                    field: Some(id),
                    exp,
                    declared_fields: order,
                });
            }
            let (name, span) = (self.text(name).to_owned(), name.span);
            let field = Field {
                name,
                span,
                owner: class,
                ty,
                modifiers,
                value,
                order,
                position,
                global: None,
                constant: None,
            };
            self.classes.fields.push(field);
        }
    }

    fn declare_method(&mut self, class: ClassId, item: Id<Item>) {
        let (Some((name, mut method)), Item::Function { modifiers, .. }) =
            (self.heading(item), self.tree.get(item))
        else {
            return;
        };
        let is_interface = self.classes[class].is_interface;
        let allowed: &[Word] = match is_interface {
            true => &[
                Word::Public,
                Word::Private,
                Word::Static,
                Word::Abstract,
                Word::Default,
                Word::Override,
                Word::Strict,
            ],
            false => &[
                Word::Public,
                Word::Protected,
                Word::Private,
                Word::Static,
                Word::Final,
                Word::Abstract,
                Word::Override,
                Word::Strict,
                Word::Synchronised,
                Word::Foreign,
                Word::Bridge,
            ],
        };
        let what = if is_interface { "a method of an interface" } else { "a method" };
        let mark = modifiers
            .iter()
            .find(|&&word| matches!(self.tree.get(word), Modifier::Override { .. }));
        method.override_mark = mark.map(|&mark| self.tree.span(mark));
        let mut modifiers = self.modifiers(&modifiers, allowed, what, name.span);
        if is_interface && !modifiers.has(Word::Private) {
            modifiers = modifiers.with(Word::Public);
            if !modifiers.has(Word::Default) && !modifiers.has(Word::Static) {
                modifiers = modifiers.with(Word::Abstract);
            }
        }
        if modifiers.has(Word::Abstract) && modifiers.has(Word::Strict) {
            let message =
                format!("an {} method has no body to be strict about", self.word("abstract"));
            self.report(error(name.span, message));
        }
        (method.owner, method.modifiers) = (Some(class), modifiers);
        let key = self.key(name);
        let namesakes = self.classes[class].methods.get(&key).cloned().unwrap_or_default();
        let Some(id) = self.add_unless_twice(method, &namesakes) else { return };
        self.classes[class].methods.entry(key).or_default().push(id);
        self.note_method(id);
    }

    fn declare_constructor(&mut self, class: ClassId, item: Id<Item>) {
        let (Some((name, mut constructor)), Item::Constructor { modifiers, .. }) =
            (self.heading(item), self.tree.get(item))
        else {
            return;
        };
        constructor.modifiers = self.modifiers(&modifiers, &ACCESS, "a constructor", name.span);
        constructor.owner = Some(class);
        if constructor.body.is_none() {
            self.report(error(name.span, "a constructor needs a body"));
        }
        let others = self.classes[class].constructors.clone();
        let id = self.add_unless_twice(constructor, &others);
        self.classes[class].constructors.extend(id);
    }

    fn add_unless_twice(
        &mut self,
        function: Function,
        namesakes: &[FunctionId],
    ) -> Option<FunctionId> {
        let is_rival = |other: &&FunctionId| {
            !self.rules.overloading
                || (self[**other].has_same_parameters(&function) && !function.is_faulty())
        };
        let Some(&rival) = namesakes.iter().find(is_rival) else {
            return Some(self.add_function(function));
        };
        let fault =
            error(function.span, format!("{} is declared twice", self.shown_function(rival)));
        self.report(with_earlier(fault, self[rival].span, "first here"));
        None
    }

    fn add_default_constructor(&mut self, class: ClassId) {
        let owner = &self.classes[class];
        let is_public = owner.modifiers.has(Word::Public);
        let constructor = self.add_function(Function {
            name: owner.name.clone(),
            span: owner.span,
            file: owner.file,
            owner: Some(class),
            is_constructor: true,
            modifiers: if is_public {
                Modifiers::default().with(Word::Public)
            } else {
                Modifiers::default()
            },
            parameters: Vec::new(),
            result: VOID,
            throws: Vec::new(),
            body: None,
            routine: None,
            overrides: None,
            override_mark: None,
            is_needed: false,
        });
        self.classes[class].constructors.push(constructor);
    }

    /// The class as `etape types` shows it.
    pub(super) fn describe_class(&mut self, class: ClassId) {
        let info = &self.classes[class];
        let names =
            |classes: &[ClassId]| self.list_of(classes.iter().map(|&class| self.classes[class].ty));
        let mut text = format!(
            "{} {}",
            self.word(if info.is_interface { "interface" } else { "class" }),
            info.full_name
        );
        let parent = info.parent.filter(|&parent| Some(parent) != self.classes.root);
        let above: Vec<ClassId> =
            parent.into_iter().chain(info.interfaces.iter().copied()).collect();
        if !above.is_empty() {
            text += &format!(" : {}", names(&above));
        }
        let mark = |modifiers: Modifiers| match modifiers.has(Word::Static) {
            true => format!("{} ", self.word("static")),
            false => String::new(),
        };
        for field in self.classes.own_fields(class).map(|field| &self.classes[field]) {
            text += &format!(
                "\n  {}{} : {}",
                mark(field.modifiers),
                field.name,
                self.text_of(field.ty)
            );
        }
        for &constructor in
            info.constructors.iter().filter(|&&constructor| self[constructor].body.is_some())
        {
            text += &format!("\n  {}({})", info.name, self.list_of(self[constructor].types()));
        }
        let mut methods: Vec<FunctionId> = info.methods.values().flatten().copied().collect();
        methods.sort_by_key(|method| method.index());
        for method in methods {
            text += &format!("\n  {}{}", mark(self[method].modifiers), self.declaration_of(method));
        }
        self.signature += &(text + "\n");
    }
}

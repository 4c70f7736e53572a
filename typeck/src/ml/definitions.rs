//! Definitions of types and exceptions, and types as they are written.

use etape_ast::{
    ConstructorDeclaration, ConstructorInfo, DataId, DataInfo, Definition, FieldInfo, Ident, Item,
    ItemId, Path, Representation, TypeDefinition, TypeExprId, TypeId, TypeName, descend,
};
use etape_lexer::Span;
use etape_words::counted;
use rustc_hash::{FxHashMap, FxHashSet};

use super::modules::TYPES;
use crate::checker::{Checker, error};
use crate::types::{ERROR, is_output};

pub(super) const BASE_TYPES: [(&str, TypeName); 8] = [
    ("int", TypeName::Int),
    ("bool", TypeName::Bool),
    ("unit", TypeName::Unit),
    ("float", TypeName::Float),
    ("char", TypeName::Char),
    ("string", TypeName::String),
    ("bytes", TypeName::Bytes),
    ("array", TypeName::Array),
];

impl<'p> Checker<'p> {
    pub(super) fn define_types(&mut self, group: &[ItemId]) {
        let program = self.program;
        let first = self.ml.data.len();
        let mut definitions = Vec::new();
        for &item in group {
            let Item::Type(definition) = &program[item] else { continue };
            let id = DataId(self.ml.data.len() as u32);
            let parameters: Vec<TypeId> =
                definition.parameters.iter().map(|&name| self.parameter_of_type(name)).collect();
            self.ml.data.push(DataInfo {
                name: format!("{}{}", self.ml.prefix, &program[definition.name.name]),
                item: Some(item),
                covariant: vec![
                    definition.representation != Representation::Abstract;
                    parameters.len()
                ],
                parameters,
                definition: Definition::Abstract,
                constructors: Vec::new(),
            });
            self.ml.types.declare(definition.name.name, id);
            if matches!(definition.representation, Representation::Alias(_)) {
                self.ml.unresolved.insert(id, Some(definition));
            }
            self.refuse_twins(
                "type parameter",
                definition
                    .parameters
                    .iter()
                    .copied()
                    .filter(|parameter| &program[parameter.name] != "_"),
            );
            definitions.push((id, definition));
        }
        self.refuse_twins("type", definitions.iter().map(|(_, definition)| definition.name));
        for (id, definition) in definitions {
            match definition.representation {
                Representation::Alias(_) => self.resolve_abbreviation(id, definition.name),
                _ => self.represent(id, definition),
            }
        }
        self.find_variance(first);
    }

    fn parameter_of_type(&mut self, name: Ident) -> TypeId {
        let variable = self.generalised(|checker| checker.store.fresh());
        if &self.program[name.name] != "_" {
            self.store.names.insert(variable, name.name);
        }
        variable
    }

    pub(super) fn generalised(&mut self, make: impl FnOnce(&mut Self) -> TypeId) -> TypeId {
        self.store.enter_let();
        let ty = make(self);
        self.store.leave_let();
        self.store.generalise(ty);
        ty
    }

    /// A type written in a declaration, which may use these variables and no other.
    fn declared(
        &mut self,
        ty: TypeExprId,
        variables: &FxHashMap<etape_ast::Name, TypeId>,
    ) -> TypeId {
        let outside = std::mem::replace(&mut self.ml.type_variables, variables.clone());
        let was_declaring = std::mem::replace(&mut self.ml.is_declaring, true);
        let ty = self.generalised(|checker| checker.written_type(ty));
        self.ml.type_variables = outside;
        self.ml.is_declaring = was_declaring;
        ty
    }

    fn represent(&mut self, id: DataId, definition: &'p TypeDefinition) {
        let program = self.program;
        let variables = definition
            .parameters
            .iter()
            .map(|field| field.name)
            .zip(self.ml.data[id.index()].parameters.clone())
            .collect();
        let (kind, constructors) = match &definition.representation {
            Representation::Abstract => return,
            &Representation::Alias(ty) => {
                let body = self.declared(ty, &variables);
                self.store.note_abbreviation(&self.ml.data[id.index()].parameters, body);
                (Definition::Alias(body), Vec::new())
            }
            Representation::Variant(items) => {
                let declared = items.iter().filter_map(|&item| match &program[item] {
                    Item::Constructor(declaration) => Some((item, declaration)),
                    _ => None,
                });
                self.refuse_twins(
                    "constructor",
                    declared.clone().map(|(_, declaration)| declaration.name),
                );
                let constructors = declared.zip(0..).map(|((item, declaration), index)| {
                    self.ml.constructors.declare(declaration.name.name, (id, index));
                    self.constructor_info(item, declaration, &variables)
                });
                (Definition::Variant, constructors.collect())
            }
            Representation::Record(fields) => {
                self.refuse_twins("field", fields.iter().map(|field| field.name));
                let fields = fields.iter().map(|field| {
                    self.ml.fields.declare(field.name.name, id);
                    FieldInfo {
                        name: program[field.name.name].to_owned(),
                        ty: self.declared(field.ty, &variables),
                        mutable: field.mutable,
                    }
                });
                let fields = fields.collect();
                (
                    Definition::Record,
                    vec![ConstructorInfo {
                        name: program[definition.name.name].to_owned(),
                        item: None,
                        fields,
                    }],
                )
            }
        };
        let data = &mut self.ml.data[id.index()];
        data.definition = kind;
        data.constructors = constructors;
    }

    fn constructor_info(
        &mut self,
        item: ItemId,
        declaration: &ConstructorDeclaration,
        variables: &FxHashMap<etape_ast::Name, TypeId>,
    ) -> ConstructorInfo {
        let fields = declaration.arguments.iter().map(|&ty| FieldInfo {
            name: String::new(),
            ty: self.declared(ty, variables),
            mutable: false,
        });
        ConstructorInfo {
            fields: fields.collect(),
            name: self.program[declaration.name.name].to_owned(),
            item: Some(item),
        }
    }

    /// An abbreviation is resolved at its first use, since those of a group may use each other.
    fn resolve_abbreviation(&mut self, id: DataId, used: Ident) {
        match self.ml.unresolved.get_mut(&id).map(Option::take) {
            Some(Some(definition)) => {
                descend(|| self.represent(id, definition));
                self.ml.unresolved.remove(&id);
            }
            Some(None) => {
                self.report(|checker| {
                    error(
                        used.span,
                        format!(
                            "the abbreviation `{}` stands for a type that contains it",
                            &checker.program[used.name]
                        ),
                    )
                    .hint("only a variant or a record can be recursive")
                });
                self.ml.data[id.index()].definition = Definition::Alias(ERROR);
            }
            None => {}
        }
    }

    /// Starts from "every parameter is covariant", and takes that back until nothing changes.
    fn find_variance(&mut self, first: usize) {
        let mut is_changing = true;
        while std::mem::take(&mut is_changing) {
            for index in first..self.ml.data.len() {
                let data = &self.ml.data[index];
                let fields = data
                    .constructors
                    .iter()
                    .flat_map(|constructor| &constructor.fields)
                    .filter(|_| !data.parameters.is_empty());
                let mut pending: Vec<(TypeId, bool)> =
                    fields.map(|field| (field.ty, !field.mutable)).collect();
                let mut seen = FxHashSet::default();
                while let Some((ty, is_read)) =
                    pending.pop().map(|(ty, is_read)| (self.store.expand(ty), is_read))
                {
                    let (name, arguments) = self.store.head(ty);
                    if seen.insert((ty, is_read)) {
                        pending.extend(arguments.iter().enumerate().map(|(at, &argument)| {
                            (argument, is_read && is_output(name, at, &self.ml.data))
                        }));
                    }
                }
                let DataInfo { parameters, covariant, .. } = &mut self.ml.data[index];
                for (_, covariant) in parameters
                    .iter()
                    .zip(covariant)
                    .filter(|(parameter, _)| seen.contains(&(**parameter, false)))
                {
                    is_changing |= std::mem::take(covariant);
                }
            }
        }
    }

    pub(super) fn define_exception(&mut self, item: ItemId, declaration: &ConstructorDeclaration) {
        let mut info = self.constructor_info(item, declaration, &FxHashMap::default());
        info.name.insert_str(0, &self.ml.prefix);
        let exceptions = &mut self.ml.data[DataId::EXCEPTION.index()].constructors;
        self.ml
            .constructors
            .declare(declaration.name.name, (DataId::EXCEPTION, exceptions.len() as u32));
        exceptions.push(info);
    }

    pub(super) fn refuse_twins(&mut self, noun: &str, names: impl Iterator<Item = Ident>) {
        let mut seen = FxHashMap::default();
        for name in names {
            if let Some(first) = seen.insert(name.name, name.span) {
                self.report(|checker| {
                    error(
                        name.span,
                        format!("the {noun} `{}` comes twice", &checker.program[name.name]),
                    )
                    .at(first, "first here")
                });
            }
        }
    }

    pub(crate) fn applied_type(
        &mut self,
        id: TypeExprId,
        path: &Path,
        arguments: &[TypeExprId],
    ) -> TypeId {
        let program = self.program;
        let mut arguments: Vec<TypeId> =
            arguments.iter().map(|&argument| self.written_type(argument)).collect();
        let is_free = path.modules.is_empty() && self.ml.types.get(path.name.name).is_none();
        let (mut name, needed) = match BASE_TYPES
            .iter()
            .find(|(text, _)| is_free && *text == &program[path.name.name])
        {
            Some(&(_, name)) => (name, usize::from(name == TypeName::Array)),
            None => {
                let Some(data) = self.resolve(&TYPES, path) else { return ERROR };
                self.resolve_abbreviation(data, path.name);
                (TypeName::Data(data), self.ml.data[data.index()].parameters.len())
            }
        };
        if arguments.len() != needed {
            let message = format!(
                "the type `{}` takes {}, but is given {}",
                program.path_text(path),
                counted(needed, "argument"),
                arguments.len()
            );
            return self.report(|_| error(program.type_expr_span(id), message));
        }
        if let TypeName::Data(data) = name
            && let DataInfo { definition: Definition::Alias(body), parameters, .. } =
                &self.ml.data[data.index()]
        {
            let expansion = self.store.substitute(parameters, &arguments, [*body].into_iter());
            arguments.extend(expansion);
            name = TypeName::Alias(data);
            self.check_room(program.type_expr_span(id));
        }
        self.store.make(name, &arguments)
    }

    pub(crate) fn type_variable(&mut self, name: Ident) -> TypeId {
        if let Some(&known) = self.ml.type_variables.get(&name.name) {
            return known;
        }
        if self.ml.is_declaring {
            return self.report(|checker| {
                error(
                    name.span,
                    format!(
                        "the type variable `{}` is not a parameter of this definition",
                        &checker.program[name.name]
                    ),
                )
            });
        }
        let variable = self.store.fresh_at(self.ml.item_level.unwrap_or(self.store.level()));
        self.ml.type_variables.insert(name.name, variable);
        self.store.names.insert(variable, name.name);
        variable
    }

    pub(crate) fn any_type(&mut self, span: Span) -> TypeId {
        if self.ml.is_declaring {
            self.report(|_| error(span, "`_` cannot stand in a definition"))
        } else {
            self.store.fresh()
        }
    }
}

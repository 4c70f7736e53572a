//! Constructors and fields: which declaration a name means, and the expressions that use them.

use etape_ast::{
    ConstructorInfo, DataId, DataInfo, Definition, Expr, ExprId, Meaning, Name, Path, TypeId,
    TypeName,
};
use etape_lexer::Span;
use etape_words::counted;

use super::modules::{CONSTRUCTORS, FIELDS};
use super::ocaml_names;
use crate::checker::{Checker, error};
use crate::mismatch::{Expected, Reason};
use crate::types::ERROR;

/// A constructor or a record, at fresh type arguments.
pub(super) struct Instance {
    pub(super) ty: TypeId,
    pub(super) fields: Vec<TypeId>,
}

impl Checker<'_> {
    pub(super) fn instance(&mut self, data: DataId, constructor: u32) -> Instance {
        let level = self.store.level();
        self.instance_at(level, data, constructor)
    }

    pub(super) fn instance_at(&mut self, level: u32, data: DataId, constructor: u32) -> Instance {
        let DataInfo { parameters, constructors, .. } = &self.ml.data[data.index()];
        let arguments: Vec<TypeId> =
            parameters.iter().map(|_| self.store.fresh_at(level)).collect();
        let fields = constructors[constructor as usize].fields.iter().map(|field| field.ty);
        Instance {
            fields: self.store.substitute(parameters, &arguments, fields),
            ty: self.store.make(TypeName::Data(data), &arguments),
        }
    }

    /// The declaration of a type that is already known.
    fn known_data(&self, ty: TypeId) -> Option<DataId> {
        match self.store.shape(ty).0 {
            TypeName::Data(data) if !self.is_hidden(data) => Some(data),
            _ => None,
        }
    }

    /// A name means its latest definition, unless the expected type has one of its own.
    pub(super) fn find_constructor(
        &mut self,
        path: &Path,
        expected: TypeId,
    ) -> Option<(DataId, u32)> {
        let known = self.known_data(expected);
        if path.modules.is_empty() {
            let own = known.and_then(|data| self.constructor_of(data, path.name.name));
            return own.or_else(|| self.resolve(&CONSTRUCTORS, path));
        }
        let found = self.resolve(&CONSTRUCTORS, path)?;
        let hidden = known.filter(|&data| {
            data != found.0 && data != DataId::EXCEPTION && self.are_neighbours(data, found.0)
        });
        hidden.and_then(|data| self.constructor_of(data, path.name.name)).or(Some(found))
    }

    fn constructor_of(&self, data: DataId, name: Name) -> Option<(DataId, u32)> {
        if data == DataId::EXCEPTION
            && let Some(module) = self.ml.constructors.lacking_in(name)
            && ocaml_names::has(self.ml.library_name(module), "exception", &self.program[name])
        {
            return None;
        }
        self.ml.constructors.all(name).find(|found| found.0 == data).or_else(|| {
            let info = &self.ml.data[data.index()];
            let is_closed = info.definition == Definition::Variant && data != DataId::EXCEPTION;
            let is_named =
                |constructor: &ConstructorInfo| is_closed && constructor.name == self.program[name];
            Some((data, info.constructors.iter().position(is_named)? as u32))
        })
    }

    /// Whether one module declares both types, so that its name can lead to the members of either.
    fn are_neighbours(&self, ours: DataId, theirs: DataId) -> bool {
        let module = |data: DataId| {
            self.ml.data[data.index()].name.rsplit_once('.').map(|(module, _)| module)
        };
        theirs == DataId::EXCEPTION || module(ours) == module(theirs)
    }

    /// The record type of some fields, and where each is in it. It is the expected type; or else
    /// the latest that has them all, and no other if they should be `complete`.
    pub(super) fn find_record(
        &mut self,
        paths: &[&Path],
        expected: TypeId,
        complete: bool,
    ) -> Option<(DataId, Vec<usize>)> {
        let program = self.program;
        let positions = |info: &DataInfo| -> Option<Vec<usize>> {
            paths.iter().map(|path| info.field_named(&program[path.name.name])).collect()
        };
        let known = self
            .known_data(expected)
            .filter(|data| self.ml.data[data.index()].definition == Definition::Record);
        let qualified = paths.iter().find(|path| !path.modules.is_empty());
        let data = match (known, qualified) {
            (Some(known), None) => known,
            (known, Some(path)) => {
                let found = self.resolve(&FIELDS, path)?;
                known.filter(|&known| self.are_neighbours(known, found)).unwrap_or(found)
            }
            (None, None) => {
                let fitting = || {
                    self.ml
                        .fields
                        .all(paths[0].name.name)
                        .filter(|data| positions(&self.ml.data[data.index()]).is_some())
                };
                let exact = fitting().find(|data| {
                    !complete || self.ml.data[data.index()].fields().len() == paths.len()
                });
                // A later record that our library lacks would be chosen over the program's own.
                let is_lacking = |path: &&Path| self.ml.fields.lacking_in(path.name.name).is_some();
                let is_hidden = paths.iter().all(is_lacking) && !(complete && exact.is_some());
                match exact.or_else(|| fitting().next()).filter(|_| !is_hidden) {
                    Some(data) => data,
                    None => self.resolve(&FIELDS, paths[0])?,
                }
            }
        };
        self.refuse_twins("field", paths.iter().map(|path| path.name));
        let found = positions(&self.ml.data[data.index()]);
        if found.is_none() {
            self.report(|checker| {
                let info = &checker.ml.data[data.index()];
                let name = paths
                    .iter()
                    .map(|path| path.name)
                    .find(|label| info.field_named(&program[label.name]).is_none())
                    .unwrap_or(paths[0].name);
                error(
                    name.span,
                    format!(
                        "the record type `{}` has no field `{}`",
                        info.name, &program[name.name]
                    ),
                )
                .suggest(&program[name.name], info.fields().iter().map(|field| field.name.as_str()))
            });
        }
        Some((data, found?))
    }

    /// Tells whether a constructor has as many arguments as it takes.
    pub(super) fn check_arity(
        &mut self,
        path: &Path,
        span: Span,
        needed: usize,
        given: usize,
    ) -> bool {
        if needed != given {
            let name = self.program.path_text(path);
            let takes = counted(needed, "argument");
            let diagnostic = error(
                span,
                format!("the constructor `{name}` takes {takes}, but is given {given}"),
            );
            self.report(|_| {
                if needed > 1 {
                    diagnostic.hint(format!("write `{name} ({})`", vec!["_"; needed].join(", ")))
                } else {
                    diagnostic
                }
            });
        }
        needed == given
    }

    pub(super) fn construct(
        &mut self,
        id: ExprId,
        path: &Path,
        argument: Option<ExprId>,
        expected: Expected,
    ) {
        let program = self.program;
        let Some((data, index)) = self.find_constructor(path, expected.ty) else {
            return self.give_up(argument.as_slice(), expected);
        };
        self.meanings[id.index()] = Meaning::Constructor(index);
        let Instance { ty, fields } = self.instance(data, index);
        let arguments = match argument.map(|argument| (argument, &program[argument])) {
            Some((tuple, Expr::Tuple(parts))) if fields.len() > 1 => {
                self.expr_types[tuple.index()] = self.store.make(TypeName::Tuple, &fields);
                parts.as_slice()
            }
            _ => argument.as_slice(),
        };
        if !self.check_arity(path, program.expr_span(id), fields.len(), arguments.len()) {
            return self.give_up(arguments, expected);
        }
        self.fit(id, ty, expected);
        for (&argument, field) in arguments.iter().zip(fields) {
            self.expect(argument, field, Reason::Context);
        }
    }

    /// Goes on after an error, so that the parts are checked and nothing else is blamed.
    fn give_up(&mut self, parts: &[ExprId], expected: Expected) {
        self.infer_all(parts);
        self.store.unify(expected.ty, ERROR).ok();
    }

    pub(super) fn record(
        &mut self,
        id: ExprId,
        base: Option<ExprId>,
        fields: &[(Path, ExprId)],
        expected: Expected,
    ) {
        let base = base.map(|base| (base, self.infer(base)));
        let known = base
            .filter(|_| self.known_data(expected.ty).is_none())
            .map_or(expected.ty, |(_, ty)| ty);
        let paths: Vec<&Path> = fields.iter().map(|(path, _)| path).collect();
        let Some((data, positions)) = self.find_record(&paths, known, base.is_none()) else {
            return self
                .give_up(&fields.iter().map(|&(_, value)| value).collect::<Vec<_>>(), expected);
        };
        let made = self.instance(data, 0);
        self.fit(id, made.ty, expected);
        let mut given = vec![None; made.fields.len()];
        for (position, field) in positions.into_iter().zip(fields) {
            given[position] = Some(field);
        }
        for (field, &ty) in given.iter().zip(&made.fields) {
            if let Some((path, value)) = field {
                self.expect(*value, ty, Reason::Field(path.name.name));
            }
        }
        let kept = (0..given.len()).filter(|&position| given[position].is_none());
        if let Some((base, ty)) = base {
            let old = self.instance(data, 0);
            for position in kept {
                self.store.unify(old.fields[position], made.fields[position]).ok();
            }
            self.fit(base, ty, Expected { ty: old.ty, reason: Reason::Context });
        } else if kept.clone().next().is_some() {
            self.report(|checker| {
                let info = &checker.ml.data[data.index()];
                let missing: Vec<String> =
                    kept.map(|position| format!("`{}`", info.fields()[position].name)).collect();
                error(
                    checker.program.expr_span(id),
                    format!("this `{}` gives no value to {}", info.name, missing.join(", ")),
                )
            });
        }
    }

    /// The type of a field of a record, which may have to be mutable.
    pub(super) fn select(
        &mut self,
        id: ExprId,
        record: ExprId,
        path: &Path,
        is_changed: bool,
    ) -> TypeId {
        let found = self.infer(record);
        let Some((data, positions)) = self.find_record(&[path], found, false) else { return ERROR };
        let instance = self.instance(data, 0);
        self.fit(record, found, Expected { ty: instance.ty, reason: Reason::Context });
        self.meanings[id.index()] = Meaning::Field(positions[0] as u32);
        let field = &self.ml.data[data.index()].fields()[positions[0]];
        if is_changed && !field.mutable {
            let name = field.name.clone();
            self.report(|checker| {
                error(checker.program.expr_span(id), format!("the field `{name}` is not mutable"))
                    .hint(format!("declare it as `mutable {name}`, or make a changed copy with `{{ … with {name} = … }}`"))
            });
        }
        instance.fields[positions[0]]
    }
}

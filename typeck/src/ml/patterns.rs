//! The typing rules of patterns.

use etape_ast::{
    DataId, Meaning, Name, Path, Pattern, PatternId, TypeId, TypeName, TypePrinter, descend,
};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::comma_lists::CommaList;
use super::data::Instance;
use crate::checker::{Checker, error};
use crate::types::{Clash, ERROR};

/// The variables that a pattern binds.
pub(super) type Bound = IndexMap<Name, PatternId, FxBuildHasher>;

impl Checker<'_> {
    pub(super) fn bound_by(&mut self, pattern: PatternId, ty: TypeId, level: u32) -> Bound {
        let mut bound = Bound::default();
        self.pattern(pattern, ty, level, &mut bound);
        bound
    }

    /// Checks a whole pattern, and remembers it if it reads something mutable.
    pub(super) fn noting_reads(&mut self, pattern: PatternId, check: impl FnOnce(&mut Self)) {
        let before = self.ml.mutable_reads;
        check(self);
        if self.ml.mutable_reads > before {
            self.ml.reading_patterns.insert(pattern);
        }
    }

    pub(super) fn declare_all(&mut self, bound: &Bound) {
        for (&name, &binder) in bound {
            self.variables.declare(name, Meaning::Variable(binder));
        }
    }

    /// The pattern of an arm, where `exception` may stand at the top.
    pub(super) fn arm_pattern(
        &mut self,
        id: PatternId,
        ty: TypeId,
        takes_exceptions: bool,
        level: u32,
        bound: &mut Bound,
    ) {
        self.pattern_types[id.index()] = ty;
        match &self.program[id] {
            &Pattern::Exception(inner) if takes_exceptions => {
                let exception = self.exception_type();
                self.pattern(inner, exception, level, bound);
            }
            Pattern::Or(sides) => self.choice(id, sides, bound, |checker, side, bound| {
                checker.arm_pattern(side, ty, takes_exceptions, level, bound)
            }),
            _ => self.pattern(id, ty, level, bound),
        }
    }

    /// `level` is that of the variables which the pattern must not generalise.
    pub(super) fn pattern(&mut self, id: PatternId, ty: TypeId, level: u32, bound: &mut Bound) {
        let program = self.program;
        self.pattern_types[id.index()] = ty;
        let (found, parts): (TypeId, Vec<(PatternId, TypeId)>) = match &program[id] {
            Pattern::Any => return,
            Pattern::Variable(name) => return self.add_binder(name.name, id, bound),
            Pattern::Or(sides) => {
                return self.choice(id, sides, bound, |checker, side, bound| {
                    checker.pattern(side, ty, level, bound)
                });
            }
            &Pattern::Alias(inner, name) => {
                descend(|| self.pattern(inner, ty, level, bound));
                let general = self.type_of_matches(inner, level);
                return self.pattern(name, general, level, bound);
            }
            &Pattern::Annotated(inner, written) => {
                let written = self.written_type(written);
                (written, vec![(inner, written)])
            }
            Pattern::Literal(literal) => (self.literal(literal), Vec::new()),
            Pattern::Range(..) => (self.store.make(TypeName::Char, &[]), Vec::new()),
            Pattern::Tuple(parts) => {
                let types: Vec<TypeId> = parts.iter().map(|_| self.store.fresh()).collect();
                (
                    self.store.make(TypeName::Tuple, &types),
                    parts.iter().copied().zip(types).collect(),
                )
            }
            Pattern::List(items) | Pattern::Array(items) => {
                let name = if matches!(program[id], Pattern::List(_)) {
                    TypeName::Data(DataId::LIST)
                } else {
                    self.ml.mutable_reads += items.len();
                    TypeName::Array
                };
                let item = self.store.fresh();
                if let [only] = items[..]
                    && matches!(program[only], Pattern::Tuple(_))
                {
                    self.ml.comma_lists.push(CommaList {
                        whole: program.pattern_span(id),
                        tuple: program.pattern_span(only),
                        item_type: item,
                        is_array: name == TypeName::Array,
                    });
                }
                (
                    self.store.make(name, &[item]),
                    items.iter().map(|&pattern| (pattern, item)).collect(),
                )
            }
            Pattern::Construct(path, argument) => self.constructor_pattern(id, path, *argument, ty),
            Pattern::Record(fields) => self.record_pattern(fields, ty),
            &Pattern::Exception(inner) => {
                let message = "`exception` can only stand at the start of an arm of `match`";
                (self.report(|_| error(program.pattern_span(id), message)), vec![(inner, ERROR)])
            }
        };
        self.fit_pattern(id, found, ty);
        for (part, ty) in parts {
            descend(|| self.pattern(part, ty, level, bound));
        }
    }

    fn fit_pattern(&mut self, id: PatternId, found: TypeId, expected: TypeId) {
        let Err(clash) = self.store.unify(found, expected) else { return };
        self.report(|checker| {
            let span = checker.program.pattern_span(id);
            let mut printer = TypePrinter::brief(checker);
            let expected = printer.text(expected);
            let found = printer.text(found);
            let diagnostic = error(
                span,
                format!("expected a pattern for `{expected}`, found one for `{found}`"),
            );
            if let Clash::Heads(ours, theirs) = clash
                && let Some(list) = checker.comma_list_behind(span, [ours, theirs])
            {
                return list.explain(diagnostic);
            }
            diagnostic
        });
    }

    fn add_binder(&mut self, name: Name, binder: PatternId, bound: &mut Bound) {
        if let Some(first) = bound.insert(name, binder) {
            let program = self.program;
            self.report(|_| {
                error(
                    program.pattern_span(binder),
                    format!("the variable `{}` comes twice", &program[name]),
                )
                .at(program.pattern_span(first), "first here")
                .hint("to compare two parts, name them apart and add `when`")
            });
        }
    }

    /// Every case binds the same variables, at the same types.
    fn choice(
        &mut self,
        id: PatternId,
        sides: &[PatternId],
        bound: &mut Bound,
        check: impl Fn(&mut Self, PatternId, &mut Bound),
    ) {
        let mut first: Option<Bound> = None;
        for &side in sides {
            let mut own = Bound::default();
            descend(|| check(self, side, &mut own));
            let Some(first) = &first else {
                first = Some(own);
                continue;
            };
            let lacks = |ours: &Bound, theirs: &Bound| {
                ours.keys().copied().find(|name| !theirs.contains_key(name))
            };
            if let Some(name) = lacks(first, &own).or(lacks(&own, first)) {
                self.report(|checker| {
                    error(
                        checker.program.pattern_span(id),
                        format!(
                            "the variable `{}` must be on both sides of this `|`",
                            &checker.program[name]
                        ),
                    )
                });
            }
            for (twin, &original) in
                own.iter().filter_map(|(name, &twin)| Some((twin, first.get(name)?)))
            {
                self.pattern_meanings[twin.index()] = Meaning::Variable(original);
                self.fit_pattern(
                    twin,
                    self.pattern_types[twin.index()],
                    self.pattern_types[original.index()],
                );
            }
        }
        for (name, binder) in first.into_iter().flatten() {
            self.add_binder(name, binder, bound);
        }
    }

    fn constructor_pattern(
        &mut self,
        id: PatternId,
        path: &Path,
        argument: Option<PatternId>,
        expected: TypeId,
    ) -> (TypeId, Vec<(PatternId, TypeId)>) {
        let program = self.program;
        let unchecked = (ERROR, argument.map(|argument| (argument, ERROR)).into_iter().collect());
        let Some((data, index)) = self.find_constructor(path, expected) else { return unchecked };
        self.pattern_meanings[id.index()] = Meaning::Constructor(index);
        let Instance { ty, fields } = self.instance(data, index);
        let arguments = match argument.map(|argument| (argument, &program[argument])) {
            Some((_, Pattern::Any)) if fields.len() != 1 => return (ty, Vec::new()),
            Some((tuple, Pattern::Tuple(parts))) if fields.len() > 1 => {
                self.pattern_types[tuple.index()] = self.store.make(TypeName::Tuple, &fields);
                parts.as_slice()
            }
            _ => argument.as_slice(),
        };
        if !self.check_arity(path, program.pattern_span(id), fields.len(), arguments.len()) {
            return unchecked;
        }
        (ty, arguments.iter().copied().zip(fields).collect())
    }

    fn record_pattern(
        &mut self,
        fields: &[(Path, PatternId)],
        expected: TypeId,
    ) -> (TypeId, Vec<(PatternId, TypeId)>) {
        let (paths, patterns): (Vec<&Path>, Vec<PatternId>) =
            fields.iter().map(|(path, pattern)| (path, *pattern)).unzip();
        let Some((data, positions)) = self.find_record(&paths, expected, false) else {
            return (ERROR, patterns.into_iter().map(|pattern| (pattern, ERROR)).collect());
        };
        let declared = self.ml.data[data.index()].fields();
        self.ml.mutable_reads += positions.iter().filter(|&&at| declared[at].mutable).count();
        let Instance { ty, fields } = self.instance(data, 0);
        (ty, patterns.into_iter().zip(positions.into_iter().map(|at| fields[at])).collect())
    }

    /// It may not, if the pattern has a type error.
    fn has_constructor(&self, data: DataId, index: u32) -> bool {
        (index as usize) < self.ml.data[data.index()].constructors.len()
    }

    /// The most general type of the values that a pattern matches, which `as` gives its name: in
    /// `Error _ as e`, nothing ties `e` to the type of `Ok`.
    fn type_of_matches(&mut self, id: PatternId, level: u32) -> TypeId {
        let program = self.program;
        let own = self.pattern_types[id.index()];
        descend(|| {
            match (&program[id], self.pattern_meanings[id.index()], self.store.shape(own).0) {
                (&Pattern::Alias(inner, _), ..) => self.type_of_matches(inner, level),
                (Pattern::Tuple(parts), ..) => {
                    let parts: Vec<TypeId> =
                        parts.iter().map(|&part| self.type_of_matches(part, level)).collect();
                    self.store.make(TypeName::Tuple, &parts)
                }
                (Pattern::Or(sides), ..) => {
                    let types: Vec<TypeId> =
                        sides.iter().map(|&side| self.type_of_matches(side, level)).collect();
                    if types.windows(2).all(|pair| self.store.unify(pair[0], pair[1]).is_ok()) {
                        types[0]
                    } else {
                        own
                    }
                }
                (Pattern::List(items), ..) if items.is_empty() => {
                    self.instance_at(level, DataId::LIST, 0).ty
                }
                (
                    &Pattern::Construct(_, argument),
                    Meaning::Constructor(index),
                    TypeName::Data(data),
                ) if self.has_constructor(data, index) => {
                    let Instance { ty, fields } = self.instance_at(level, data, index);
                    let given = match argument.map(|argument| (argument, &program[argument])) {
                        Some((_, Pattern::Any)) if fields.len() != 1 => {
                            let matched = self.instance(data, index);
                            self.store.unify(matched.ty, own).ok();
                            matched.fields
                        }
                        Some((_, Pattern::Tuple(parts))) if fields.len() > 1 => {
                            parts.iter().map(|&part| self.type_of_matches(part, level)).collect()
                        }
                        _ => argument
                            .into_iter()
                            .map(|argument| self.type_of_matches(argument, level))
                            .collect(),
                    };
                    if fields
                        .into_iter()
                        .zip(given)
                        .all(|(field, given)| self.store.unify(field, given).is_ok())
                    {
                        ty
                    } else {
                        own
                    }
                }
                _ => own,
            }
        })
    }
}

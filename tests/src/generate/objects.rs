//! Programs in `.obj`. A method calls only those of lower numbers, so every run ends.

use super::{Generator, Type};

/// By class: its parent, and the classes of all its fields, which come before it.
type Classes = [(usize, Vec<usize>)];
/// By method: the classes of its parameter and of its result. `C0` has them all.
type Methods = [(usize, usize)];

impl Generator {
    pub(super) fn object_program(&mut self) -> String {
        let mut classes = vec![(0, Vec::new())];
        for class in 1..2 + self.below(4) {
            let parent = self.below(class);
            let own: Vec<usize> = (0..self.below(3)).map(|_| self.below(class)).collect();
            classes.push((parent, [classes[parent].1.clone(), own].concat()));
        }
        let methods: Vec<(usize, usize)> =
            (0..3).map(|_| (self.below(classes.len()), self.below(classes.len()))).collect();
        let mut text = String::new();
        for (class, (parent, fields)) in classes.iter().enumerate() {
            text += &format!(
                "class C{class} extends {} = (\n",
                if class == 0 { "Object".to_owned() } else { format!("C{parent}") }
            );
            for (field, ty) in fields.iter().enumerate().skip(classes[*parent].1.len()) {
                text += &format!("  var f{field} : C{ty}\n");
            }
            for (method, &(parameter, result)) in methods.iter().enumerate() {
                if class == 0 || self.random.bool() {
                    self.scope = vec![
                        ("this".to_owned(), Type::Class(class)),
                        ("x".to_owned(), Type::Class(parameter)),
                    ];
                    let stored = (!fields.is_empty()).then(|| self.below(fields.len()));
                    let store = stored.map(|at| {
                        format!(
                            "this.f{at} := {}; ",
                            self.object(&classes, &methods[..method], fields[at], 1)
                        )
                    });
                    let body = self.object(&classes, &methods[..method], result, 2);
                    text += &format!(
                        "  method m{method}(x : C{parameter}) : C{result} = {}{body}\n",
                        store.unwrap_or_default()
                    );
                }
            }
            text += ")\n";
        }
        self.scope.clear();
        text + &self.object(&classes, &methods, 0, 4)
    }

    /// An expression of this class, or of one below it.
    fn object(
        &mut self,
        classes: &Classes,
        methods: &Methods,
        class: usize,
        depth: usize,
    ) -> String {
        let fits = |it: usize| {
            std::iter::successors(Some(it), |&it| (it > 0).then(|| classes[it].0))
                .any(|it| it == class)
        };
        let part =
            |it: &mut Self, class| it.object(classes, methods, class, depth.saturating_sub(1));
        let (other, method) = (self.below(classes.len()), self.below(3));
        let found = match self.below(8) {
            choice if choice == 0 || depth == 0 => {
                self.variable(|it| matches!(*it, Type::Class(it) if fits(it))).map(|it| it.0)
            }
            1 => classes[other]
                .1
                .iter()
                .position(|&it| fits(it))
                .map(|field| format!("{}.f{field}", part(self, other))),
            2 => Some(format!("catch(({} as C{class}), {})", part(self, other), part(self, class))),
            3..=6 => methods
                .get(method)
                .filter(|it| fits(it.1))
                .map(|it| format!("{}.m{method}({})", part(self, other), part(self, it.0))),
            _ => None,
        };
        found.unwrap_or_else(|| {
            let made = if depth > 0 && fits(other) { other } else { class };
            format!(
                "new C{made}({})",
                classes[made]
                    .1
                    .iter()
                    .map(|&field| part(self, field))
                    .collect::<Vec<_>>()
                    .join(", ")
            )
        })
    }
}

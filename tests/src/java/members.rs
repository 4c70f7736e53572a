//! Writes the planned classes, and `Main`.

use super::types::{Class, Field, Kind, Method, NUMBERS, Type};
use super::{Context, Generator};

impl Generator {
    pub(super) fn program(&mut self) {
        self.plan_classes();
        self.main_class();
        for class in 0..self.classes.len() {
            self.class(class);
        }
    }

    fn main_class(&mut self) {
        self.context.instantiable = self.classes.len();
        self.line("public class Main {");
        self.line("public static void main(String[] arguments) throws Checked {");
        for _ in 0..4 {
            self.local(0);
        }
        for _ in 0..5 {
            self.guarded(|generator| generator.block(2));
        }
        for variable in self.context.scope.clone() {
            self.guarded(|generator| generator.print(&variable.name, &variable.ty));
        }
        if self.one_in(8) {
            self.context.may_throw_checked = true;
            self.abrupt(1);
        }
        self.line("}");
        let mut overloads = vec![Type::Object];
        let classes = (0..self.classes.len()).filter(|&class| class > 0).map(Type::Class);
        overloads.extend(NUMBERS.into_iter().chain(classes).filter(|_| self.random.bool()));
        for ty in overloads {
            self.line(format!("static String which({ty} value) {{ return \"{ty} \" + value; }}"));
        }
        self.line("}");
    }

    /// Keeps an exception from ending the program.
    fn guarded(&mut self, write: impl FnOnce(&mut Self)) {
        self.line("try {");
        self.scoped(|generator| {
            generator.context.may_throw_checked = true;
            write(generator);
        });
        self.line("} catch (Throwable thrown) { T.caught(thrown); }");
    }

    fn class(&mut self, class: usize) {
        let Class { kind, parent, interface, fields, methods, .. } = self.classes[class].clone();
        let keyword = match kind {
            Kind::Interface => "interface",
            Kind::Abstract => "abstract class",
            Kind::Concrete => "class",
        };
        let extends = parent.map_or(String::new(), |parent| format!(" extends C{parent}"));
        let implements = interface.map_or(String::new(), |other| format!(" implements C{other}"));
        self.line(format!("{keyword} C{class}{extends}{implements} {{"));
        let mut blanks = Vec::new();
        for (position, field) in fields.iter().enumerate() {
            self.enter(class, field.is_static, &fields[position..]);
            self.context
                .scope
                .retain(|seen| blanks.iter().all(|blank: &Field| blank.variable.name != seen.name));
            if field.variable.is_final && !field.is_static && self.one_in(2) {
                self.line(format!("final {} {};", field.variable.ty, field.variable.name));
                blanks.push(field.clone());
            } else {
                self.field(field);
            }
        }
        if kind != Kind::Interface {
            self.initialiser(class, &blanks);
            self.constructors(class, &blanks);
            self.line(format!("public String toString() {{ return \"a C{class}\"; }}"));
        }
        for method in &methods {
            self.method(class, method);
        }
        self.line("}");
    }

    /// Starts a member, which sees all fields but those that are `unset`.
    fn enter(&mut self, class: usize, is_static: bool, unset: &[Field]) {
        let this = if is_static { None } else { Some(class) };
        self.context = Context { this, instantiable: class, ..Context::default() };
        for field in self.fields_of(class) {
            let is_set = unset.iter().all(|other| other.variable.name != field.variable.name);
            if is_set && (field.is_static || !is_static) {
                self.context.scope.push(field.variable);
            }
        }
    }

    fn field(&mut self, Field { variable, is_static }: &Field) {
        let modifiers = [("static ", *is_static), ("final ", variable.is_final)];
        let modifiers: String = modifiers.iter().filter(|word| word.1).map(|word| word.0).collect();
        let declaration = format!("{modifiers}{} {}", variable.ty, variable.name);
        if !variable.is_final && variable.ty.is_number() && self.one_in(3) {
            return self.line(declaration + ";");
        }
        let depth = usize::from(self.one_in(3));
        let value = self.value(&variable.ty, depth);
        self.line(format!("{declaration} = {value};"));
    }

    fn initialiser(&mut self, class: usize, blanks: &[Field]) {
        if self.one_in(2) {
            let is_static = !self.one_in(3);
            self.enter(class, is_static, blanks);
            self.line(if is_static { "static {" } else { "{" });
            self.line(format!("System.out.println(\"initialiser of C{class}\");"));
            self.guarded(|generator| generator.statement(0));
            self.line("}");
        }
    }

    fn constructors(&mut self, class: usize, blanks: &[Field]) {
        let Class { parent, parameter, .. } = self.classes[class].clone();
        let argument = self.literal(&parameter);
        self.line(format!("C{class}() {{ this({argument}); }}"));
        self.line(format!("C{class}({parameter} given) {{"));
        if let Some(parent) = parent.filter(|_| self.random.bool()) {
            self.enter(class, true, &[]);
            self.declare("given", &parameter, false);
            let argument = self.exp(&self.classes[parent].parameter.clone(), 1);
            self.line(format!("super({argument});"));
        }
        self.enter(class, false, blanks);
        self.declare("given", &parameter, false);
        for Field { variable, .. } in blanks {
            let prefix = self.pick(&["", "this."]);
            self.assign_once(&format!("{prefix}{}", variable.name), &variable.ty, true);
        }
        if self.one_in(2) {
            self.statement(0);
        }
        self.line("}");
    }

    fn method(&mut self, class: usize, method: &Method) {
        self.enter(class, method.is_static, &[]);
        self.context.instantiable = self.classes.len();
        self.context.may_return = true;
        self.context.result = method.result.clone();
        self.context.may_throw_checked = method.throws;
        let mut parameters = Vec::new();
        for ty in &method.parameters {
            let name = self.name("p");
            self.declare(&name, ty, false);
            parameters.push(format!("{ty} {name}"));
        }
        let modifier = match self.classes[class].kind {
            _ if method.is_static => "static",
            _ if method.is_abstract => "public abstract",
            Kind::Interface => "default",
            _ => "public",
        };
        let result = method.result.as_ref().map_or("void".to_owned(), Type::to_string);
        let throws = if method.throws { " throws Checked" } else { "" };
        let name = &method.name;
        let header = format!("{modifier} {result} {name}({}){throws}", parameters.join(", "));
        if method.is_abstract {
            return self.line(header + ";");
        }
        self.line(header + " {");
        let fallback = match &method.result {
            Some(Type::Class(_) | Type::Array(_)) => " null".to_owned(),
            Some(ty) => format!(" {}", self.literal(ty)),
            None => String::new(),
        };
        self.line(format!("if (T.calls++ > 25) return{fallback};"));
        let signature = self.name("#");
        self.line(format!("System.out.print(\"[C{class}.{name}{signature}]\");"));
        self.statements(1);
        self.return_statement();
        self.line("}");
    }
}

//! What a grammar declares about its language, beyond the syntax. `docs/rules.md` explains each rule.

use etape_lexer::nearest_name;
use serde::{Deserialize, Serialize};

/// One line of the section `Rules`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Declaration {
    /// The name of the rule.
    pub name: String,
    /// What follows its `=`.
    pub values: Vec<Value>,
}

impl Declaration {
    /// `name = values;`
    pub fn new(name: impl Into<String>, values: Vec<Value>) -> Declaration {
        Declaration { name: name.into(), values }
    }
}

/// One value of a rule.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Value {
    /// A text in quotes, or the fixed text of a token.
    Text(String),
    /// A number.
    Number(u32),
}

/// A declaration that cannot be accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// Its position among the declarations.
    pub declaration: usize,
    /// What is wrong with it.
    pub message: String,
}

/// A type of numbers or of characters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NumberType {
    /// As programs write it.
    pub name: String,
    /// Its width.
    pub bits: u32,
    /// The letters that end its literals, in either case. It may be empty.
    pub suffix: String,
}

/// The form of a rule's values, and how they are added to what was declared before.
trait Setting: Default {
    /// An example of the values, for messages.
    const FORM: &'static str;

    /// Tells whether the values have the form.
    fn add(&mut self, values: &[Value]) -> bool;
}

impl Setting for bool {
    const FORM: &'static str = "no value";

    fn add(&mut self, values: &[Value]) -> bool {
        *self = true;
        values.is_empty()
    }
}

impl Setting for Option<String> {
    const FORM: &'static str = "one text, once";

    fn add(&mut self, values: &[Value]) -> bool {
        let [Value::Text(text)] = values else { return false };
        self.replace(text.clone()).is_none()
    }
}

impl Setting for Vec<String> {
    const FORM: &'static str = "texts";

    fn add(&mut self, values: &[Value]) -> bool {
        for value in values {
            let Value::Text(text) = value else { return false };
            self.push(text.clone());
        }
        !values.is_empty()
    }
}

impl Setting for Vec<NumberType> {
    const FORM: &'static str =
        "a name, a number of bits and perhaps a suffix, as in `'long', 64, 'L'`";

    fn add(&mut self, values: &[Value]) -> bool {
        let (name, bits, suffix) = match values {
            [Value::Text(name), Value::Number(bits)] => (name, bits, ""),
            [Value::Text(name), Value::Number(bits), Value::Text(suffix)] => {
                (name, bits, &**suffix)
            }
            _ => return false,
        };
        self.push(NumberType { name: name.clone(), bits: *bits, suffix: suffix.to_owned() });
        true
    }
}

impl Setting for Vec<(char, u32)> {
    const FORM: &'static str = "a character and a code, as in `'n', 10`";

    fn add(&mut self, values: &[Value]) -> bool {
        let [Value::Text(letter), Value::Number(code)] = values else { return false };
        letter.parse().map(|letter| self.push((letter, *code))).is_ok()
    }
}

macro_rules! rules {
    ($($(#[$doc:meta])* $name:ident: $setting:ty,)*) => {
        /// The rules of one language. The checker asks about a rule, never about a language.
        #[derive(Clone, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub struct Rules {
            $($(#[$doc])* pub $name: $setting,)*
        }

        impl Rules {
            /// The name of every rule.
            pub const NAMES: &[&str] = &[$(stringify!($name)),*];

            fn add(&mut self, Declaration { name, values }: &Declaration) -> Result<(), String> {
                let (is_well_formed, form) = match name.as_str() {
                    $(stringify!($name) => (self.$name.add(values), <$setting>::FORM),)*
                    _ => return Err(unknown_rule(name)),
                };
                if is_well_formed { Ok(()) } else { Err(format!("the rule `{name}` takes {form}")) }
            }
        }
    };
}

rules! {
    /// The first is that of plain literals. 8, 16, 32 and 64 bits wrap; at 63, overflow is an error.
    /// With none, the language has an `int` of 63 bits.
    integer_type: Vec<NumberType>,
    /// Of 32 or 64 bits. The first is that of plain literals.
    real_type: Vec<NumberType>,
    /// Of 8 or 16 bits, with no sign.
    character_type: Vec<NumberType>,
    /// With none, integers are the truth values.
    boolean_type: Option<String>,
    /// The name of the type of strings that are plain rows of bytes.
    string_type: Option<String>,
    /// A name that stands for the type of a variable's first value.
    inferred_type: Option<String>,

    /// A condition may be any number or pointer, and a comparison gives 0 or 1.
    integers_are_truth_values: bool,
    /// `a and_then b` is `b` if `a` holds, and `a or_else b` is `b` if it does not.
    logic_keeps_values: bool,
    /// False comes before true, so truth values can be compared and counted.
    truth_values_are_ordered: bool,
    /// Characters take part in arithmetic.
    characters_are_numbers: bool,
    /// A number converts to any type of numbers with no cast.
    narrowing_is_implicit: bool,
    /// `add` joins two strings.
    strings_add: bool,
    /// The first character of a plain string is at 1.
    strings_start_at_one: bool,
    /// An assignment gives the value that it stores.
    assignments_have_values: bool,
    /// A function's body is its result, and a procedure, a loop or a lone `if` may drop no value.
    bodies_are_values: bool,
    /// Each written array type is a type of its own.
    array_types_are_distinct: bool,
    /// Assertions are checked, but never run.
    assertions_are_off: bool,

    /// Upper and lower case make no difference in a name.
    ignore_case: bool,
    /// A function and a variable of one name hide each other.
    functions_share_names: bool,
    /// So do a type and a variable.
    types_share_names: bool,
    /// Functions of one name are told apart by their parameters.
    overloading: bool,
    /// A later declaration hides an earlier one of the same block.
    redeclaration: bool,
    /// A local variable may not hide another of its function.
    no_local_hiding: bool,
    /// A variable is in scope in its own first value.
    variables_see_themselves: bool,
    /// Adjacent functions may call each other.
    adjacent_functions_are_recursive: bool,
    /// Adjacent types may name each other.
    adjacent_types_are_recursive: bool,
    /// The body of an announced function need not repeat its parameters and its result.
    bodies_inherit_headings: bool,
    /// The functions of a block are seen from its start.
    functions_in_any_order: bool,
    /// A variable that nothing declares is a global of the first type of integers.
    implicit_variables: bool,
    /// A field or an element of a pointer is that of what it leads to.
    pointers_are_followed: bool,
    /// A class or a member with no word of access is public.
    public_by_default: bool,
    /// A protected member is closed to the other classes of its package.
    protected_excludes_package: bool,
    /// A function gives what was last assigned to its name.
    result_by_name: bool,
    /// The bare name of a function calls it.
    calls_without_brackets: bool,
    /// `count` uses a variable that exists, where it would declare a constant.
    counters_are_variables: bool,

    /// A variable must be assigned on every path before it is read.
    definite_assignment: bool,
    /// Every command must be reachable, and no function may reach its end with no result.
    reachability: bool,
    /// Exceptions must be caught or declared, but for these classes and those below them.
    unchecked_exceptions: Vec<String>,

    /// After a backslash, this character stands for this code.
    escape: Vec<(char, u32)>,
    /// `\101`, of up to three digits.
    octal_escapes: bool,
    /// `\065`, of three digits.
    decimal_escapes: bool,
    /// `\x41`.
    hexadecimal_escapes: bool,
    /// `\u0041`.
    unicode_escapes: bool,
    /// `\^A`.
    control_escapes: bool,
    /// Blanks between two backslashes are left out.
    gap_escapes: bool,
    /// A quote is written twice.
    doubled_quotes: bool,
    /// An integer that starts with 0 is in base 8.
    octal_literals: bool,
    /// A token that is missing at the end of a line is reported there, not on the next line.
    missing_tokens_follow: bool,
    /// A constructor with another name than that of its class is a syntax error.
    constructors_bear_class_name: bool,

    /// The name of the function that a `program.unit` starts at.
    entry: Option<String>,
    /// In the prelude, a call whose name starts so is that of a native, and such a type is private.
    native_prefix: Option<String>,
    /// A class is found in the file that has its name and this extension, in its package's folder.
    file_extension: Option<String>,
    /// Packages that every file imports.
    implicit_imports: Vec<String>,
    /// Classes of the language's library that the prelude lacks. Their packages can be imported.
    unsupported_classes: Vec<String>,
    /// The class above all classes and arrays.
    root_class: Option<String>,
    /// The class of string literals.
    string_class: Option<String>,
    /// The class above all that can be thrown.
    exception_class: Option<String>,
    /// The class whose static functions box, print and make the machine's faults.
    support_class: Option<String>,
    /// The interfaces that arrays implement.
    array_interfaces: Vec<String>,
    /// The field that holds the length of an array.
    array_length: Option<String>,
    /// The method that copies an array.
    array_copy: Option<String>,
    /// For `for_each`: an interface, its method that starts, and the two that test and step.
    iteration: Vec<String>,
    /// For the resources of `try`: an interface, and its method that closes.
    resource: Vec<String>,
    /// Functions of the prelude whose result has the type of their first argument.
    results_like_arguments: Vec<String>,
}

/// Each rule with one that it cannot do without.
const DEPENDENCIES: &[(&str, &str)] = &[
    ("string_class", "support_class"),
    ("support_class", "root_class"),
    ("exception_class", "root_class"),
    ("unchecked_exceptions", "exception_class"),
    ("file_extension", "root_class"),
    ("array_interfaces", "root_class"),
    ("iteration", "root_class"),
    ("resource", "exception_class"),
];

impl Rules {
    /// The rules that these declarations make, or their first fault.
    pub fn new(declarations: &[Declaration]) -> Result<Rules, Fault> {
        let mut rules = Rules::default();
        let is_declared = |rule: &str| declarations.iter().any(|other| other.name == rule);
        for (position, declaration) in declarations.iter().enumerate() {
            let fault = |message| Fault { declaration: position, message };
            rules.add(declaration).and_then(|()| rules.check_values()).map_err(fault)?;
            for &(rule, needed) in DEPENDENCIES {
                if rule == declaration.name && !is_declared(needed) {
                    return Err(fault(format!("the rule `{rule}` needs the rule `{needed}`")));
                }
            }
        }
        if rules.integer_type.is_empty() {
            let name = "int".to_owned();
            rules.integer_type.push(NumberType { name, bits: 63, suffix: String::new() });
        }
        rules.integers_are_truth_values |= rules.boolean_type.is_none();
        Ok(rules)
    }

    fn check_values(&self) -> Result<(), String> {
        let widths: [(_, &[u32], _); 3] = [
            (&self.integer_type, &[8, 16, 32, 63, 64], "an integer has 8, 16, 32, 63 or 64 bits"),
            (&self.real_type, &[32, 64], "a real has 32 or 64 bits"),
            (&self.character_type, &[8, 16], "a character has 8 or 16 bits"),
        ];
        for (types, allowed, fault) in widths {
            if types.iter().any(|ty| !allowed.contains(&ty.bits)) {
                return Err(fault.to_owned());
            }
        }
        if self.character_type.len() > 1 {
            return Err("a language has one type of characters".to_owned());
        }
        for (rule, texts, count) in
            [("iteration", &self.iteration, 4), ("resource", &self.resource, 2)]
        {
            if !texts.is_empty() && texts.len() != count {
                return Err(format!(
                    "the rule `{rule}` takes {}",
                    etape_words::counted(count, "text")
                ));
            }
        }
        Ok(())
    }
}

fn unknown_rule(name: &str) -> String {
    match nearest_name(name, Rules::NAMES.iter().copied()) {
        Some(nearest) => format!("there is no rule `{name}`, but there is `{nearest}`"),
        None => format!("there is no rule `{name}`"),
    }
}

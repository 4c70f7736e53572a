//! The nodes that a grammar may build. `docs/surface.md` gives the meaning of each.
//!
//! Stage files name the nodes, so a new one may go anywhere. An old one must keep its children.

use crate::schema::{Element, Kind, Part, Production, productions};
use crate::{Child, Id, Token, Tree};

productions! {
    /// A whole file.
    Program "program" {
        /// Runs its items in order.
        Script "script" { items: Vec<Id<Item>> },
        /// Declares its items. The program starts at the entry function of its main file.
        Unit "unit" needs "entry" {
            package: Vec<Token>, imports: Vec<Id<Import>>, items: Vec<Id<Item>>
        },
    }

    /// What a file takes from other packages.
    Import "import" {
        Class "class" needs "root_class" { path: Vec<Token> },
        Package "package" needs "root_class" { path: Vec<Token> },
        Member "member" needs "root_class" { path: Vec<Token> },
        Members "members" needs "root_class" { path: Vec<Token> },
    }

    /// A step of a block, or a member of a class or of a record.
    Item "item" {
        /// Evaluates, and drops any value.
        Do "do" { command: Id<Exp> },
        Variables "variables" {
            modifiers: Vec<Id<Modifier>>, of: Option<Id<Type>>, declarators: Vec<Id<Declarator>>
        },
        /// Integers, each of which is one more than that before it unless it has a value.
        Constants "constants" { declarators: Vec<Id<Declarator>> },
        Type "type" { name: Token, is: Id<Type> },
        Function "function" {
            modifiers: Vec<Id<Modifier>>,
            name: Token,
            parameters: Vec<Id<Parameter>>,
            result: Option<Id<Type>>,
            throws: Vec<Id<Type>>,
            body: Option<Id<Exp>>
        },
        Class "class" needs "root_class" {
            modifiers: Vec<Id<Modifier>>,
            name: Token,
            extends: Option<Id<Type>>,
            implements: Vec<Id<Type>>,
            members: Vec<Id<Item>>
        },
        Interface "interface" needs "root_class" {
            modifiers: Vec<Id<Modifier>>, name: Token, extends: Vec<Id<Type>>, members: Vec<Id<Item>>
        },
        Constructor "constructor" needs "root_class" {
            modifiers: Vec<Id<Modifier>>,
            name: Token,
            parameters: Vec<Id<Parameter>>,
            throws: Vec<Id<Type>>,
            body: Option<Id<Exp>>
        },
        Initialiser "initialiser" needs "root_class" { modifiers: Vec<Id<Modifier>>, body: Id<Exp> },
        /// Refuses the program. The token says what is not supported, in the plural.
        Unsupported "unsupported" { what: Token },
        /// Refuses the program, with the token as the whole message.
        Invalid "invalid" { message: Token },
    }

    /// One name of a declaration.
    Declarator "declarator" {
        Declarator "" { name: Token, shapes: Vec<Id<Shape>>, value: Option<Id<Exp>> },
    }

    /// What a declarator adds to the type of its declaration, outermost first.
    Shape "shape" {
        Array "array" {},
        Sized "sized" { length: Id<Exp> },
        Pointer "pointer" {},
    }

    /// One or more parameters of one type.
    Parameter "parameter" {
        Parameter "" {
            modifiers: Vec<Id<Modifier>>, of: Id<Type>, declarators: Vec<Id<Declarator>>
        },
    }

    /// A word that qualifies a declaration.
    Modifier "modifier" {
        Public "public" { word: Token },
        Protected "protected" { word: Token },
        Private "private" { word: Token },
        Static "static" { word: Token },
        Final "final" { word: Token },
        Abstract "abstract" { word: Token },
        Default "default" { word: Token },
        Override "override" { word: Token },
        ByReference "by_reference" { word: Token },
        Variadic "variadic" { word: Token },
        /// For a field, with no effect.
        Transient "transient" { word: Token },
        /// For a field that is not final, with no effect.
        Volatile "volatile" { word: Token },
        /// For a class or a method with a body, with no effect.
        Strict "strict" { word: Token },
        /// For a method with a body, with no effect.
        Synchronised "synchronised" { word: Token },
        /// The method has no body, and a call of it is refused as not supported.
        Foreign "foreign" { word: Token },
        /// In the prelude: the method overrides another, and is called only through that one.
        Bridge "bridge" { word: Token },
        /// It has no effect.
        Plain "plain" { word: Token },
        Unsupported "unsupported" { what: Token },
    }

    /// A type as it is written.
    Type "type" {
        Named "named" { path: Vec<Token> },
        Void "void" {},
        Array "array" { of: Id<Type> },
        Sized "sized" { length: Id<Exp>, of: Id<Type> },
        Ranged "ranged" { first: Id<Exp>, last: Id<Exp>, of: Id<Type> },
        Indexed "indexed" { index: Id<Type>, of: Id<Type> },
        Subrange "subrange" { first: Id<Exp>, last: Id<Exp> },
        Record "record" { fields: Vec<Id<Item>> },
        Structure "structure" { fields: Vec<Id<Item>> },
        Pointer "pointer" { to: Id<Type> },
        Shaped "shaped" { of: Id<Type>, shapes: Vec<Id<Shape>> },
        Enumeration "enumeration" { names: Vec<Token> },
        Unsupported "unsupported" { what: Token },
    }

    /// An expression or a command.
    Exp "exp" {
        Integer "integer" { text: Token },
        Real "real" needs "real_type" { text: Token },
        Character "character" needs "character_type" { text: Token },
        String "string" { text: Token },
        True "true" {},
        False "false" {},
        Null "null" {},

        Variable "variable" { name: Token },
        Field "field" { of: Id<Exp>, name: Token },
        Element "element" { array: Id<Exp>, index: Id<Exp> },
        Dereference "dereference" { pointer: Id<Exp> },
        Address "address" { place: Id<Exp> },
        Length "length" { of: Id<Exp> },

        Unary "unary" { operator: Id<Unary>, operand: Id<Exp> },
        Binary "binary" { left: Id<Exp>, operator: Id<Operator>, right: Id<Exp> },
        Choice "choice" { condition: Id<Exp>, then: Id<Exp>, otherwise: Id<Exp> },
        Cast "cast" { to: Id<Type>, operand: Id<Exp> },
        InstanceOf "instance_of" needs "root_class" { operand: Id<Exp>, of: Id<Type> },

        Assign "assign" { place: Id<Exp>, value: Id<Exp> },
        Update "update" { place: Id<Exp>, operator: Id<Operator>, value: Id<Exp> },
        StepBefore "step_before" { operator: Id<Operator>, place: Id<Exp> },
        StepAfter "step_after" { place: Id<Exp>, operator: Id<Operator> },

        Call "call" { name: Token, arguments: Vec<Id<Exp>> },
        Native "native" { name: Token, arguments: Vec<Id<Exp>> },
        Write "write" { values: Vec<Id<Exp>> },
        WriteLine "write_line" { values: Vec<Id<Exp>> },
        Read "read" { places: Vec<Id<Exp>> },

        Record "record" { of: Id<Type>, fields: Vec<Id<FieldValue>> },
        Array "array" { of: Option<Id<Type>>, elements: Vec<Id<Exp>> },
        NewArray "new_array" { of: Id<Type>, lengths: Vec<Id<Exp>>, shapes: Vec<Id<Shape>> },
        FilledArray "filled_array" { of: Id<Type>, length: Id<Exp>, value: Id<Exp> },
        New "new" { of: Id<Type>, arguments: Vec<Id<Exp>> },
        Allocate "allocate" { pointer: Id<Exp> },

        This "this" needs "root_class" {},
        Super "super" needs "root_class" {},
        Invoke "invoke" needs "root_class" { on: Id<Exp>, name: Token, arguments: Vec<Id<Exp>> },
        ConstructThis "construct_this" needs "root_class" { arguments: Vec<Id<Exp>> },
        ConstructSuper "construct_super" needs "root_class" { arguments: Vec<Id<Exp>> },

        Skip "skip" {},
        Block "block" { items: Vec<Id<Item>>, result: Option<Id<Exp>> },
        If "if" { condition: Id<Exp>, then: Id<Exp>, otherwise: Option<Id<Exp>> },
        Switch "switch" { subject: Id<Exp>, cases: Vec<Id<Case>> },
        While "while" { condition: Id<Exp>, body: Id<Exp> },
        DoWhile "do_while" { body: Id<Exp>, condition: Id<Exp> },
        Repeat "repeat" { body: Id<Exp>, until: Id<Exp> },
        For "for" {
            start: Vec<Id<Item>>, condition: Option<Id<Exp>>, steps: Vec<Id<Exp>>, body: Id<Exp>
        },
        Count "count" {
            counter: Token, from: Id<Exp>, direction: Id<Direction>, to: Id<Exp>, body: Id<Exp>
        },
        ForEach "for_each" { variable: Id<Item>, over: Id<Exp>, body: Id<Exp> },
        Labelled "labelled" { label: Token, body: Id<Exp> },
        Break "break" { label: Option<Token> },
        Continue "continue" { label: Option<Token> },
        Return "return" { value: Option<Id<Exp>> },
        Throw "throw" needs "exception_class" { value: Id<Exp> },
        Try "try" needs "exception_class" {
            resources: Vec<Id<Item>>,
            body: Id<Exp>,
            handlers: Vec<Id<Handler>>,
            finally: Option<Id<Exp>>
        },
        Assert "assert" { condition: Id<Exp>, message: Option<Id<Exp>> },
        Unsupported "unsupported" { what: Token },
        /// Refuses the program, with the token as the whole message.
        Invalid "invalid" { message: Token },
    }

    /// An operator of one operand, with the token that spells it.
    Unary "unary" {
        Negate "negate" { symbol: Token },
        Plus "plus" { symbol: Token },
        Not "not" { symbol: Token },
        Complement "complement" { symbol: Token },
        Successor "successor" { symbol: Token },
        Predecessor "predecessor" { symbol: Token },
        Ordinal "ordinal" { symbol: Token },
    }

    /// An operator of two operands, with the token that spells it.
    Operator "operator" {
        Add "add" { symbol: Token },
        Subtract "subtract" { symbol: Token },
        Multiply "multiply" { symbol: Token },
        Divide "divide" { symbol: Token },
        DivideIntegers "divide_integers" { symbol: Token },
        DivideReals "divide_reals" needs "real_type" { symbol: Token },
        Remainder "remainder" { symbol: Token },
        RemainderIntegers "remainder_integers" { symbol: Token },
        ShiftLeft "shift_left" { symbol: Token },
        ShiftRight "shift_right" { symbol: Token },
        ShiftRightUnsigned "shift_right_unsigned" { symbol: Token },
        And "and" { symbol: Token },
        Or "or" { symbol: Token },
        Xor "xor" { symbol: Token },
        AndThen "and_then" { symbol: Token },
        OrElse "or_else" { symbol: Token },
        Equal "equal" { symbol: Token },
        NotEqual "not_equal" { symbol: Token },
        Less "less" { symbol: Token },
        LessOrEqual "less_or_equal" { symbol: Token },
        Greater "greater" { symbol: Token },
        GreaterOrEqual "greater_or_equal" { symbol: Token },
    }

    /// Which way a counter goes.
    Direction "direction" {
        Up "up" {},
        Down "down" {},
    }

    /// `name = value`, in a record.
    FieldValue "field_value" {
        FieldValue "" { name: Token, value: Id<Exp> },
    }

    /// A part of a `switch`.
    Case "case" {
        /// It goes on into the next case.
        Open "open" { labels: Vec<Id<Label>>, items: Vec<Id<Item>> },
        Closed "closed" { labels: Vec<Id<Label>>, items: Vec<Id<Item>> },
    }

    /// What leads to a case.
    Label "label" {
        Value "value" { value: Id<Exp> },
        Range "range" { first: Id<Exp>, last: Id<Exp> },
        Default "default" {},
    }

    /// What catches the exceptions of some classes.
    Handler "handler" {
        Handler "" {
            modifiers: Vec<Id<Modifier>>, classes: Vec<Id<Type>>, name: Token, body: Id<Exp>
        },
    }
}

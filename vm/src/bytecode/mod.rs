//! The bytecode: Amadio's stack machine (chapter 9), extended for closures, objects, variants,
//! arrays, strings, floats and exceptions.
//!
//! Everything here is plain data that may come from an untrusted file. Only the verifier's
//! result can be run on the engine. Indices count from 0; the text form counts stack slots,
//! fields and instructions from 1, as the course does.

mod facts;
mod instruction;
mod types;

pub use etape_native::{Effect, Native, Operator, Typing, Written};
pub use facts::StackEffect;
pub(crate) use facts::{Operand, OperandKind};
pub use instruction::{Constant, Instruction, Label, Switch};
pub use types::{Class, Constructor, Data, Field, Method, Type, TypeTable};

use serde::{Deserialize, Serialize};

macro_rules! indices {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        pub struct $name(pub u32);

        impl $name {
            /// The position in its list.
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

indices! {
    /// An index into [`Module::types`].
    TypeId,
    /// An index into [`Module::data`].
    DataId,
    /// An index into [`Module::classes`].
    ClassId,
    /// An index into [`Module::globals`].
    GlobalId,
    /// An index into [`Module::strings`].
    StringId,
    /// An index into [`Module::segments`].
    SegmentId,
}

/// A whole program. Names are unique within each of its lists.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Module {
    /// Distinct types, each after its parts.
    pub types: Vec<Type>,
    /// The variant and record types.
    pub data: Vec<Data>,
    /// How many data types, from the first, are the library's. A listing may leave them out.
    pub library_data: u32,
    /// The type that `raise` throws: a data type with no parameter.
    ///
    /// The machine throws its first constructor named `Division_by_zero`, `Stack_overflow` or
    /// `Invalid_argument` (of a string) on those faults. With no such constructor, they end the run.
    pub exceptions: Option<DataId>,
    /// Each class comes after its parent.
    pub classes: Vec<Class>,
    /// The variables of the whole program.
    pub globals: Vec<Global>,
    /// The string constants.
    pub strings: Vec<Vec<u8>>,
    /// The first is the main body. It has no parameter, and its result, if any, is printed.
    pub segments: Vec<Segment>,
}

impl Module {
    /// Whether it was elaborated from a surface, so that its library is its language's prelude.
    /// Only the elaborator predefines a type for references that may be null.
    pub fn is_elaborated(&self) -> bool {
        let mut predefined = self.data.iter().take(self.library_data as usize);
        predefined.any(|data| {
            let names = data.constructors.iter().map(|constructor| constructor.name.as_str());
            names.eq(["Null", "Present"])
        })
    }

    /// Whether a data type is named `list` and is one, so that its values print as `[1; 2]`.
    pub fn is_list(&self, id: DataId) -> bool {
        let Some(Data { name, constructors, .. }) = self.data.get(id.index()) else { return false };
        let [first, second] = constructors.as_slice() else { return false };
        let (([], [head, tail]) | ([head, tail], [])) = (&first.fields[..], &second.fields[..])
        else {
            return false;
        };
        let Some(Type::Data(data, arguments)) = self.types.get(tail.ty.index()) else {
            return false;
        };
        let is_own_parameter = |(index, ty): (u32, &TypeId)| {
            self.types.get(ty.index()) == Some(&Type::Parameter(index))
        };
        let is_regular = || *data == id && (0..).zip(arguments).all(is_own_parameter);
        name == "list" && !head.mutable && !tail.mutable && is_regular()
    }
}

/// A variable of the whole program. Reading it before it is set ends the run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Global {
    /// Its name in a listing.
    pub name: String,
    /// The type of what it holds.
    pub ty: TypeId,
}

/// The code of a procedure, a function, a method or the main body.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Segment {
    /// Its name in a listing and in a call stack.
    pub name: String,
    /// The stack on entry, bottom first.
    pub parameters: Vec<TypeId>,
    /// `None` for a procedure.
    pub result: Option<TypeId>,
    /// A run starts at the first instruction.
    pub code: Vec<Instruction>,
    /// Where each instruction comes from.
    pub places: Vec<Place>,
}

impl Segment {
    /// Whether it is the library's: it has no place in the source, and a name such as `List.map`.
    /// The dot sets it apart from other code with no source, such as an empty main body.
    pub fn is_library(&self) -> bool {
        self.name.contains('.') && self.places.iter().all(|place| place.start == place.end)
    }
}

/// A range of bytes in the source. An empty range stands for code with no source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Place {
    /// The first byte.
    pub start: u32,
    /// The byte after the last.
    pub end: u32,
}

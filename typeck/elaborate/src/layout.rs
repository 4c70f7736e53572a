//! How each type of the surface is held in the kernel.
//!
//! | Surface | Kernel |
//! |---|---|
//! | an integer of up to 63 bits, a character, an enumeration | `int`, kept within its range |
//! | a real; an integer of 64 bits | `float`, whose bits the natives for `long` read as an integer |
//! | a class, a record, a structure | a `nullable` object with the same fields |
//! | an interface | a `nullable` object of the root class |
//! | an array | a `nullable` object whose last field is the kernel's array |
//! | a pointer to an aggregate | that aggregate |
//! | any other pointer | a `nullable` object with two closures, which read and write |

use etape_ast::{ClassId, TypeId, descend};
use rustc_hash::FxHashMap;

use crate::checker::Checker;
use crate::kernel::{self, ROOT};
use crate::types::{Ty, Type};

#[derive(Default)]
pub(crate) struct Layouts {
    classes: FxHashMap<Ty, ClassId>,
    /// The types that have a class, in the order in which they got it.
    pub(crate) in_order: Vec<(Ty, ClassId)>,
}

impl Checker<'_> {
    pub(crate) fn kernel_type(&mut self, ty: Ty) -> TypeId {
        match self.types[ty] {
            Type::Faulty | Type::Void => kernel::UNIT,
            Type::Bool => kernel::BOOL,
            Type::Text => kernel::STRING,
            Type::Integer { bits: 64 } | Type::Real { .. } => kernel::FLOAT,
            Type::Integer { .. } | Type::Character { .. } | Type::Enumeration => kernel::INT,
            Type::Null => self.kernel.nullable_type(kernel::NEVER),
            _ => {
                let object = self.object_type(ty);
                self.kernel.nullable_type(object)
            }
        }
    }

    /// The kernel's type for a reference that is not null.
    pub(crate) fn object_type(&mut self, ty: Ty) -> TypeId {
        let class = self.kernel_class(self.held_as(ty));
        self.kernel.object_type(class)
    }

    /// An array of objects may be seen as an array of any type above theirs, so variables hold all
    /// such arrays alike. The class of each still says what it was made for.
    pub(crate) fn held_as(&self, ty: Ty) -> Ty {
        match (self.types[ty], self.classes.array_of_root) {
            (Type::Array(element), Some(general)) if self.is_object(element) => general,
            (Type::Pointer(target), _) if self.types[target].is_aggregate() => target,
            _ => ty,
        }
    }

    /// The class of an object that is made with this type.
    pub(crate) fn kernel_class(&mut self, ty: Ty) -> ClassId {
        if let Some(&class) = self.layouts.classes.get(&ty) {
            return class;
        }
        let parent = match self.types[ty] {
            Type::Class(class) => match self.classes[class].parent {
                Some(parent) if !self.classes[class].is_interface => {
                    Some(descend(|| self.kernel_class(self.classes[parent].ty)))
                }
                _ => return ROOT,
            },
            Type::Array(_) if self.held_as(ty) != ty => Some(self.kernel_class(self.held_as(ty))),
            Type::Array(_) if self.is_object(ty) => Some(ROOT),
            _ => None,
        };
        let class = self.kernel.class(&self.text_of(ty), parent);
        self.layouts.classes.insert(ty, class);
        self.layouts.in_order.push((ty, class));
        class
    }

    /// The position of an array's elements among the fields of its object.
    pub(crate) fn items_position(&self, array: Ty) -> u32 {
        let root = self.classes.root.filter(|_| self.is_object(array));
        root.map_or(0, |root| self.classes[root].field_count)
    }

    /// The kernel's type for the elements of an array.
    pub(crate) fn item_type(&mut self, array: Ty) -> TypeId {
        let element = self.types[self.held_as(array)].element();
        element.map_or(kernel::NEVER, |element| self.kernel_type(element))
    }

    /// Gives each class its fields. Their types may ask for more classes.
    pub(crate) fn lay_out_fields(&mut self) {
        if let Some(root) = self.classes.root {
            self.kernel.classes[ROOT.index()].name = self.classes[root].name.clone();
            self.kernel.classes[ROOT.index()].fields = self.own_fields(self.classes[root].ty);
        }
        let mut done = 0;
        while let Some(&(ty, class)) = self.layouts.in_order.get(done) {
            self.kernel.classes[class.index()].fields = self.own_fields(ty);
            done += 1;
        }
    }

    fn own_fields(&mut self, ty: Ty) -> Vec<(String, TypeId)> {
        let fields: Vec<(String, Ty)> = match self.types[ty] {
            Type::Class(class) => {
                let fields = self.classes.instance_fields(class);
                fields.map(|field| (field.name.clone(), field.ty)).collect()
            }
            Type::Array(_) | Type::Fixed { .. } if self.held_as(ty) == ty => {
                let item = self.item_type(ty);
                return vec![("items".to_owned(), self.kernel.array_type(item))];
            }
            Type::Pointer(target) => {
                let [read, write] = self.accessor_types(target);
                return vec![("read".to_owned(), read), ("write".to_owned(), write)];
            }
            _ => self.types.fields(ty).iter().map(|field| (field.name.clone(), field.ty)).collect(),
        };
        fields.into_iter().map(|(name, ty)| (name, self.kernel_type(ty))).collect()
    }

    /// The types of the two closures of a pointer.
    pub(crate) fn accessor_types(&mut self, target: Ty) -> [TypeId; 2] {
        let content = self.kernel_type(target);
        let read = self.kernel.function_type(kernel::UNIT, content);
        [read, self.kernel.function_type(content, kernel::UNIT)]
    }
}

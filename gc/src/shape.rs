//! Where the pointers of an object are.

/// The fields of an object that may hold a pointer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// These indices, in rising order. An object may be too short to have the last of them.
    Fields(Vec<u32>),
    /// Every field, however many there are.
    Pointers,
}

impl Shape {
    /// The index of a pointer field, by its rank among them.
    #[inline]
    pub(crate) fn nth_pointer(&self, rank: usize, length: usize) -> Option<usize> {
        let index = match self {
            Shape::Fields(indices) => *indices.get(rank)? as usize,
            Shape::Pointers => rank,
        };
        if index < length { Some(index) } else { None }
    }
}

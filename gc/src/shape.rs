//! Where the pointers of an object are.

/// The fields of an object that may hold a pointer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    /// These indices, in rising order. An object may be too short to have the last of them.
    Fields(Vec<u32>),
    /// Every field, however many there are.
    Pointers,
}

impl Shape {
    /// Calls `visit` with the index of each pointer field of an object of this length.
    #[inline]
    pub(crate) fn each_pointer(&self, length: usize, visit: impl FnMut(usize)) {
        match self {
            Shape::Fields(indices) => indices
                .iter()
                .map(|&index| index as usize)
                .take_while(|&index| index < length)
                .for_each(visit),
            Shape::Pointers => (0..length).for_each(visit),
        }
    }
}

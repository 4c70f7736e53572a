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
        match self {
            Shape::Fields(indices) => indices.get(rank).map(|&index| index as usize),
            Shape::Pointers => Some(rank),
        }
        .filter(|&index| index < length)
    }

    /// Calls `visit` with the index of each pointer field of an object of this length.
    #[inline(always)]
    pub(crate) fn each_pointer(&self, length: usize, mut visit: impl FnMut(usize)) {
        // One loop for both, so that `visit` is inlined.
        let mut rank = 0;
        while let Some(index) = self.nth_pointer(rank, length) {
            visit(index);
            rank += 1;
        }
    }
}

//! Watching a collector at work. The usual watcher is `()`, whose calls compile to nothing.

use crate::object::Object;
use crate::{Region, Word};

/// Something that a collector has just done.
#[derive(Clone, Copy)]
pub(crate) enum Step {
    Marked(Object),
    /// A sweep has kept the object.
    Unmarked(Object),
    Freed(Object),
    /// A compaction will put the object at this address.
    Planned {
        from: Object,
        to: Word,
    },
    /// The object has slid, and its fields are up to date.
    Slid {
        from: Object,
        to: Object,
    },
    /// The fields of the copy are not up to date yet.
    Copied {
        from: Object,
        to: Object,
    },
    /// The fields of the object point to copies now.
    Scanned(Object),
    RootsUpdated,
    /// What was not copied or slid is gone.
    Abandoned(Region),
    /// An old object has been given a pointer to a young one.
    Remembered(Object),
    Counted(Object, usize),
    /// The registers of the walk with pointer reversal, and what it did with a field of an object.
    Walked {
        turn: Turn,
        current: Option<Object>,
        pred: Option<Object>,
        next: Option<Object>,
    },
}

#[derive(Clone, Copy)]
pub(crate) enum Turn {
    Start,
    Skip,
    /// This field of `pred` now leads back, to that object.
    Down(usize, Option<Object>),
    /// This field of `current` is restored.
    Up(usize),
    Stop,
}

pub(crate) trait Watch {
    fn step(&mut self, step: Step);

    /// Whether it is worth doing work only to report it.
    fn is_watching(&self) -> bool {
        true
    }
}

impl Watch for () {
    #[inline(always)]
    fn step(&mut self, _: Step) {}

    fn is_watching(&self) -> bool {
        false
    }
}

impl Watch for &mut dyn Watch {
    fn step(&mut self, step: Step) {
        (**self).step(step);
    }
}

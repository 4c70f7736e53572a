//! `[1, 2, 3]` is a list of one tuple. That is legal, so the type error may come much later.

use etape_ast::{TypeId, TypeName};
use etape_lexer::{Diagnostic, Span};

use crate::checker::Checker;

/// A list or an array, in an expression or a pattern, whose only item is a tuple.
pub(super) struct CommaList {
    pub(super) whole: Span,
    pub(super) tuple: Span,
    pub(super) item_type: TypeId,
    pub(super) is_array: bool,
}

impl CommaList {
    pub(super) fn explain(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        if diagnostic.span().is_some_and(|place| place != self.tuple && place != self.whole) {
            diagnostic = diagnostic.at(self.whole, "this has one item, which is a tuple");
        }
        diagnostic.hint(if self.is_array {
            "`[|a, b|]` is an array of one tuple; items are set apart by `;`, as in `[|a; b|]`"
        } else {
            "`[a, b]` is a list of one tuple; items are set apart by `;`, as in `[a; b]`"
        })
    }

    /// The tree keeps no parentheses, but `[(a, b)]` leaves room for them on both sides.
    fn may_have_parentheses(&self) -> bool {
        let bracket = if self.is_array { 2 } else { 1 };
        self.tuple.start.saturating_sub(self.whole.start) > bracket
            && self.whole.end.saturating_sub(self.tuple.end) > bracket
    }
}

impl Checker<'_> {
    /// The latest such list whose tuple may be one of two types that differ at `place`.
    pub(super) fn comma_list_behind(
        &self,
        place: Span,
        differing: [TypeId; 2],
    ) -> Option<&CommaList> {
        self.ml.comma_lists.iter().rfind(|list| {
            list.tuple == place || differing.iter().any(|&ty| self.may_come_from(list, ty))
        })
    }

    fn may_come_from(&self, list: &CommaList, ty: TypeId) -> bool {
        let (TypeName::Tuple, written) = self.store.shape(list.item_type) else { return false };
        let (TypeName::Tuple, met) = self.store.shape(ty) else { return false };
        let are_alike = |ours: TypeId, theirs: TypeId| {
            self.store.is_variable(ours)
                || self.store.is_variable(theirs)
                || self.store.shape(ours).0 == self.store.shape(theirs).0
        };
        // `[("one", 1)]` was meant as it is.
        let is_meant = list.may_have_parentheses()
            && !written.windows(2).all(|pair| are_alike(pair[0], pair[1]));
        !is_meant
            && written.len() == met.len()
            && written.iter().zip(met).all(|(&ours, &theirs)| are_alike(ours, theirs))
    }
}

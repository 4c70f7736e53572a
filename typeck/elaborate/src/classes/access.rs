//! Who may use a member, and who inherits it.

use etape_lexer::Span;

use super::ClassId;
use crate::checker::{Checked, Checker};
use crate::modifiers::{Access, Modifiers, Word};

impl Checker<'_> {
    /// Whether the code that is being checked may use a member of `owner`, on an object of the class
    /// `through` if it is not static.
    pub(super) fn may_use(
        &self,
        owner: ClassId,
        modifiers: Modifiers,
        through: Option<ClassId>,
    ) -> bool {
        let here = self.context.class;
        match modifiers.access() {
            Access::Public => true,
            Access::Private => here == Some(owner),
            Access::Package => self.is_in_package_of(owner),
            _ if self.is_in_package_of(owner) && !self.rules.protected_excludes_package => true,
            Access::Protected => here.is_some_and(|here| {
                let is_own_object =
                    through.is_none_or(|through| self.classes.inherits(through, here));
                self.classes.inherits(here, owner) && (modifiers.has(Word::Static) || is_own_object)
            }),
        }
    }

    pub(super) fn refuse_access<T>(
        &mut self,
        span: Span,
        what: &str,
        owner: ClassId,
        modifiers: Modifiers,
    ) -> Checked<T> {
        let owner = self.classes.shown_name(owner);
        let message = match modifiers.access() {
            Access::Private => format!("{what} is {} in `{owner}`", self.word("private")),
            Access::Protected => format!("{what} is {} in `{owner}`", self.word("protected")),
            _ => format!(
                "{what} is not {}, so only the package of `{owner}` can use it",
                self.word("public")
            ),
        };
        self.refuse(span, message)
    }

    /// Whether `heir` inherits a member that `owner` declares with these modifiers.
    pub(super) fn is_inherited(&self, heir: ClassId, owner: ClassId, modifiers: Modifiers) -> bool {
        match modifiers.access() {
            _ if heir == owner => true,
            Access::Private => false,
            Access::Package => {
                self.share_package(self.classes[heir].file, self.classes[owner].file)
            }
            _ => true,
        }
    }

    /// The same, where a class of another package between the two stops a member of the package.
    pub(super) fn is_passed_down(
        &self,
        heir: ClassId,
        owner: ClassId,
        modifiers: Modifiers,
    ) -> bool {
        let mut below = self.classes.lineage(heir).take_while(|&class| class != owner);
        below.all(|class| self.is_inherited(class, owner, modifiers))
    }
}

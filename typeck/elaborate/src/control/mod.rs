//! Commands that choose, repeat and jump.

mod exceptions;
mod jumps;
mod loops;
mod resources;
mod switch;

pub(crate) use exceptions::Thrown;
pub(crate) use jumps::Frame;

use etape_surface::Id;
use etape_surface::nodes::Exp;

use crate::checker::{Checked, Checker};
use crate::kernel::{self, Code};
use crate::types::VOID;

impl Checker<'_> {
    pub(crate) fn conditional(
        &mut self,
        condition: Id<Exp>,
        then: Id<Exp>,
        otherwise: Option<Id<Exp>>,
    ) -> Checked<Code> {
        let test = self.condition(condition);
        let then = self.command(then, "a lone branch");
        let otherwise = otherwise.map(|otherwise| self.command(otherwise, "this branch"));
        let otherwise = otherwise.unwrap_or_else(|| Ok(self.kernel.unit()));
        Ok(self.kernel.choose(test?.0, then?, otherwise?))
    }

    pub(crate) fn assertion(
        &mut self,
        condition: Id<Exp>,
        message: Option<Id<Exp>>,
    ) -> Checked<Code> {
        let (holds, _) = self.condition(condition)?;
        if let Some(message) = message
            && self.exp(message)?.ty == VOID
        {
            return self.refuse_exp(message, "this has no value to show");
        }
        let nothing = self.kernel.unit();
        if self.rules.assertions_are_off {
            return Ok(nothing);
        }
        let why = self.kernel.string("this assertion fails");
        let stop = self.kernel.abort(why, kernel::UNIT);
        Ok(self.kernel.choose(holds, nothing, stop))
    }
}

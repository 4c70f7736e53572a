//! Carries the state along every path of a segment.

use etape_words::counted;

use super::step::{Halt, Step};
use super::types::TOO_COSTLY;
use super::{Checker, HandlerId, StackId, State, VerifyError};
use crate::bytecode::Segment;

impl Checker<'_> {
    /// The state before each instruction.
    pub(super) fn follow(&mut self, segment: &Segment) -> Result<Vec<Option<State>>, VerifyError> {
        let parameters = segment.parameters.iter();
        let stack = parameters.fold(StackId::EMPTY, |stack, &ty| self.stacks.push(stack, ty));
        let entry = State { stack, handler: HandlerId::NONE };
        let mut states = vec![None; segment.code.len()];
        states[0] = Some(entry);

        let module = self.module;
        let mut pending = vec![(0, entry)];
        let mut successors = Vec::new();
        while let Some((at, before)) = pending.pop() {
            let refuse = |problem| VerifyError::at(module, segment, at, problem);
            let instruction = &segment.code[at];
            let mut step = Step { checker: self, segment, state: before, jumps: &mut successors };
            let checked = step.check(instruction);
            let after = step.state;

            match checked {
                _ if self.types.is_out_of_steps() => return Err(refuse(TOO_COSTLY.to_owned())),
                Err(Halt::Refused(problem)) => {
                    let stack = self.describe(before.stack);
                    return Err(refuse(format!("{problem}; the stack is {stack}")));
                }
                Ok(()) if instruction.falls_through() => {
                    if at + 1 == states.len() {
                        return Err(refuse("runs past the end of the segment".to_owned()));
                    }
                    successors.push((at + 1, after));
                }
                Ok(()) | Err(Halt::NoValue) => {}
            }

            for (next, state) in successors.drain(..) {
                match states.get(next) {
                    None => {
                        let length = counted(states.len(), "instruction");
                        return Err(refuse(format!("jumps out of a segment of {length}")));
                    }
                    Some(None) => {
                        states[next] = Some(state);
                        pending.push((next, state));
                    }
                    Some(&Some(known)) => self.join(next, known, state).map_err(refuse)?,
                }
            }
        }
        Ok(states)
    }

    fn join(&self, at: usize, known: State, arriving: State) -> Result<(), String> {
        let number = at + 1;
        if arriving.stack != known.stack {
            let arriving = self.describe(arriving.stack);
            let known = self.describe(known.stack);
            return Err(format!(
                "leads to instruction {number}, where the stack is {arriving} on this path \
                 but {known} on another"
            ));
        }
        if arriving.handler != known.handler {
            return Err(format!(
                "leads to instruction {number} under other handlers than another path does"
            ));
        }
        Ok(())
    }

    fn describe(&self, stack: StackId) -> String {
        match stack {
            StackId::EMPTY => "empty".to_owned(),
            _ => format!("`{}`", self.stacks.text(stack, self.types.text(self.module))),
        }
    }
}

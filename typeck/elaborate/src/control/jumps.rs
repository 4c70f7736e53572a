//! `break`, `continue` and `return`.
//!
//! The kernel can only leave its innermost loop. So all that a jump may leave is a loop of the kernel,
//! even if it runs once. A jump that goes further notes its number in a variable of that loop, and
//! leaves it; a test after the loop then makes the jump again, from there.

use etape_surface::nodes::Exp;
use etape_surface::{Id, Token};

use crate::checker::{Checked, Checker, Reported, error};
use crate::kernel::{self, Code, Op, Step, Storage, Var};
use crate::types::{FAULTY, VOID};

pub(crate) struct Frame {
    sort: Sort,
    command: Id<Exp>,
    labels: Vec<String>,
    is_left: bool,
    /// The jumps that pass through it, numbered from 1.
    passing: Vec<Jump>,
    /// Holds the number of the jump that is under way.
    signal: Option<Var>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sort {
    Loop,
    Switch,
    /// Only a `break` with its label leaves it.
    Labelled,
    /// A `finally` runs after it, so even a `return` must stop at its end.
    Protected,
}

/// Frames are known by their depth.
#[derive(Clone, Copy, PartialEq)]
enum Jump {
    Break(usize),
    Continue(usize),
    Return,
}

impl Checker<'_> {
    /// Checks `inside` as the body of a frame, which is given back for [`Self::close_frame`].
    pub(super) fn in_frame<T>(
        &mut self,
        sort: Sort,
        command: Id<Exp>,
        labels: Vec<String>,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> (T, Frame) {
        let frame =
            Frame { sort, command, labels, is_left: false, passing: Vec::new(), signal: None };
        self.context.frames.push(frame);
        let result = inside(self);
        (result, self.context.frames.pop().expect("frames are closed in order"))
    }

    /// A body that runs once, in a loop if anything jumps out of it.
    pub(super) fn once(&mut self, frame: &Frame, body: Code) -> Code {
        if !frame.is_left {
            return body;
        }
        let leave = self.kernel.jump(Op::Break);
        let body = self.kernel.commands(vec![Step::Do(body), Step::Do(leave)]);
        self.kernel.add(Op::Loop { condition: None, step: None, body }, kernel::UNIT)
    }

    /// Runs `code`, which holds the frame's loop, and then goes on with any jump that is under way.
    pub(super) fn close_frame(&mut self, frame: Frame, code: Code) -> Code {
        let Some(signal) = frame.signal else { return code };
        let mut steps = vec![Step::Let(signal, self.kernel.int(0)), Step::Do(code)];
        for (number, jump) in (1..).zip(frame.passing) {
            let now = self.kernel.get(signal);
            let is_under_way = self.kernel.with_int("eq", now, number, kernel::BOOL);
            let onwards = self.jump(jump);
            steps.push(Step::Do(self.kernel.when(is_under_way, onwards)));
        }
        self.kernel.commands(steps)
    }

    /// The code of a `finally`, which may start a `return` of its own and then give it up. That must
    /// not change the result of a `return` that is passing through the frame.
    pub(super) fn keeping_result(&mut self, frame: &Frame, finally: Code) -> Code {
        let is_needed = frame.passing.contains(&Jump::Return) && !self.rules.result_by_name;
        let Some(result) = self.context.result.filter(|_| is_needed) else { return finally };
        let mut steps = Vec::new();
        let before = self.kernel.get(result);
        let kept = self.kernel.settle(before, &mut steps);
        steps.push(Step::Do(finally));
        steps.push(Step::Do(self.kernel.set(result, kept)));
        self.kernel.commands(steps)
    }

    fn jump(&mut self, jump: Jump) -> Code {
        let frames = &mut self.context.frames;
        let is_protected = frames.iter().any(|frame| frame.sort == Sort::Protected);
        let depth = frames.len();
        let frame = match (jump, frames.last_mut()) {
            (Jump::Break(target), Some(frame)) if target + 1 == depth => {
                frame.is_left = true;
                return self.kernel.jump(Op::Break);
            }
            (Jump::Continue(target), _) if target + 1 == depth => {
                return self.kernel.jump(Op::Continue);
            }
            (_, Some(frame)) if jump != Jump::Return || is_protected => frame,
            _ => {
                let result = self.context.result.map(|result| self.kernel.get(result));
                return self.kernel.jump(Op::Return(result));
            }
        };
        frame.is_left = true;
        if !frame.passing.contains(&jump) {
            frame.passing.push(jump);
        }
        let number = frame.passing.iter().take_while(|&&other| other != jump).count() + 1;
        let signal = *frame
            .signal
            .get_or_insert_with(|| self.kernel.variable("jump", kernel::INT, Storage::Local));
        let number = self.kernel.int(number as i64);
        let steps =
            vec![Step::Do(self.kernel.set(signal, number)), Step::Do(self.kernel.jump(Op::Break))];
        self.kernel.commands(steps)
    }

    pub(crate) fn labelled(
        &mut self,
        command: Id<Exp>,
        label: Token,
        body: Id<Exp>,
    ) -> Checked<Code> {
        let key = self.key(label);
        let mut open =
            self.context.frames.iter().flat_map(|frame| &frame.labels).chain(&self.context.labels);
        if open.any(|other| *other == key) {
            self.report(error(
                label.span,
                format!("the label `{}` is in use here", self.text(label)),
            ));
        }
        self.context.labels.push(key);
        let takes_labels = matches!(
            self.tree.get(body),
            Exp::Labelled { .. }
                | Exp::While { .. }
                | Exp::DoWhile { .. }
                | Exp::Repeat { .. }
                | Exp::For { .. }
                | Exp::Count { .. }
                | Exp::ForEach { .. }
        );
        if takes_labels {
            return self.command(body, "this command");
        }
        let labels = std::mem::take(&mut self.context.labels);
        let (code, frame) = self.in_frame(Sort::Labelled, command, labels, |checker| {
            checker.command(body, "this command")
        });
        let code = self.once(&frame, code?);
        Ok(self.close_frame(frame, code))
    }

    /// A `break` or a `continue`.
    pub(crate) fn leave(
        &mut self,
        exp: Id<Exp>,
        label: Option<Token>,
        is_continue: bool,
    ) -> Checked<Code> {
        let word = self.word(if is_continue { "continue" } else { "break" });
        let key = label.map(|label| self.key(label));
        let is_target = |frame: &Frame| match &key {
            Some(key) => frame.labels.contains(key),
            None => frame.sort == Sort::Loop || (frame.sort == Sort::Switch && !is_continue),
        };
        let frames = &self.context.frames;
        // Of several labels in a row, only the last is that of the loop itself.
        let is_loop =
            |frame: &Frame| frame.sort == Sort::Loop && frame.labels.last() == key.as_ref();
        let target = match (frames.iter().rposition(is_target), label) {
            (Some(target), Some(label)) if is_continue && !is_loop(&frames[target]) => {
                return self
                    .refuse_exp(exp, format!("`{}` does not label a loop", self.text(label)));
            }
            (Some(target), _) => target,
            (None, Some(label)) => {
                return self.refuse_exp(
                    exp,
                    format!("no command around this has the label `{}`", self.text(label)),
                );
            }
            (None, None) => {
                return self.refuse_exp(exp, format!("this `{word}` is not inside a loop"));
            }
        };
        self.facts.targets.insert(exp.index(), frames[target].command.index());
        Ok(self.jump(if is_continue { Jump::Continue(target) } else { Jump::Break(target) }))
    }

    pub(crate) fn return_from(&mut self, exp: Id<Exp>, value: Option<Id<Exp>>) -> Checked<Code> {
        let word = self.word("return");
        let Some(function) = self.context.function else {
            return self.refuse_exp(exp, format!("this `{word}` is not inside a function"));
        };
        let name = self[function].name.clone();
        let ty = self[function].result;
        let value = match (value, ty) {
            (_, FAULTY) => return Err(Reported),
            (None, VOID) => return Ok(self.jump(Jump::Return)),
            (None, _) if self.rules.result_by_name => return Ok(self.jump(Jump::Return)),
            (None, _) => {
                return self.refuse_exp(exp, format!("`{name}` must give {}", self.shown(ty)));
            }
            (Some(value), VOID) => {
                return self.refuse_exp(value, format!("`{name}` has no result to give"));
            }
            (Some(value), _) => self.stored(value, ty)?,
        };
        if self.context.frames.iter().all(|frame| frame.sort != Sort::Protected) {
            return Ok(self.kernel.jump(Op::Return(Some(value.code))));
        }
        let held = self.kernel_type(self.result_in_kernel(function));
        let result = *self
            .context
            .result
            .get_or_insert_with(|| self.kernel.variable("result", held, Storage::Local));
        let steps =
            vec![Step::Do(self.kernel.set(result, value.code)), Step::Do(self.jump(Jump::Return))];
        Ok(self.kernel.commands(steps))
    }
}

impl Frame {
    pub(super) fn command(&self) -> Id<Exp> {
        self.command
    }
}

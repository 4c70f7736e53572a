//! Small improvements to the register code of a segment, each a linear pass.

use super::code::{Code, Line};
use crate::register::{Immediate, Op, Target, Test, TestWith, Unary};

pub(super) fn tidy(code: &mut Code) {
    shorten_jumps(code);
    fuse_counting(code);
    invert_loops(code);
    shorten_jumps(code);
    remove_unreachable(code);
    merge_neighbours(code);
}

/// A chain of jumps is followed no further than this, since it may be a loop.
const LONGEST_CHAIN: usize = 8;
/// The test of a loop is repeated if it has up to this many instructions.
const LONGEST_TEST: usize = 3;

/// A jump to a jump goes where that one does, and a jump or a move to a return returns.
fn shorten_jumps(code: &mut Code) {
    let Code { lines, labels, .. } = code;
    // Backwards, so that a forward jump finds its target already shortened.
    for at in (0..lines.len()).rev() {
        let op_at = |label: Target| lines[labels[label.index()]].op;
        let mut op = lines[at].op;
        if let Some(target) = op.target_mut() {
            for _ in 0..LONGEST_CHAIN {
                let Op::Jump(further) = op_at(*target) else { break };
                *target = further;
            }
        }
        lines[at].op = match (op, lines.get(at + 1).map(|line| line.op)) {
            (Op::Jump(target), _) if op_at(target).is_return() => op_at(target),
            (Op::Move(Unary { to, from }), Some(Op::Return(r))) if r == to => Op::Return(from),
            (Op::Int { to, value }, Some(Op::Return(r))) if r == to => Op::ReturnInt(value),
            _ => op,
        };
    }
}

/// The test, the step and the jump that end a turn of `for` become one instruction.
fn fuse_counting(code: &mut Code) {
    rewrite(code, |code, at, out| {
        let line = code.lines[at];
        let op = |offset: usize| code.lines.get(at + offset).map(|line| line.op);
        match (line.op, op(1), op(2)) {
            (
                Op::IfEqual(test),
                Some(Op::WrappingAddBy(Immediate { to, from, value: step @ (1 | -1) })),
                Some(Op::Jump(target)),
            ) if to == from && to == test.left => {
                out.extend(
                    [Op::Count(step as i8, Test { target, ..test }), Op::Jump(test.target)]
                        .map(|op| Line { op, ..line }),
                );
            }
            (
                Op::IfEqualTo(test),
                Some(Op::WrappingAddBy(Immediate { to, from, value: step @ (1 | -1) })),
                Some(Op::Jump(target)),
            ) if to == from && to == test.from => {
                out.extend(
                    [Op::CountTo(step as i8, TestWith { target, ..test }), Op::Jump(test.target)]
                        .map(|op| Line { op, ..line }),
                );
            }
            _ => out.push(line),
        }
    });
}

/// A jump back to the test of a loop becomes a copy of the test, which saves a jump on each turn.
fn invert_loops(code: &mut Code) {
    rewrite(code, |code, at, out| {
        let line = code.lines[at];
        let Some((test, last, target)) = loop_test(code, at) else { return out.push(line) };
        let after_test = code.label_at(last + 1);
        let jumps_into_loop = (last..=at).contains(&code.labels[target.index()]);
        let (op, exit) = match code.lines[last].op.inverted(after_test) {
            Some(inverted) if !jumps_into_loop => (inverted, target),
            _ => (code.lines[last].op, after_test),
        };
        out.extend(&code.lines[test..last]);
        out.extend([Line { op, ..code.lines[last] }, Line { op: Op::Jump(exit), ..line }]);
    });
}

/// If this line jumps back to a short test: its first line, its last, and where that one jumps.
fn loop_test(code: &Code, at: usize) -> Option<(usize, usize, Target)> {
    let Op::Jump(start) = code.lines[at].op else { return None };
    let first = code.labels[start.index()];
    let is_jump = |&line: &usize| { code.lines[line].op }.destination_mut().is_none();
    let last = (first..at).take(LONGEST_TEST).find(is_jump)?;
    let op = code.lines[last].op;
    op.inverted(start).and(Some((first, last, op.target()?)))
}

fn remove_unreachable(code: &mut Code) {
    let mut reached = vec![false; code.lines.len()];
    let mut pending = Vec::from_iter(code.handler_labels().map(|label| code.labels[label.index()]));
    pending.push(0);
    while let Some(at) = pending.pop() {
        // The last entry of a table may seem to fall off the end.
        if at < reached.len() && !std::mem::replace(&mut reached[at], true) {
            let op = code.lines[at].op;
            if let Some(label) = op.target() {
                pending.push(code.labels[label.index()]);
            }
            if op.falls_through() {
                pending.push(at + 1);
            }
        }
    }
    rewrite(code, |code, at, out| {
        if reached[at] {
            out.push(code.lines[at]);
        }
    });
}

/// Drops a jump to the next line, turns round a test that only skips a jump, and pairs moves and
/// reads.
fn merge_neighbours(code: &mut Code) {
    let mut is_target = vec![false; code.lines.len()];
    for label in code.lines.iter().filter_map(|line| line.op.target()).chain(code.handler_labels())
    {
        is_target[code.labels[label.index()]] = true;
    }
    rewrite(code, |code, at, out| {
        let line = code.lines[at];
        let goes_to_next = |op: Op| op.target().is_some_and(|to| code.labels[to.index()] == at + 1);
        if matches!(line.op, Op::Jump(_)) && goes_to_next(line.op) {
            // What jumped here now lands on the next line, which is a target already.
            return;
        }
        let previous = out.last_mut().filter(|_| !is_target[at]);
        let merged = previous.and_then(|previous| {
            previous.op = match (previous.op, line.op) {
                (test, Op::Jump(target)) if goes_to_next(test) => test.inverted(target)?,
                (Op::Move(a), Op::Move(b)) if b.to == a.to.plus(1) => {
                    Op::MoveTwo { to: a.to, first: a.from, second: b.from }
                }
                (
                    Op::Field { to, object, index },
                    Op::Field { to: next, object: same, index: other },
                ) if next == to.plus(1) && same == object && to != object => Op::TwoFields {
                    indices: [index.try_into().ok()?, other.try_into().ok()?],
                    to,
                    object,
                },
                (
                    Op::Field { to, object, index },
                    Op::Field { to: next, object: inner, index: other },
                ) if next == to && inner == to => Op::InnerField {
                    indices: [index.try_into().ok()?, other.try_into().ok()?],
                    to,
                    object,
                },
                (
                    Op::InnerField { indices: [first, second], to, object },
                    Op::Field { to: next, object: inner, index },
                ) if next == to && inner == to => {
                    Op::ThirdField { indices: [first, second, index.try_into().ok()?], to, object }
                }
                _ => return None,
            };
            Some(())
        });
        if merged.is_none() {
            out.push(line);
        }
    });
}

/// Replaces each line by those that `replace` adds, and moves the labels along.
fn rewrite(code: &mut Code, mut replace: impl FnMut(&mut Code, usize, &mut Vec<Line>)) {
    let mut out = Vec::with_capacity(code.lines.len());
    let mut moved = Vec::with_capacity(code.lines.len() + 1);
    for at in 0..code.lines.len() {
        moved.push(out.len());
        replace(code, at, &mut out);
    }
    moved.push(out.len());
    for line in &mut code.labels {
        *line = moved[*line];
    }
    code.lines = out;
}

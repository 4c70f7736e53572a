//! From verified stack code to register code.
//!
//! Slot `i` of the stack becomes register `i`. The translator runs through each segment with a
//! picture of the stack in which a constant, or a copy of a lower slot, is only noted (see
//! [`lazy`]). The instruction that uses it then names the constant or the lower slot, and most
//! `load` and `build` instructions leave no trace.

mod arithmetic;
mod branches;
mod calls;
mod code;
mod lazy;
mod objects;
mod segment;
mod switch;
mod tables;
mod tidy;

use crate::Verified;
use crate::bytecode::SegmentId;
use crate::register::{ClassForm, Op, Program, Register, Site, Target};
use tables::Tables;

/// What the code is specialised for.
#[derive(Clone, Copy)]
pub(crate) struct Settings {
    /// Whether to charge fuel.
    pub(crate) metered: bool,
    /// The value of `input`.
    pub(crate) input: i64,
    /// Whether the collector must see the stores of pointers.
    pub(crate) has_barrier: bool,
}

/// A limit of the engine that a verified module can still pass.
#[derive(Clone, Copy, Debug, thiserror::Error)]
pub(crate) enum TooLarge {
    #[error("the program builds objects of more than {} layouts", etape_gc::Form::MAX_SHAPES)]
    Layouts,
    #[error("the program needs more than {} register instructions", u32::MAX)]
    Code,
    #[error("the input {0} does not fit in 63 bits")]
    Input(i64),
}

pub(crate) fn translate(source: &Verified, settings: Settings) -> Result<Program, TooLarge> {
    let module = source.module();
    let mut tables = Tables::new(source)?;
    start(source, &mut tables.program);
    for id in (0..module.segments.len() as u32).map(SegmentId) {
        let mut code = segment::translate(source, settings, &mut tables, id)?;
        tidy::tidy(&mut code);
        code.append_to(&mut tables.program)?;
    }
    let mut program = tables.program;
    link(source, &mut program);
    Ok(program)
}

/// The code that calls the main segment, so that no return is a special case.
fn start(source: &Verified, program: &mut Program) {
    let base = Register(0);
    let result = source.module().segments[0].result;
    program.code.push(Op::Call { base, entry: Target(0), segment: SegmentId(0) });
    program.code.extend(result.map(|ty| Op::Print { from: base, ty }));
    program.code.push(Op::Stop);
    program.sites.resize(program.code.len(), Site::default());
}

/// Fills in the entries of segments, which are known only now.
fn link(source: &Verified, program: &mut Program) {
    let Program { code, entries, classes, .. } = program;
    for op in code {
        if let Op::Call { entry, segment, .. } | Op::TailCall { entry, segment } = op {
            *entry = entries[segment.index()];
        }
    }
    classes.extend(source.classes.iter().map(|class| ClassForm {
        methods: class.methods.iter().map(|segment| entries[segment.index()]).collect(),
        family: class.family.clone(),
    }));
}

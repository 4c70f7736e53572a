//! The result of a `main` that has no `segment` line to declare one.

use super::{AssemblyError, Result};
use crate::bytecode::{Instruction, Module, SegmentId, Type, TypeId, TypeTable};
use crate::verify;

/// Gives `main` the type that its `return`s find on top of the stack. Code that does not verify is
/// left alone, so that the verifier reports its own fault.
pub(super) fn infer_result(module: &mut Module) -> Result<()> {
    let main = &module.segments[0];
    let returns: Vec<usize> =
        (0..main.code.len()).filter(|&at| main.code[at] == Instruction::Return).collect();
    if returns.is_empty() {
        return Ok(());
    }
    let Ok(verified) = verify(module.clone()) else { return Ok(()) };

    let mut found: Option<Option<TypeId>> = None;
    for at in returns {
        let Some(state) = verified.states[SegmentId(0).index()][at] else { continue };
        let top = verified.stacks.split(state.stack).map(|(_, ty)| verified.types.widened(ty));
        if let Some(earlier) = found.filter(|&earlier| earlier != top) {
            let [here, there] = [top, earlier].map(|ty| match ty {
                Some(ty) => format!("`{}`", verified.type_text().of(ty)),
                None => "nothing".to_owned(),
            });
            let message = format!(
                "this `return` gives {here}, but an earlier one gives {there}: declare the result \
                 with a first line such as `segment main() : int`"
            );
            return Err(AssemblyError::new(message, main.places[at]));
        }
        found = Some(top);
    }
    if let Some(result) = found.flatten() {
        // The verifier's table starts with the module's types, and may have added the result.
        let needed = module.types.len().max(result.index() + 1);
        module.types = (0..needed as u32).map(|id| verified.types[TypeId(id)].clone()).collect();
        module.segments[0].result = Some(result);
    }
    Ok(())
}

/// For code that will run though the verifier refuses it. The stack machine takes a result of type
/// `never` to mean whatever is on top of the stack, if anything is.
pub(super) fn leave_result_open(module: &mut Module) {
    let mut types = TypeTable::default();
    for ty in std::mem::take(&mut module.types) {
        types.intern(ty);
    }
    module.segments[0].result = Some(types.intern(Type::Never));
    module.types = types.into_types();
}

//! Reading an instruction.

use super::cursor::Cursor;
use super::types::constructor_name;
use super::{Assembler, Result, Sort};
use crate::bytecode::{
    ClassId, Constant, GlobalId, Instruction, Native, Operand, OperandKind, Operator, SegmentId,
    Switch, Type,
};
use crate::verify::INT_RANGE;

impl Assembler {
    pub(super) fn instruction(&mut self, segment: u32, line: &mut Cursor) -> Result<Instruction> {
        let mnemonic = line.identifier().map_err(|_| line.expected("an instruction"))?;
        if let Some(operator) = Operator::named(&mnemonic) {
            operands(line, operator.arity() as usize)?;
            return Ok(Instruction::Operate(operator));
        }
        // A mnemonic that has several rows in the table needs a look at what follows it.
        match mnemonic.as_str() {
            "build" => self.build(line),
            "slide" => slide(line),
            _ => self
                .by_row(&mnemonic, segment, line)?
                .ok_or_else(|| line.error_behind(format!("there is no instruction `{mnemonic}`"))),
        }
    }

    /// Reads the operands that the table of instructions asks for. `None` if no row fits.
    fn by_row(
        &mut self,
        mnemonic: &str,
        segment: u32,
        line: &mut Cursor,
    ) -> Result<Option<Instruction>> {
        use OperandKind as Kind;
        let row = Instruction::SYNTAX.iter().find(|&&(name, _)| name == mnemonic);
        let Some(&(_, kinds)) = row else { return Ok(None) };
        let mut operands = Vec::new();
        for kind in kinds {
            let operand = match (kind, operands.last()) {
                (Kind::Count, _) => Operand::Count(line.number("a count")?),
                (Kind::Position, _) => Operand::Position(line.position()?),
                (Kind::Label, _) => Operand::Label(self.label(segment, line)?),
                (Kind::Cases, _) => Operand::Cases(Box::new(self.switch(segment, line)?)),
                (Kind::Native, _) => Operand::Native(native(line)?),
                (Kind::TypeId, _) => Operand::TypeId(self.ty(line)?),
                (Kind::StringId, _) => Operand::StringId(self.string(line)?),
                (Kind::ClassId, _) => {
                    Operand::ClassId(ClassId(self.known(Sort::Class, 0, line)?))
                }
                (Kind::GlobalId, _) => {
                    Operand::GlobalId(GlobalId(self.known(Sort::Global, 0, line)?))
                }
                (Kind::SegmentId, _) => {
                    Operand::SegmentId(SegmentId(self.known(Sort::Segment, 0, line)?))
                }
                (Kind::MethodSlot, Some(&Operand::ClassId(class))) => {
                    Operand::MethodSlot(self.method_slot(class, line)?)
                }
                // `build` and the operators have readers of their own, and a method needs a class.
                (Kind::Constant | Kind::Tag | Kind::Operator | Kind::MethodSlot, _) => {
                    return Ok(None);
                }
            };
            operands.push(operand);
        }
        Ok(Instruction::from_parts(mnemonic, &operands))
    }

    fn build(&mut self, line: &mut Cursor) -> Result<Instruction> {
        let start = line.clone();
        if let Some(constant) = self.constant(line)? {
            if !is_followed_by_type(line) {
                return operands(line, 0).map(|()| Instruction::Constant(constant));
            }
            *line = start.clone();
        }
        constructor_name(line).map_err(|_| start.expected("a constant or a constructor"))?;
        let mut name = start.clone();
        if is_followed_by_type(line) {
            let mut count = line.clone();
            line.number::<u32>("a count")?;
            line.expect(":")?;
            let ty = self.ty(line)?;
            let index = self.constructor(ty, &mut name)?;
            if let Type::Data(data, _) = self.types[ty]
                && let Some(constructor) =
                    self.module.data[data.index()].constructors.get(index as usize)
            {
                operands(&mut count, constructor.fields.len())?;
            }
            return Ok(Instruction::Construct(ty, index));
        }
        match start.next_identifier() {
            "Pair" => operands(line, 2).map(|()| Instruction::Tuple(2)),
            "Tuple" => line.number("a count").map(Instruction::Tuple),
            "Array" => {
                let count = line.number("a count")?;
                line.expect("of")?;
                Ok(Instruction::Array(self.ty(line)?, count))
            }
            _ => {
                let class = ClassId(self.known(Sort::Class, 0, &mut name)?);
                operands(line, self.classes.field_count(class)).map(|()| Instruction::Object(class))
            }
        }
    }

    fn constant(&mut self, line: &mut Cursor) -> Result<Option<Constant>> {
        Ok(Some(if line.accept("()") {
            Constant::Unit
        } else if line.keyword("false") {
            Constant::Bool(false)
        } else if line.keyword("true") {
            Constant::Bool(true)
        } else if line.is_at("\"") {
            Constant::String(self.string(line)?)
        } else if line.is_at("'") {
            let [code] = line.quoted('\'')?[..] else {
                return Err(line.error_behind("a character is one byte".to_owned()));
            };
            Constant::Char(code)
        } else if let Some(bits) = line.float() {
            Constant::Float(bits)
        } else if line.is_at_digit() || line.is_at("-") {
            let number = line.number("an integer of 63 bits")?;
            if !INT_RANGE.contains(&number) {
                return Err(line.error_behind("this does not fit in 63 bits".to_owned()));
            }
            Constant::Int(number)
        } else {
            return Ok(None);
        }))
    }

    fn switch(&self, segment: u32, line: &mut Cursor) -> Result<Switch> {
        let mut switch = Switch { cases: Vec::new(), default: None };
        while !line.is_at_end() && switch.default.is_none() {
            let key =
                if line.keyword("else") { None } else { Some(line.number("a number or `else`")?) };
            line.expect("->")?;
            match (key, self.label(segment, line)?) {
                (Some(key), target) => switch.cases.push((key, target)),
                (None, target) => switch.default = Some(target),
            }
            line.accept(",");
        }
        switch.cases.sort_by_key(|case| case.0);
        match switch.cases.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            Some(pair) => Err(line.error_behind(format!("the case {} comes twice", pair[0].0))),
            None => Ok(switch),
        }
    }

    fn method_slot(&self, class: ClassId, line: &mut Cursor) -> Result<u32> {
        line.expect(".")?;
        let name = line.identifier()?;
        let Some(slot) = self.classes.slot(class, &name) else {
            return Err(line.error_behind(format!("this class has no method `{name}`")));
        };
        // The method's own segment says how many values it takes.
        if line.is_at_digit() {
            line.number::<u32>("a count")?;
        }
        Ok(slot)
    }
}

fn slide(line: &mut Cursor) -> Result<Instruction> {
    let dropped = line.number("a count")?;
    if line.is_at_digit() {
        Ok(Instruction::SlideSeveral(dropped, line.number("a count")?))
    } else {
        Ok(Instruction::Slide(dropped))
    }
}

fn native(line: &mut Cursor) -> Result<Native> {
    let name = line.identifier()?;
    let Some(native) = Native::named(&name) else {
        return Err(line.error_behind(format!("there is no native function `{name}`")));
    };
    operands(line, native.parameters().len())?;
    Ok(native)
}

fn is_followed_by_type(line: &Cursor) -> bool {
    let mut ahead = line.clone();
    ahead.number::<u32>("").is_ok() && ahead.is_at(":")
}

/// The count may be left out, as it is in chapter 2.
fn operands(line: &mut Cursor, expected: usize) -> Result<()> {
    if line.is_at_digit() && line.number::<usize>("a count")? != expected {
        return Err(line.error_behind(format!("the number of operands must be {expected}")));
    }
    Ok(())
}

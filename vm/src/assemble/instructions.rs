//! Reading an instruction.

use super::cursor::Cursor;
use super::types::constructor_name;
use super::{Assembler, Result, Sort};
use crate::bytecode::{
    ClassId, Constant, GlobalId, Instruction, Native, Operator, SegmentId, Switch, Type,
};
use crate::verify::INT_RANGE;

impl Assembler {
    pub(super) fn instruction(&mut self, segment: u32, line: &mut Cursor) -> Result<Instruction> {
        use Instruction::*;
        let mnemonic = line.identifier().map_err(|_| line.expected("an instruction"))?;
        let count = |line: &mut Cursor| line.number::<u32>("a count");
        Ok(match mnemonic.as_str() {
            "build" => self.build(line)?,
            "load" => Load(line.position()?),
            "store" => Store(line.position()?),
            "pop" => Pop(count(line)?),
            "slide" => match (count(line)?, line.is_at_digit()) {
                (dropped, true) => SlideSeveral(dropped, count(line)?),
                (dropped, false) => Slide(dropped),
            },
            "getglobal" => GetGlobal(GlobalId(self.known(Sort::Global, 0, line)?)),
            "setglobal" => SetGlobal(GlobalId(self.known(Sort::Global, 0, line)?)),
            "fst" => First,
            "snd" => Second,
            "prj" => Project(line.position()?),
            "put" => Put(line.position()?),
            "new" => New,
            "read" => Read,
            "write" => Write,
            "coerce" => Coerce(self.ty(line)?),
            "cast" => Cast(ClassId(self.known(Sort::Class, 0, line)?)),
            "goto" => Goto(self.label(segment, line)?),
            "branch" => Branch(self.label(segment, line)?),
            "switch" => Switch(Box::new(self.switch(segment, line)?)),
            "call" => Call(SegmentId(self.known(Sort::Segment, 0, line)?), count(line)?),
            "tcall" => TailCall(SegmentId(self.known(Sort::Segment, 0, line)?), count(line)?),
            "closure" => Closure(SegmentId(self.known(Sort::Segment, 0, line)?), count(line)?),
            "apply" => Apply(count(line)?),
            "tapply" => TailApply(count(line)?),
            "invoke" => self.invocation(line, Invoke)?,
            "tinvoke" => self.invocation(line, TailInvoke)?,
            "return" => Return,
            "stop" => Stop,
            "catch" => Catch(self.label(segment, line)?),
            "try" => Try(self.label(segment, line)?),
            "leave" => Leave,
            "fail" => Fail,
            "raise" => Raise,
            "reraise" => Reraise,
            "abort" => Abort(self.string(line)?),
            "native" => {
                let name = line.identifier()?;
                let native = self::Native::named(&name).ok_or_else(|| {
                    line.error_behind(format!("there is no native function `{name}`"))
                })?;
                operands(line, native.parameters().len()).map(|()| Native(native))?
            }
            _ => {
                let operator = Operator::named(&mnemonic).ok_or_else(|| {
                    line.error_behind(format!("there is no instruction `{mnemonic}`"))
                })?;
                operands(line, operator.arity() as usize).map(|()| Operate(operator))?
            }
        })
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
            line.number::<u32>("a count").and_then(|_| line.expect(":"))?;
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
        } else if let Some(truth) =
            [false, true].into_iter().find(|it| line.keyword(&it.to_string()))
        {
            Constant::Bool(truth)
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
            let number =
                Some(line.number("an integer of 63 bits")?).filter(|it| INT_RANGE.contains(it));
            Constant::Int(
                number
                    .ok_or_else(|| line.error_behind("this does not fit in 63 bits".to_owned()))?,
            )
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

    fn invocation(
        &self,
        line: &mut Cursor,
        make: fn(ClassId, u32) -> Instruction,
    ) -> Result<Instruction> {
        let class = ClassId(self.known(Sort::Class, 0, line)?);
        line.expect(".")?;
        let name = line.identifier()?;
        let slot = (self.classes.slot(class, &name))
            .ok_or_else(|| line.error_behind(format!("this class has no method `{name}`")))?;
        // The method's own segment says how many values it takes.
        line.is_at_digit().then(|| line.number::<u32>("a count")).transpose()?;
        Ok(make(class, slot))
    }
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

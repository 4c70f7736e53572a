//! Format strings. `"%d!"` becomes `{ _run = fun finish n -> finish false (text of n ^ "!") }`,
//! where the boolean tells whether the format holds `%!`.

use etape_ast::format::{self, Amount, Argument, Conversion, Piece};
use etape_lexer::Span;
use etape_vm::bytecode::{Instruction, Native, TypeId};

use super::Specialiser;
use super::functions::closure;
use crate::ir::{Function, Node, STRING, Var};
use crate::{Result, malformed};

impl Specialiser<'_> {
    pub(super) fn format(&mut self, text: &[u8], ty: TypeId, span: Span) -> Result<Node> {
        let pieces = format::parse(text).map_err(|fault| malformed(&fault))?;
        let &function =
            self.fields_of(ty, 0)?.first().ok_or_else(|| malformed("a format has no function"))?;
        let (finish, mut rest) = self.parameter_and_result(function)?;
        let mut parameters = vec![self.unit.variable("finish", finish)];
        let mut texts = Vec::new();
        for piece in &pieces {
            match piece {
                Piece::Flush => {}
                Piece::Text(text) => texts.push(self.unit.text(text, span)),
                Piece::Conversion(conversion) => {
                    let first = parameters.len();
                    for _ in conversion.arguments() {
                        let (parameter, result) = self.parameter_and_result(rest)?;
                        parameters.push(self.unit.variable("argument", parameter));
                        rest = result;
                    }
                    texts.push(self.convert(conversion, &parameters[first..], span));
                }
            }
        }
        let joined = texts.into_iter().reduce(|all, next| {
            Node::run(Instruction::Native(Native::Concatenate), [all, next], STRING, span)
        });
        let arguments = vec![
            joined.unwrap_or_else(|| self.unit.text(b"", span)),
            Node::bool(pieces.contains(&Piece::Flush), span),
        ];
        let body = self.apply(self.unit.get(parameters[0], span), arguments, span)?;
        parameters.reverse();
        let var = self.unit.function("format", function, parameters.len());
        let run = closure(Function { var, parameters, result: Some(rest), body }, function, span);
        Ok(Node::run(Instruction::Construct(ty, 0), [run], ty, span))
    }

    fn convert(&mut self, conversion: &Conversion, arguments: &[Var], span: Span) -> Node {
        let style = self.unit.text(&conversion.style, span);
        let mut arguments = arguments.iter().map(|&var| self.unit.get(var, span));
        let mut amount = |amount, absent| match amount {
            Amount::Absent => Some(Node::int(absent, span)),
            Amount::Fixed(number) => Some(Node::int(number.into(), span)),
            Amount::Given => arguments.next(),
        };
        let width = amount(conversion.width, 0);
        let precision = amount(conversion.precision, Native::NO_PRECISION);
        let mut operands: Vec<Node> =
            [Some(style), width, precision, arguments.next()].into_iter().flatten().collect();
        let native = match conversion.takes {
            Argument::String if conversion.style == b"s" && conversion.width == Amount::Absent => {
                return operands.swap_remove(3);
            }
            Argument::Int => Native::FormatInt,
            Argument::Float => Native::FormatFloat,
            Argument::String => Native::FormatString,
            Argument::Char => Native::FormatChar,
            Argument::Bool => Native::FormatBool,
        };
        Node::run(Instruction::Native(native), operands, STRING, span)
    }
}

//! The code of each textbook back end is run, and gives what the evaluator gives.

use std::collections::HashMap;
use std::num::NonZeroUsize;

use etape::{EvalOptions, Optimisation, Source, Stage};
use etape_tests::differential::observe;
use etape_tests::generate::{self, LANGUAGES};
use etape_tests::{options, program};
use etape_textbook::Arithmetic;
use etape_textbook::three_address::{Operand, Routine};
use etape_vm::bytecode::{Constant, Instruction, Label, Module, SegmentId};

use crate::shell::Shell;

fn evaluated(name: &str, text: &str) -> String {
    let typed =
        program(name, text).advance(Stage::Check, &Default::default(), &mut Vec::new()).unwrap();
    let mut settings = EvalOptions::default();
    settings.run.fuel = Some(200_000);
    observe(|host| typed.evaluate(&settings, host))
}

/// Each statement by itself: load its operands, do its operation, store its result.
fn as_stack_code(routine: &Routine, parameters: usize) -> Vec<Instruction> {
    let statements = routine.blocks.iter().flat_map(|block| &block.statements);
    let variables = statements
        .filter_map(|it| it.result)
        .chain(routine.blocks.iter().filter_map(|it| it.receives))
        .max()
        .map_or(0, |it| it + 1);
    let mut code = vec![
        Instruction::Constant(Constant::Unit);
        (variables as usize).saturating_sub(parameters)
    ];
    let mut starts = HashMap::new();
    for block in &routine.blocks {
        starts.insert(block.label, code.len() as Label);
        code.extend(block.receives.map(Instruction::Store));
        for statement in &block.statements {
            code.extend(statement.operands.iter().map(|&operand| match operand {
                Operand::Variable(slot) => Instruction::Load(slot),
                Operand::Constant(constant) => Instruction::Constant(constant),
            }));
            code.extend(
                statement
                    .operation
                    .clone()
                    .into_iter()
                    .chain(statement.result.map(Instruction::Store)),
            );
        }
    }
    for instruction in &mut code {
        let labels: Vec<&mut Label> = match instruction {
            Instruction::Goto(it)
            | Instruction::Branch(it)
            | Instruction::Catch(it)
            | Instruction::Try(it) => vec![it],
            Instruction::Switch(switch) => {
                switch.cases.iter_mut().map(|it| &mut it.1).chain(&mut switch.default).collect()
            }
            _ => Vec::new(),
        };
        labels
            .into_iter()
            .for_each(|label| *label = starts.get(label).copied().unwrap_or(Label::MAX));
    }
    code
}

#[test]
fn three_address_code() {
    for seed in 0..150 {
        let language = LANGUAGES[seed as usize % LANGUAGES.len()];
        let (name, text) = (format!("p.{language}"), generate::program(language, seed));
        let level = if seed % 2 == 0 { Optimisation::None } else { Optimisation::Full };
        let compiled = program(&name, &text)
            .advance(Stage::Compile, &options(level), &mut Vec::new())
            .unwrap();
        let verified =
            etape_vm::verify(etape_vm::assemble(&etape_tests::listing(&compiled)).unwrap())
                .unwrap();
        let mut module: Module = verified.module().clone();
        for (segment, id) in module.segments.iter_mut().zip(0..) {
            segment.code =
                as_stack_code(&Routine::new(&verified, SegmentId(id)), segment.parameters.len());
        }
        let (source, expected) =
            (Source::new("p.asm", module.diff_text(true)), evaluated(&name, &text));
        if !expected.ends_with("exhausted") {
            assert_eq!(
                observe(|host| etape::run_unverified(&source, &Default::default(), host)),
                expected,
                "{text}"
            );
        }
    }
}

fn expression(random: &mut fastrand::Rng, depth: usize) -> String {
    match random.usize(..8) {
        choice if choice == 0 || depth == 0 => {
            random.choice(["a", "b", "t1", "7"]).unwrap().to_owned()
        }
        1 => format!("(-{})", expression(random, depth - 1)),
        _ => format!(
            "({} {} {})",
            expression(random, depth - 1),
            random.choice(["+", "-", "-", "*", "/", "mod"]).unwrap(),
            expression(random, depth - 1)
        ),
    }
}

fn apply(operator: &str, left: i64, right: i64) -> i64 {
    match operator {
        "+" | "add" => left + right,
        "-" | "sub" => left - right,
        "*" | "mult" => left * right,
        "/" | "div" => left / right,
        "mod" => left % right,
        "mov" | "load" | "store" => right,
        _ => -left,
    }
}

/// Runs register code, or accumulator code, whose one register it calls `R0`.
fn run(code: &str, memory: &HashMap<String, i64>) -> i64 {
    let mut memory = memory.clone();
    for line in code.lines().filter(|line| !line.starts_with(';')) {
        let (operator, source, target) = match line
            .split([' ', ',', '[', ']'])
            .filter(|it| !it.is_empty())
            .collect::<Vec<_>>()[..]
        {
            ["neg"] => ("neg", "0", "R0"),
            ["neg", target] => ("neg", "0", target),
            ["store", target] => ("store", "R0", target),
            [operator, source] => (operator, source, "R0"),
            [operator, source, target] => (operator, source, target),
            _ => panic!("{line}"),
        };
        let value = apply(
            operator,
            memory.get(target).copied().unwrap_or(0),
            source.parse().unwrap_or_else(|_| memory[source]),
        );
        memory.insert(target.to_owned(), value);
    }
    memory["R0"]
}

#[test]
fn arithmetic_code() {
    let memory = HashMap::from([("a".to_owned(), 11), ("b".to_owned(), -5), ("t1".to_owned(), 3)]);
    let (mut random, mut spills) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..400 {
        let text = expression(&mut random, 4);
        let Ok(expected) =
            evaluated("p.expr", &format!("let a = 11 in let b = -5 in let t1 = 3 in {text}"))
                .trim()
                .parse::<i64>()
        else {
            continue;
        };
        let source = Source::new("p.expr", text.as_str());
        let tokens = etape_parser::lex(etape::Language::Expr.into(), &source).0.unwrap();
        let code = Arithmetic::new(&etape_parser::parse(&tokens, &source).0.unwrap()).unwrap();

        let mut stack = Vec::new();
        for word in code.postfix().split_whitespace() {
            let value = word.parse().ok().or(memory.get(word).copied()).unwrap_or_else(|| {
                let right = stack.pop().unwrap();
                apply(word, if word == "~" { right } else { stack.pop().unwrap() }, right)
            });
            stack.push(value);
        }
        assert_eq!(stack, [expected], "{text}");
        let mut places = memory.clone();
        for line in code.three_address_code().lines() {
            let value = |word: &str| word.parse().unwrap_or_else(|_| places[word]);
            let (target, value) = match line.split(' ').collect::<Vec<_>>()[..] {
                [target, "=", "-", operand] => (target, -value(operand)),
                [target, "=", left, operator, right] => {
                    (target, apply(operator, value(left), value(right)))
                }
                [target, operand] => (target, value(operand)),
                _ => panic!("{line}"),
            };
            places.insert(target.to_owned(), value);
        }
        assert_eq!(places["return"], expected, "{text}");
        assert_eq!(run(&code.accumulator_code(), &memory), expected, "{text}");
        for registers in 0..4 {
            let listing = code.register_code(NonZeroUsize::new(registers));
            assert_eq!(run(&listing, &memory), expected, "{listing}");
            assert!(registers == 0 || !listing.contains(&format!("R{registers}")), "{listing}");
            let has_spilled = listing.lines().any(|line| line.starts_with("mov R"));
            assert!(registers > 0 || !has_spilled, "{listing}");
            spills += usize::from(has_spilled);
        }
    }
    assert!(spills > 100);
}

#[test]
fn a_main_with_no_heading_gives_what_it_returns() {
    let mut shell = Shell::with_files(&[
        ("sum.asm", "1 : build 2\n2 : load 1\n3 : add\n4 : return"),
        ("cell.asm", "build 1\nnew\nreturn"),
        ("empty.asm", "build 1\nprint\nreturn"),
        ("declared.asm", "segment main()\nbuild 1\nreturn"),
        ("mixed.asm", "build true\nbranch other\nbuild 6\nreturn\nother: build false\nreturn"),
    ]);
    shell.etape(
        "run sum.asm
        run sum.asm --machine stack
        run sum.asm --unverified
        show sum.asm
        show cell.asm
        run empty.asm
        run empty.asm --unverified
        run declared.asm
        run mixed.asm
        run mixed.asm --unverified",
    );
    insta::assert_snapshot!(shell.record);
}

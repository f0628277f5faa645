//! The LP files of CPLEX, Gurobi and those who follow them.

mod general;
mod objectives;
mod sections;
mod sum;
mod tokens;

pub use sections::{Heading, heading};

use super::Context;
use super::lines::refusal_at;
use super::program::{ColumnType, Condition, Program, ProgramRow, finite_limit};
use moqa_engine::base::text::quoted;
use moqa_engine::base::{Result, refuse};
use moqa_engine::problem::{Problem, Relation, Sense};
use sections::Section;
use sum::Sum;
use tokens::{Token, Tokens};

pub fn read(text: &str, context: &mut Context) -> Result<Problem> {
    let sections = sections::split(text)?;
    if sections.last().is_none_or(|section| section.heading != Heading::End) {
        refuse!("line {}: the file does not finish with End; check that it is whole", text.lines().count());
    }
    let objective =
        |section: &Section| if let Heading::Objective(sense) = section.heading { Some(sense) } else { None };
    let sense = sections.iter().find_map(objective);
    if sense.is_none() {
        context.note("there is no objective, so every feasible state is an optimum");
    }
    let (mut program, mut has_objective) = (Program::new(sense.unwrap_or(Sense::Min)), false);
    for Section { heading, title, mut tokens } in sections {
        let tokens = &mut tokens;
        if matches!(heading, Heading::Objective(_)) && !std::mem::replace(&mut has_objective, true) {
            objectives::read(tokens, &mut program, context)?;
        }
        if heading == Heading::Scenario {
            context
                .note(format!("line {}: the Scenario sections are not used, so this is the base model", tokens.line));
            continue;
        }
        while tokens.next.is_some() {
            match heading {
                Heading::Constraints => constraint(tokens, &mut program, context)?,
                Heading::Bounds => bound(tokens, &mut program)?,
                Heading::Binary | Heading::Integer | Heading::Semi => declaration(heading, tokens, &mut program)?,
                Heading::General => general::constraint(tokens, &mut program)?,
                Heading::OrderedSets => general::ordered_set(tokens, &mut program)?,
                Heading::Objective(_) => return Err(tokens.expected("+ or - and another term of the one objective")),
                Heading::End | Heading::Scenario => return Err(tokens.expected("nothing, after End,")),
                Heading::Unsupported => {
                    let remedy = "state it as linear or quadratic constraints";
                    return Err(refusal_at(
                        tokens.line,
                        format!("the section {} cannot be read; {remedy}", quoted(title)),
                    ));
                }
            }
        }
    }
    note_exponents(text, &program, context);
    let name = text
        .lines()
        .find_map(|line| line.strip_prefix("\\Problem name:"))
        .map(str::trim)
        .filter(|name| !name.is_empty());
    Ok(Problem { name: name.map(String::from), ..program.into_model(context)?.into() })
}

/// In `6e+3k`, the author may have meant a variable e.
fn note_exponents(text: &str, program: &Program, context: &mut Context) {
    let is_like_exponent =
        |name: &String| name.starts_with(['e', 'E']) && name[1..].bytes().all(|byte| byte.is_ascii_digit());
    let mut tokens = Tokens::new(if program.names.all.iter().any(is_like_exponent) { text } else { "" }, 1);
    while let Some(token) = tokens.next {
        if let Token::Number(number) = token
            && let Some(start) = number.find(['e', 'E'])
            && let Some(name) =
                number[start..].split(['+', '-']).next().filter(|name| program.names.find(name).is_some())
        {
            let (line, number, name) = (tokens.line, quoted(number), quoted(name));
            return context.note(format!(
                "line {line}: {number} is one number, as in solvers; for the variable {name}, put a space before it"
            ));
        }
        tokens.advance();
    }
}

fn constraint(tokens: &mut Tokens, program: &mut Program, context: &mut Context) -> Result<()> {
    let line = tokens.line;
    let name = tokens.label().map(String::from);
    let condition = condition(tokens, program)?;
    let left = side(tokens, program, false)?;
    let relation = tokens.relation().ok_or_else(|| tokens.expected("+, -, <=, >= or ="))?;
    if matches!(tokens.next, None | Some(Token::Relation(_))) {
        return Err(tokens.expected("a number"));
    }
    let starts_with_number = left.is_constant() && !left.is_empty;
    let start = *tokens;
    let mut right = side(tokens, program, true)?;
    // In `3 <= x + y` the right side may wrap. Without a name, the next line may also be a new constraint.
    let may_continue = name.is_some() || matches!(tokens.next, Some(Token::Symbol('+' | '-')));
    if starts_with_number && may_continue && !matches!(tokens.next, Some(Token::Relation(_))) {
        let mut ahead = start;
        let wrapped = side(&mut ahead, program, false)?;
        if name.is_some() || !matches!(ahead.next, Some(Token::Relation(second)) if second != relation) {
            if name.is_none() {
                context.note(format!(
                    "line {} goes on from the line before; a name would start a new constraint",
                    tokens.line
                ));
            }
            (*tokens, right) = (ahead, wrapped);
        }
    }
    let add = |program: &mut Program, left: &Sum, right: &Sum| {
        let flip = left.is_constant() && !right.is_constant();
        let ((sum, bound), relation) =
            if flip { (right.rearranged(left), relation.reversed()) } else { (left.rearranged(right), relation) };
        let row = match finite_limit(relation, bound) {
            Some(bound) if bound.is_finite() => ProgramRow::new(name.clone(), sum, relation, bound),
            Some(_) => return Err(refusal_at(line, "no sum can reach an infinite bound; write a finite number")),
            None => ProgramRow::new(None, sum, Relation::AtMost, f64::INFINITY),
        };
        program.add_row(ProgramRow { condition, ..row }, line)
    };
    add(program, &left, &right)?;
    if let Some(Token::Relation(second)) = tokens.next {
        let before = *tokens;
        tokens.advance();
        let last = side(tokens, program, true)?;
        let is_two_way = condition.is_some_and(|condition| condition.is_two_way);
        if second != relation || !left.is_constant() || last.is_empty || !last.is_constant() || is_two_way {
            return Err(before.expected("a new constraint with a name, or a range such as 1 <= x + y <= 2,"));
        }
        add(program, &right, &last)?;
    }
    Ok(())
}

/// A sum, or infinity.
fn side(tokens: &mut Tokens, program: &mut Program, one_line: bool) -> Result<Sum> {
    let mut ahead = *tokens;
    // A huge number within the limit on numbers may be a coefficient, and is not taken for infinity.
    let mut plain = *tokens;
    plain.sign();
    let is_usable = matches!(plain.number(), Ok(Some(_)));
    match ahead.bound() {
        Ok(Some(bound)) if bound.is_infinite() && !is_usable => {
            *tokens = ahead;
            Ok(Sum::number(bound))
        }
        _ => Sum::read(tokens, program, one_line),
    }
}

/// `x = 1 ->`, if that comes next.
fn condition(tokens: &mut Tokens, program: &mut Program) -> Result<Option<Condition>> {
    let mut ahead = *tokens;
    let (Some(name), Some(Relation::Equal)) = (ahead.name(), ahead.relation()) else { return Ok(None) };
    let before = ahead;
    let value = ahead.number();
    let Some(is_two_way) =
        ahead.take(|token| if let Token::Arrow { is_two_way } = token { Some(is_two_way) } else { None })
    else {
        return Ok(None);
    };
    let value = value?.filter(|&value| value == 0.0 || value == 1.0).ok_or_else(|| before.expected("0 or 1"))?;
    let column = program.column(name, tokens.line)?;
    *tokens = ahead;
    Ok(Some(Condition { column, value: value == 1.0, is_two_way }))
}

fn bound(tokens: &mut Tokens, program: &mut Program) -> Result<()> {
    let before = match tokens.bound()? {
        Some(value) => Some((tokens.relation().ok_or_else(|| tokens.expected("<=, >= or ="))?.reversed(), value)),
        None => None,
    };
    let column = tokens.column(program)?;
    let range = &mut program.columns[column].range;
    let after = match tokens.relation() {
        Some(relation) => Some((relation, tokens.bound()?.ok_or_else(|| tokens.expected("a number"))?)),
        None if before.is_some() => None,
        None => {
            let free = tokens
                .take(|token| matches!(token, Token::Name(word) if word.eq_ignore_ascii_case("free")).then_some(()));
            free.ok_or_else(|| tokens.expected("<=, >=, = or free"))?;
            Some((Relation::AtLeast, f64::NEG_INFINITY))
        }
    };
    for (relation, value) in before.into_iter().chain(after) {
        match relation {
            Relation::AtLeast => range[0] = value,
            Relation::AtMost => range[1] = value,
            Relation::Equal => *range = [value; 2],
        }
    }
    Ok(())
}

fn declaration(heading: Heading, tokens: &mut Tokens, program: &mut Program) -> Result<()> {
    let index = tokens.column(program)?;
    let column = &mut program.columns[index];
    match heading {
        Heading::Semi => column.is_semi = true,
        Heading::Integer if column.kind != ColumnType::Bit => column.kind = ColumnType::Whole,
        _ => column.kind = ColumnType::Bit,
    }
    Ok(())
}

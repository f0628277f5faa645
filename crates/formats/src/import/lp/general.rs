//! The sections in which Gurobi and DOcplex write a maximum, a minimum or an absolute value.

use super::super::program::{Expression, GeneralConstraint, OrderedSet, Program};
use super::tokens::{Token, Tokens};
use moqa_engine::base::Result;

/// `name: y = MAX ( a , b , 2 )`.
pub fn constraint(tokens: &mut Tokens, program: &mut Program) -> Result<()> {
    const SHAPE: &str = "a constraint such as T = MAX ( a , b , 0 ), with its spaces,";
    let mark = |tokens: &mut Tokens, mark| tokens.take(|token| (token == Token::Name(mark)).then_some(()));
    let (line, start) = (tokens.line, *tokens);
    tokens.label();
    let column = tokens.column(program)?;
    let name = tokens.relation().and_then(|_| tokens.name()).filter(|name| !name.contains('('));
    let function = GeneralConstraint::from_name(name.ok_or_else(|| start.expected(SHAPE))?, line)?;
    mark(tokens, "(").ok_or_else(|| start.expected(SHAPE))?;
    program.define(column, function, line)?;
    loop {
        let sign = tokens.sign();
        let argument = match tokens.number()? {
            Some(number) => Expression::number(sign.unwrap_or(1.0) * number),
            None if sign.is_some() => return Err(tokens.expected("a number")),
            None => Expression::column(tokens.column(program)?),
        };
        program.add_argument(column, function, &argument, line)?;
        if mark(tokens, ",").is_none() {
            return mark(tokens, ")").ok_or_else(|| tokens.expected("a comma or ), between spaces,"));
        }
    }
}

/// `name: S1 :: a : 1 b : 2`.
pub fn ordered_set(tokens: &mut Tokens, program: &mut Program) -> Result<()> {
    let (line, first) = (tokens.line, tokens.label());
    let is_type_1 = tokens.label().or(first).is_some_and(|kind| kind.eq_ignore_ascii_case("S1")) && tokens.skip(':');
    let (mut columns, mut ahead) = (Vec::new(), *tokens);
    while let (Some(name), _, Some(_)) = (ahead.label(), ahead.sign(), ahead.number()?) {
        columns.push(program.column(name, line)?);
        *tokens = ahead;
    }
    program.add_ordered_set(OrderedSet { line, is_type_1, columns })
}

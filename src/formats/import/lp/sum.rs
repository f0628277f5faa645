//! The sums in an LP file's objective and constraints.

use super::super::entries::Names;
use super::tokens::{Token, Tokens};
use crate::base::Result;

/// A weight on the product of up to two variables.
#[derive(Clone, Copy)]
pub struct Term {
    pub weight: f64,
    pub variables: [Option<u16>; 2],
}

#[derive(Clone, Default)]
pub struct Sum(pub Vec<Term>);

impl Sum {
    /// With `one_line` it ends with its line, because an unnamed constraint may start on the next.
    pub fn read(tokens: &mut Tokens, names: &mut Names, one_line: bool) -> Result<Self> {
        let mut sum = Self::default();
        let mut sign = tokens.sign();
        if sign.is_none() && matches!(tokens.next, None | Some(Token::Relation(_))) {
            return Ok(sum);
        }
        loop {
            if tokens.skip('[') {
                sum.bracket(tokens, names, sign.unwrap_or(1.0))?;
            } else {
                sum.0.push(term(tokens, names, sign.unwrap_or(1.0), one_line)?);
            }
            sign = if one_line && tokens.starts_line { None } else { tokens.sign() };
            if sign.is_none() {
                return Ok(sum);
            }
        }
    }

    fn bracket(&mut self, tokens: &mut Tokens, names: &mut Names, sign: f64) -> Result<()> {
        let start = self.0.len();
        while !tokens.skip(']') {
            let inner =
                tokens.sign().or((self.0.len() == start).then_some(1.0)).ok_or_else(|| tokens.expected("+, - or ]"))?;
            self.0.push(term(tokens, names, sign * inner, false)?);
        }
        if tokens.skip('/') {
            let before = *tokens;
            tokens.number()?.filter(|&divisor| divisor == 2.0).ok_or_else(|| before.expected("2"))?;
            self.0[start..].iter_mut().for_each(|term| term.weight /= 2.0);
        }
        Ok(())
    }

    pub fn is_constant(&self) -> bool {
        self.0.iter().all(|term| term.variables[0].is_none())
    }

    /// `self − other` as its variable part, and the constant that this is compared with.
    pub fn against(&self, other: &Self) -> (Self, f64) {
        let negated = other.0.iter().map(|&term| Term { weight: -term.weight, ..term });
        let (constants, rest): (Vec<Term>, _) =
            self.0.iter().copied().chain(negated).partition(|term| term.variables[0].is_none());
        (Self(rest), constants.iter().fold(0.0, |bound, term| bound - term.weight))
    }
}

fn term(tokens: &mut Tokens, names: &mut Names, sign: f64, one_line: bool) -> Result<Term> {
    let factor = tokens.number()?;
    let mut term = Term { weight: sign * factor.unwrap_or(1.0), variables: [None; 2] };
    let follows = matches!(tokens.next, Some(Token::Name(_))) && !(one_line && tokens.starts_line);
    if factor.is_some() && !follows && !tokens.skip('*') {
        return Ok(term);
    }
    let mut variable = |tokens: &mut Tokens| {
        let line = tokens.line;
        let name = tokens.name().ok_or_else(|| tokens.expected("a variable"))?;
        names.place(name, line).map(|place| Some(place as u16))
    };
    term.variables[0] = variable(tokens)?;
    if tokens.skip('*') {
        term.variables[1] = variable(tokens)?;
    } else if tokens.skip('^') {
        let before = *tokens;
        tokens.number()?.filter(|&exponent| exponent == 2.0).ok_or_else(|| before.expected("2, the only exponent,"))?;
        term.variables[1] = term.variables[0];
    }
    Ok(term)
}

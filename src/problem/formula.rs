//! Functions as one line of text, such as `9 tent + 7 stove - 2 tent*stove + 1`, for the editor.

use super::{Function, Pair};
use crate::base::text::{parse_number, quoted, typed};
use crate::base::{Result, refusal, refuse};

pub fn write(function: &Function, names: &[String]) -> String {
    let name = |k: usize| match &names[k] {
        plain if name_length(plain) == plain.len() && !plain.is_empty() => plain.clone(),
        other => format!("\"{}\"", other.replace('"', "\"\"")),
    };
    let linear = function.linear.iter().enumerate().map(|(k, &weight)| (weight, name(k)));
    let pairs =
        function.pairs.iter().map(|pair| (pair.weight, format!("{}*{}", name(pair.ends().0), name(pair.ends().1))));
    let mut text = String::new();
    for (weight, product) in linear.chain(pairs).chain([(function.constant, String::new())]) {
        if weight == 0.0 {
            continue;
        }
        text += match (text.is_empty(), weight < 0.0) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        let factor = if weight.abs() == 1.0 && !product.is_empty() { String::new() } else { typed(weight.abs()) };
        text += format!("{factor} {product}").trim();
    }
    if text.is_empty() { "0".into() } else { text }
}

pub fn parse(text: &str, names: &[String]) -> Result<Function> {
    let mut reader = Reader { rest: text.trim_start(), names };
    let (mut constant, mut linear, mut pairs) = (0.0, vec![0.0; names.len()], Vec::new());
    loop {
        let start = reader.rest;
        let (weight, variables) = reader.term()?;
        match variables[..] {
            [] => constant += weight,
            [k] => linear[k] += weight,
            [i, j] => pairs.push(Pair::new(i, j, weight)),
            _ => refuse!("the term at {} multiplies more than two variables; use at most two", quoted(start)),
        }
        if reader.rest.is_empty() {
            return Ok(Function::new(constant, linear, pairs));
        }
    }
}

fn name_length(text: &str) -> usize {
    let is_letter =
        |c: char| c.is_ascii_alphabetic() || c == '_' || !(c.is_ascii() || c.is_whitespace() || "−·×".contains(c));
    if !text.starts_with(is_letter) {
        return 0;
    }
    text.find(|c: char| !(is_letter(c) || c.is_ascii_digit() || "#[].".contains(c))).unwrap_or(text.len())
}

/// The length of the unsigned decimal number at the start of a text.
pub fn number_length(text: &str) -> usize {
    let digits = |text: &str| text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len());
    let mantissa = digits(text);
    let Some(exponent) = text[mantissa..].strip_prefix(['e', 'E']).filter(|_| mantissa > 0) else { return mantissa };
    let unsigned = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    if digits(unsigned) == 0 { mantissa } else { text.len() - unsigned.len() + digits(unsigned) }
}

struct Reader<'a> {
    rest: &'a str,
    names: &'a [String],
}

impl<'a> Reader<'a> {
    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start();
        taken
    }

    fn skip(&mut self, symbols: &[char]) -> bool {
        let found = self.rest.chars().next().filter(|c| symbols.contains(c));
        found.map(|symbol| self.take(symbol.len_utf8())).is_some()
    }

    fn term(&mut self) -> Result<(f64, Vec<usize>)> {
        self.skip(&['+']);
        let mut weight = if self.skip(&['-', '−']) { -1.0 } else { 1.0 };
        let mut variables = Vec::new();
        let digits = number_length(self.rest);
        if digits > 0 {
            weight *= parse_number(self.take(digits))?;
        } else {
            self.variable(&mut variables)?;
        }
        while !self.rest.is_empty() && !self.rest.starts_with(['+', '-', '−']) {
            self.skip(&['*', '·', '×']);
            self.variable(&mut variables)?;
        }
        Ok((weight, variables))
    }

    fn variable(&mut self, variables: &mut Vec<usize>) -> Result<()> {
        let name = match name_length(self.rest) {
            0 if self.rest.starts_with('"') => self.quoted_name()?,
            0 if self.rest.is_empty() => refuse!("a term is missing at the end; write terms such as 2 x*y - 3 x + 1"),
            0 => refuse!("expected a variable at {}; write terms such as 2 x*y - 3 x + 1", quoted(self.rest)),
            length => self.take(length).to_owned(),
        };
        let index = self.names.iter().position(|known| *known == name).ok_or_else(|| {
            refusal!("{} is not a variable of this problem; use one such as {}", quoted(&name), quoted(&self.names[0]))
        })?;
        variables.push(index);
        if self.rest.starts_with("^2") {
            self.take(2);
            variables.push(index);
        }
        Ok(())
    }

    fn quoted_name(&mut self) -> Result<String> {
        let mut end = 0;
        while self.rest[end..].starts_with('"') {
            let Some(length) = self.rest[end + 1..].find('"') else {
                refuse!("the name at {} has no closing quote; add one", quoted(self.rest))
            };
            end += length + 2;
        }
        Ok(self.take(end)[1..end - 1].replace("\"\"", "\""))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names() -> Vec<String> {
        ["tent", "e1", "a \"big\" rope"].map(String::from).to_vec()
    }

    #[test]
    fn formulas_read_as_typed_and_write_back_exactly() {
        let function =
            parse("−2tent*e1 + 1e-3 e1 + \"a \"\"big\"\" rope\" + tent^2 - 0.1 + 2 * tent", &names()).unwrap();
        let pairs = vec![Pair::new(0, 0, 1.0), Pair::new(0, 1, -2.0)];
        assert_eq!(function, Function::new(-0.1, vec![2.0, 1e-3, 1.0], pairs));
        assert_eq!(parse(&write(&function, &names()), &names()), Ok(function));
    }

    #[test]
    fn mistakes_are_named() {
        for (text, cause) in [
            ("2 tnet", "\"tnet\" is not a variable"),
            ("tent*e1*tent", "more than two"),
            ("tent +", "missing at the end"),
            ("", "missing at the end"),
            ("2 3", "expected a variable at \"3\""),
            ("1.2.3", "not a number"),
            ("\"tent", "no closing quote"),
        ] {
            let message = parse(text, &names()).unwrap_err().0;
            assert!(message.contains(cause), "{text}: {message}");
        }
    }
}

//! Functions as one line of text, such as `9 tent - 2 tent*stove + (a + b - 1)^2`, for the editor.

use super::{Factors, Function, Product};
use crate::base::options::parse_number;
use crate::base::text::{quoted, typed};
use crate::base::{Result, error, limits, refuse};
use std::collections::BTreeMap;

const DEEPEST_NESTING: usize = 32;
/// Enough to square a sum of 2,048 variables.
const MOST_PRODUCTS: usize = 2050 * 2050;
const MINUS: [char; 2] = ['-', '−'];
const EXAMPLE: &str = "write terms such as 2 x*y - 3 x + (x + y - 1)^2";

/// The weight of each product of variables.
type Polynomial = BTreeMap<Factors, f64>;

pub fn write(function: &Function, names: &[String]) -> String {
    let name = |k: usize| match &names[k] {
        plain if name_length(plain) == plain.len() && !plain.is_empty() => plain.clone(),
        other => format!("\"{}\"", other.replace('"', "\"\"")),
    };
    let power = |(k, exponent)| if exponent == 1 { name(k) } else { format!("{}^{exponent}", name(k)) };
    let mut text = String::new();
    for Product { factors, weight } in function.products().chain([Product::new([], function.constant)]) {
        let product = factors.powers().map(power).collect::<Vec<_>>().join("*");
        if weight == 0.0 {
            continue;
        }
        text += match (text.is_empty(), weight < 0.0) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        let factor = match typed(weight.abs()) {
            _ if weight.abs() == 1.0 && !product.is_empty() => String::new(),
            short if variable_in_number(&short, names).is_some() => weight.abs().to_string(),
            short => short,
        };
        text += format!("{factor} {product}").trim();
    }
    if text.is_empty() { "0".into() } else { text }
}

pub fn parse(text: &str, names: &[String]) -> Result<Function> {
    let mut parser = Parser::new(text, names);
    let polynomial = parser.sum()?;
    if !parser.rest.is_empty() {
        refuse!("the parenthesis at {} closes nothing; remove it, or open one before it", quoted(parser.rest));
    }
    polynomial.values().try_for_each(|&weight| limits::check_number(weight).map(drop))?;
    Ok(Function::default().plus(polynomial.into_iter().map(|(factors, weight)| Product { factors, weight })))
}

/// The first name in a formula that is not a variable.
pub fn unknown_name(text: &str, names: &[String]) -> Option<String> {
    let mut parser = Parser::new(text, names);
    parser.sum().err().and(parser.unknown)
}

fn number(value: f64) -> Polynomial {
    Polynomial::from([(Factors::default(), value)])
}

fn name_length(text: &str) -> usize {
    let is_letter =
        |c: char| c.is_ascii_alphabetic() || c == '_' || !(c.is_ascii() || c.is_whitespace() || "−·×²".contains(c));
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

/// Where the exponent of the number at the start of a text could as well be a variable: the digits before it, and its name.
fn variable_in_number<'a>(text: &'a str, names: &[String]) -> Option<(&'a str, &'a str)> {
    let (mantissa, rest) = text.split_at(text[..number_length(text)].find(['e', 'E'])?);
    let name = &rest[..name_length(rest)];
    names.iter().any(|known| known == name).then_some((mantissa, name))
}

struct Parser<'a> {
    rest: &'a str,
    names: &'a [String],
    /// The number of open parentheses.
    depth: usize,
    /// The pairs of terms multiplied so far.
    products: usize,
    /// The name at which reading stopped, because no variable has it.
    unknown: Option<String>,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, names: &'a [String]) -> Self {
        Self { rest: text.trim_start(), names, depth: 0, products: 0, unknown: None }
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start();
        taken
    }

    fn skip(&mut self, symbols: &[char]) -> bool {
        let found = self.rest.chars().next().filter(|c| symbols.contains(c));
        found.map(|symbol| self.take(symbol.len_utf8())).is_some()
    }

    fn sum(&mut self) -> Result<Polynomial> {
        let mut sum = Polynomial::new();
        loop {
            self.skip(&['+']);
            let sign = if self.skip(&MINUS) { -1.0 } else { 1.0 };
            for (variables, weight) in self.product()? {
                *sum.entry(variables).or_default() += sign * weight;
            }
            if self.rest.is_empty() || self.rest.starts_with(')') {
                return Ok(sum);
            }
        }
    }

    fn product(&mut self) -> Result<Polynomial> {
        let start = self.rest;
        let mut product = self.power()?;
        while !(self.rest.is_empty() || self.rest.starts_with(['+', ')']) || self.rest.starts_with(MINUS)) {
            let factor = if self.skip(&['/']) {
                self.reciprocal()?
            } else if self.skip(&['*', '·', '×']) || number_length(self.rest) == 0 {
                self.power()?
            } else {
                refuse!("expected a variable at {}; {EXAMPLE}", quoted(self.rest))
            };
            product = self.multiply(&product, &factor, start)?;
        }
        Ok(product)
    }

    fn reciprocal(&mut self) -> Result<Polynomial> {
        let start = self.rest;
        match Vec::from_iter(self.power()?).as_slice() {
            [(variables, divisor)] if variables.is_empty() && *divisor != 0.0 => Ok(number(1.0 / divisor)),
            _ => refuse!("the divisor at {} cannot be used; divide by a number other than 0", quoted(start)),
        }
    }

    fn power(&mut self) -> Result<Polynomial> {
        let start = self.rest;
        let base = self.factor()?;
        let exponent = if self.skip(&['²']) {
            "2"
        } else if self.skip(&['^']) {
            self.take(number_length(self.rest))
        } else {
            "1"
        };
        match exponent.parse() {
            Ok(exponent @ 1..=limits::DEGREE) => {
                (1..exponent).try_fold(base.clone(), |power, _| self.multiply(&power, &base, start))
            }
            _ => {
                refuse!("the power at {} cannot be used; take a whole one from 1 to {}", quoted(start), limits::DEGREE)
            }
        }
    }

    fn factor(&mut self) -> Result<Polynomial> {
        let (start, digits) = (self.rest, number_length(self.rest));
        if let Some((mantissa, name)) = variable_in_number(start, self.names) {
            refuse!(
                "{} could be one number, or hold the variable {}; write the number without an exponent, or {mantissa} {name} with a space",
                quoted(&start[..digits]),
                quoted(name)
            );
        }
        if digits > 0 {
            return parse_number(self.take(digits)).map(number);
        }
        if !self.skip(&['(']) {
            return Ok(Polynomial::from([(Factors::from_iter([self.variable()?]), 1.0)]));
        }
        if self.depth == DEEPEST_NESTING {
            refuse!("the parentheses at {} are over {DEEPEST_NESTING} deep; use fewer", quoted(start));
        }
        self.depth += 1;
        let inside = self.sum()?;
        self.depth -= 1;
        if !self.skip(&[')']) {
            refuse!("the parenthesis at {} is never closed; add a \")\"", quoted(start));
        }
        Ok(inside)
    }

    fn multiply(&mut self, left: &Polynomial, right: &Polynomial, start: &str) -> Result<Polynomial> {
        let degree = |polynomial: &Polynomial| polynomial.keys().map(|factors| factors.len()).max().unwrap_or(0);
        limits::check_degree(degree(left) + degree(right))
            .map_err(|error| error.at(format_args!("the term at {}", quoted(start))))?;
        self.products = self.products.saturating_add(left.len().saturating_mul(right.len()));
        if self.products > MOST_PRODUCTS {
            refuse!("the formula at {} is too long to multiply out; open the problem as a file", quoted(start));
        }
        let mut product = Polynomial::new();
        for (first, a) in left {
            for (second, b) in right {
                *product.entry(first.each().chain(second.each()).collect()).or_default() += a * b;
            }
        }
        Ok(product)
    }

    fn variable(&mut self) -> Result<usize> {
        let name = match name_length(self.rest) {
            0 if self.rest.starts_with('"') => self.quoted_name()?,
            0 if self.rest.is_empty() => refuse!("a term is missing at the end; {EXAMPLE}"),
            0 if self.rest.starts_with(['<', '>', '=', '≤', '≥']) => {
                refuse!("a formula holds no relation; put {} into a constraint’s Relation and Bound", quoted(self.rest))
            }
            0 => refuse!("expected a variable at {}; {EXAMPLE}", quoted(self.rest)),
            length => self.take(length).to_owned(),
        };
        // A text box turns every line end into a line feed.
        let as_typed = |known: &String| known.replace("\r\n", "\n").replace('\r', "\n") == name;
        let exact = self.names.iter().position(|known| *known == name);
        exact.or_else(|| self.names.iter().position(as_typed)).ok_or_else(|| {
            let example = quoted(&self.names[0]);
            self.unknown = Some(name.clone());
            error!("{} is not a variable of this problem; add it, or use one such as {example}", quoted(&name))
        })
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
    use crate::problem::Pair;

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
        assert_eq!(write(&parse("2 e1*tent*e1*e1 + e1", &names()).unwrap(), &names()), "e1 + 2 tent*e1^3");
    }

    #[test]
    fn parentheses_are_multiplied_out() {
        for (text, plain) in [
            ("(tent + e1 - 1)^2", "tent^2 + e1^2 + 2 tent*e1 - 2 tent - 2 e1 + 1"),
            ("-(tent - e1)²", "2 tent*e1 - tent^2 - e1^2"),
            ("3(tent + 2)(e1 - 1) / 2", "1.5 tent*e1 - 1.5 tent + 3 e1 - 3"),
            ("(tent*e1 - 1)^3", "tent^3*e1^3 - 3 tent^2*e1^2 + 3 tent*e1 - 1"),
            ("tent*2 - (1 - (e1 + -4))", "2 tent + e1 - 5"),
        ] {
            assert_eq!(parse(text, &names()).unwrap(), parse(plain, &names()).unwrap(), "{text}");
        }
        let pairs = vec![Pair::new(0, 0, 1.0), Pair::new(0, 1, 2.0), Pair::new(1, 1, 1.0)];
        assert_eq!(parse("(tent + e1 - 1)^2", &names()), Ok(Function::new(1.0, vec![-2.0, -2.0, 0.0], pairs)));
    }

    #[test]
    fn an_exponent_that_could_be_a_variable_is_asked_about_and_never_written() {
        let names = ["a", "e", "k", "e3"].map(String::from);
        for text in ["10a+6e+3k", "6e-3 k", "2e3"] {
            assert!(parse(text, &names).unwrap_err().to_string().contains("could be one number, or hold the variable"));
        }
        assert_eq!(parse("10a+6 e+3k + 2e4", &names), Ok(Function::new(2e4, vec![10.0, 6.0, 3.0, 0.0], Vec::new())));
        let tiny = Function::new(1e30, vec![1e-9, 0.0, 0.0, 0.0], Vec::new());
        assert_eq!(parse(&write(&tiny, &names), &names), Ok(tiny));
    }

    #[test]
    fn a_name_with_a_carriage_return_survives_a_text_box() {
        let (names, function) = (["a\rb".to_owned()], Function::new(0.0, vec![2.0], Vec::new()));
        assert_eq!(parse(&write(&function, &names).replace('\r', "\n"), &names), Ok(function));
    }

    #[test]
    fn mistakes_are_named() {
        for (text, cause) in [
            ("2 tnet", "\"tnet\" is not a variable"),
            ("tent^8*e1", "a product of 9 variables is too long; multiply at most 8"),
            ("tent +", "missing at the end"),
            ("", "missing at the end"),
            ("2 3", "expected a variable at \"3\""),
            ("tent + e1 <= 1", "put \"<= 1\" into a constraint’s Relation and Bound"),
            ("(tent + e1", "never closed"),
            ("tent) + 1", "closes nothing"),
            ("(tent*e1 + 1)^5", "a product of 10 variables"),
            ("tent^2.5", "a whole one from 1 to 8"),
            ("1 / tent", "divide by a number"),
            ("tent / 0", "divide by a number"),
            (&"(".repeat(100_000), "over 32 deep"),
            ("1e99*1e99 tent", "not a usable number"),
            ("1.2.3", "not a number"),
            ("\"tent", "no closing quote"),
        ] {
            let message = parse(text, &names()).unwrap_err().to_string();
            assert!(message.contains(cause), "{text}: {message}");
        }
    }
}

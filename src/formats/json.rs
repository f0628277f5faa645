//! JSON that is read in place, so that a message can name the line and the path of any value and a
//! large file costs no tree; and a small writer.

use crate::base::text::{exact, nearest, parse_number, quoted, shortened};
use crate::base::{Named, Refusal, Result, refusal};
use serde_json::value::RawValue;
use std::fmt::Display;
use wide::u8x16;

#[derive(Clone, Copy)]
pub struct Node<'a> {
    document: &'a str,
    /// One whole value, inside `document`.
    pub text: &'a str,
}

/// The members of an object, no key twice.
pub struct Members<'a> {
    owner: Node<'a>,
    pub all: Vec<(String, Node<'a>)>,
}

const MOST_KEYS: usize = 256;

impl<'a> Node<'a> {
    pub fn parse(document: &'a str) -> Result<Self> {
        match serde_json::from_str::<&RawValue>(document) {
            Ok(raw) => Ok(Self { document, text: raw.get() }),
            Err(error) => Err(syntax_error(document, &error)),
        }
    }

    pub fn offset(self) -> usize {
        self.text.as_ptr().addr() - self.document.as_ptr().addr()
    }

    /// The items of an array, or the keys and values of an object in turn.
    fn children(self) -> impl Iterator<Item = Self> + Clone {
        let mut rest = &self.text[1..];
        std::iter::from_fn(move || {
            let start = rest.bytes().position(|byte| !matches!(byte, b' ' | b'\n' | b'\r' | b'\t' | b',' | b':'))?;
            let text;
            (text, rest) = rest[start..].split_at(value_length(&rest.as_bytes()[start..])?);
            Some(Self { text, ..self })
        })
    }

    /// Such as `line 3, objectives[0].linear[2]`.
    pub fn place(self) -> String {
        let mut place = format!("line {}", 1 + self.document[..self.offset()].matches('\n').count());
        let (mut node, mut joint) = (Self { text: self.document.trim_start(), ..self }, ", ");
        while node.offset() < self.offset() {
            let holds = |child: &(usize, Self)| child.1.offset() + child.1.text.len() > self.offset();
            let Some((index, child)) = node.children().enumerate().find(holds) else { break };
            place += &match node.children().nth(index & !1).filter(|_| node.is_object()) {
                Some(key) => format!("{joint}{}", shortened(key.text.trim_matches('"'), 40)),
                None => format!("[{index}]"),
            };
            (node, joint) = (child, ".");
        }
        place
    }

    pub fn refusal(self, message: impl Display) -> Refusal {
        refusal!("{}: {message}", self.place())
    }

    pub fn placed<T>(self, result: Result<T>) -> Result<T> {
        result.map_err(|refusal| self.refusal(refusal))
    }

    pub fn expected(self, what: &str) -> Refusal {
        self.refusal(format!("found {}; write {what} here", shortened(self.text, 40)))
    }

    pub fn is_array(self) -> bool {
        self.text.starts_with('[')
    }

    pub fn is_object(self) -> bool {
        self.text.starts_with('{')
    }

    pub fn items(self) -> Result<impl Iterator<Item = Self> + Clone> {
        if self.is_array() { Ok(self.children()) } else { Err(self.expected("a list in [ ]")) }
    }

    pub fn members(self) -> Result<Members<'a>> {
        if !self.is_object() {
            return Err(self.expected("an object in { }"));
        }
        let mut all: Vec<(String, Self)> = Vec::new();
        let mut children = self.children();
        while let (Some(key), Some(value)) = (children.next(), children.next()) {
            let name = key.string()?;
            if all.iter().any(|member| member.0 == name) {
                return Err(key.refusal(format!("the key {} occurs twice; keep one", quoted(&name))));
            }
            if all.len() == MOST_KEYS {
                return Err(
                    self.refusal(format!("this object has more than {MOST_KEYS} keys; remove those not needed"))
                );
            }
            all.push((name, value));
        }
        Ok(Members { owner: self, all })
    }

    pub fn number(self) -> Result<f64> {
        if !self.text.starts_with(|c: char| c == '-' || c.is_ascii_digit()) {
            return Err(self.expected("a finite number"));
        }
        self.placed(parse_number(self.text))
    }

    /// A whole number from 0; `3.0` counts.
    pub fn count(self) -> Result<usize> {
        let value = self
            .text
            .parse::<u32>()
            .map(f64::from)
            .or_else(|_| self.number())
            .ok()
            .filter(|value| *value >= 0.0 && value.fract() == 0.0);
        value.map(|value| value as usize).ok_or_else(|| self.expected("a whole number from 0"))
    }

    pub fn string(self) -> Result<String> {
        serde_json::from_str(self.text).map_err(|_| self.expected("text in double quotes"))
    }

    /// A string's content, or any other value as it is written.
    pub fn plain(self) -> String {
        serde_json::from_str(self.text).unwrap_or_else(|_| self.text.to_owned())
    }

    pub fn boolean(self) -> Result<bool> {
        self.text.parse().map_err(|_| self.expected("true or false"))
    }

    pub fn named<T: Named>(self) -> Result<T> {
        self.placed(T::from_name(&self.string()?))
    }
}

impl<'a> Members<'a> {
    pub fn only(self, known: &[&str]) -> Result<Self> {
        match self.all.iter().find(|member| !known.contains(&member.0.as_str())) {
            Some((key, value)) => Err(value.refusal(format!(
                "{} is not a known key; the nearest is {}",
                quoted(key),
                quoted(nearest(key, known))
            ))),
            None => Ok(self),
        }
    }

    /// `null` counts as left out.
    pub fn get(&self, key: &str) -> Option<Node<'a>> {
        self.all.iter().find(|member| member.0 == key && member.1.text != "null").map(|member| member.1)
    }

    pub fn optional<T>(&self, key: &str, read: impl FnOnce(Node<'a>) -> Result<T>) -> Result<Option<T>> {
        self.get(key).map(read).transpose()
    }

    /// JavaScript writes NaN as `null`, so a number that is there must be one.
    pub fn number(&self, key: &str) -> Result<Option<f64>> {
        self.all.iter().find(|member| member.0 == key).map(|member| member.1.number()).transpose()
    }

    pub fn required(&self, key: &str, example: &str) -> Result<Node<'a>> {
        self.get(key)
            .ok_or_else(|| self.owner.refusal(format!("the key \"{key}\" is missing; add \"{key}\": {example}")))
    }
}

/// The length of the value that starts a text, or `None` at a closing bracket. The whole document is
/// known to be valid, so brackets and quotes are all that matter.
fn value_length(text: &[u8]) -> Option<usize> {
    if !matches!(text.first()?, b'[' | b'{' | b'"') {
        return text.iter().position(|&byte| byte <= b' ' || matches!(byte, b',' | b']' | b'}')).filter(|&end| end > 0);
    }
    let (mut end, mut depth) = (0, 0_usize);
    loop {
        while let Some(deeper) = text[end..].first_chunk().and_then(|chunk| depth_after(*chunk, depth)) {
            (end, depth) = (end + 16, deeper);
        }
        // Digits, signs and commas all lie between the quote and the first bracket.
        end += 1 + text.get(end..)?.iter().position(|&byte| byte >= b'[' || byte == b'"')?;
        match text[end - 1] {
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth -= 1,
            b'"' => {
                while *text.get(end)? != b'"' {
                    end += 1 + usize::from(text[end] == b'\\');
                }
                end += 1;
            }
            _ => {}
        }
        if depth == 0 {
            return Some(end);
        }
    }
}

/// The depth of brackets after sixteen bytes, if they have no string and cannot close the outermost one.
#[inline]
fn depth_after(chunk: [u8; 16], depth: usize) -> Option<usize> {
    let count = |bytes: u8x16, byte: u8| bytes.simd_eq(u8x16::splat(byte)).to_bitmask().count_ones() as usize;
    // One bit tells a square bracket from a curly one.
    let (bytes, curled) = (u8x16::from(chunk), u8x16::from(chunk) | u8x16::splat(b'[' ^ b'{'));
    let closed = count(curled, b'}');
    (depth > closed && count(bytes, b'"') == 0).then(|| depth + count(curled, b'{') - closed)
}

fn syntax_error(document: &str, error: &serde_json::Error) -> Refusal {
    let line = document.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
    let near = &line[line.floor_char_boundary(error.column().saturating_sub(2))..];
    let full = error.to_string();
    let cause = full.split(" at line ").next().unwrap_or_default();
    let remedy = match shortened(near, 12) {
        _ if error.is_eof() => "the file ends too early, so check that it is whole",
        start if ["NaN", "Inf"].iter().any(|word| start.contains(word)) => {
            "use finite numbers in place of NaN and Infinity"
        }
        _ => "check the commas, quotes and brackets",
    };
    let column = error.column();
    refusal!("line {}, column {column}: this is not valid JSON near {} ({cause}); {remedy}", error.line(), quoted(near))
}

pub fn string(text: &str) -> String {
    serde_json::to_string(text).unwrap_or_default()
}

pub fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<_>>().join(", "))
}

/// Writes an object on one line. What is `None` or not finite becomes `null`.
#[derive(Default)]
#[must_use]
pub struct Object(Vec<String>);

impl Object {
    /// For whole numbers, booleans and text that is JSON already.
    pub fn raw(mut self, key: &str, value: impl Display) -> Self {
        self.0.push(format!("{}: {value}", string(key)));
        self
    }

    pub fn nullable(self, key: &str, value: Option<impl Display>) -> Self {
        self.raw(key, value.map_or("null".into(), |value| value.to_string()))
    }

    /// Leaves the key out where there is no value.
    pub fn optional(self, key: &str, value: Option<impl Display>) -> Self {
        match value {
            Some(value) => self.raw(key, value),
            None => self,
        }
    }

    pub fn number(self, key: &str, value: impl Into<Option<f64>>) -> Self {
        self.nullable(key, value.into().filter(|value| value.is_finite()).map(exact))
    }

    pub fn numbers(self, key: &str, values: &[f64]) -> Self {
        self.raw(key, list(values.iter().copied().map(exact)))
    }

    pub fn text(self, key: &str, value: &str) -> Self {
        self.raw(key, string(value))
    }

    pub fn texts(self, key: &str, values: &[String]) -> Self {
        self.raw(key, list(values.iter().map(|value| string(value))))
    }

    pub fn joined(&self, separator: &str) -> String {
        self.0.join(separator)
    }
}

impl Display for Object {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{{{}}}", self.joined(", "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::samples::seeded;
    use proptest::prelude::*;
    use serde_json::Value;

    fn values() -> impl Strategy<Value = Value> {
        let text = || {
            prop::collection::vec(prop::sample::select(&['[', ']', '{', '}', '"', '\\', 'é', 'a'][..]), 0..20)
                .prop_map(String::from_iter)
        };
        let leaves = prop_oneof![8 => any::<i32>().prop_map(Value::from), 1 => text().prop_map(Value::from)];
        leaves.prop_recursive(5, 200, 8, move |inner| {
            prop_oneof![
                4 => prop::collection::vec(inner.clone(), 0..8).prop_map(Value::from),
                1 => prop::collection::vec((text(), inner), 0..3).prop_map(Value::from_iter),
            ]
        })
    }

    fn tree(node: Node) -> Value {
        match (node.items(), node.members()) {
            (Ok(items), _) => items.map(tree).collect(),
            (_, Ok(members)) => members.all.into_iter().map(|(key, node)| (key, tree(node))).collect(),
            _ => serde_json::from_str(node.text).unwrap(),
        }
    }

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn reading_in_place_finds_the_values_of_a_tree(value in values()) {
            for text in [value.to_string(), format!("{value:#}")] {
                prop_assert_eq!(&tree(Node::parse(&text)?), &value);
            }
        }
    }
}

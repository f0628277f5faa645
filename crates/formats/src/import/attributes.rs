//! The attributes of nodes and edges, and which of an edge's is its weight.

use super::Context;
use super::lines::refusal_at;
use moqa_engine::base::options::parse_number;
use moqa_engine::base::text::{listed, quoted};
use moqa_engine::base::{Alternative, Result, error, refuse};

const MOST_UNUSED: usize = 24;
/// Numbers that say how or when an edge is drawn.
pub const NO_WEIGHTS: [&str; 20] = [
    "penwidth",
    "width",
    "thickness",
    "size",
    "fontsize",
    "arrowsize",
    "minlen",
    "len",
    "color",
    "alpha",
    "opacity",
    "r",
    "g",
    "b",
    "x",
    "y",
    "start",
    "end",
    "type",
    "index",
];

/// A node or an edge. Its `id`, `source` and `target` are attributes like any other.
#[derive(Clone, Default)]
pub struct Item {
    pub line: u32,
    pub attributes: Vec<(String, String)>,
}

impl Item {
    /// Removes and returns the value of the first of `keys` that the item has, in any letter case.
    pub fn take(&mut self, keys: &[&str]) -> Option<String> {
        let place = |is_key: &dyn Fn(&str) -> bool| self.attributes.iter().position(|entry| is_key(&entry.0));
        let index = keys
            .iter()
            .find_map(|key| place(&|name| name == *key).or_else(|| place(&|name| name.eq_ignore_ascii_case(key))))?;
        Some(self.attributes.remove(index).1)
    }

    pub fn number(&mut self, key: &str) -> Result<Option<f64>> {
        self.take(&[key])
            .map(|text| parse_number(&text).map_err(|error| refusal_at(self.line, error.at(key))))
            .transpose()
    }

    /// From `x` and `y`, or from a text such as `1,2!` or `[1, 2]`. A position changes no result, so a bad one is left out.
    pub fn position(&mut self) -> Option<[f64; 2]> {
        let text = match (self.take(&["x"]), self.take(&["y"])) {
            (Some(x), Some(y)) => format!("{x} {y}"),
            // GML lists a position as the same key twice.
            _ => format!("{} {}", self.take(&["pos"])?, self.take(&["pos"]).unwrap_or_default()),
        };
        let mut numbers =
            text.split(|c: char| c.is_whitespace() || ",;!()[]".contains(c)).filter(|part| !part.is_empty());
        let mut next = || parse_number(numbers.next()?).ok();
        Some([next()?, next()?])
    }
}

#[derive(Default)]
pub struct Attributes {
    /// The attribute that the user has named as the weight.
    weight: Option<String>,
    /// Some edge took its weight from the attribute `value`.
    uses_value: bool,
    unused: Vec<String>,
    /// The unused attributes of edges that have been a number other than 1, and those that have been no number.
    numeric: Vec<String>,
    textual: Vec<String>,
}

impl Attributes {
    pub fn new(context: &Context) -> Self {
        Self { weight: context.reading.weight.clone(), ..Self::default() }
    }

    pub fn weight_of(&mut self, mut edge: Item) -> Result<Option<f64>> {
        let weight = match self.weight.as_deref() {
            Some("none") => None,
            Some(name) => edge.number(name)?,
            None => match edge.number("weight")? {
                None => edge.number("value")?.inspect(|_| self.uses_value = true),
                weight => weight,
            },
        };
        for (key, value) in edge.attributes {
            self.note_unused(&key);
            let kind = match parse_number(&value) {
                Ok(1.0) => continue,
                Ok(_) => &mut self.numeric,
                Err(_) => &mut self.textual,
            };
            kind.extend((kind.len() < MOST_UNUSED && !kind.contains(&key)).then_some(key));
        }
        Ok(weight)
    }

    pub fn note_unused(&mut self, key: &str) {
        let key = if self.unused.len() < MOST_UNUSED { quoted(key) } else { "perhaps others".into() };
        if !self.unused.contains(&key) {
            self.unused.push(key);
        }
    }

    /// Call it once all edges are read.
    pub fn check(&self, is_unweighted: bool, context: &mut Context) -> Result<()> {
        let is_candidate =
            |key: &&String| !self.textual.contains(key) && !NO_WEIGHTS.contains(&key.to_ascii_lowercase().as_str());
        let candidates: Vec<&String> = self.numeric.iter().filter(is_candidate).take(4).collect();
        match self.weight.as_deref().filter(|_| is_unweighted) {
            Some("none") => {}
            Some(name) => refuse!("no edge has the attribute {}; choose one that they have, or none", quoted(name)),
            None if is_unweighted && !candidates.is_empty() => {
                let each = candidates
                    .iter()
                    .map(|key| Alternative::new("weight", key, format_args!("edges that weigh their {}", quoted(key))));
                let error = error!("the edges have no \"weight\", but they have other numbers");
                return Err(error.offering(each.chain([Alternative::new("weight", "none", "edges that all weigh 1")])));
            }
            None => {}
        }
        if self.uses_value {
            context.note("an edge's \"value\" is its weight");
        }
        if !self.unused.is_empty() {
            context.note(format!("attributes that are not used: {}", listed(&self.unused, "and")));
        }
        Ok(())
    }
}

//! Graphs whose nodes and edges carry named attributes: GraphML, GML and node-link JSON.

use super::Context;
use super::entries::{Entries, Listing, Names};
use super::lines::refusal_at;
use crate::base::Result;
use crate::base::options::parse_number;
use crate::base::text::{counted, listed, quoted};
use crate::problem::{Problem, Vertex};

/// A node or an edge. Its `id`, `source` and `target` are attributes like any other.
#[derive(Default)]
pub struct Item {
    pub line: u32,
    pub attributes: Vec<(String, String)>,
}

impl Item {
    /// Takes out the first of the keys that is there, in any letter case.
    fn take(&mut self, keys: &[&str]) -> Option<String> {
        let place =
            keys.iter().find_map(|key| self.attributes.iter().position(|entry| entry.0.eq_ignore_ascii_case(key)))?;
        Some(self.attributes.remove(place).1)
    }

    fn number(&mut self, keys: &[&str]) -> Result<Option<f64>> {
        self.take(keys)
            .map(|text| parse_number(&text).map_err(|refusal| refusal_at(self.line, refusal.at(keys[0]))))
            .transpose()
    }
}

#[derive(Default)]
pub struct Attributed {
    pub name: Option<String>,
    ids: Names,
    vertices: Vec<Vertex>,
    /// Edges may come before their nodes, so their ends are numbered apart and matched at the end.
    ends: Names,
    entries: Entries,
    unweighted: usize,
    by_value: bool,
    unused: Vec<String>,
}

impl Attributed {
    pub fn node(&mut self, mut node: Item) -> Result<()> {
        let id = node.take(&["id"]).unwrap_or_else(|| self.vertices.len().to_string());
        if self.ids.place(&id, node.line)? < self.vertices.len() {
            return Err(refusal_at(
                node.line,
                format!("another node already has the id {}; give each its own", quoted(&id)),
            ));
        }
        let position = node.number(&["x", "pos"])?.zip(node.number(&["y", "pos"])?).map(|(x, y)| [x, y]);
        let (weight, label) = (node.number(&["weight"])?.unwrap_or(0.0), node.take(&["label", "name"]));
        self.vertices.push(Vertex { weight, label: label.or(Some(id)), position });
        self.pass_over(node);
        Ok(())
    }

    pub fn edge(&mut self, mut edge: Item) -> Result<()> {
        let mut end = |key: &str| match edge.take(&[key]) {
            Some(id) => self.ends.place(&id, edge.line),
            None => Err(refusal_at(edge.line, format!("this edge has no {key}; add one"))),
        };
        let (i, j) = (end("source")?, end("target")?);
        let mut weight = edge.number(&["weight"])?;
        if weight.is_none() {
            weight = edge.number(&["value"])?;
            self.by_value |= weight.is_some();
        }
        self.unweighted += usize::from(weight.is_none());
        self.entries.add(i, j, weight.unwrap_or(1.0), edge.line);
        edge.take(&["id", "key"]);
        self.pass_over(edge);
        Ok(())
    }

    fn pass_over(&mut self, item: Item) {
        for key in item.attributes.iter().map(|attribute| quoted(&attribute.0)) {
            if self.unused.len() < 12 && !self.unused.contains(&key) {
                self.unused.push(key);
            }
        }
    }

    pub fn finish(self, directed: bool, context: &mut Context) -> Result<Problem> {
        let places: Vec<Option<usize>> = self.ends.all.iter().map(|id| self.ids.find(id)).collect();
        let mut entries = Entries::default();
        for entry in &self.entries.0 {
            let missing = |end: usize| {
                format!("no node has the id {}; add the node, or correct the edge", quoted(&self.ends.all[end]))
            };
            let place = |end: usize| places[end].ok_or_else(|| refusal_at(entry.line, missing(end)));
            let (i, j) = (place(entry.pair.ends().0)?, place(entry.pair.ends().1)?);
            let (from, to) = if entry.falling { (j, i) } else { (i, j) };
            entries.add(from, to, entry.pair.weight, entry.line);
        }
        if directed {
            context.note("the directions of the edges are not used");
        }
        if self.by_value {
            context.note("an edge's \"value\" is its weight");
        }
        note_unweighted(self.unweighted, entries.0.len(), context);
        if !self.unused.is_empty() {
            context.note(format!("attributes that are not used: {}", listed(&self.unused, "and")));
        }
        let graph = entries.labelled_graph(self.vertices, Listing::Free, context)?;
        Ok(Problem { name: self.name.filter(|name| !name.is_empty()), ..graph.into() })
    }
}

pub fn note_unweighted(unweighted: usize, all: usize, context: &mut Context) {
    if (1..all).contains(&unweighted) {
        context.note(format!("{} no weight, and got 1", counted(unweighted, "edge has", "edges have")));
    }
}

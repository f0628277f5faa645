//! Graphs whose nodes and edges carry named attributes: GraphML, GEXF, GML, DOT, Pajek and node-link JSON.

use super::Context;
use super::entries::{Entries, Listing};
use super::lines::refusal_at;
use super::names::Names;
use crate::base::Result;
use crate::base::options::parse_number;
use crate::base::text::{counted, listed, quoted};
use crate::problem::{Problem, Vertex};

const MOST_UNUSED: usize = 24;

/// A node or an edge. Its `id`, `source` and `target` are attributes like any other.
#[derive(Clone, Default)]
pub struct Item {
    pub line: u32,
    pub attributes: Vec<(String, String)>,
}

impl Item {
    /// Takes out the first of the keys that is there, in any letter case.
    pub fn take(&mut self, keys: &[&str]) -> Option<String> {
        let place =
            keys.iter().find_map(|key| self.attributes.iter().position(|entry| entry.0.eq_ignore_ascii_case(key)))?;
        Some(self.attributes.remove(place).1)
    }

    fn number(&mut self, key: &str) -> Result<Option<f64>> {
        self.take(&[key])
            .map(|text| parse_number(&text).map_err(|error| refusal_at(self.line, error.at(key))))
            .transpose()
    }

    /// From `x` and `y`, or from a text such as `1,2!` or `[1, 2]`. A position changes no result, so a bad one is left out.
    fn position(&mut self) -> Option<[f64; 2]> {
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
pub struct Attributed {
    pub name: Option<String>,
    pub directed: bool,
    /// The file declares that two nodes may have several edges.
    pub multigraph: bool,
    ids: Names,
    vertices: Vec<Vertex>,
    /// Edges may come before their nodes, so their ends are numbered apart and matched at the end.
    ends: Names,
    entries: Entries,
    /// An edge with an id of its own is not a second listing of another.
    has_edge_ids: bool,
    unweighted: usize,
    by_value: bool,
    unused: Vec<String>,
}

impl Attributed {
    pub fn node(&mut self, mut node: Item) -> Result<()> {
        let id = node.take(&["id", "key"]).unwrap_or_else(|| self.vertices.len().to_string());
        if self.ids.place(&id, node.line)? < self.vertices.len() {
            return Err(refusal_at(
                node.line,
                format!("another node already has the id {}; give each its own", quoted(&id)),
            ));
        }
        let (weight, label) = (node.number("weight")?.unwrap_or(0.0), node.take(&["label", "name"]));
        self.vertices.push(Vertex { weight, label: label.or(Some(id)), position: node.position() });
        node.attributes.iter().for_each(|(key, _)| self.pass_over(key));
        Ok(())
    }

    pub fn edge(&mut self, mut edge: Item) -> Result<()> {
        let line = edge.line;
        let mut end =
            |key: &str| edge.take(&[key]).ok_or_else(|| refusal_at(line, format!("this edge has no {key}; add one")));
        let (source, target) = (end("source")?, end("target")?);
        let weight = self.weight_of(edge)?;
        self.join(&source, &target, weight, line)
    }

    /// Reads the attributes of an edge, or of several that share them.
    pub fn weight_of(&mut self, mut edge: Item) -> Result<Option<f64>> {
        let mut weight = edge.number("weight")?;
        if weight.is_none() {
            weight = edge.number("value")?;
            self.by_value |= weight.is_some();
        }
        while edge.take(&["id", "key", "networkx_key"]).is_some() {
            self.has_edge_ids = true;
        }
        edge.attributes.iter().for_each(|(key, _)| self.pass_over(key));
        Ok(weight)
    }

    pub fn join(&mut self, source: &str, target: &str, weight: Option<f64>, line: u32) -> Result<()> {
        self.unweighted += usize::from(weight.is_none());
        self.entries.add(self.ends.place(source, line)?, self.ends.place(target, line)?, weight.unwrap_or(1.0), line);
        Ok(())
    }

    pub fn edge_count(&self) -> usize {
        self.entries.0.len()
    }

    /// Lists an attribute among those that are not used.
    pub fn pass_over(&mut self, key: &str) {
        let key = if self.unused.len() < MOST_UNUSED { quoted(key) } else { "perhaps others".into() };
        if !self.unused.contains(&key) {
            self.unused.push(key);
        }
    }

    pub fn finish(mut self, context: &mut Context) -> Result<Problem> {
        let mut entries = self.entries_by_node()?;
        if self.directed {
            context.note("the directions of the edges are not used");
        }
        if self.by_value {
            context.note("an edge's \"value\" is its weight");
        }
        note_unweighted(self.unweighted, entries.0.len(), context);
        let parallel = match (self.multigraph, self.has_edge_ids) {
            (false, false) => 0,
            (declared, _) => entries.add_up(self.directed || !declared),
        };
        if parallel > 0 {
            context.note(format!(
                "{} beside another, so their weights add up",
                counted(parallel, "edge runs", "edges run")
            ));
        }
        if !self.unused.is_empty() {
            context.note(format!("attributes that are not used: {}", listed(&self.unused, "and")));
        }
        // Writers that know no positions put every node at the origin.
        if self.vertices.len() > 1 && self.vertices.iter().all(|vertex| vertex.position == self.vertices[0].position) {
            self.vertices.iter_mut().for_each(|vertex| vertex.position = None);
        }
        let graph = entries.labelled_graph(self.vertices, Listing::Free, context)?;
        Ok(Problem { name: self.name.filter(|name| !name.is_empty()), ..graph.into() })
    }

    fn entries_by_node(&self) -> Result<Entries> {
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
        Ok(entries)
    }
}

pub fn note_unweighted(unweighted: usize, all: usize, context: &mut Context) {
    if (1..all).contains(&unweighted) {
        context.note(format!("{} no weight, and got 1", counted(unweighted, "edge has", "edges have")));
    }
}

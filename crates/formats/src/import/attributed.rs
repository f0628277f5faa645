//! Graphs whose nodes and edges carry named attributes: GraphML, GEXF, GML, DOT, Pajek and node-link JSON.

use super::Context;
use super::entries::{Entries, PairListing};
use super::lines::refusal_at;
use super::names::Names;
use moqa_engine::base::Result;
use moqa_engine::base::options::parse_number;
use moqa_engine::base::text::{counted, listed, quoted};
use moqa_engine::problem::{Problem, Vertex};

const MOST_UNUSED: usize = 24;

/// A node or an edge. Its `id`, `source` and `target` are attributes like any other.
#[derive(Clone, Default)]
pub struct Item {
    pub line: u32,
    pub attributes: Vec<(String, String)>,
}

impl Item {
    /// Removes and returns the value of the first of `keys` that the item has, in any letter case.
    pub fn take(&mut self, keys: &[&str]) -> Option<String> {
        let index =
            keys.iter().find_map(|key| self.attributes.iter().position(|entry| entry.0.eq_ignore_ascii_case(key)))?;
        Some(self.attributes.remove(index).1)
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
    /// Edges may come before their nodes, so their ends are numbered separately and matched at the end.
    endpoints: Names,
    entries: Entries,
    /// Two edges with ids on the same nodes are parallel edges, not one edge listed twice.
    has_edge_ids: bool,
    unweighted: usize,
    /// Some edge took its weight from the attribute `value`.
    uses_value_as_weight: bool,
    unused: Vec<String>,
}

impl Attributed {
    pub fn node(&mut self, mut node: Item) -> Result<()> {
        let id = node.take(&["id", "key"]).unwrap_or_else(|| self.vertices.len().to_string());
        if self.ids.intern(&id, node.line)? < self.vertices.len() {
            return Err(refusal_at(
                node.line,
                format!("another node already has the id {}; give each its own", quoted(&id)),
            ));
        }
        let weight = node.number("weight")?.unwrap_or(0.0);
        let label = node.take(&["label", "name"]);
        self.vertices.push(Vertex { weight, label: label.or(Some(id)), position: node.position() });
        node.attributes.iter().for_each(|(key, _)| self.note_unused(key));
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
            self.uses_value_as_weight |= weight.is_some();
        }
        while edge.take(&["id", "key", "networkx_key"]).is_some() {
            self.has_edge_ids = true;
        }
        edge.attributes.iter().for_each(|(key, _)| self.note_unused(key));
        Ok(weight)
    }

    pub fn join(&mut self, source: &str, target: &str, weight: Option<f64>, line: u32) -> Result<()> {
        self.unweighted += usize::from(weight.is_none());
        let (from, to) = (self.endpoints.intern(source, line)?, self.endpoints.intern(target, line)?);
        self.entries.add(from, to, weight.unwrap_or(1.0), line);
        Ok(())
    }

    /// Gives the edge that was joined as number `index` a weight, or another one.
    pub fn set_weight(&mut self, index: usize, weight: f64, had_weight: bool) {
        self.unweighted -= usize::from(!had_weight);
        self.entries.0[index].pair.weight = weight;
    }

    /// For a format that says whether it is directed: there, edges with ids are parallel whichever way round they are.
    pub fn let_ids_declare_a_multigraph(&mut self) {
        self.multigraph |= self.has_edge_ids;
    }

    pub fn edge_count(&self) -> usize {
        self.entries.0.len()
    }

    /// Lists an attribute among those that are not used.
    pub fn note_unused(&mut self, key: &str) {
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
        if self.uses_value_as_weight {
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
        let graph = entries.labelled_graph(self.vertices, PairListing::AnyDirection, context)?;
        Ok(Problem { name: self.name.filter(|name| !name.is_empty()), ..graph.into() })
    }

    fn entries_by_node(&self) -> Result<Entries> {
        let nodes: Vec<Option<usize>> = self.endpoints.all.iter().map(|id| self.ids.find(id)).collect();
        let mut entries = Entries::default();
        for entry in &self.entries.0 {
            let missing = |end: usize| {
                format!("no node has the id {}; add the node, or correct the edge", quoted(&self.endpoints.all[end]))
            };
            let index = |end: usize| nodes[end].ok_or_else(|| refusal_at(entry.line, missing(end)));
            let (i, j) = (index(entry.pair.ends().0)?, index(entry.pair.ends().1)?);
            let (from, to) = if entry.is_reversed { (j, i) } else { (i, j) };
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

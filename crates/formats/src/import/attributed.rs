//! Graphs whose nodes and edges carry named attributes: GraphML, GEXF, GML, DOT, Pajek and node-link JSON.

use super::Context;
use super::attributes::{Attributes, Item};
use super::entries::{Entries, PairListing};
use super::lines::refusal_at;
use super::names::Names;
use moqa_engine::base::Result;
use moqa_engine::base::text::{counted, quoted};
use moqa_engine::problem::{Problem, Vertex};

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
    attributes: Attributes,
}

impl Attributed {
    pub fn new(context: &Context) -> Self {
        Self { attributes: Attributes::new(context), ..Self::default() }
    }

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
        while edge.take(&["id", "key", "networkx_key"]).is_some() {
            self.has_edge_ids = true;
        }
        self.attributes.weight_of(edge)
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

    pub fn note_unused(&mut self, key: &str) {
        self.attributes.note_unused(key);
    }

    pub fn finish(mut self, context: &mut Context) -> Result<Problem> {
        let mut entries = self.entries_by_node()?;
        if self.directed {
            context.note("the directions of the edges are not used");
        }
        self.attributes.check(self.unweighted == entries.0.len() && self.unweighted > 0, context)?;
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

//! Weighted pairs as a file lists them, and what a repeated or mirrored one means.

use super::Context;
use super::lines::refusal_at;
use hashbrown::HashSet;
use moqa_engine::base::Result;
use moqa_engine::base::text::{counted, quoted, typed};
use moqa_engine::problem::{Domain, Function, Graph, Model, Pair, Vertex};

#[derive(Clone, Copy)]
pub struct Entry {
    pub pair: Pair,
    /// Listed with the higher index first.
    pub is_reversed: bool,
    pub line: u32,
}

/// How a format lists each pair.
#[derive(Clone, Copy, PartialEq)]
pub enum PairListing {
    /// An edge is listed in either direction, or in both.
    AnyDirection,
    /// A symmetric matrix: in full, or one triangle.
    Matrix,
    /// An edge is listed at both of its ends.
    BothEnds,
    Once,
}

#[derive(Default)]
pub struct Entries(pub Vec<Entry>);

impl Entries {
    pub fn add(&mut self, i: usize, j: usize, weight: f64, line: u32) {
        self.0.push(Entry { pair: Pair::new(i, j, weight), is_reversed: i > j, line });
    }

    /// Sums the entries of each pair, and returns how many were merged away. With `directed`, (i, j) and (j, i) differ.
    pub fn add_up(&mut self, directed: bool) -> usize {
        let listed = self.0.len();
        let key = |entry: &Entry| (entry.pair.ends(), directed && entry.is_reversed);
        self.0.sort_by_key(key);
        self.0.dedup_by(|later, first| {
            let is_same = key(later) == key(first);
            first.pair.weight += if is_same { later.pair.weight } else { 0.0 };
            is_same
        });
        listed - self.0.len()
    }

    /// Each pair once. `name` gives an index as the file writes it.
    pub fn distinct(
        mut self,
        listing: PairListing,
        name: &dyn Fn(usize) -> String,
        context: &mut Context,
    ) -> Result<Vec<Pair>> {
        self.0.sort_by_key(|entry| entry.pair.ends());
        let has_off_diagonal = |is_reversed| {
            self.0.iter().any(|entry| entry.is_reversed == is_reversed && entry.pair.low != entry.pair.high)
        };
        let needs_mirror = listing == PairListing::BothEnds
            || (listing == PairListing::Matrix && has_off_diagonal(true) && has_off_diagonal(false));
        let (mut pairs, mut repeats, mut mirrored) = (Vec::new(), 0, 0);
        for group in self.0.chunk_by(|a, b| a.pair.ends() == b.pair.ends()) {
            let first = group[0];
            let (i, j) = first.pair.ends();
            let between = || format!("between {} and {}", quoted(&name(i)), quoted(&name(j)));
            let remedy = match listing {
                PairListing::Matrix => "the matrix is not symmetric, so make it so, or read it as a QUBO",
                PairListing::BothEnds => "list each edge at both ends, with one weight",
                PairListing::AnyDirection | PairListing::Once => "keep one",
            };
            if let Some(other) =
                group[1..].iter().find(|other| listing == PairListing::Once || other.pair.weight != first.pair.weight)
            {
                let (here, there) = (typed(other.pair.weight), typed(first.pair.weight));
                let both = if first.line == 0 {
                    format!("both {there} and {here}")
                } else {
                    format!("{here} here and {there} on line {}", first.line)
                };
                let are_arcs = context.report.has_opposite_arcs && other.is_reversed != first.is_reversed;
                let or_sum = if are_arcs { ", or add up both directions with \"sum-arcs\"" } else { "" };
                let message = format!("the weight {} is {both}; {remedy}{or_sum}", between());
                return Err(refusal_at(other.line, message));
            }
            let has_mirror = group.iter().any(|other| other.is_reversed != first.is_reversed);
            if needs_mirror && i != j && !has_mirror {
                return Err(refusal_at(
                    first.line,
                    format!("the weight {} is given in one direction only; {remedy}", between()),
                ));
            }
            mirrored += usize::from(has_mirror && listing == PairListing::AnyDirection);
            repeats += group.len() - 1 - usize::from(has_mirror);
            pairs.push(first.pair);
        }
        if mirrored > 0 {
            context.note(format!(
                "{} listed in both directions and counted once",
                counted(mirrored, "pair is", "pairs are")
            ));
        }
        if repeats > 0 {
            context.note(format!(
                "{} an earlier one exactly and counted once",
                counted(repeats, "entry repeats", "entries repeat")
            ));
        }
        Ok(pairs)
    }

    /// Whether some pair is listed in both directions.
    pub fn has_opposites(&self) -> bool {
        let reversed: HashSet<_> =
            self.0.iter().filter(|entry| entry.is_reversed).map(|entry| entry.pair.ends()).collect();
        self.0.iter().any(|entry| !entry.is_reversed && reversed.contains(&entry.pair.ends()))
    }

    /// A graph's edges. Opposite arcs are one edge, unless the user has them added up.
    pub fn edges(
        self,
        listing: PairListing,
        name: &dyn Fn(usize) -> String,
        context: &mut Context,
    ) -> Result<Vec<Pair>> {
        self.note_loops(context);
        context.report.has_opposite_arcs = listing != PairListing::BothEnds && self.has_opposites();
        if !(context.report.has_opposite_arcs && context.reading.sum_arcs) {
            return self.distinct(listing, name, context);
        }
        let (reversed, forward) = self.0.into_iter().partition(|entry| entry.is_reversed);
        let mut edges = Self(forward).distinct(PairListing::AnyDirection, name, context)?;
        edges.append(&mut Self(reversed).distinct(PairListing::AnyDirection, name, context)?);
        Pair::merge(&mut edges);
        context.note("the weights of edges in opposite directions add up");
        Ok(edges)
    }

    /// The graph of a format that numbers its vertices from 1.
    pub fn numbered_graph(self, vertices: Vec<Vertex>, listing: PairListing, context: &mut Context) -> Result<Graph> {
        context.note("the file counts from 1, so its vertex 1 is variable 0");
        Ok(Graph { vertices, edges: self.edges(listing, &from_one, context)?, ..Graph::default() })
    }

    pub fn labelled_graph(
        self,
        mut vertices: Vec<Vertex>,
        listing: PairListing,
        context: &mut Context,
    ) -> Result<Graph> {
        let name = |k: usize| vertices[k].label.clone().unwrap_or_else(|| k.to_string());
        let edges = self.edges(listing, &name, context)?;
        if vertices
            .iter()
            .enumerate()
            .all(|(k, vertex)| vertex.label.as_ref().is_none_or(|label| *label == k.to_string()))
        {
            vertices.iter_mut().for_each(|vertex| vertex.label = None);
        }
        Ok(Graph { vertices, edges, ..Graph::default() })
    }

    pub fn loops(&self) -> usize {
        self.0.iter().filter(|entry| entry.pair.low == entry.pair.high).count()
    }

    pub fn note_loops(&self, context: &mut Context) {
        if self.loops() > 0 {
            let loops = counted(self.loops(), "edge joins", "edges join");
            context.note(format!("{loops} a vertex to itself, which adds to the load of its side"));
        }
    }

    pub fn pairs(self) -> impl Iterator<Item = Pair> {
        self.0.into_iter().map(|entry| entry.pair)
    }
}

pub fn from_one(index: usize) -> String {
    (index + 1).to_string()
}

/// One objective whose diagonal is its linear part. The off-diagonal entries count `factor` times.
pub fn qubo(n: usize, entries: impl IntoIterator<Item = Pair>, factor: f64) -> Model {
    let (mut linear, mut pairs) = (vec![0.0; n], Vec::new());
    for pair in entries {
        match pair.ends() {
            (i, j) if i == j => linear[i] += pair.weight,
            _ => pairs.push(Pair { weight: factor * pair.weight, ..pair }),
        }
    }
    Model::minmax(Domain::Binary, n, vec![Function::new(0.0, linear, pairs)])
}

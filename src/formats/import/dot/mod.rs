//! Graphviz's DOT language. The crates that parse it are under the GPL or cannot name a mistake's line.

mod tokens;

use super::Context;
use super::attributed::{Attributed, Item};
use super::lines::refusal_at;
use super::names::Names;
use crate::base::Result;
use crate::base::limits::VARIABLES;
use crate::base::text::{grouped, shortened};
use crate::problem::Problem;
use std::collections::BTreeSet;
use tokens::{Token, Tokens};

const MOST_DEPTH: usize = 64;
/// A short line can join two large groups, so the size of the file does not bound this.
const MOST_EDGES: usize = VARIABLES * VARIABLES;
const NODE_KEYS: [&str; 6] = ["weight", "label", "name", "pos", "x", "y"];
const EDGE_KEYS: [&str; 3] = ["weight", "value", "key"];

pub fn read(text: &str, context: &mut Context) -> Result<Problem> {
    let mut parser =
        Parser { tokens: Tokens::new(text)?, graph: Attributed::default(), ids: Names::default(), nodes: Vec::new() };
    let Parser { tokens, graph, .. } = &mut parser;
    graph.multigraph = !tokens.eat_keyword("strict")?;
    graph.directed = tokens.eat_keyword("digraph")?;
    if !graph.directed && !tokens.eat_keyword("graph")? {
        return Err(tokens.expected("graph or digraph"));
    }
    if tokens.next != Token::Punctuation('{') {
        // Graphviz's examples are all called G.
        graph.name = Some(tokens.name()?).filter(|name| name != "G");
    }
    parser.block(Defaults::default(), 0)?;
    let Parser { mut tokens, mut graph, ids, nodes } = parser;
    tokens.eat(';')?;
    if tokens.next != Token::End {
        return Err(refusal_at(tokens.line, "there is more after the graph's closing }; keep one graph in the file"));
    }
    for (id, mut node) in ids.all.into_iter().zip(nodes) {
        node.attributes.retain(|(key, value)| key != "label" || !["", "\\N"].contains(&value.as_str()));
        node.attributes.push(("id".into(), id));
        graph.node(node)?;
    }
    graph.finish(context)
}

/// What `node [...]` and `edge [...]` have set so far, here and in the enclosing blocks.
#[derive(Clone, Default)]
struct Defaults {
    node: Item,
    edge: Item,
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    graph: Attributed,
    ids: Names,
    nodes: Vec<Item>,
}

impl Parser<'_> {
    /// Statements in braces. Returns the nodes that they name.
    fn block(&mut self, mut defaults: Defaults, depth: usize) -> Result<BTreeSet<usize>> {
        if depth > MOST_DEPTH {
            return Err(refusal_at(
                self.tokens.line,
                format!("subgraphs are nested more than {MOST_DEPTH} deep; flatten them"),
            ));
        }
        if !self.tokens.eat('{')? {
            return Err(self.tokens.expected("{"));
        }
        let mut members = BTreeSet::new();
        while !self.tokens.eat('}')? {
            if self.tokens.next == Token::End {
                return Err(self.tokens.expected("the closing }"));
            } else if self.tokens.eat_keyword("node")? {
                self.attributes(&mut defaults.node, &NODE_KEYS)?;
            } else if self.tokens.eat_keyword("edge")? {
                self.attributes(&mut defaults.edge, &EDGE_KEYS)?;
            } else if self.tokens.eat_keyword("graph")? {
                self.attributes(&mut Item::default(), &[])?;
            } else if !self.tokens.eat(';')? {
                members.extend(self.statement(&defaults, depth)?.into_iter().flatten());
            }
        }
        Ok(members)
    }

    /// A chain of edges, nodes alone, or an attribute of the graph. Returns the groups of nodes that it names.
    fn statement(&mut self, defaults: &Defaults, depth: usize) -> Result<Vec<BTreeSet<usize>>> {
        let line = self.tokens.line;
        let mut groups = vec![self.group(defaults, depth)?];
        while self.tokens.eat('-')? {
            groups.push(self.group(defaults, depth)?);
        }
        if let [nodes] = &groups[..] {
            let mut given = Item::default();
            self.attributes(&mut given, &NODE_KEYS)?;
            for &node in nodes {
                given.attributes.iter().cloned().for_each(|attribute| set(&mut self.nodes[node], attribute, line));
            }
            return Ok(groups);
        }
        let mut edge = defaults.edge.clone();
        self.attributes(&mut edge, &EDGE_KEYS)?;
        let weight = self.graph.weight_of(edge)?;
        for link in groups.windows(2) {
            if self.graph.edge_count() + link[0].len() * link[1].len() > MOST_EDGES {
                return Err(too_many_edges(line));
            }
            for (&i, &j) in link[0].iter().flat_map(|i| link[1].iter().map(move |j| (i, j))) {
                self.graph.join(&self.ids.all[i], &self.ids.all[j], weight, line)?;
            }
        }
        Ok(groups)
    }

    /// A subgraph, or nodes with commas between them. An attribute of the graph is an empty group.
    fn group(&mut self, defaults: &Defaults, depth: usize) -> Result<BTreeSet<usize>> {
        let is_subgraph = self.tokens.eat_keyword("subgraph")?;
        if is_subgraph && self.tokens.next != Token::Punctuation('{') {
            self.tokens.name()?;
        }
        if is_subgraph || self.tokens.next == Token::Punctuation('{') {
            return self.block(defaults.clone(), depth + 1);
        }
        let mut nodes = BTreeSet::new();
        loop {
            let (line, id) = (self.tokens.line, self.tokens.name()?);
            if nodes.is_empty() && self.tokens.eat('=')? {
                self.graph.note_unused(&id);
                return self.tokens.name().map(|_| nodes);
            }
            // A port says only where an edge is drawn.
            while self.tokens.eat(':')? {
                self.tokens.name()?;
                self.graph.note_unused("port");
            }
            nodes.insert(self.ids.intern(&id, line)?);
            self.nodes.resize_with(self.ids.all.len(), || defaults.node.clone());
            if !self.tokens.eat(',')? {
                return Ok(nodes);
            }
        }
    }

    /// Lists such as `[weight=2, color=red]`. Only the `used` keys are kept.
    fn attributes(&mut self, item: &mut Item, used: &[&str]) -> Result<()> {
        while self.tokens.eat('[')? {
            while !self.tokens.eat(']')? {
                let (line, key) = (self.tokens.line, self.tokens.name()?);
                let value = if self.tokens.eat('=')? { self.tokens.name()? } else { String::new() };
                match used.iter().find(|used| used.eq_ignore_ascii_case(&key)) {
                    // A default is copied to every statement, so it must be short.
                    Some(&key) => set(item, (key.into(), shortened(&value, 256)), line),
                    None => self.graph.note_unused(&key),
                }
                while self.tokens.eat(',')? || self.tokens.eat(';')? {}
            }
        }
        Ok(())
    }
}

fn set(item: &mut Item, attribute: (String, String), line: u32) {
    item.attributes.retain(|(key, _)| *key != attribute.0);
    item.attributes.push(attribute);
    item.line = line;
}

fn too_many_edges(line: u32) -> crate::base::Error {
    refusal_at(line, format!("there are more than {} edges; list each edge once", grouped(MOST_EDGES as f64)))
}

//! Graphviz's DOT language. The crates that parse it are under the GPL or cannot name a mistake's line.

mod tokens;

use super::Context;
use super::attributed::Attributed;
use super::attributes::Item;
use super::lines::refusal_at;
use super::names::Names;
use hashbrown::HashMap;
use hashbrown::hash_map::Entry;
use moqa_engine::base::Result;
use moqa_engine::base::text::{grouped, shortened};
use moqa_engine::problem::Problem;
use tokens::{Token, Tokens};

const MOST_DEPTH: usize = 64;
/// A short line can join two large groups, so the size of the file does not bound this.
const MOST_EDGES: usize = 1 << 22;
const MOST_SUBGRAPHS: usize = 1 << 16;
const NODE_KEYS: [&str; 6] = ["weight", "label", "name", "pos", "x", "y"];
const EDGE_KEYS: [&str; 3] = ["weight", "value", "key"];

pub fn read(text: &str, context: &mut Context) -> Result<Problem> {
    let (graph, (ids, nodes, subgraphs, keys, edges)) = (Attributed::new(context), Default::default());
    let mut parser = Parser { tokens: Tokens::new(text)?, graph, ids, nodes, subgraphs, keys, edges, named_edges: 0 };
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
    parser.block(&mut Subgraph::default(), &Scope::default())?;
    let Parser { mut tokens, mut graph, ids, nodes, .. } = parser;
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

/// What `node [...]` and `edge [...]` have set so far.
#[derive(Clone, Default)]
struct Defaults {
    node: Item,
    edge: Item,
}

/// A set of nodes. It has a bit for each, so that naming a large subgraph again costs little.
#[derive(Clone, Default)]
struct Members(Vec<u64>);

impl Members {
    fn insert(&mut self, node: usize) {
        self.0.resize(self.0.len().max(node / 64 + 1), 0);
        self.0[node / 64] |= 1 << (node % 64);
    }

    fn add(&mut self, other: &Self) {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        self.0.iter_mut().zip(&other.0).for_each(|(word, more)| *word |= more);
    }

    fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    fn nodes(&self) -> impl Iterator<Item = usize> {
        let words = self.0.iter().enumerate().filter(|(_, word)| **word != 0);
        words.flat_map(|(place, word)| (0..64).filter(move |bit| word >> bit & 1 == 1).map(move |bit| 64 * place + bit))
    }
}

/// A subgraph with a name goes on where that name comes again.
#[derive(Default)]
struct Subgraph {
    members: Members,
    own_defaults: Defaults,
}

#[derive(Clone, Default)]
struct Scope {
    /// The block's own default attributes, and those of the blocks around it.
    defaults: Defaults,
    depth: usize,
    /// Of the nearest subgraph with a name, from 1. Names are local to it.
    number: usize,
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    graph: Attributed,
    ids: Names,
    nodes: Vec<Item>,
    /// A subgraph and its own number are found by its parent's number and its name.
    subgraphs: HashMap<(usize, String), (usize, Subgraph)>,
    keys: HashMap<String, u32>,
    /// The edges that a later statement may name again, by their ends and key: their place, and whether they have a weight.
    edges: HashMap<(u16, u16, u32), (u32, bool)>,
    /// How many edges the file has named so far, counting repeats.
    named_edges: usize,
}

impl Parser<'_> {
    /// Statements in braces.
    fn block(&mut self, subgraph: &mut Subgraph, outer: &Scope) -> Result<()> {
        if outer.depth > MOST_DEPTH {
            return Err(refusal_at(
                self.tokens.line,
                format!("subgraphs are nested more than {MOST_DEPTH} deep; flatten them"),
            ));
        }
        if !self.tokens.eat('{')? {
            return Err(self.tokens.expected("{"));
        }
        let (mut scope, own) = (Scope { depth: outer.depth + 1, ..outer.clone() }, &mut subgraph.own_defaults);
        overlay(&mut scope.defaults.node, &own.node);
        overlay(&mut scope.defaults.edge, &own.edge);
        while !self.tokens.eat('}')? {
            if self.tokens.next == Token::End {
                return Err(self.tokens.expected("the closing }"));
            } else if self.tokens.eat_keyword("node")? {
                self.attributes(&mut own.node, &NODE_KEYS)?;
                overlay(&mut scope.defaults.node, &own.node);
            } else if self.tokens.eat_keyword("edge")? {
                self.attributes(&mut own.edge, &EDGE_KEYS)?;
                overlay(&mut scope.defaults.edge, &own.edge);
            } else if self.tokens.eat_keyword("graph")? {
                self.attributes(&mut Item::default(), &[])?;
            } else if !self.tokens.eat(';')? {
                subgraph.members.add(&self.statement(&scope)?);
            }
        }
        Ok(())
    }

    /// A chain of edges, nodes alone, or an attribute of the graph. Returns the nodes that it names.
    fn statement(&mut self, scope: &Scope) -> Result<Members> {
        let line = self.tokens.line;
        let (mut named, is_subgraph) = self.group(scope)?;
        let (mut previous, mut links) = (named.clone(), Vec::new());
        let mut is_chain = false;
        while self.tokens.eat('-')? {
            let (next, _) = self.group(scope)?;
            if self.named_edges + links.len() + previous.len() * next.len() > MOST_EDGES {
                return Err(too_many_edges(line));
            }
            links.extend(previous.nodes().flat_map(|i| next.nodes().map(move |j| (i as u16, j as u16))));
            named.add(&next);
            (previous, is_chain) = (next, true);
        }
        let mut given = Item::default();
        if is_chain {
            self.attributes(&mut given, &EDGE_KEYS)?;
            self.join(&links, given, scope, line)?;
        } else {
            // Graphviz gives the attributes after a subgraph to none of its nodes.
            self.attributes(&mut given, if is_subgraph { &[] } else { &NODE_KEYS })?;
            named.nodes().filter(|_| !is_subgraph).for_each(|node| overlay(&mut self.nodes[node], &given));
        }
        Ok(named)
    }

    /// In a strict graph, or under the same key, an edge that is named again only takes the new attributes.
    fn join(&mut self, links: &[(u16, u16)], mut given: Item, scope: &Scope, line: u32) -> Result<()> {
        let next_key = self.keys.len() as u32;
        let key = given.take(&["key"]).map(|key| *self.keys.entry(key).or_insert(next_key));
        let key = if self.graph.multigraph { key } else { Some(0) };
        let mut with_defaults = scope.defaults.edge.clone();
        overlay(&mut with_defaults, &given);
        let (weight, new_weight) = (self.graph.weight_of(with_defaults)?, self.graph.weight_of(given)?);
        self.named_edges += links.len();
        for &(i, j) in links {
            let (from, to) = if self.graph.directed { (i, j) } else { (i.min(j), i.max(j)) };
            match key.map(|key| self.edges.entry((from, to, key))) {
                Some(Entry::Occupied(mut known)) => {
                    let (place, has_weight) = known.get_mut();
                    new_weight.into_iter().for_each(|weight| {
                        self.graph.set_weight(*place as usize, weight, std::mem::replace(has_weight, true))
                    });
                    continue;
                }
                Some(Entry::Vacant(new)) => _ = new.insert((self.graph.edge_count() as u32, weight.is_some())),
                None => {}
            }
            self.graph.join(&self.ids.all[usize::from(i)], &self.ids.all[usize::from(j)], weight, line)?;
        }
        Ok(())
    }

    /// A subgraph, or nodes with commas between them; and which of the two. An attribute of the graph has no nodes.
    fn group(&mut self, scope: &Scope) -> Result<(Members, bool)> {
        if self.tokens.eat_keyword("subgraph")? || self.tokens.next == Token::Punctuation('{') {
            return Ok((self.subgraph(scope)?, true));
        }
        let mut nodes = Members::default();
        loop {
            let (line, id) = (self.tokens.line, self.tokens.name()?);
            if nodes.len() == 0 && self.tokens.eat('=')? {
                self.graph.note_unused(&id);
                return self.tokens.name().map(|_| (nodes, false));
            }
            // A port says only where an edge is drawn.
            while self.tokens.eat(':')? {
                self.tokens.name()?;
                self.graph.note_unused("port");
            }
            nodes.insert(self.ids.intern(&id, line)?);
            self.nodes.resize_with(self.ids.all.len(), || scope.defaults.node.clone());
            if !self.tokens.eat(',')? {
                return Ok((nodes, false));
            }
        }
    }

    fn subgraph(&mut self, scope: &Scope) -> Result<Members> {
        if self.tokens.next == Token::Punctuation('{') {
            let mut subgraph = Subgraph::default();
            return self.block(&mut subgraph, scope).map(|()| subgraph.members);
        }
        let (key, count) = ((scope.number, self.tokens.name()?), self.subgraphs.len());
        if count == MOST_SUBGRAPHS {
            let most = grouped(MOST_SUBGRAPHS as f64);
            return Err(refusal_at(
                self.tokens.line,
                format!("over {most} subgraphs have names; leave their names out"),
            ));
        }
        let (number, known) = self.subgraphs.entry(key.clone()).or_insert_with(|| (count + 1, Subgraph::default()));
        let (number, mut subgraph) = (*number, std::mem::take(known));
        self.block(&mut subgraph, &Scope { number, ..scope.clone() })?;
        let members = subgraph.members.clone();
        self.subgraphs.insert(key, (number, subgraph));
        Ok(members)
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

fn overlay(item: &mut Item, other: &Item) {
    other.attributes.iter().for_each(|attribute| set(item, attribute.clone(), other.line));
}

fn too_many_edges(line: u32) -> moqa_engine::base::Error {
    refusal_at(line, format!("there are more than {} edges; list each edge once", grouped(MOST_EDGES as f64)))
}

//! Node-link JSON, as NetworkX, rustworkx and D3 write it.

use super::Context;
use super::attributed::Attributed;
use super::attributes::Item;
use super::lines::LineCounter;
use crate::json;
use crate::json::{List, Members, Place, plain};
use moqa_engine::base::Result;
use moqa_engine::base::limits::COEFFICIENTS;
use moqa_engine::base::text::grouped;
use moqa_engine::problem::Problem;
use serde_json::value::RawValue;

/// More nodes or edges than any file within the size limit has.
const MOST_ITEMS: usize = COEFFICIENTS;

pub fn read(text: &str, context: &mut Context) -> Result<Problem> {
    let root = Place::Document(text);
    let members: Members = json::parse(text)?;
    let mut graph = Attributed::new(context);
    let nodes = root.required(members.get("nodes"), "nodes", "[{\"id\": \"a\"}]")?;
    each_item(text, nodes, root.key("nodes"), |node| graph.node(node))?;
    let (key, edges) = match (members.get("links"), members.get("edges")) {
        (Some(_), Some(_)) => {
            return Err(root.key("edges").error("there are both \"links\" and \"edges\"; keep one"));
        }
        (Some(links), None) => ("links", links),
        (None, edges) => ("edges", root.required(edges, "edges", "[{\"source\": \"a\", \"target\": \"b\"}]")?),
    };
    each_item(text, edges, root.key(key), |edge| graph.edge(edge))?;
    for (key, value) in &members.0 {
        match key.as_str() {
            "directed" => graph.directed = value.get() == "true",
            "multigraph" => graph.multigraph = value.get() == "true",
            "nodes" | "links" | "edges" => {}
            _ => graph_attribute(key, value, &mut graph),
        }
    }
    graph.finish(context)
}

fn graph_attribute(key: &str, value: &RawValue, graph: &mut Attributed) {
    let nested = serde_json::from_str(value.get()).ok().filter(|_| ["graph", "attrs", "attributes"].contains(&key));
    for (key, value) in nested.map_or_else(|| vec![(key.into(), value)], |Members(inner)| inner) {
        match key.as_str() {
            "name" => graph.name = Some(plain(value)),
            _ if ["null", "{}", "[]"].contains(&value.get()) => {}
            _ => graph.note_unused(&key),
        }
    }
}

fn each_item(text: &str, list: &RawValue, place: Place, mut take: impl FnMut(Item) -> Result<()>) -> Result<()> {
    let list: List<&RawValue, MOST_ITEMS> = place.parse(list.get())?;
    if list.length > MOST_ITEMS {
        return Err(place.error(format!("{} entries are too many; use a smaller graph", grouped(list.length as f64))));
    }
    let mut lines = LineCounter::new(text);
    for (index, item) in list.items.into_iter().map(RawValue::get).enumerate() {
        let line = lines.at(item.as_ptr().addr() - text.as_ptr().addr());
        take(Item { line, attributes: attributes(place.index(index).parse(item)?) })?;
    }
    Ok(())
}

/// rustworkx and others keep a node's or an edge's own attributes one level down.
fn attributes(Members(members): Members) -> Vec<(String, String)> {
    let (mut outer, mut inner) = (Vec::new(), Vec::new());
    for (key, value) in members {
        let is_container = ["data", "attributes", "properties"].contains(&key.as_str());
        match is_container.then(|| serde_json::from_str::<Option<Members>>(value.get())) {
            Some(Ok(nested)) => inner.extend(nested.unwrap_or_default().0),
            _ => outer.push((key, value)),
        }
    }
    let is_no_name =
        |(key, value): &(String, &RawValue)| value.get() == "null" && ["label", "name"].contains(&key.as_str());
    outer
        .into_iter()
        .chain(inner)
        .filter(|attribute| !is_no_name(attribute))
        .map(|(key, value)| (key, plain(value)))
        .collect()
}

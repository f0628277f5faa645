//! Node-link JSON, as NetworkX and D3 write it.

use super::Context;
use super::attributed::{Attributed, Item};
use super::lines::LineCounter;
use crate::base::Result;
use crate::base::limits::VARIABLES;
use crate::base::text::grouped;
use crate::formats::json::{self, List, Members, Place};
use crate::problem::Problem;
use serde_json::value::RawValue;

/// More nodes or edges than any file within the size limit has.
const MOST_ITEMS: usize = VARIABLES * VARIABLES;

pub fn read(text: &str, context: &mut Context) -> Result<Problem> {
    let (root, members): (_, Members) = (Place::Document(text), json::parse(text)?);
    let mut graph = Attributed::default();
    let nodes = root.required(members.get("nodes"), "nodes", "[{\"id\": \"a\"}]")?;
    each_item(text, nodes, root.key("nodes"), |node| graph.node(node))?;
    let (key, edges) = match (members.get("links"), members.get("edges")) {
        (Some(_), Some(_)) => {
            return Err(root.key("edges").refusal("there are both \"links\" and \"edges\"; keep one"));
        }
        (Some(links), None) => ("links", links),
        (None, edges) => ("edges", root.required(edges, "edges", "[{\"source\": \"a\", \"target\": \"b\"}]")?),
    };
    each_item(text, edges, root.key(key), |edge| graph.edge(edge))?;
    let about = members.get("graph").and_then(|about| serde_json::from_str::<Members>(about.get()).ok());
    graph.name = about.and_then(|about| about.get("name")).map(plain);
    graph.finish(members.get("directed").is_some_and(|directed| directed.get() == "true"), context)
}

fn each_item(text: &str, list: &RawValue, place: Place, mut take: impl FnMut(Item) -> Result<()>) -> Result<()> {
    let list: List<&RawValue, MOST_ITEMS> = place.parse(list.get())?;
    if list.length > MOST_ITEMS {
        return Err(place.refusal(format!("{} entries are too many; use a smaller graph", grouped(list.length as f64))));
    }
    let mut lines = LineCounter::new(text);
    for (index, item) in list.items.into_iter().map(RawValue::get).enumerate() {
        let line = lines.at(item.as_ptr().addr() - text.as_ptr().addr());
        take(Item { line, attributes: attributes(place.index(index).parse(item)?) })?;
    }
    Ok(())
}

fn attributes(Members(members): Members) -> Vec<(String, String)> {
    let mut attributes = Vec::new();
    for (key, value) in members {
        match serde_json::from_str::<List<&RawValue, 3>>(value.get()) {
            Ok(position) if key == "pos" => {
                attributes.extend(position.items.into_iter().map(|x| (key.clone(), plain(x))))
            }
            // A tuple as an id is indented differently in a node and in an edge.
            Ok(_) => attributes.push((key, value.get().split_whitespace().collect())),
            Err(_) => attributes.push((key, plain(value))),
        }
    }
    attributes
}

/// A string's content, or any other value as it is written.
fn plain(value: &RawValue) -> String {
    serde_json::from_str(value.get()).unwrap_or_else(|_| value.get().to_owned())
}

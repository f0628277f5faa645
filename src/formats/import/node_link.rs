//! Node-link JSON, as NetworkX and D3 write it.

use super::Context;
use super::attributed::{Attributed, Item};
use super::lines::LineCounter;
use crate::base::Result;
use crate::formats::json::Node;
use crate::problem::Problem;

pub fn read(text: &str, context: &mut Context) -> Result<Problem> {
    let root = Node::parse(text)?.members()?;
    let mut lines = LineCounter::new(text);
    let mut graph = Attributed::default();
    for node in root.required("nodes", "[{\"id\": \"a\"}]")?.items()? {
        graph.node(item(node, &mut lines)?)?;
    }
    let edges = match (root.get("links"), root.get("edges")) {
        (Some(_), Some(edges)) => return Err(edges.refusal("there are both \"links\" and \"edges\"; keep one")),
        (Some(links), None) => links,
        (None, _) => root.required("edges", "[{\"source\": \"a\", \"target\": \"b\"}]")?,
    };
    for edge in edges.items()? {
        graph.edge(item(edge, &mut lines)?)?;
    }
    let about = root.get("graph").and_then(|about| about.members().ok());
    graph.name = about.and_then(|about| about.get("name")).map(Node::plain);
    graph.finish(root.get("directed").is_some_and(|directed| directed.text == "true"), context)
}

fn item(node: Node, lines: &mut LineCounter) -> Result<Item> {
    let mut item = Item { line: lines.at(node.offset()), attributes: Vec::new() };
    for (key, value) in node.members()?.all {
        if key == "pos" && value.is_array() {
            item.attributes.extend(value.items()?.take(3).map(|coordinate| (key.clone(), coordinate.plain())));
        } else if value.is_array() {
            // A tuple as an id is indented differently in a node and in an edge.
            item.attributes.push((key, value.text.split_whitespace().collect()));
        } else {
            item.attributes.push((key, value.plain()));
        }
    }
    Ok(item)
}

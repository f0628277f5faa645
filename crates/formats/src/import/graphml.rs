//! GraphML, whose attributes are named through `<key>` elements that may give defaults.

use super::attributed::Attributed;
use super::attributes::Item;
use super::lines::{LineCounter, refusal_at};
use super::xml::{Declaration, Declarations, MOST_ATTRIBUTES, children};
use super::{Context, xml};
use moqa_engine::base::{Result, refuse};
use moqa_engine::problem::Problem;
use roxmltree::Node;

pub fn read(text: &str, context: &mut Context) -> Result<Problem> {
    let text = text.trim_start();
    let document = xml::parse(text)?;
    let mut lines = LineCounter::new(text);
    let root = document.root_element();
    let keys = children(root, "key").map(|key| Declaration::new(key, key.attribute("attr.name"), key.attribute("for")));
    let keys = Declarations::new(keys)?;
    let graphs: Vec<_> = children(root, "graph").collect();
    if graphs.is_empty() {
        refuse!("line 1: this XML has no <graph> inside <graphml>; export the graph as GraphML or GEXF");
    }
    let chosen = graphs[context.pick(graphs.len())?];
    let mut graph = Attributed::new(context);
    graph.directed = chosen.attribute("edgedefault") == Some("directed");
    for element in chosen.children().filter(Node::is_element) {
        let line = lines.at(element.range().start);
        match element.tag_name().name() {
            "hyperedge" => return Err(refusal_at(line, "hyperedges cannot be read; use edges between two nodes")),
            _ if children(element, "graph").next().is_some() => {
                return Err(refusal_at(line, "nested graphs cannot be read; ungroup the nodes"));
            }
            "node" => graph.node(item(element, &keys, line)?)?,
            "edge" => graph.edge(item(element, &keys, line)?)?,
            "data" => match keys.name(element.attribute("key").unwrap_or_default(), chosen, line).as_deref() {
                Ok("name") => graph.name = Some(xml::text_of(element)),
                name => graph.note_unused(name.unwrap_or("data")),
            },
            _ => {}
        }
    }
    graph.let_ids_declare_a_multigraph();
    graph.finish(context)
}

fn item(element: Node, keys: &Declarations, line: u32) -> Result<Item> {
    let (mut values, mut drawn) = (Vec::new(), Vec::new());
    for data in children(element, "data").take(MOST_ATTRIBUTES) {
        let name = keys.name(data.attribute("key").unwrap_or_default(), element, line)?;
        // yEd keeps the label and the position inside its own elements.
        let inner = |names: &[&str]| data.descendants().find(|inner| names.contains(&inner.tag_name().name()));
        let label = inner(&["NodeLabel", "EdgeLabel"]).map(xml::text_of).filter(|label| !label.is_empty());
        drawn.extend(label.map(|label| ("label".into(), label)));
        drawn.extend(inner(&["Geometry"]).into_iter().flat_map(xml::position));
        if !data.children().any(|child| child.tag_name().namespace().is_some_and(|space| space.contains("yworks"))) {
            values.push((name, xml::text_of(data)));
        }
    }
    values.append(&mut drawn);
    Ok(keys.item(element, values, line))
}

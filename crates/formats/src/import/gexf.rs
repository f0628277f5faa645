//! GEXF, as Gephi and NetworkX write it.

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
    let Some(chosen) = children(document.root_element(), "graph").next() else {
        refuse!("line 1: this XML has no <graph> inside <gexf>; export the graph as GEXF or GraphML");
    };
    let declared = Declarations::new(children(chosen, "attributes").flat_map(|class| {
        children(class, "attribute")
            .map(move |one| Declaration::new(one, one.attribute("title"), class.attribute("class")))
    }))?;
    let mut graph = Attributed::new(context);
    graph.name = chosen.attribute("name").map(String::from);
    graph.directed = chosen.attribute("defaultedgetype") == Some("directed");
    if chosen.attribute("mode") == Some("dynamic") {
        context.note("times are not used, so every node and edge counts, with the first of its values");
    }
    for node in children(chosen, "nodes").flat_map(|nodes| children(nodes, "node")) {
        let line = lines.at(node.range().start);
        if children(node, "nodes").next().is_some() {
            return Err(refusal_at(line, "nested nodes cannot be read; ungroup them"));
        }
        graph.node(item(node, &declared, line)?)?;
    }
    for edge in children(chosen, "edges").flat_map(|edges| children(edges, "edge")) {
        let mut edge = item(edge, &declared, lines.at(edge.range().start))?;
        graph.directed |= edge.take(&["type"]).is_some_and(|kind| kind == "directed");
        graph.edge(edge)?;
    }
    graph.let_ids_declare_a_multigraph();
    graph.finish(context)
}

fn item(element: Node, declared: &Declarations, line: u32) -> Result<Item> {
    let mut values = Vec::new();
    for value in children(element, "attvalues").flat_map(|all| children(all, "attvalue")).take(MOST_ATTRIBUTES) {
        let id = value.attribute("for").or(value.attribute("id")).unwrap_or_default();
        // Gephi gives a changing weight under an id that it need not declare.
        let name = if id == "weight" { id.into() } else { declared.name(id, element, line)? };
        values.push((name, value.attribute("value").unwrap_or_default().into()));
    }
    values.extend(children(element, "position").take(1).flat_map(xml::position));
    let drawn_sizes = ["size", "thickness"].into_iter().filter(|name| children(element, name).next().is_some());
    values.extend(drawn_sizes.map(|name| (name.into(), String::new())));
    Ok(declared.item(element, values, line))
}

//! GraphML, whose attributes are named through `<key>` elements that may give defaults.

use super::Context;
use super::attributed::{Attributed, Item};
use super::lines::{LineCounter, refusal_at};
use crate::base::text::{quoted, shortened};
use crate::base::{Result, refusal, refuse};
use crate::problem::Problem;
use roxmltree::{Document, Node};

const MOST_DEPTH: usize = 64;
/// Of keys, of the attributes of one element, and of namespaces.
const MOST_ATTRIBUTES: usize = 256;

struct Key<'a> {
    id: &'a str,
    name: &'a str,
    scope: &'a str,
    default: Option<&'a str>,
}

pub fn read(text: &str, context: &mut Context) -> Result<Problem> {
    let text = text.trim_start();
    let mut lines = LineCounter::new(text);
    check_shape(text)?;
    let document = Document::parse(text).map_err(|error| {
        let line = if matches!(error, roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream) {
            lines.at(text.len())
        } else {
            error.pos().row
        };
        refusal_at(
            line,
            format!("this is not valid XML ({}); check that the file is whole", shortened(&error.to_string(), 120)),
        )
    })?;
    let root = document.root_element();
    let keys: Vec<Key> = children(root, "key").take(MOST_ATTRIBUTES + 1).map(key).collect();
    if keys.len() > MOST_ATTRIBUTES {
        refuse!("there are more than {MOST_ATTRIBUTES} keys; remove those not needed");
    }
    let graphs: Vec<Node> = children(root, "graph").collect();
    if graphs.is_empty() {
        refuse!("line 1: this XML has no <graph> inside <graphml>; export the graph as GraphML");
    }
    let chosen = graphs[context.pick(graphs.len())?];
    let mut graph = Attributed::default();
    for element in chosen.children().filter(Node::is_element) {
        let line = lines.at(element.range().start);
        match element.tag_name().name() {
            "hyperedge" => return Err(refusal_at(line, "hyperedges cannot be read; use edges between two nodes")),
            _ if children(element, "graph").next().is_some() => {
                return Err(refusal_at(line, "nested graphs cannot be read; ungroup the nodes"));
            }
            "node" => graph.node(item(element, &keys, line)?)?,
            "edge" => graph.edge(item(element, &keys, line)?)?,
            "data" if keys.iter().any(|key| key.name == "name" && Some(key.id) == element.attribute("key")) => {
                graph.name = element.text().map(String::from);
            }
            _ => {}
        }
    }
    graph.finish(chosen.attribute("edgedefault") == Some("directed"), context)
}

/// Refuses what would cost the parser more than linear time or a deep stack.
fn check_shape(text: &str) -> Result<()> {
    let (mut depth, mut namespaces, mut offset) = (0_usize, 0, 0);
    while let Some(start) = text[offset..].find('<').map(|found| offset + found) {
        let rest = &text[start..];
        let ending =
            [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")].into_iter().find(|(open, _)| rest.starts_with(open));
        let length = ending
            .map_or_else(|| tag_end(rest), |(open, close)| rest[open.len()..].find(close).map(|end| open.len() + end));
        let Some(tag) = length.map(|length| &rest[..length]) else { return Ok(()) };
        offset = start + tag.len();
        if ending.is_some() {
            continue;
        }
        let refused = |message: String| refusal!("line {}: {message}", LineCounter::new(text).at(start));
        if tag.starts_with("<!") {
            return Err(refused(
                "a document type can define entities, which are not expanded; remove the <!DOCTYPE>".into(),
            ));
        }
        depth = if tag.starts_with("</") { depth.saturating_sub(1) } else { depth + usize::from(!tag.ends_with('/')) };
        namespaces += tag.matches("xmlns").count();
        if depth > MOST_DEPTH {
            return Err(refused(format!("elements are nested more than {MOST_DEPTH} deep; flatten them")));
        }
        if namespaces.max(tag.matches('=').count()) > MOST_ATTRIBUTES {
            return Err(refused(format!(
                "there are more than {MOST_ATTRIBUTES} attributes or namespaces; remove those not needed"
            )));
        }
    }
    Ok(())
}

/// The first `>` outside quotes.
fn tag_end(text: &str) -> Option<usize> {
    let mut quote = None;
    text.bytes().position(|byte| {
        match quote {
            None if matches!(byte, b'"' | b'\'') => quote = Some(byte),
            Some(open) if open == byte => quote = None,
            _ => {}
        }
        byte == b'>' && quote.is_none()
    })
}

fn children<'a, 'input>(parent: Node<'a, 'input>, name: &'static str) -> impl Iterator<Item = Node<'a, 'input>> {
    parent.children().filter(move |child| child.tag_name().name() == name)
}

fn key<'a>(element: Node<'a, '_>) -> Key<'a> {
    let id = element.attribute("id").unwrap_or_default();
    Key {
        id,
        name: element.attribute("attr.name").unwrap_or(id),
        scope: element.attribute("for").unwrap_or("all"),
        default: children(element, "default").next().and_then(|default| default.text()),
    }
}

fn item(element: Node, keys: &[Key], line: u32) -> Result<Item> {
    let own = ["id", "source", "target"].into_iter().filter_map(|name| Some((name, element.attribute(name)?)));
    let mut attributes: Vec<(&str, &str)> = own.collect();
    for data in children(element, "data").take(MOST_ATTRIBUTES) {
        let id = data.attribute("key").unwrap_or_default();
        let unknown = || refusal_at(line, format!("no <key> has the id {}; declare it above the graph", quoted(id)));
        attributes.push((
            keys.iter().find(|key| key.id == id).ok_or_else(unknown)?.name,
            data.text().unwrap_or_default().trim(),
        ));
    }
    for key in keys.iter().filter(|key| ["all", element.tag_name().name()].contains(&key.scope)) {
        // Only short defaults are copied: a long one, once for each edge, would not be linear.
        let default = key.default.filter(|default| default.len() + key.name.len() <= 256);
        if let Some(default) = default.filter(|_| attributes.iter().all(|attribute| attribute.0 != key.name)) {
            attributes.push((key.name, default.trim()));
        }
    }
    Ok(Item {
        line,
        attributes: attributes.into_iter().map(|(name, value)| (shortened(name, 64), value.into())).collect(),
    })
}

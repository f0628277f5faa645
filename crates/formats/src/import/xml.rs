//! What GraphML and GEXF share: a guarded parser, and attributes that are declared above the graph.

use super::lines::{LineCounter, refusal_at};
use crate::import::attributes::Item;
use moqa_engine::base::text::{quoted, shortened};
use moqa_engine::base::{Result, error, refuse};
use roxmltree::{Document, Node};

const MOST_DEPTH: usize = 64;
/// The limit on declarations, on the attributes of one element, and on namespaces.
pub const MOST_ATTRIBUTES: usize = 256;

/// `text` starts with its first tag.
pub fn parse(text: &str) -> Result<Document<'_>> {
    check_shape(text)?;
    Document::parse(text).map_err(|error| {
        let line = match error {
            roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream => {
                LineCounter::new(text).at(text.len())
            }
            _ => error.pos().row,
        };
        refusal_at(
            line,
            format!("this is not valid XML ({}); check that the file is whole", shortened(&error.to_string(), 120)),
        )
    })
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
        let refused = |message: String| error!("line {}: {message}", LineCounter::new(text).at(start));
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

pub fn children<'a, 'input>(parent: Node<'a, 'input>, name: &'static str) -> impl Iterator<Item = Node<'a, 'input>> {
    parent.children().filter(move |child| child.tag_name().name() == name)
}

/// An element's own text, which a comment may have cut in two.
pub fn text_of(element: Node) -> String {
    element.children().filter(Node::is_text).filter_map(|piece| piece.text()).collect::<String>().trim().into()
}

pub struct Declaration<'a> {
    id: &'a str,
    name: &'a str,
    /// `node`, `edge`, `graph` or `all`.
    scope: &'a str,
    default: Option<String>,
}

impl<'a> Declaration<'a> {
    pub fn new(element: Node<'a, '_>, name: Option<&'a str>, scope: Option<&'a str>) -> Self {
        let id = element.attribute("id").unwrap_or_default();
        let default = children(element, "default").next().map(text_of).filter(|default| !default.is_empty());
        Self { id, name: name.unwrap_or(id), scope: scope.unwrap_or("all"), default }
    }

    fn covers(&self, element: Node) -> bool {
        ["all", element.tag_name().name()].contains(&self.scope)
    }
}

pub struct Declarations<'a>(Vec<Declaration<'a>>);

impl<'a> Declarations<'a> {
    pub fn new(all: impl Iterator<Item = Declaration<'a>>) -> Result<Self> {
        let all: Vec<_> = all.take(MOST_ATTRIBUTES + 1).collect();
        if all.len() > MOST_ATTRIBUTES {
            refuse!("more than {MOST_ATTRIBUTES} attributes are declared; remove those not needed");
        }
        Ok(Self(all))
    }

    /// Nodes and edges may use one id for different attributes.
    pub fn name(&self, id: &str, element: Node, line: u32) -> Result<String> {
        let mut with_id = self.0.iter().filter(|declaration| declaration.id == id);
        let found = with_id.clone().find(|declaration| declaration.covers(element)).or(with_id.next());
        let unknown =
            || refusal_at(line, format!("no attribute has the id {}; declare it above the graph", quoted(id)));
        Ok(shortened(found.ok_or_else(unknown)?.name, 64))
    }

    /// An element with the `values` of its declared attributes, then its XML attributes, then the defaults.
    pub fn item(&self, element: Node, values: Vec<(String, String)>, line: u32) -> Item {
        let xml_attributes =
            element.attributes().map(|attribute| (shortened(attribute.name(), 64), attribute.value().to_owned()));
        let (mut attributes, others): (Vec<_>, Vec<_>) =
            xml_attributes.partition(|(name, _)| ["id", "source", "target"].contains(&name.as_str()));
        attributes.extend(values.into_iter().chain(others));
        for declaration in self.0.iter().filter(|declaration| declaration.covers(element)) {
            // Copying a long default to every edge would take quadratic time. No number is that long.
            let default = declaration.default.as_deref().map(|default| shortened(default, 256));
            if let Some(default) = default.filter(|_| attributes.iter().all(|(name, _)| name != declaration.name)) {
                attributes.push((shortened(declaration.name, 64), default));
            }
        }
        Item { line, attributes }
    }
}

/// The `x` and `y` of an element that places a node.
pub fn position(element: Node) -> impl Iterator<Item = (String, String)> {
    ["x", "y"].into_iter().filter_map(move |axis| Some((axis.into(), element.attribute(axis)?.into())))
}

//! Pajek networks: numbered vertices with labels, then edges one by one, as lists or as a matrix.

use super::Context;
use super::attributed::{Attributed, Item};
use super::lines::{self, Line};
use crate::base::text::quoted;
use crate::base::{Result, error};
use crate::problem::Problem;

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Vertices,
    Edges,
    Lists,
    /// With the number of cells read.
    Matrix(usize),
    /// Partitions and vectors of a project file.
    Unused,
}

pub fn read(text: &str, context: &mut Context) -> Result<Problem> {
    const START: &str = "\"*Vertices\" and their count";
    let mut graph = Attributed::default();
    let mut nodes = Vec::<Option<Item>>::new();
    let mut section = None;
    let mut last_line = Line { number: 1, text: "" };
    let mut has_arcs = false;
    for line in lines::content(text, &['%', '#']) {
        let n = nodes.len();
        let (heading, rest) = line.text.split_once(char::is_whitespace).unwrap_or((line.text, ""));
        let heading = heading.to_ascii_lowercase();
        if heading.starts_with('*') {
            check_matrix(section, n, line)?;
            has_arcs = heading.starts_with("*arcs");
        }
        last_line = line;
        section = Some(match (heading.as_str(), section) {
            ("*network", None) => {
                graph.name = Some(rest.trim().trim_matches('"').into());
                continue;
            }
            ("*vertices", None) => {
                nodes.resize(line.variables(rest.split_whitespace().next().unwrap_or_default())?, None);
                Section::Vertices
            }
            (_, None) => return Err(line.expected(START)),
            ("*network", _) => return Err(line.error("a second network starts here; keep one in the file")),
            ("*partition" | "*vector" | "*permutation" | "*cluster" | "*hierarchy", _) => {
                graph.note_unused(line.text);
                Section::Unused
            }
            (_, Some(Section::Unused)) => Section::Unused,
            ("*edges" | "*arcs", _) => Section::Edges,
            ("*edgeslist" | "*arcslist", _) => Section::Lists,
            ("*matrix", _) => Section::Matrix(0),
            _ if heading.starts_with('*') => {
                return Err(line.expected("*Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix"));
            }
            (_, Some(section)) => {
                graph.directed |= has_arcs;
                read_line(line, section, &mut nodes, &mut graph)?
            }
        });
    }
    if section.is_none() {
        return Err(error!("there are no vertices; start with a line {START}"));
    }
    check_matrix(section, nodes.len(), last_line)?;
    for (number, node) in (1..).zip(nodes) {
        let mut node = node.unwrap_or_default();
        node.attributes.insert(0, ("id".into(), number.to_string()));
        graph.node(node)?;
    }
    graph.finish(context)
}

/// Returns the section as it stands after the line.
fn read_line(line: Line, section: Section, nodes: &mut [Option<Item>], graph: &mut Attributed) -> Result<Section> {
    let (words, n) = (words(line)?, nodes.len());
    let id = |word: &str| line.index(word, n).map(|index| (index + 1).to_string());
    match (section, &words[..]) {
        (Section::Vertices, [number, rest @ ..]) => {
            if nodes[line.index(number, n)?].replace(vertex(rest, line)).is_some() {
                return Err(line.error(format!("vertex {number} is listed twice; keep one")));
            }
        }
        (Section::Edges, [source, target, rest @ ..]) => {
            // What follows the weight are pairs of a key and a value.
            let weight = rest.first().filter(|word| rest.len() % 2 == 1 || !word.starts_with(char::is_alphabetic));
            rest.iter().skip(usize::from(weight.is_some())).step_by(2).for_each(|key| graph.note_unused(key));
            graph.join(&id(source)?, &id(target)?, weight.map(|word| line.number(word)).transpose()?, line.number)?;
        }
        (Section::Lists, [source, targets @ ..]) => {
            targets.iter().try_for_each(|target| graph.join(&id(source)?, &id(target)?, None, line.number))?;
        }
        (Section::Matrix(read), cells) => {
            for (index, cell) in (read..n * n).zip(cells) {
                if let Some(weight) = Some(line.number(cell)?).filter(|&weight| weight != 0.0) {
                    graph.join(
                        &(index / n + 1).to_string(),
                        &(index % n + 1).to_string(),
                        Some(weight),
                        line.number,
                    )?;
                }
            }
            return Ok(Section::Matrix(read + cells.len()));
        }
        _ => return Err(line.expected("two vertex numbers and optionally a weight")),
    }
    Ok(section)
}

fn check_matrix(section: Option<Section>, n: usize, line: Line) -> Result<()> {
    match section {
        Some(Section::Matrix(read)) if read != n * n => {
            Err(line.error(format!("the matrix ends after {read} entries; give {n} rows of {n}")))
        }
        _ => Ok(()),
    }
}

/// A label, up to three coordinates, perhaps a shape, and then keys with values.
fn vertex(words: &[&str], line: Line) -> Item {
    let (label, rest) = words.split_at(words.len().min(1));
    let (position, rest) = rest.split_at(rest.iter().take(3).take_while(|word| word.parse::<f64>().is_ok()).count());
    let named = ["label"].iter().zip(label).chain(["x", "y"].iter().zip(position).filter(|_| position.len() > 1));
    let lone_number = (position.len() == 1).then(|| (&"the number after a label", &position[0]));
    let all = named.chain(lone_number).chain(rest[rest.len() % 2..].chunks(2).map(|pair| (&pair[0], &pair[1])));
    Item { line: line.number, attributes: all.map(|(&key, &value)| (key.into(), value.into())).collect() }
}

fn words(line: Line<'_>) -> Result<Vec<&str>> {
    if line.text.matches('"').count() % 2 == 1 {
        return Err(line.error(format!("a quote in {} is not closed; add its partner", quoted(line.text))));
    }
    let mut words = Vec::new();
    for (index, piece) in line.text.split('"').enumerate() {
        if index % 2 == 1 { words.push(piece) } else { words.extend(piece.split_whitespace()) }
    }
    Ok(words)
}

//! Pajek networks: numbered vertices with labels, then edges one by one, as lists or as a matrix.

use super::attributed::Attributed;
use super::attributes::Item;
use super::entries::from_one;
use super::lines::Line;
use super::{Context, lines};
use hashbrown::HashSet;
use moqa_engine::base::text::quoted;
use moqa_engine::base::{Result, error};
use moqa_engine::problem::Problem;

const START: &str = "\"*Vertices\" and their count";
/// The parts of a project file that are not networks. Each has a line `*Vertices` of its own.
const UNUSED: [&str; 5] = ["*partition", "*vector", "*permutation", "*cluster", "*hierarchy"];

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Vertices,
    Edges,
    Lists,
    /// The number of cells read, and the index of the first column's vertex.
    Matrix(usize, usize),
}

/// A line's heading in lower case, and the rest of that line.
fn heading(line: Line<'_>) -> Option<(String, &str)> {
    let (word, rest) = line.text.split_once(char::is_whitespace).unwrap_or((line.text, ""));
    word.starts_with('*').then(|| (word.to_ascii_lowercase(), rest.trim()))
}

/// The number in a heading such as `*Edges :2 "road"`.
fn relation(line: Line<'_>) -> Option<&str> {
    heading(line)?.1.strip_prefix(':')?.split_whitespace().next()
}

pub fn read(text: &str, context: &mut Context) -> Result<Problem> {
    let all = lines::content(text, &['%', '#']);
    let is_other_part = |line: &Line| heading(*line).is_some_and(|(word, _)| UNUSED.contains(&word.as_str()));
    let is_network = |line: &Line| heading(*line).is_some_and(|(word, _)| word == "*network");
    let first = all.clone().next().filter(|line| !is_network(line) && !is_other_part(line));
    let starts: Vec<Line> = first.into_iter().chain(all.clone().filter(is_network)).collect();
    let start = match starts[..] {
        [] => return Err(error!("there is no network; start one with a line {START}")),
        [only] => only,
        _ => starts[context.pick(starts.len())?],
    };
    let mut network = Network { graph: Attributed::new(context), ..Network::default() };
    all.clone().filter(is_other_part).for_each(|line| network.graph.note_unused(line.text));
    let own = all.skip_while(|line| line.number < start.number);
    let own = own.take_while(|line| line.number == start.number || !(is_network(line) || is_other_part(line)));

    let mut seen = HashSet::new();
    let relations: Vec<&str> = own.clone().filter_map(relation).filter(|number| seen.insert(*number)).collect();
    let picks_a_relation = relations.len() > 1 && starts.len() == 1;
    if picks_a_relation && context.reading.pick.is_some() {
        network.relation = Some(relations[context.pick(relations.len())?]);
    } else if relations.len() > 1 {
        let remedy = if picks_a_relation { "; \"pick\" chooses one" } else { "" };
        context.note(format!("its {} relations are merged{remedy}", relations.len()));
        context.report.problems = starts.len().max(usize::from(picks_a_relation) * relations.len());
    }
    network.read(own)?;
    let Network { mut graph, nodes, .. } = network;
    if nodes.is_empty() {
        return Err(start.error(format!("this network has no vertices; add a line {START}")));
    }
    for (number, node) in (1..).zip(nodes) {
        let mut node = node.unwrap_or_default();
        node.attributes.insert(0, ("id".into(), number.to_string()));
        graph.node(node)?;
    }
    graph.finish(context)
}

#[derive(Default)]
struct Network<'a> {
    graph: Attributed,
    nodes: Vec<Option<Item>>,
    /// In a two-mode network, how many vertices the first mode has.
    first_mode: Option<usize>,
    /// The only one to read.
    relation: Option<&'a str>,
}

impl<'a> Network<'a> {
    fn read(&mut self, mut lines: impl Iterator<Item = Line<'a>> + Clone) -> Result<()> {
        let (mut section, mut has_arcs, mut is_wanted) = (None, false, true);
        // Lists and matrices name an edge at both of its ends, where two lines are two edges.
        self.graph.multigraph = true;
        while let Some(line) = lines.next() {
            let Some((word, rest)) = heading(line) else {
                let current = section.ok_or_else(|| line.expected(START))?;
                if is_wanted {
                    self.graph.directed |= has_arcs;
                    self.graph.multigraph &= matches!(current, Section::Vertices | Section::Edges);
                    section = Some(self.read_line(line, current)?);
                }
                continue;
            };
            has_arcs = word.starts_with("*arcs");
            is_wanted = section.is_none() || self.relation.is_none() || relation(line) == self.relation;
            section = Some(match (word.as_str(), section) {
                ("*network", None) => {
                    self.graph.name = Some(rest.trim_matches('"').into());
                    continue;
                }
                ("*vertices", None) => {
                    let mut counts = rest.split_whitespace();
                    self.nodes.resize(line.variables(counts.next().unwrap_or_default())?, None);
                    self.first_mode = counts.next().and_then(|count| count.parse().ok());
                    Section::Vertices
                }
                (_, None) => return Err(line.expected(START)),
                ("*edges" | "*arcs", _) => Section::Edges,
                ("*edgeslist" | "*arcslist", _) => Section::Lists,
                ("*matrix", _) => Section::Matrix(0, self.first_column(line, lines.clone())?),
                _ => return Err(line.expected("*Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix")),
            });
        }
        Ok(())
    }

    /// A two-mode network's matrix has a row for each vertex of the first mode, and a column for each of the others.
    fn first_column(&self, heading_line: Line, after: impl Iterator<Item = Line<'a>>) -> Result<usize> {
        let (n, rows) = (self.nodes.len(), after.take_while(|line| heading(*line).is_none()));
        let cells: usize = rows.map(|line| line.text.split_whitespace().count()).sum();
        match self.first_mode.filter(|first| (1..n).contains(first)) {
            _ if cells == n * n => Ok(0),
            Some(first) if cells == first * (n - first) => Ok(first),
            first => {
                let (rows, columns) = first.map_or((n, n), |first| (first, n - first));
                Err(heading_line.error(format!("the matrix ends after {cells} entries; give {rows} rows of {columns}")))
            }
        }
    }

    /// Returns the section as it stands after the line.
    fn read_line(&mut self, line: Line, section: Section) -> Result<Section> {
        let (words, n, graph) = (words(line)?, self.nodes.len(), &mut self.graph);
        let id = |word: &str| line.index(word, n).map(from_one);
        match (section, &words[..]) {
            (Section::Vertices, [number, rest @ ..]) => {
                if self.nodes[line.index(number, n)?].replace(vertex(rest, line)).is_some() {
                    return Err(line.error(format!("vertex {number} is listed twice; keep one")));
                }
            }
            (Section::Edges, [source, target, rest @ ..]) => {
                // What follows the weight are pairs of a key and a value.
                let weight = rest.first().filter(|word| rest.len() % 2 == 1 || !word.starts_with(char::is_alphabetic));
                rest.iter().skip(usize::from(weight.is_some())).step_by(2).for_each(|key| graph.note_unused(key));
                graph.join(
                    &id(source)?,
                    &id(target)?,
                    weight.map(|word| line.number(word)).transpose()?,
                    line.number,
                )?;
            }
            (Section::Lists, [source, targets @ ..]) => {
                targets.iter().try_for_each(|target| graph.join(&id(source)?, &id(target)?, None, line.number))?;
            }
            (Section::Matrix(read, first), cells) => {
                for (index, cell) in (read..).zip(cells) {
                    if let Some(weight) = Some(line.number(cell)?).filter(|&weight| weight != 0.0) {
                        let (row, column) = (index / (n - first), first + index % (n - first));
                        graph.join(&from_one(row), &from_one(column), Some(weight), line.number)?;
                    }
                }
                return Ok(Section::Matrix(read + cells.len(), first));
            }
            _ => return Err(line.expected("two vertex numbers and optionally a weight")),
        }
        Ok(section)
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

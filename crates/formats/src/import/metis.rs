//! METIS graphs: `n m [fmt [ncon]]`, then one line of neighbours for each vertex.

use super::entries::{Entries, PairListing};
use super::{Context, lines};
use moqa_engine::base::{Result, error};
use moqa_engine::problem::{Problem, Vertex};

pub fn read(text: &str, context: &mut Context) -> Result<Problem> {
    // A blank line is a vertex without neighbours, so only comments are passed over.
    let mut lines = lines::all(text).filter(|line| !line.text.starts_with('%')).skip_while(|line| line.text.is_empty());
    let header =
        lines.next().ok_or_else(|| error!("there are only comments; start with a line of two counts, n and m"))?;
    let [n, announced, flags, weights_each] =
        header.fields(2, "the counts of vertices and edges, and optionally fmt,")?;
    let (n, announced) = (header.variables(n)?, header.count(announced)?);
    if flags.len() > 3 || flags.contains(|digit| digit != '0' && digit != '1') {
        return Err(header.expected("a fmt of up to three digits 0 or 1 in third place"));
    }
    let [edge_weights, vertex_weights, sizes] = [0, 1, 2].map(|digit| flags.bytes().rev().nth(digit) == Some(b'1'));
    if !weights_each.is_empty() && header.count(weights_each)? > 1 {
        return Err(
            header.error(format!("each vertex has {weights_each} weights; a partition balances one, so keep one"))
        );
    }
    if sizes {
        context.note("the vertex sizes are not used");
    }
    let (mut vertices, mut entries) = (Vec::new(), Entries::default());
    for (vertex, line) in lines.by_ref().take(n).enumerate() {
        let mut fields = line.text.split_whitespace().skip(usize::from(sizes));
        let missing = |what: &str| line.error(format!("vertex {} lacks {what} that fmt announces; add it", vertex + 1));
        let weight =
            if vertex_weights { line.number(fields.next().ok_or_else(|| missing("the weight"))?)? } else { 0.0 };
        vertices.push(Vertex { weight, ..Vertex::default() });
        while let Some(neighbour) = fields.next() {
            let weight =
                if edge_weights { line.number(fields.next().ok_or_else(|| missing("an edge weight"))?)? } else { 1.0 };
            entries.add(vertex, line.index(neighbour, n)?, weight, line.number);
        }
    }
    if let Some(extra) = lines.find(|line| !line.text.is_empty()) {
        return Err(
            extra.error(format!("there are more than the {n} vertices announced; note that a blank line is a vertex"))
        );
    }
    // Editors trim the blank lines of the last vertices; the count of edges still shows a real loss.
    if vertex_weights {
        header.check_count(n, vertices.len(), "vertex", "vertices")?;
    }
    vertices.resize(n, Vertex::default());
    let graph = entries.numbered_graph(vertices, PairListing::BothEnds, context)?;
    header.check_count(announced, graph.edges.len(), "edge", "edges")?;
    Ok(graph.into())
}

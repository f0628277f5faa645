//! DIMACS graphs: `p edge n m`, `e u v [weight]` and `n id weight`.

use super::entries::{Entries, PairListing};
use super::{Context, lines};
use moqa_engine::base::{Result, error};
use moqa_engine::problem::{Problem, Vertex};

pub fn read(text: &str, context: &mut Context) -> Result<Problem> {
    const SHAPE: &str = "\"p edge vertices edges\"";
    let mut lines = lines::content(text, &['c', 'C', '#', '%']);
    let header = lines.next().ok_or_else(|| error!("there are only comments; start with a line {SHAPE}"))?;
    let [p, kind, n, announced] = header.fields(4, SHAPE)?;
    if !(p.eq_ignore_ascii_case("p") && ["edge", "edges", "col"].iter().any(|known| kind.eq_ignore_ascii_case(known))) {
        return Err(header.expected(SHAPE));
    }
    let (n, announced) = (header.variables(n)?, header.count(announced)?);
    let (mut weights, mut entries) = (vec![None; n], Entries::default());
    for line in lines {
        const LINES: &str = "\"e from to\" or \"n vertex weight\"";
        match line.fields(3, LINES)? {
            ["e" | "E", i, j, weight] => {
                entries.add(line.index(i, n)?, line.index(j, n)?, line.weight(weight)?, line.number)
            }
            ["n" | "N", vertex, weight, ""] => {
                let weight = line.number(weight)?;
                if weights[line.index(vertex, n)?].replace(weight).is_some_and(|earlier| earlier != weight) {
                    return Err(line.error(format!("vertex {vertex} already has another weight; keep one")));
                }
            }
            _ => return Err(line.expected(LINES)),
        }
    }
    let listed = entries.0.len();
    let vertices = weights.into_iter().map(|weight| Vertex { weight: weight.unwrap_or(0.0), ..Vertex::default() });
    let graph = entries.numbered_graph(vertices.collect(), PairListing::AnyDirection, context)?;
    // Writers count each edge once or in both directions, whichever way they list it.
    if announced != graph.edges.len() && announced != 2 * graph.edges.len() {
        header.check_count(announced, listed, "edge", "edges")?;
    }
    if announced > listed {
        context.note(format!(
            "the header announces {announced} edges, twice as many as are listed; check that the file is whole"
        ));
    }
    Ok(graph.into())
}

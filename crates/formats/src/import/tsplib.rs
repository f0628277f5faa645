//! TSPLIB instances: the complete graph of their distances.

use super::Context;
use super::entries::{Entries, PairListing};
use super::lines::{self, Line};
use moqa_engine::base::text::quoted;
use moqa_engine::base::{Result, error};
use moqa_engine::problem::{Graph, Problem, Vertex, distance};

/// A keyword's line, its value, and the lines of numbers below it.
struct Section<'a> {
    line: Line<'a>,
    key: String,
    value: &'a str,
    data: Vec<Line<'a>>,
}

const USED: [&str; 3] = ["NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DISPLAY_DATA_SECTION"];

pub fn read(text: &str, context: &mut Context) -> Result<Problem> {
    let sections = sections(text)?;
    let find = |key: &str| sections.iter().find(|section| section.key == key);
    let required =
        |key: &str| find(key).ok_or_else(|| error!("there is no {key}; add it, or check that the file is whole"));
    let dimension = required("DIMENSION")?;
    let n = dimension.line.variables(dimension.value)?;
    dimension.line.placed(Graph::check_complete(n))?;

    for section in sections.iter().filter(|section| !section.data.is_empty() && !USED.contains(&section.key.as_str())) {
        context.note(format!("{} on line {} is not used", quoted(&section.key), section.line.number));
    }
    let kind = required("EDGE_WEIGHT_TYPE")?;
    let name = kind.value.to_ascii_uppercase();
    let (entries, points) = if name == "EXPLICIT" {
        let drawn = find("DISPLAY_DATA_SECTION").or(find("NODE_COORD_SECTION")).map(|section| points(section, n));
        (explicit(required("EDGE_WEIGHT_FORMAT")?, required("EDGE_WEIGHT_SECTION")?, n, context)?, drawn.transpose()?)
    } else {
        let measure: fn([f64; 2], [f64; 2]) -> f64 = match name.as_str() {
            "EUC_2D" => |a, b| (distance(a, b) + 0.5).floor(),
            "CEIL_2D" => |a, b| distance(a, b).ceil(),
            "ATT" => |a, b| (((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)) / 10.0).sqrt().ceil(),
            "GEO" => geographic,
            _ => return Err(kind.line.expected("EUC_2D, CEIL_2D, ATT, GEO or EXPLICIT as the type")),
        };
        let points = points(required("NODE_COORD_SECTION")?, n)?;
        let mut entries = Entries::default();
        (0..n).for_each(|i| (i + 1..n).for_each(|j| entries.add(i, j, measure(points[i], points[j]), 0)));
        // Latitude comes first, but is drawn upward.
        (entries, Some(points.into_iter().map(|[x, y]| if name == "GEO" { [y, x] } else { [x, y] }).collect()))
    };
    let vertices = (0..n).map(|k| Vertex { position: points.as_ref().map(|points| points[k]), ..Vertex::default() });
    let graph = entries.numbered_graph(vertices.collect(), PairListing::Matrix, context)?;
    Ok(Problem { name: find("NAME").map(|section| section.value.to_owned()), ..graph.into() })
}

fn sections(text: &str) -> Result<Vec<Section<'_>>> {
    let mut sections: Vec<Section> = Vec::new();
    for line in lines::content(text, &['#']) {
        let (key, value) =
            line.text.split_once(':').or(line.text.split_once(char::is_whitespace)).unwrap_or((line.text, ""));
        match sections.last_mut() {
            Some(section) if section.key.ends_with("_SECTION") && !key.starts_with(char::is_alphabetic) => {
                section.data.push(line)
            }
            Some(section) if section.key == "EOF" => {
                return Err(line.error("there is more after EOF; open one instance at a time"));
            }
            _ if !key.starts_with(char::is_alphabetic) => {
                return Err(line.expected("a keyword such as NODE_COORD_SECTION"));
            }
            _ if key.trim().eq_ignore_ascii_case("COMMENT") => {}
            _ => {
                let key = key.trim().to_ascii_uppercase();
                if sections.len() > 64 || sections.iter().any(|section| section.key == key) {
                    return Err(
                        line.error(format!("{} is one keyword too many; give each known one once", quoted(&key)))
                    );
                }
                sections.push(Section { line, key, value: value.trim(), data: Vec::new() });
            }
        }
    }
    Ok(sections)
}

fn points(section: &Section, n: usize) -> Result<Vec<[f64; 2]>> {
    section.line.check_count(n, section.data.len(), "point", "points")?;
    let mut points = vec![None; n];
    for line in &section.data {
        let [number, x, y] = line.fields(3, "a number from 1, x and y")?;
        if points[line.index(number, n)?].replace([line.number(x)?, line.number(y)?]).is_some() {
            return Err(line.error(format!("point {number} is given twice; keep one")));
        }
    }
    Ok(points.into_iter().flatten().collect())
}

fn explicit(layout: &Section, section: &Section, n: usize, context: &mut Context) -> Result<Entries> {
    let is_listed: fn(usize, usize) -> bool = match layout.value.to_ascii_uppercase().as_str() {
        "FULL_MATRIX" => |_, _| true,
        "UPPER_ROW" | "LOWER_COL" => |i, j| j > i,
        "LOWER_ROW" | "UPPER_COL" => |i, j| j < i,
        "UPPER_DIAG_ROW" | "LOWER_DIAG_COL" => |i, j| j >= i,
        "LOWER_DIAG_ROW" | "UPPER_DIAG_COL" => |i, j| j <= i,
        _ => return Err(layout.line.expected("FULL_MATRIX or a triangle such as UPPER_ROW as the format")),
    };
    let positions = (0..n).flat_map(|i| (0..n).map(move |j| (i, j))).filter(|&(i, j)| is_listed(i, j));
    let fields = section.data.iter().flat_map(|line| line.text.split_whitespace().map(move |field| (line, field)));
    section.line.check_count(positions.clone().count(), fields.clone().count(), "distance", "distances")?;
    let (mut entries, mut has_diagonal) = (Entries::default(), false);
    for ((i, j), (line, field)) in positions.zip(fields) {
        match line.number(field)? {
            weight if i != j => entries.add(i, j, weight, line.number),
            weight => has_diagonal |= weight != 0.0,
        }
    }
    if has_diagonal {
        context.note("the distances from a place to itself are not used");
    }
    Ok(entries)
}

/// TSPLIB's own rule, with its degrees and minutes, its π and its radius of the earth.
fn geographic(a: [f64; 2], b: [f64; 2]) -> f64 {
    let radians = |x: f64| 3_141_592.0 / 1e6 * (x.trunc() + 5.0 * x.fract() / 3.0) / 180.0;
    let ([latitude, longitude], [other_latitude, other_longitude]) = (a.map(radians), b.map(radians));
    let [cos_longitude_difference, cos_latitude_difference, cos_latitude_sum] =
        [longitude - other_longitude, latitude - other_latitude, latitude + other_latitude].map(libm::cos);
    let cos_angle = 0.5
        * ((1.0 + cos_longitude_difference) * cos_latitude_difference
            - (1.0 - cos_longitude_difference) * cos_latitude_sum);
    (6378.388 * libm::acos(cos_angle.clamp(-1.0, 1.0)) + 1.0).floor()
}

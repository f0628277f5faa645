//! Formats that we know and do not read, each with the easiest way to convert it.

use super::lines;
use crate::json::Members;
use moqa_engine::base::{Result, error};

/// What a file is, and the remedy.
type Known = (&'static str, &'static str);

const WORKBOOK: Known = ("a workbook", "save the sheet as CSV, or copy its cells and paste them into the page");
const UNPACK: &str = "unpack it first (of archives, only one layer of gzip or xz is opened)";
const AS_TEXT: &str = "write the matrix with numpy.savetxt(path, matrix)";
const AS_GRAPHML: &str = "read it with NetworkX, and save it with nx.write_graphml(graph, path)";
const AS_EXPORT: &str = "export the network as GraphML";
const AS_LP: &str = "have its solver or modelling tool write it as LP or MPS";

pub fn check_bytes(bytes: &[u8]) -> Result<()> {
    let has_near_start =
        |word: &[u8]| bytes[..bytes.len().min(1 << 16)].windows(word.len()).any(|window| window == word);
    let magics: [(&[u8], Known); 16] = [
        (b"\xd0\xcf\x11\xe0", WORKBOOK),
        (b"\x1f\x8b", ("gzip inside an archive", UNPACK)),
        (b"\xfd7zXZ", ("xz inside an archive", UNPACK)),
        (b"\x28\xb5\x2f\xfd", ("a Zstandard archive", UNPACK)),
        (b"7z\xbc\xaf", ("a 7z archive", UNPACK)),
        (b"Rar!\x1a", ("a RAR archive", UNPACK)),
        (b"\x93NUMPY", ("a NumPy array", AS_TEXT)),
        (b"\x89HDF", ("an HDF5 file", AS_TEXT)),
        (b"MATLAB 5", ("a MATLAB file", "save the matrix with writematrix")),
        (b"PAR1\x15", ("a Parquet table", "save it with pandas.read_parquet(path).to_csv(other)")),
        (b"DIMODBQM", ("dimod's binary file", "save the model with json.dump(bqm.to_serializable(), file)")),
        (b"DIMODCQM", ("dimod's binary file", "save the model with dimod.lp.dump(cqm, file)")),
        (b"%PDF-", ("a PDF document", "copy its table into a sheet, and save that as CSV")),
        (b"\x89PNG", ("a picture", "choose the file that holds the problem's numbers")),
        (b"\xff\xd8\xff", ("a picture", "choose the file that holds the problem's numbers")),
        (b"SQLite format 3", ("a database", "export its table as CSV")),
    ];
    refuse_as(match bytes {
        [b'P', b'K', 3, 4, ..] if has_near_start(b"xl/") || has_near_start(b"opendocument.spreadsheet") => {
            Some(WORKBOOK)
        }
        [b'P', b'K', 3, 4, ..] if has_near_start(b".npy") => Some(("an archive of NumPy arrays", AS_TEXT)),
        [b'P', b'K', 3, 4, ..] => Some(("a zip archive or a workbook", "unpack the archive, or save the sheet as CSV")),
        [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..] => Some(("a bzip2 archive", UNPACK)),
        [0x80, 2..=5, ..] => Some(("a Python pickle", "load it in Python, and save it as GraphML, CSV or LP")),
        _ if bytes.get(257..262) == Some(b"ustar") && has_near_start(&[0]) => Some(("a tar archive", UNPACK)),
        _ => magics.into_iter().find(|(magic, _)| bytes.starts_with(magic)).map(|(_, known)| known),
    })
}

/// `members` are those of a JSON object.
pub fn check_text(text: &str, extension: &str, members: Option<&Members>) -> Result<()> {
    let has = |key: &str| members.is_some_and(|members| members.get(key).is_some());
    let mut first_words =
        lines::content(text, &['#', '!', '%']).map(|line| line.text.split_whitespace().next().unwrap_or_default());
    let [first, second, third] = std::array::from_fn(|_| first_words.next().unwrap_or_default());
    let start = text.trim_start();
    let start = start[..start.floor_char_boundary(400)].to_ascii_lowercase();
    let is_qplib = second.len() == 3
        && second
            .bytes()
            .zip(["LDCQ", "CBMIG", "NBLDCQ"])
            .all(|(letter, allowed)| allowed.contains(char::from(letter)))
        && ["minimize", "maximize"].contains(&third.to_ascii_lowercase().as_str());
    let is_xml = start.starts_with('<');
    refuse_as(match () {
        () if is_qplib || extension == "qplib" => {
            Some(("a QPLIB model", "download the instance's LP file from the library"))
        }
        () if extension == "nl" && first.starts_with(['g', 'b']) => Some(("an AMPL .nl model", AS_LP)),
        () if ["gms", "mod", "mzn", "fzn", "zpl"].contains(&extension) => Some(("in a modelling language", AS_LP)),
        () if ["g6", "s6"].contains(&extension)
            || [">>graph6<<", ">>sparse6<<"].iter().any(|mark| first.starts_with(mark)) =>
        {
            Some(("a graph6 or sparse6 graph", AS_GRAPHML))
        }
        () if extension == "hgr" => Some(("an hMETIS hypergraph", "list the edges between pairs of vertices")),
        () if extension == "tgf" => Some(("a graph in the Trivial Graph Format", AS_EXPORT)),
        () if start.starts_with("nodedef>") => Some(("a GDF graph", AS_EXPORT)),
        () if start.starts_with("dl n=") || start.starts_with("dl n =") => Some(("a UCINET graph", AS_EXPORT)),
        () if first == "33D32945" => Some(("a SteinLib graph", "keep its lines of edges, without their E")),
        () if first == "STATISTICS" && start.contains("problem name") => Some(("SCIP's CIP model", AS_LP)),
        () if is_xml && start.contains("<osil") => Some(("an OSiL model", AS_LP)),
        () if ["cbf", "dat-s", "wcsp", "uai"].contains(&extension) => Some(("a conic or a graphical model", AS_LP)),
        () if starts_with_header(text, &["p mip ", "p lp "]) => {
            Some(("GLPK's own format", "convert it with glpsol --glp FILE --check --wlp OUT"))
        }
        () if starts_with_header(text, &["p max ", "p min ", "p asn "]) => Some(("a DIMACS flow problem", AS_LP)),
        () if first == "LEDA.GRAPH" => Some(("a LEDA graph", AS_GRAPHML)),
        () if first == "OPENQASM" => Some(("a circuit", "open the problem that it was made from")),
        () if starts_with_header(text, &["p cnf ", "p wcnf "]) => {
            Some(("a CNF formula", "write each clause as a constraint of an OPB file, such as +1 x1 +1 ~x2 >= 1;"))
        }
        () if is_xml && (start.contains("<html") || start.contains("doctype html")) => {
            Some(("a web page", "download the raw file that it shows"))
        }
        () if is_xml && start.contains("<workbook") => Some(WORKBOOK),
        () if has("elements") => Some(("Cytoscape's JSON", AS_EXPORT)),
        () if has("adjacency") && has("nodes") => {
            Some(("NetworkX's adjacency data", "save nx.node_link_data(graph) instead"))
        }
        () if has("linear_terms") && has("variable_ids") => Some(("a bqpjson model", "convert it with bqp2qubo")),
        () => None,
    })
}

/// DIMACS and its like begin with comments, and then a line that names the problem.
fn starts_with_header(text: &str, headers: &[&str]) -> bool {
    let first = lines::content(text, &['c']).next();
    first.is_some_and(|line| headers.iter().any(|header| line.text.starts_with(header)))
}

/// lp_solve's format can look exactly like OPB, but its variables are not binary. Those of OPB are x1, x2 and so on.
pub fn check_lp_solve(text: &str, extension: &str) -> Result<()> {
    let mut start = text.trim_start();
    while start.starts_with("/*") || start.starts_with("//") {
        start = start
            .split_once(if start.starts_with("/*") { "*/" } else { "\n" })
            .map_or("", |split| split.1.trim_start());
    }
    let Some((goal, objective)) = start.split_once(';').and_then(|(first, _)| first.split_once(':')) else {
        return Ok(());
    };
    let goals = ["min", "max", "minimize", "maximize", "minimise", "maximise"];
    let is_opb_word = |word: &str| {
        word.parse::<f64>().is_ok()
            || word.trim_start_matches('~').strip_prefix('x').is_some_and(|number| number.parse::<u32>().is_ok())
    };
    let is_like_opb =
        extension != "lp" && start.len() == text.trim_start().len() && objective.split_whitespace().all(is_opb_word);
    let is_lp_solve = goals.iter().any(|known| goal.trim_end().eq_ignore_ascii_case(known))
        && !is_like_opb
        && !["opb", "wbo"].contains(&extension);
    let remedy =
        "convert it with lp_solve -parse FILE -wfmps OUT.mps, or read it as opb if all its variables are binary";
    refuse_as(is_lp_solve.then_some(("lp_solve's format", remedy)))
}

fn refuse_as(known: Option<Known>) -> Result<()> {
    known.map_or(Ok(()), |(what, remedy)| Err(error!("this is {what}, which is not read; {remedy}")))
}

//! Files as people really save them, and files that must be refused.

use super::*;
use moqa_engine::problem::Relation;

#[test]
fn untidy_edge_lists_are_detected_and_give_the_clean_graph() {
    for text in [
        "Roads of the county, 2024\n\nFROM;TO;Weight (km)\n\"Zürich\";Bern;1,0\n;;\nBern;\"Genève, GE\";3,00\n",
        "sep=;\nSource;Target;Type;Id;Weight\na;b;Undirected;7;1\nb;c;Undirected;8;3\n",
        ",source,target,weight\n0,a,b,1\n1,b,c,3\n",
        "\tFirst\tSecond\tCost\n\ta\tb\t1\n\tb\tc\t3\n",
        "weight,target,source\n1,b,a\n3,c,b\n",
        "# made by hand\na b {}\nb c {'colour': 'red', 'weight': np.float64(3.0)}\n",
        "a,b,{'weight': 1, 'k': 2}\nb,c,{'weight': 3}",
        "10, 20, 1\n30, 20, 3\n20, 30, 3\n10, 20, 1\n",
        "\"New York\"   Boston 1\nBoston  \"St. Paul\" 3\n",
        "a b 1,0\nb c 3,0\n",
        "#rust,#wasm,1\n#wasm,#web,3\n",
        "# weight,source,target\n1,a,b\n3,b,c\n",
        "Max,Min,1\nMin,End,3\n",
    ] {
        assert_eq!(graph(read_as(text, &Reading::default()).0).edges, path(), "{text}");
    }
    let (problem, report) = read_as(b"from,to\nZ\xfcrich,\x80uro\n".to_vec(), &Reading::default());
    assert_eq!(problem.unwrap().names().unwrap(), ["Zürich", "€uro"]);
    assert!(report.notes[0].contains("windows-1252"));
}

#[test]
fn square_tables_may_have_labels_titles_and_one_triangle() {
    for text in [
        "0\n1 0\n0 3 0",
        "0 1 0\n0 3\n0",
        "0,1,0\n,0,3\n,,0",
        "Distances\n;a;b;c\na;0;1;0\nb;1;0;3\nc;0;3;0",
        "a b c\n0 1 0\n1 0 3\n0 3 0",
        "a,0,1,0\nb,1,0,3\nc,0,3,0",
        ",0,1,2\n0,0,1,0\n1,1,0,3\n2,0,3,0",
        "0,1,2\n0,1,0\n1,0,3\n0,3,0",
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,1,0\n\"2\",1,0,3\n\"3\",0,3,0",
        "city,a,b,c\na,,1,\nb,,,3\nc,,,",
    ] {
        assert_eq!(graph(read_as(text, &from(Format::Adjacency)).0).edges, path(), "{text}");
    }
}

#[test]
fn lists_of_numbers_are_detected() {
    for text in [
        "2.5\n4\n1",
        "2.5, 4, 1",
        "Weight\n2,5\n4\n1",
        "Parcels\nname;kg\na;2,5\nb;4\nc;1",
        "a 2.5\nb 4\nc 1",
        ",runtime\n0,2.5\n1,4\n2,1",
        "weight,\n2.5,\n4,\n1,",
        "weight,note\n2.5,x\n4,y\n1,z",
    ] {
        let weights: Vec<f64> =
            graph(read_as(text, &Reading::default()).0).vertices.iter().map(|vertex| vertex.weight).collect();
        assert_eq!(weights, [2.5, 4.0, 1.0], "{text}");
    }
}

#[test]
fn the_user_can_choose_columns_and_problems() {
    let table = "one,two,km,minutes\na,b,9,1\nb,c,9,3";
    assert!(
        read_as(table, &Reading::default())
            .0
            .unwrap_err()
            .to_string()
            .contains("columns 3 and 4 could both be the weight")
    );
    let (problem, report) =
        read_as(table, &Reading { columns: ["1", "two", "Minutes"].map(String::from).into(), ..Reading::default() });
    assert_eq!((graph(problem).edges, report.notes[1].as_str()), (path(), "columns that are not used: \"km\""));
    let second = read_as("2\n2 1\n1 2 5\n1 1\n1 1 7\n", &Reading { pick: Some(2), ..Reading::default() }).0.unwrap();
    assert_eq!(second.model().unwrap().objectives[0].linear, [(0, 7.0)]);
}

#[test]
fn lp_files_may_wrap_range_and_fix() {
    let text = "\\ a comment\nMAXIMIZE\n obj: 2x +\n 3 bin + 5 One\nsuch that\n 1 <= x + bin <= 2\n 3 >= x + 1\n x >= -1\n -bin >= -1\n \
        q: - [ x ^2 + 2 x * bin ] + 4 = 3\nBounds\n One = 1\n bin <= 1\n x = 1\nGenerals\n x\n bin\nEnd\n";
    let problem = read_as(text, &Reading::default()).0.unwrap();
    let model = problem.model().unwrap();
    assert_eq!(model.objectives[0], Function::new(5.0, vec![2.0, 3.0], Vec::new()));
    let (at_least, at_most) = (Relation::AtLeast, Relation::AtMost);
    let expected = [
        (at_least, 1.0),
        (at_most, 2.0),
        (at_most, 2.0),
        (at_least, -1.0),
        (at_least, -1.0),
        (Relation::Equal, -1.0),
        (at_least, 1.0),
    ];
    assert_eq!(model.constraints().iter().map(|c| (c.relation, c.bound)).collect::<Vec<_>>(), expected);
    assert_eq!(model.constraints()[5].function.pairs, [Pair::new(0, 0, -1.0), Pair::new(0, 1, -2.0)]);
}

#[test]
fn what_is_ambiguous_or_too_large_is_refused_with_its_line() {
    let nested = format!("<graphml>{}", "<a>".repeat(100_000));
    for (format, text, message) in [
        (Format::Edges, "a,b,1\nb,c,2\nb,a,5", "line 3: the weight between \"a\" and \"b\" is 5 here and 1 on line 1"),
        (Format::Edges, "a,b,oops\nb,c,2", "line 1, column 3: \"oops\" is not a number"),
        (Format::Edges, "from,to,weight\na,b,1,5", "line 2: \"a,b,1,5\" has 4 cells"),
        (
            Format::Edges,
            "a;b;1,5\nb;c;1.25",
            "line 2, column 3: \"1.25\" has the decimal mark \".\" where line 1 has \",\"",
        ),
        (Format::Edges, "a,b,\"1,200\"", "may mark decimals or thousands"),
        (Format::Edges, "a,b,1\n\"c,d,2\n", "line 2: the quote"),
        (Format::Edges, "a,b,1\nb,c,NaN", "line 2, column 3: \"NaN\" is not a finite number"),
        (Format::Numbers, "item,kg\na,1\nb,2\nTotal,4", "line 4: a row called \"Total\""),
        (Format::Adjacency, ",a,Total\na,0,1\nTotal,1,1", "line 3: a row called"),
        (Format::Edges, "4 3\n0 1\n1 2\n2 3", "line 1: \"4 3\" matches the counts"),
        (Format::Edges, "a,b,\"20,000\"", "may mark decimals or thousands"),
        (Format::Points, "name,x,y", "line 1: this is a header with no rows"),
        (Format::Numbers, "1,5\n2,25", "line 1: \"1,5\" may be one number or two"),
        (
            Format::Adjacency,
            "0 1\n2 0",
            "line 2: the weight between \"1\" and \"2\" is 2 here and 1 on line 1; the matrix is not symmetric",
        ),
        (
            Format::Adjacency,
            "0 1 0\n1 0 3\n4 3 0",
            "line 3: the weight between \"1\" and \"3\" is given in one direction only",
        ),
        (Format::Adjacency, "0 1 0\n1 0\n0 3 0", "line 2: this row has 2 entries"),
        (Format::Rudy, "3 2\n1 2 1", "line 1: the header announces 2 entries, but there are 1"),
        (Format::Rudy, "1000000000 1\n1 2 1", "line 1: 1,000,000,000 variables are too many"),
        (Format::Dimacs, "p edge 2 1\ne 0 1", "line 2: \"0\" is out of range"),
        (Format::Metis, "2 1\n2\n\n", "line 2: the weight between \"1\" and \"2\" is given in one direction only"),
        (Format::Mtx, "%%MatrixMarket matrix coordinate real general\n9 9 1e15", "line 2: the header announces"),
        (Format::Qbsolv, "p qubo 0 2 0 2\n0 1 1\n1 0 1", "line 3: the weight between"),
        (Format::GraphMl, "<!DOCTYPE g [<!ENTITY a \"b\">]><graphml/>", "line 1: a document type"),
        (Format::GraphMl, &nested, "nested more than 64 deep"),
        (Format::Gml, &"a [ ".repeat(100_000), "nested more than 64 deep"),
        (
            Format::NodeLink,
            "{\"nodes\": [{\"id\": 1}],\n\"links\": [{\"source\": 1, \"target\": 2}]}",
            "line 2: no node has the id \"2\"",
        ),
        (Format::Dot, &format!("graph {}", "{".repeat(100_000)), "nested more than 64 deep"),
        (Format::Dot, "graph {\na -- b [weight=heavy]}", "line 2: weight: \"heavy\" is not a number"),
        (Format::Dot, "graph {\na -- b", "line 2: the file ends before the closing }"),
        (Format::Pajek, "*Vertices 2\n*Edges\n1 3", "line 3: \"3\" is out of range"),
        (Format::Pajek, "*Vertices 2\n*Matrix\n0 1\n1", "line 2: the matrix ends after 3 entries"),
        (Format::AdjList, "a 1\nb {'weight': 2}", "line 2: "),
        (Format::Matrix, ",a,b,Total\na,0,1,1\nb,1,0,1", "line 1: a column called \"Total\""),
        (Format::Lp, "min\n x - y\nbin\n x\nend", "\"y\" is continuous"),
        (Format::Lp, "min\n x\nbin\n x", "does not finish with End"),
    ] {
        let found = read_as(text, &from(format)).0.unwrap_err().to_string();
        assert!(found.contains(message), "{found}");
    }
}

#[test]
fn headers_and_row_numbers_do_not_become_data() {
    for text in ["gene1,gene2\na,b\nb,c", "Person A,Person B\na,b\nb,c", "parent,child\na,b\nb,c"] {
        assert_eq!(read_as(text, &Reading::default()).0.unwrap().names().unwrap(), ["a", "b", "c"]);
    }
    for text in
        ["0,1\n0.5,0.0\n3.5,4.0\n1.0,1.0\n2.0,2.0", "# x y\n0 0\n3 4\n1 1\n2 2", "1 0.5 0\n2 3.5 4\n3 1 1\n4 2 2"]
    {
        let points = graph(read_as(text, &Reading::default()).0);
        assert_eq!((points.vertices.len(), points.edges[0].weight, points.vertices[1].weight), (4, 5.0, 0.0), "{text}");
    }
    assert_eq!(
        read_as("job,time\n1,8\n2,5\n3,4", &Reading::default()).1.alternatives,
        [Format::Numbers, Format::Edges]
    );
    assert_eq!(graph(read_as("job,time\n1,8\n2,5\n3,4", &from(Format::Numbers)).0), Graph::of_numbers([8.0, 5.0, 4.0]));
}

#[test]
fn doubtful_readings_are_noted() {
    for (text, note) in [
        ("Bern,Chur\nBERN,Chur", "differ only in letter case"),
        ("p edge 4 4\ne 1 2\ne 2 3", "twice as many as are listed"),
        ("max\n x\nst\n x <= 1e+30\n x >= -inf\nbin\n x\nend", "2 constraints have an infinite bound"),
    ] {
        let (problem, report) = read_as(text, &Reading::default());
        assert!(problem.is_ok() && report.notes.iter().any(|found| found.contains(note)), "{problem:?} {report:?}");
    }
}

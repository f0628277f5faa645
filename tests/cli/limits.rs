//! Requests at and past the limits, with the memory capped.

use super::*;

fn capped(megabytes: u32, arguments: &str, input: &str) -> Output {
    let mut shell = Command::new("sh");
    // Only Linux enforces the cap; elsewhere the messages are still checked.
    let script = format!("ulimit -v {} 2>/dev/null; exec \"$0\" {arguments}", 1024 * megabytes);
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_moqa")]);
    feed(shell, input)
}

fn chain(n: usize) -> String {
    let pairs: Vec<String> = (1..n).map(|k| format!("[{}, {k}, {}]", k - 1, 1.0 + (k as f64).sin() / 2.0)).collect();
    format!(
        r#"{{"kind": "minmax", "domain": "spin", "variables": {n}, "objectives": [{{"pairs": [{}]}}]}}"#,
        pairs.join(",")
    )
}

#[test]
fn requests_past_a_limit_are_refused_before_the_memory_is_taken() {
    let (dense, small) = (generate("--kind random --n 64"), generate("--kind random --n 12"));
    let many = format!(
        r#"{{"kind": "minmax", "domain": "spin", "variables": 2048, "objectives": [{}{{}}]}}"#,
        "{},".repeat(1_000_000)
    );
    for (arguments, input, message) in [
        ("generate --kind partition --n 2049", "", "of a random problem are too many; at most 2,048"),
        ("convert - --from rudy", "20001 0", "20,001 variables are too many; at most 20,000"),
        ("generate --kind random --n 4 --objectives 1025", "", "at most 1,024"),
        ("generate --kind constrained --n 4 --constraints 4000000000", "", "too many; at most"),
        ("generate --kind random --n 2048 --objectives 10", "", "at most 20,000,000 fit"),
        ("generate --kind random --n 4 --density 2", "", "from 0 to 1"),
        ("convert -", &many, "1,000,001 objectives are too many"),
        ("convert /dev/zero", "", "limit of 64 MB"),
        ("expand - -p 3", &dense, "p = 2 gives 679,121 terms"),
        ("expand - -p 2 --max-terms 1000", &dense, "679,121 terms, over the limit of 1,000"),
        ("expand - -p 9", &chain(100), "more terms than the limit of 20,000,000"),
        ("expand - -p 3 --max-terms 160000", &chain(100), "more terms than the limit of 160,000"),
        ("expand - -p 2 --shift exact", &dense, "use the shift tight"),
        ("expand - -p 1001", &small, "from 1 to 1,000"),
        ("expand - -p 300", &small, "would overflow a double"),
        ("expand - -p 9 --method algorithm1", &small, "limit of ten minutes"),
        ("simulate - -p 2 --qaoa 1", &dense, "at most 20 qubits"),
        ("simulate - -p 2 --qaoa 11", &small, "1 to 10"),
        ("simulate - -p 2 --anneal 1e9", &small, "would fit"),
        ("study random_m2 --n 31", "", "use 1 to 30"),
    ] {
        let output = capped(250, arguments, input);
        assert!(
            output.status.code() == Some(1) && stderr(&output).contains(message),
            "{arguments}: {}",
            stderr(&output)
        );
    }
}

#[test]
fn large_sparse_problems_fit_in_a_gigabyte() {
    let graph = generate(&format!("--kind partition --n 400 --density {}", 500.0 / 79_800.0));
    for (problem, p, least) in [(graph, 2, 200_000), (chain(100), 4, 3_926_176)] {
        let output = capped(1000, &format!("expand - -p {p} --format csv"), &problem);
        assert!(
            output.status.success() && output.stdout.iter().filter(|&&byte| byte == b'\n').count() > least,
            "{}",
            stderr(&output)
        );
    }
}

//! An output file appears whole or not at all, and leaves nothing beside it.

use super::*;
use std::path::Path;

const TRIANGLE: &str = "www/examples/triangle.json";

fn names(folder: &Path) -> Vec<String> {
    std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

#[test]
fn a_file_is_written_whole_or_not_at_all() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("terms.json");
    assert_eq!(text(&format!("expand {TRIANGLE} -p 2 -o {}", path.display()), ""), "");
    failure(&format!("expand {TRIANGLE} -p 999 -o {}", path.display()), "", 1);
    assert_eq!(std::fs::read_to_string(&path).unwrap(), text(&format!("expand {TRIANGLE} -p 2"), ""));
    assert_eq!(names(folder.path()), ["terms.json"]);
}

#[cfg(unix)]
#[test]
fn a_new_file_has_the_usual_permissions_and_a_replaced_one_keeps_its_own() {
    use std::fs::{Permissions, metadata, set_permissions};
    use std::os::unix::fs::PermissionsExt;
    let folder = tempfile::tempdir().unwrap();
    let [plain, path] = ["plain", "terms.json"].map(|name| folder.path().join(name));
    let mode_after_writing = || {
        text(&format!("expand {TRIANGLE} -p 2 -o {}", path.display()), "");
        metadata(&path).unwrap().permissions().mode()
    };
    std::fs::write(&plain, "").unwrap();
    assert_eq!(mode_after_writing(), metadata(&plain).unwrap().permissions().mode());
    set_permissions(&path, Permissions::from_mode(0o640)).unwrap();
    assert_eq!(mode_after_writing() & 0o777, 0o640);
}

/// A limit on a file's size stops the writing in the middle: with an error as a full disk does, or with a signal as Ctrl-C does.
#[cfg(unix)]
#[test]
fn writing_that_is_cut_short_leaves_the_old_file_and_nothing_else() {
    let (folder, problem) = (tempfile::tempdir().unwrap(), generate("--kind random --n 30"));
    let path = folder.path().join("terms.json");
    std::fs::write(&path, "old").unwrap();
    for (trap, status) in [("trap '' XFSZ;", Some(1)), ("", None)] {
        let mut shell = Command::new("sh");
        let script = format!("{trap} ulimit -c 0; ulimit -f 100; exec \"$0\" expand - -p 2 --budget 0 -o \"$1\"");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_moqa")]).arg(&path);
        let output = feed(shell, &problem);
        assert_eq!((output.status.code(), stderr(&output).contains("cannot be written")), (status, status.is_some()));
        assert_eq!(
            (names(folder.path()), std::fs::read_to_string(&path).unwrap()),
            (vec!["terms.json".into()], "old".into())
        );
    }
}

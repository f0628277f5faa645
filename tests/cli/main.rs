//! The `moqa` command, as a script would call it.

mod blind;
mod calibration;
mod cases;
mod circuits;
mod compare;
mod contract;
mod cores;
mod files;
mod guessing;
mod limits;
mod models;
mod output;
mod parts;
mod questions;
mod real_files;
mod right;
mod samples;
mod sparse;
mod studies;
mod trade_offs;
mod verdict;

use serde_json::Value;
use std::io::Write;
use std::process::{Command, Output, Stdio};

fn command(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_moqa"));
    command.args(arguments.split_whitespace());
    command
}

fn feed(mut command: Command, input: &str) -> Output {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // A refusal may come before the input is read.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    child.wait_with_output().unwrap()
}

fn run(arguments: &str, input: &str) -> Output {
    feed(command(arguments), input)
}

fn stderr(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into_owned()
}

fn text(arguments: &str, input: &str) -> String {
    let output = run(arguments, input);
    assert!(output.status.success(), "{arguments}: {}", stderr(&output));
    String::from_utf8(output.stdout).unwrap()
}

fn json(arguments: &str, input: &str) -> Value {
    serde_json::from_str(&text(arguments, input)).unwrap()
}

fn generate(arguments: &str) -> String {
    text(&format!("generate {arguments}"), "")
}

/// The message of a call that must end with `status` and print no result.
fn failure(arguments: &str, input: &str, status: i32) -> String {
    let output = run(arguments, input);
    assert_eq!((output.status.code(), output.stdout.len()), (Some(status), 0), "{arguments}: {}", stderr(&output));
    stderr(&output)
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

//! The program as a user starts it: options, streams and exit statuses.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

struct Outcome {
    status: i32,
    out: String,
    err: String,
}

fn start(arguments: &[&str], input: &[u8]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_truereal"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // The program may refuse the input before it has read it all.
    let _ = child.stdin.take().unwrap().write_all(input);
    child
}

fn finish(child: Child) -> Outcome {
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome { status: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

fn run(arguments: &[&str]) -> Outcome {
    finish(start(arguments, b""))
}

#[track_caller]
fn prints(arguments: &[&str], expected: &str) {
    let Outcome { status, out, err } = run(arguments);
    assert_eq!(
        (status, out.as_str(), err.as_str()),
        (0, format!("{expected}\n").as_str(), ""),
        "{arguments:?}"
    );
}

#[track_caller]
fn fails(arguments: &[&str], expected: i32, words: &str) {
    let Outcome { status, out, err } = run(arguments);
    assert!(
        status == expected && out.is_empty() && err.contains(words),
        "{arguments:?}: {status} {out} {err}"
    );
}

#[test]
fn each_format_prints_one_line_for_each_question() {
    prints(&["sqrt(2) + sqrt(3) == sqrt(5 + 2*sqrt(6))"], "true");
    prints(&["x = sqrt(2); x"], "1.41421356237309504880168872421");
    prints(&["--digits", "2", "0.125; 0.375; 1 < 0"], "0.12\n0.38\nfalse");
    prints(&["--digits=0", "2.5"], "2");
    prints(&["--sign", "3; 0; -1e-999"], "1\n0\n-1");
    prints(&["--floor", "10^25 - 0.5"], "9999999999999999999999999");
    prints(&["--f64", "0.1 + 0.2; 1e999; -1e-999; 1e300; 2"], "0.3\ninf\n-0.0\n1e300\n2.0");
}

#[test]
fn values_are_printed_exactly_or_by_their_polynomials() {
    prints(&["--exact", "1/3 + 1/6; -44/14; √8*√2; 1/(√2 - 1)"], "1/2\n-22/7\n4\n1 + sqrt(2)");
    let polynomials = "8*x^3 + 4*x^2 - 4*x - 1\nx^2 - x - 1\n5*x + 2\nx";
    prints(&["--minpoly", "cos(2*pi/7); (1 + √5)/2; -0.4; 0"], polynomials);
    fails(&["--minpoly", "cos(pi/1000003)"], 1, "limit");
    fails(&["--exact", "--minpoly", "1"], 2, "--minpoly");
}

#[test]
fn a_warning_changes_neither_the_answers_nor_the_status() {
    let Outcome { status, out, err } = run(&["x = 1\n  - 3"]);
    assert_eq!((status, out.as_str()), (0, "-3\n"));
    assert!(err.starts_with("warning: line 2, column 3"), "{err}");
}

#[test]
fn a_script_may_begin_with_a_minus_sign() {
    prints(&["--floor", "-1.5"], "-2");
    prints(&["-sqrt(2)", "--floor"], "-2");
    prints(&["--sign", "--1"], "1");
    prints(&["--sign", "--", "-1"], "-1");
    fails(&["--sing", "1"], 2, "--sign");
    fails(&["--digts", "5", "-1"], 2, "a similar argument exists: '--digits'");
    fails(&["1", "+", "2"], 2, "in quotes");
    fails(&["1", "-2"], 2, "in quotes");
}

#[test]
fn scripts_come_from_files_and_standard_input() {
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/saved by notepad.txt");
    let bytes: Vec<u8> = "\u{feff}x = 7\r\nx²\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    std::fs::write(path, &bytes).unwrap();
    prints(&["--floor", "-f", path], "49");
    assert_eq!(finish(start(&["--floor"], &bytes)).out, "49\n");
    assert_eq!(finish(start(&["--floor", "-f", "-"], &bytes)).out, "49\n");
    fails(&[path], 2, "with -f");
    fails(&["-f", "no such file"], 2, "cannot read no such file");
}

#[test]
fn the_status_tells_undefined_values_from_bad_usage() {
    fails(&["1/0"], 1, "line 1, column 2: division by zero");
    fails(&["\nsqrt(-1)"], 1, "negative");
    fails(&["1 +"], 2, "line 1, column 4");
    fails(&["--sign", "--floor", "1"], 2, "--floor");
    fails(&["--strategy", "fastest", "1"], 2, "cmb");
    fails(&["--digits", "many", "1"], 2, "whole number");
    fails(&["--timeout", "0", "1"], 2, "seconds");
    let Outcome { status, out, .. } = run(&["--sign", "1; 1/0; 2"]);
    assert_eq!((status, out.as_str()), (1, "1\n"));
}

#[test]
fn every_backend_answers_and_is_verified() {
    let script = "x = (1 + sqrt(5))/2; x; x^2 == x + 1";
    for (backend, strategy) in [("tuned", "auto"), ("portable", "ebc"), ("dashu", "cmb")] {
        let arguments = ["--verify", "--backend", backend, "--strategy", strategy, "--digits", "25", script];
        prints(&arguments, "1.6180339887498948482045868\ntrue");
    }
    prints(
        &["--verify", "--digits", "2", "roots(1, 0, -2); rootof(1, 1, 0, -2)^2 == 2"],
        "-1.41, 1.41\ntrue",
    );
    fails(&["--verify", "1/(sqrt(2)^2 - 2)"], 1, "division by zero");
}

#[test]
fn statistics_are_one_json_object_for_each_question() {
    let Outcome { out, err, .. } = run(&["--stats", "--strategy", "bru", "x = 2^(1/2); x; x + 1/3; x < 2"]);
    let objects: Vec<serde_json::Value> =
        err.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!((out.lines().count(), objects.len()), (3, 3));
    assert_eq!((&objects[0]["strategy"], &objects[0]["retries"]), (&"bru".into(), &0.into()));
    let manual = include_str!("../../docs/program.md");
    for key in objects[0].as_object().unwrap().keys() {
        assert!(manual.contains(&format!("`{key}`")), "the manual lacks {key}");
    }
}

#[test]
fn names_that_are_not_used_again_do_not_block_restructuring() {
    let steps: String = (1..=500).map(|k| format!("v{k} = v{} + sqrt({k}.5)\n", k - 1)).collect();
    let named = format!("v0 = 1\n{steps}v500");
    let Outcome { err, .. } =
        finish(start(&["--stats", "--strategy", "bru", "--digits", "300"], named.as_bytes()));
    let statistics: serde_json::Value = serde_json::from_str(&err).unwrap();
    assert!(statistics["depth_after"].as_u64().unwrap() < 50, "{err}");
}

#[test]
fn plans_and_graphs_are_drawn() {
    let draw = |options: &[&str]| run(&[options, &["sqrt(2) + 1/3"]].concat()).out;
    let (plan, finer, graph) = (draw(&["--dot"]), draw(&["--dot", "--digits", "99"]), draw(&["--dot=graph"]));
    assert!([&plan, &finer, &graph].iter().all(|dot| dot.starts_with("digraph") && dot.ends_with("}\n")));
    assert!(plan != finer && plan != graph);
}

#[test]
fn limits_can_be_lowered_and_raised() {
    let limits = [
        ("--max-precision", "500", "2^14", "sqrt(2 + 1e-999) > sqrt(2)"),
        ("--max-exponent", "5000", "1e6", "sqrt(3)^100000 > 1e9999"),
        ("--max-root-degree", "4", "5", "root(2, 5) > root(2, 5) - 1e-50"),
        ("--max-script-size", "4", "5", "2 > 1"),
        ("--max-nesting", "1", "2", "((2)) > 1"),
    ];
    for (option, low, high, script) in limits {
        fails(&[option, low, script], 1, option);
        prints(&[option, high, script], "true");
    }
    assert_eq!(finish(start(&["--max-script-size", "1000"], &[b'\n'; 100_000])).status, 1);
}

#[test]
fn absurd_requests_are_answered_or_refused() {
    fails(&["9^9^9^9"], 1, "limit");
    fails(&[&format!("x = 3; {}x", "x = x*x; ".repeat(200))], 1, "--max-exponent");
    fails(&["--digits", "999999999999", "1/3"], 1, "--max-precision");
    prints(&["--threads", "99999999999999999999999", "--digits", "25", "1/3"], "0.3333333333333333333333333");
    let Outcome { status, err, .. } = finish(start(&[], &[b'('; 1_000_000]));
    assert!(status == 2 && err.len() < 300, "{status}");
}

#[test]
fn a_timeout_ends_long_work_and_keeps_earlier_answers() {
    // Minutes of work: a million digits of each of ten thousand roots.
    let roots: String = (2..10_000).map(|k| format!("+ root({k}, 7)")).collect();
    let script = format!("1 < 2\n0 {roots}");
    let Outcome { status, out, err } =
        finish(start(&["--timeout", "1", "--digits", "1e6"], script.as_bytes()));
    assert_eq!((status, out.as_str()), (1, "true\n"));
    assert!(err.contains("line 2, column 1") && err.contains("--timeout"), "{err}");
    prints(&["--timeout", "1e99", "1 < 2"], "true");
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut child = start(&["--digits", "99"], format!("{}1/0", "1\n".repeat(20_000)).as_bytes());
    let mut first = String::new();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut first).unwrap();
    let Outcome { status, err, .. } = finish(child);
    assert_eq!((first.len(), status, err.as_str()), (102, 0, ""));
}

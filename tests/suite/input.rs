//! The script language: what it means, the forms in which people write it, and what it refuses.

use quickcheck::Gen;
use truereal::Evaluator;
use truereal::script::{self, Calculator, ErrorKind, Format, ScriptError, Settings, decode, is_unfinished};

fn run_with(text: &str, settings: &Settings) -> (Vec<String>, Result<(), ScriptError>) {
    let mut answers = Vec::new();
    let outcome = script::run(text, settings, &mut answers);
    (answers, outcome)
}

/// The answers of a script, with values to three places, joined by spaces.
#[track_caller]
pub fn answers(text: &str) -> String {
    let (answers, outcome) = run_with(text, &Settings { format: Format::Fixed(3), ..Settings::default() });
    outcome.unwrap_or_else(|error| panic!("{}", error.report(text)));
    answers.join(" ")
}

#[track_caller]
pub fn assert_values(cases: &[(&str, f64)]) {
    for (text, value) in cases {
        assert_eq!(answers(text), format!("{value:.3}"), "{text}");
    }
}

/// Each script has a `§` where its error must point, and comes with words that the message must have.
#[track_caller]
pub fn assert_errors(kind: ErrorKind, cases: &[(&str, &str)]) {
    for (marked, words) in cases {
        let error = run_with(&marked.replace('§', ""), &Settings::default()).1.expect_err(marked);
        assert_eq!((error.kind, error.offset), (kind, marked.find('§')), "{marked}: {error}");
        assert!(error.message.contains(words), "{marked}: {error}");
    }
}

#[test]
fn operators_bind_as_in_mathematics() {
    assert_values(&[
        ("1 + 2*3", 7.0),
        ("(1 + 2)*3", 9.0),
        ("8 - 3 - 2", 3.0),
        ("8/4/2", 1.0),
        ("8/4*2", 4.0),
    ]);
    assert_values(&[("2^3^2", 512.0), ("-2^2", -4.0), ("(-2)^2", 4.0), ("2^-3*4", 0.5), ("2^-1^2", 0.5)]);
    assert_values(&[("2*-3", -6.0), ("2 - -3", 5.0), ("+2", 2.0), ("--2", 2.0), ("-3 + 5", 2.0)]);
    assert_values(&[("√4*9", 18.0), ("√9 + 16", 19.0), ("√(-3)²", 3.0), ("2^√9", 8.0), ("-√√16", -2.0)]);
    assert_values(&[("-3²", -9.0), ("2*3²", 18.0), ("2^3²", 512.0), ("abs(1 - 4)³/9", 3.0)]);
}

#[test]
fn exponents_and_degrees_are_any_rationals() {
    assert_values(&[("4^0.5", 2.0), ("8^(2/3)", 4.0), ("16^(-3/4)", 0.125), ("(-8)^(1/3)", -2.0)]);
    assert_values(&[("(-8)^(2/6)", -2.0), ("0^0", 1.0), ("n = 5; root(32, n)", 2.0), ("root(7, 1)", 7.0)]);
    assert_values(&[
        ("root(8, 1.5)", 4.0),
        ("root(4, -2)", 0.5),
        ("3^sqrt(4)", 9.0),
        ("2^(1e30/1e29)", 1024.0),
    ]);
}

#[test]
fn each_comparison_is_exact() {
    let all = |a: &str, b: &str| {
        answers(&["==", "!=", "<", "<=", ">", ">="].map(|r| format!("{a} {r} {b}")).join(";"))
    };
    assert_eq!(all("0.1 + 0.2", "0.3"), "true false false true false true");
    assert_eq!(all("1", "1 + 1e-99"), "false true true true false false");
    assert_eq!(all("0x1.999999999999ap-4", "0.1"), "false true false false true true");
    assert_eq!(answers("1 ≤ 1; 2 ≤ 1; 1 ≥ 1; 1 ≥ 2; 1 ≠ 1"), "true false true false false");
}

#[test]
fn names_are_bound_and_rebound() {
    assert_eq!(answers("x = 2; y = x; x = x*x + x; x; y; x"), "6.000 2.000 6.000");
    assert_values(&[("a = 1; A = 2; a - A", -1.0), ("φ₁ = 3; _b2 = 2; φ₁*_b2", 6.0), ("e = 2; 1e1*e", 20.0)]);
    assert_values(&[("root = 9; root(root, 2)", 3.0), ("unused = 1/0; 4", 4.0)]);
}

#[test]
fn polynomials_have_their_roots_in_order() {
    assert_eq!(answers("roots(1, √2)"), "-1.414");
    assert_eq!(answers("roots(1, 0, -2)"), "-1.414, 1.414");
    // (x - 1)^2 (2x + 1)
    assert_eq!(answers("roots(2,-3,0,1)"), "-0.500, 1.000 (multiplicity 2)");
    assert_eq!(answers("ROOTS(1, 0, 1); roots(5)"), "no real roots no real roots");
    assert_eq!(answers("rootof(2, 1, -1, -1) == (1 + sqrt(5))/2; rootof(1, 1/2, -3/4)"), "true 1.500");
    assert_errors(ErrorKind::Undefined, &[("§rootof(3, 1, 0, -2)", "has 2 distinct"), ("§roots(0)", "zero")]);
    assert_errors(ErrorKind::Syntax, &[("§rootof(0, 1, -2)", "1 for the smallest")]);
    assert_errors(ErrorKind::Syntax, &[("x = §roots(1, 2)", "rootof"), ("§roots(1, 2) + 1", "stand alone")]);
}

#[test]
fn numbers_and_signs_may_be_typed_or_pasted() {
    assert_values(&[(".25", 0.25), ("3.", 3.0), ("2.5E-1", 0.25), ("1_000", 1000.0), ("007", 7.0)]);
    assert_values(&[("0x1.8p-2", 0.375), ("0XfF", 255.0), ("0x1e+2", 32.0), ("1e+2", 100.0), ("5e−1", 0.5)]);
    assert_values(&[("2**3", 8.0), ("7 − 2×3", 1.0), ("3·4 ÷ 8", 1.5), ("5 – 1", 4.0), ("∛27 + ∜16", 5.0)]);
    assert_values(&[("2¹⁰", 1024.0), ("5×10⁻³", 0.005), ("x = 3; x²+x⁴", 90.0), ("（１．５＋２）＊２", 7.0)]);
    assert_values(&[("SQRT(4) + Abs (-1)", 3.0), ("\t1\u{a0}+\u{202f}2\u{200b} ", 3.0)]);
    assert_values(&[("(1 +\n 2 # so far\n\n - 4\n)", -1.0), ("root(\r\n8,\r\n3\r\n)", 2.0), (";;1;", 1.0)]);
    assert_eq!(answers(""), "");
    assert_eq!(answers("# 1; 2"), "");
}

#[test]
fn every_encoding_and_line_end_gives_the_same_answers() {
    for line_end in ["\n", "\r\n", "\r", "\r\r\n", "\u{85}", "\u{2028}"] {
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}x = √9 # größer 𝑥\n\nx × 2\n-x\n").replace('\n', line_end);
            let saved: [Vec<u8>; 5] = [
                text.bytes().collect(),
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
                text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
            ];
            for bytes in saved {
                assert_eq!(answers(&decode(bytes)), "6.000 -3.000", "{text:?}");
            }
        }
    }
}

#[test]
fn legacy_bytes_pass_only_in_comments() {
    assert_eq!(answers(&decode(b"1 # gr\xf6\xdfer \x85 \xe9\n2".into())), "1.000 2.000");
    for bytes in [&b"2 \xd7 3"[..], b"\xff\xfe1\x002"] {
        let error = run_with(&decode(bytes.into()), &Settings::default()).1.unwrap_err();
        assert!(error.message.contains("UTF-8"), "{error}");
    }
}

#[test]
fn what_is_ambiguous_or_unsupported_is_named() {
    let cases = [
        ("1§,5", "decimal comma"),
        ("x = 2*(1§,5 + 1)", "decimal comma"),
        ("sqrt(2§,25)", "decimal comma"),
        ("1.000§,5", "decimal comma"),
        ("1 §000", "1_000"),
        ("1§'000", "1_000"),
        ("§1.000.000", "not a number"),
        ("§0x", "not a number"),
        ("1§e", "no digits"),
        ("2*§pi", "not supported"),
        ("§Sin(1)", "not supported"),
        ("§e^2", "Euler"),
        ("x = 1; §x(2)", "needs a `*`"),
        ("§³√8", "root(x, d)"),
        ("§sqr(2)", "did you mean `sqrt`"),
        ("§sqrt 2", "needs brackets"),
        ("§root(2)", "two arguments"),
        ("width = 1; §widht", "did you mean `width`"),
        ("x = §x + 1", "unknown name `x`"),
        ("1 + 1 §= 2", "`==`"),
        ("1 < 2 §< 3", "chained"),
        ("1 <§> 2", "`!=`"),
        ("1 +§\n2", "only inside brackets"),
        ("sqrt(§)", "a value is missing"),
        ("2*§(1 + (3)", "never closed"),
        ("§(1 + 2\n3", "never closed"),
        ("root(8§; 3)", "`,` should separate"),
        ("1§)", "closes nothing"),
        ("§|-1|", "abs(x)"),
        ("2§^sqrt(2)", "must be rational"),
        ("1 §€", "U+20AC"),
        ("§\x1b[32m1", "colour"),
    ];
    assert_errors(ErrorKind::Syntax, &cases);
}

#[test]
fn an_undefined_value_points_at_its_cause() {
    let zero = "division by zero";
    let cases = [
        ("1/2 + 3§/(2 - 2) + 4/5", zero),
        ("a = 1/0; b = 2§/0; c = 1/b; a = 1/3\nsqrt(a + c) > 0", zero),
        ("x = 0§^-1; x^0", zero),
        ("2^(1§/0)", zero),
        ("x = 1/3\ny = 1 + §sqrt(x - 1)\n1/y", "negative"),
        ("(-4)§^0.5", "negative"),
        ("§root(2, 0)", "degree"),
    ];
    assert_errors(ErrorKind::Undefined, &cases);
}

#[test]
fn answers_before_an_error_are_given() {
    let settings = Settings { format: Format::Sign, ..Settings::default() };
    for text in ["1; -2; 1/0; 3", "1; -2; 3 3; 4"] {
        let (answers, outcome) = run_with(text, &settings);
        assert!(answers == ["1", "-1"] && outcome.is_err(), "{text}");
    }
}

#[test]
fn a_report_has_the_line_the_column_and_a_caret() {
    let report = |text: &str| run_with(text, &Settings::default()).1.unwrap_err().report(text);
    assert_eq!(report("1\r\n\r\t√4 ÷ 0\n"), "line 3, column 5: division by zero\n     √4 ÷ 0\n        ^");
    assert!(report("幅 = 1 ?").ends_with("\n    幅 = 1 ?\n           ^"));
    assert!(!report("1 \x1b[2J").contains('\x1b'));
    let long = report(&format!("{0}{1} + {0}1", "1 + ".repeat(10_000), "z".repeat(10_000)));
    assert!(long.starts_with("line 1, column 40001: unknown name") && long.len() < 300, "{long}");
}

#[test]
fn limits_name_the_option_that_raises_them() {
    let cases = [
        ("9§^9^9^9", "|p| < 2^63"),
        ("2§^1e-999999999", "q < 2^32"),
        ("§1e999999999999999999999", "--max-exponent"),
        ("§root(2, 4000000000)", "--max-root-degree"),
    ];
    assert_errors(ErrorKind::Limit, &cases);
    let evaluator = Evaluator::new().max_precision(1000);
    let small = Settings { evaluator, max_nesting: 3, max_script_size: 40, ..Settings::default() };
    let message = |text: &str| run_with(text, &small).1.err().map(|error| error.message);
    assert_eq!(message("(((1)))"), None);
    assert!(message("((((1))))").unwrap().contains("--max-nesting"));
    assert_eq!(message(&" ".repeat(40)), None);
    assert!(message(&" ".repeat(41)).unwrap().contains("--max-script-size"));
    assert!(message("sqrt(2 + 1e-999) - sqrt(2)").unwrap().contains("--max-precision"));

    let short = Settings { evaluator: small.evaluator, format: Format::Sign, ..Settings::default() };
    assert!(run_with(&"7".repeat(2000), &short).1.unwrap_err().message.contains("--max-precision"));
    assert_eq!(run_with(&format!("1.5{}", "0".repeat(2000)), &short).0, ["1"]);
}

#[test]
fn deep_scripts_run_on_a_small_stack() {
    const N: usize = 100_000;
    let work = || {
        assert_eq!(answers(&format!("{}1{}", "(".repeat(N), ")".repeat(N))), "1.000");
        assert_eq!(answers(&format!("{}1", "-".repeat(N + 1))), "-1.000");
        assert_eq!(answers(&format!("2{}", "^1".repeat(N))), "2.000");
        assert_eq!(answers(&format!("0{}", "+1".repeat(N))), format!("{N}.000"));
        assert_eq!(answers(&format!("{}0{}", "abs(1+".repeat(N), ")".repeat(N))), format!("{N}.000"));
        assert!(run_with(&"(".repeat(N), &Settings::default()).1.is_err());
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn the_calculator_outlives_errors() {
    let mut calculator = Calculator::new(Settings { format: Format::Floor, ..Settings::default() });
    let mut enter = |text: &str| {
        let mut answers = Vec::new();
        calculator.run(text, &mut answers).map(|()| answers.join(" ")).map_err(|error| error.report(text))
    };
    assert!(enter("ans").unwrap_err().contains("unknown name"));
    assert!(enter("x = 6; y = 2^sqrt(2); z = 1").is_err());
    assert!(enter("y").unwrap_err().contains("unknown name") && enter("z").is_err());
    assert_eq!(enter("x*7").unwrap(), "42");
    assert_eq!(enter("y = 1/0; ans + x").unwrap(), "48");
    assert!(enter("1/2 + 3/y").unwrap_err().starts_with("line 1, column 9: division by zero"));
    assert!(is_unfinished("sqrt(1 + # )") && !is_unfinished("(1) # (") && !is_unfinished(")("));
}

#[test]
fn random_text_gets_an_answer_or_a_report() {
    let pieces: Vec<&str> =
        "1|2|0|.|e|x|x=|+|-|*|/|^|(|)|(|)|,|;|\n|\r| |#|<|=|√|²|⁻|−|_|é|\0|sqrt(|root(|rootof(|roots(|cos(|pi|°|%|min("
            .split('|')
            .collect();
    let settings = Settings { format: Format::Sign, ..Settings::default() };
    let mut random = Gen::from_size_and_seed(1, 1);
    let (mut answered, mut refused) = (0, 0);
    for length in (1..10).cycle().take(20_000) {
        let text: String = (0..length).map(|_| *random.choose(&pieces).unwrap()).collect();
        let (answers, outcome) = run_with(&text, &settings);
        answered += answers.len();
        if let Err(error) = outcome {
            assert!(error.report(&text).starts_with("line "), "{text:?}");
            refused += 1;
        }
    }
    assert!(answered > 100 && refused > 100);
}

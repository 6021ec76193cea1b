//! Angles, rounding, products without a sign, polynomials and warnings in scripts, and `Real::parse_expression`.

use std::ops::ControlFlow;

use truereal::script::{self, AnswerStyle, ErrorKind, Output, Settings};
use truereal::{Error, Evaluator, Real};

use crate::input::{answers, assert_errors, assert_values};

#[test]
fn angles_are_multiples_of_pi_or_degrees() {
    let (pi, degree) = (std::f64::consts::PI, 1_f64.to_radians());
    assert_values(&[
        ("cos(2*pi/7)", (2.0 * pi / 7.0).cos()),
        ("SIN(2π/7 - PI/9)", (2.0 * pi / 7.0 - pi / 9.0).sin()),
        ("tan(-200°)", (-200.0 * degree).tan()),
        ("cos(360/7°)", (2.0 * pi / 7.0).cos()),
        ("a = 12.5; sin(a° + 3 deg + 4º + tau/3)", (139.5 * degree).sin()),
        ("cos(0) + sin(0) + sin(pi/2 + 0)", 2.0),
        ("cos(10^30*pi + pi/3)", 0.5),
        ("cos(sqrt(4)*pi*cos(pi/3))", -1.0),
        ("sec(60°) + 10csc(30°) + 100cot(45°) + cot(90°)", 122.0),
    ]);
    let cases = [
        ("§cos(1)", "rational multiple of pi"),
        ("§cos(pi + 1)", "rational multiple of pi"),
        ("§cos(pi^2)", "rational multiple of pi"),
        ("§cos(sqrt(2)*pi)", "rational multiple of pi"),
        ("pi = 3.14; §cos(pi)", "rational multiple of pi"),
        ("cos(1§/pi)", "divisor"),
        ("cos(sqrt(§pi))", "not algebraic"),
        ("x = §pi", "not algebraic"),
        ("30§°", "inside cos"),
    ];
    assert_errors(ErrorKind::Syntax, &cases);
    assert_errors(ErrorKind::Undefined, &[("1 + §tan(90°)", "division by zero"), ("cos(pi§/0)", "by zero")]);
    assert_errors(ErrorKind::Limit, &[("§cos(pi/10^30)", "q < 2^63")]);
}

#[test]
fn rounding_and_remainders_are_exact() {
    for (a, b) in [(7.0_f64, 2.0_f64), (-7.0, 2.0), (7.0, -2.0), (-7.0, -2.0), (5.5, 0.25), (-1.0, 3.0)] {
        let (q, rest) = (a / b, a - b * (a / b).floor());
        let script =
            format!("q = {a}/{b}; floor(q); ceil(q); round(q); {a} % {b}; {a} mod {b}; mod({a}, {b})");
        let expected = [q.floor(), q.ceil(), q.round(), rest, rest, rest].map(|x| format!("{:.3}", x + 0.0));
        assert_eq!(answers(&script), expected.join(" "));
    }
    assert_values(&[("floor(√2^2)", 2.0), ("ceil(√2^2)", 2.0), ("√8 % √2", 0.0), ("1 + 2*7 % 4*3", 7.0)]);
    assert_values(&[
        ("min(3, √2^2, 2.5)", 2.0),
        ("max(-1, 4, 2)", 4.0),
        ("x = floor(1/0) + min(1, 1%0); 3", 3.0),
    ]);
    let zero = "division by zero";
    assert_errors(ErrorKind::Undefined, &[("5 §% 0", zero), ("max(1, 1§/0)", zero), ("round(1§/0)", zero)]);
    assert_errors(
        ErrorKind::Syntax,
        &[("50%§", "/100"), ("200 + 10§% - 5", "/100"), ("round(2§,5)", "comma")],
    );
}

#[test]
fn the_new_words_are_still_names() {
    for word in
        ["pi", "π", "tau", "deg", "cos", "tan", "floor", "ceil", "round", "min", "max", "mod", "digits"]
    {
        assert_eq!(
            answers(&format!("{word} = 3\n{word}\n{word} = -{word}*{word}; 1 - {word}")),
            "3.000 10.000"
        );
    }
    assert_values(&[("mod = 7; 10 mod mod", 3.0), ("min = 4; min(min, 5)", 4.0), ("pi = 60; cos(pi°)", 0.5)]);
}

#[test]
fn a_product_needs_no_sign_where_it_has_one_reading() {
    assert_values(&[("2√9", 6.0), ("2(3+4)", 14.0), ("(1+√5)(1-√5)", -4.0), ("√2√8", 4.0), ("(1/2)4", 2.0)]);
    assert_values(&[("x = 3; -2x^2 + x²x", 9.0), ("x = 3; 2x/3", 2.0)]);
    assert_values(&[
        ("2.5(3 + 1)", 10.0),
        ("3sqrt(4)abs(-2)", 12.0),
        ("x = 3; 8/4*2x", 12.0),
        ("x = 3; √(4)x", 6.0),
    ]);
    let cases = [
        ("x = 1; 1/2§x", "(1/2)x or 1/(2x)"),
        ("6/2§(1 + 2)", "ambiguous"),
        ("1/-2^3§√2", "ambiguous"),
        ("x = 1; 3^2§x", "3^(2x)"),
        ("x = 1; √2§x", "√(2x)"),
        ("7 mod 2§(3)", "ambiguous"),
        ("0.§(3)", "the fraction 3/9,"),
        ("1.25§(07)", "the fraction (1.25 + 07/9900),"),
        ("§0.333...", "repeating"),
        ("e = 2; 3§e", "no digits"),
        ("g = 2; 0xf§g", "needs a `*`"),
        ("(1) §234", "needs a `*`"),
        ("(1 + 2)§.5", "needs a `*`"),
        ("§math.sqrt(2)", "leave out `math.`"),
        ("§f64::sqrt(2)", "leave out `f64::`"),
        ("x = 2; x§.sqrt()", "no methods"),
        ("2.§sqrt()", "no methods"),
    ];
    assert_errors(ErrorKind::Syntax, &cases);
}

#[test]
fn a_polynomial_may_be_written_with_its_unknown() {
    for polynomial in ["x^2 - 2", "2 - t²", "x^2 = 2", "lambda*lambda/2 == 1", "x(x + 1) - x - 2x^0"] {
        assert_eq!(answers(&format!("roots({polynomial})")), "-1.414, 1.414");
    }
    assert_eq!(answers("a = 1; roots((2x + 1)(x - a)^3)"), "-0.500, 1.000 (multiplicity 3)");
    assert_values(&[("rootof(2, x^2 - rootof(1, x - 9))", 3.0), ("rootof(1, x^2 - x^2 + x - 5)", 5.0)]);
    let cases = [
        ("roots(x*§y)", "one unknown"),
        ("roots(sqrt(§x) - 1)", "no function"),
        ("roots(§a, 1)", "unknown name `a`"),
        ("roots(1, §a)", "unknown name `a`"),
        ("rootof(§k, 1, 2)", "unknown name `k`"),
        ("roots(x - §pi)", "not algebraic"),
        ("roots(1§/x)", "divisor"),
        ("roots(2§^x)", "exponent"),
        ("roots(x§^-1)", "0, 1, 2"),
    ];
    assert_errors(ErrorKind::Syntax, &cases);
    assert_errors(
        ErrorKind::Undefined,
        &[("roots(x + (x§/0)^0)", "by zero"), ("§roots(x - x)", "zero polynomial")],
    );
    assert_errors(ErrorKind::Limit, &[("§roots(x^10^15 - 2)", "--max-root-degree")]);
}

/// Answers and the first lines of warnings, as a terminal shows them.
struct Screen(Vec<String>);

impl Output for Screen {
    fn answer(&mut self, text: &str) -> ControlFlow<()> {
        self.0.answer(text)
    }

    fn marks_rounding(&self) -> bool {
        true
    }

    fn warning(&mut self, report: &str) {
        self.0.extend(report.split(':').next().map(String::from));
    }
}

fn screen(text: &str) -> String {
    let mut screen = Screen(Vec::new());
    script::run(text, &Settings { format: AnswerStyle::Significant(3), ..Settings::default() }, &mut screen)
        .unwrap();
    screen.0.join("|")
}

#[test]
fn rounded_values_are_marked() {
    assert_eq!(screen("sqrt(10^40 + 1); √2^2; 0.125; -1/3; 1 < 2"), "≈ 1e20|2|0.125|≈ -0.333|true");
    assert_eq!(screen("roots(x^3 - 2x)"), "≈ -1.41, 0, ≈ 1.41");
}

#[test]
fn what_may_be_misread_gets_a_warning() {
    assert_eq!(screen("1\n- 3"), "1|line 2, column 1|-3");
    assert_eq!(screen("x = 1 # one\r\n\r\n  +3"), "line 3, column 3|3");
    assert_eq!(screen("- 1\n-2\n+3;\n- 4; - 5\n(6\n- 7)"), "-1|-2|3|-4|-5|-1");
    assert_eq!(screen("x = 3; roots(x^2 - 2); roots(x, -6)"), "line 1, column 14|no real roots|2");
}

#[test]
fn a_program_can_read_one_value() {
    assert_eq!(Real::parse_expression("a = √2\n(a + 1)(a - 1)/3\n").unwrap() * 3, 1);
    assert_eq!(Real::parse_expression("1/0").unwrap().try_sign(), Err(Error::DivisionByZero));
    for (text, offset) in [("", 0), ("1; 2", 0), ("x = 1", 0), ("1 < 2", 0), ("roots(1, 2)", 0), ("1 + y", 4)]
    {
        let error = Real::parse_expression(text).unwrap_err();
        assert_eq!((error.offset(), error.is_limit()), (offset, false), "{text}");
    }
    let error = Evaluator::new().max_root_degree(2).parse_expression("rootof(1, x^3 - 2)").unwrap_err();
    assert!(error.is_limit() && error.to_string().contains("Evaluator::max_root_degree"), "{error}");

    const N: usize = 50_000;
    let deep = || {
        assert_eq!(Real::parse_expression(&format!("{}3{}", "-1(".repeat(N), ")".repeat(N))).unwrap(), 3);
        let polynomial = format!("rootof(1, {}x{})", "(1 + ".repeat(N), ")".repeat(N));
        assert_eq!(Real::parse_expression(&polynomial).unwrap(), -(N as i32));
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(deep).unwrap().join().unwrap();
}

//! Identities, near misses and ties that have broken other libraries, under every configuration.
//!
//! Expected values are identities, or were computed with exact fractions and 40,000-bit balls.

use std::ops::ControlFlow;

use truereal::script::{self, ErrorKind, Format, Output, ScriptError, Settings};
use truereal::{Dashu, Evaluator, Statistics, Strategy, Tuned};

/// Collects answers, and fails if any plan missed its accuracy.
struct Answers<'a> {
    lines: Vec<String>,
    context: &'a str,
}

impl Output for Answers<'_> {
    fn answer(&mut self, text: &str) -> ControlFlow<()> {
        self.lines.answer(text)
    }

    fn statistics(&mut self, statistics: &Statistics) {
        assert_eq!(statistics.retries, 0, "{}", self.context);
    }
}

/// Runs `text` afresh under each strategy, backend and thread count.
fn everywhere(text: &str, format: Format, check: impl Fn(Result<String, ScriptError>, &str)) {
    let backends =
        [("tuned", Evaluator::new().backend(Tuned::new())), ("dashu", Evaluator::new().backend(Dashu))];
    for strategy in Strategy::PRESETS {
        for (backend, evaluator) in &backends {
            for threads in [1, 2] {
                let context = format!("{strategy} on {backend} with {threads} threads: {text}");
                let evaluator = evaluator.clone().strategy(strategy).threads(threads);
                let mut answers = Answers { lines: Vec::new(), context: &context };
                let outcome =
                    script::run(text, &Settings { evaluator, format, ..Settings::default() }, &mut answers);
                check(outcome.map(|()| answers.lines.join("\n")), &context);
            }
        }
    }
}

fn prints(format: Format, text: &str, expected: &str) {
    everywhere(text, format, |answer, context| assert_eq!(answer.as_deref(), Ok(expected), "{context}"));
}

fn sign(text: &str, expected: i8) {
    prints(Format::Sign, text, &expected.to_string());
}

fn floor(text: &str, expected: &str) {
    prints(Format::Floor, text, expected);
}

fn digits(text: &str, expected: &str) {
    let (_, places) = expected.split_once('.').unwrap();
    prints(Format::Fixed(places.len()), text, expected);
}

fn double(text: &str, expected: f64) {
    everywhere(text, Format::F64, |answer, context| {
        assert_eq!(answer.map(|x| x.parse::<f64>().unwrap().to_bits()), Ok(expected.to_bits()), "{context}");
    });
}

fn undefined(text: &str, cause: &str) {
    everywhere(text, Format::Sign, |answer, context| {
        let error = answer.expect_err(context);
        assert!(error.kind == ErrorKind::Undefined && error.message.contains(cause), "{error}; {context}");
    });
}

/// The double `1.fraction * 2^exponent`, for a fraction of 13 hexadecimal digits.
fn binary(fraction: u64, exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52 | fraction)
}

/// Zero, after Ramanujan (math.stackexchange.com/questions/871639).
const RAMANUJAN: &str = "cbrt(cbrt(2) - 1) - (cbrt(1/9) - cbrt(2/9) + cbrt(4/9))";
/// Zero, after Shanks (Fibonacci Quarterly 12(3), 1974).
const SHANKS: &str = "sqrt(5) + sqrt(22 + 2*sqrt(5)) - sqrt(11 + 2*sqrt(29)) - sqrt(16 - 2*sqrt(29) + 2*sqrt(55 - 10*sqrt(29)))";
/// Binds `c` to the cosine of 2π/17, and `p` to its minimal polynomial there (oeis.org/A210644).
const HEPTADECAGON: &str = "
    s = sqrt(17); a = sqrt(34 - 2*s); b = sqrt(34 + 2*s)
    c = (s - 1 + a + 2*sqrt(17 + 3*s - a - 2*b))/16
    p = 256*c^8 + 128*c^7 - 448*c^6 - 192*c^5 + 240*c^4 + 80*c^3 - 40*c^2 - 8*c + 1";

#[test]
fn ramanujans_identities_hold() {
    sign(RAMANUJAN, 0);
    sign("r = root(5, 4); root((3 + 2*r)/(3 - 2*r), 4) - (r + 1)/(r - 1)", 0);
    sign("root(7*cbrt(20) - 19, 6) - cbrt(5/3) + cbrt(2/3)", 0);
}

#[test]
fn ramanujans_identity_of_fifth_roots_holds() {
    let right = "root(16/125, 5) + root(8/125, 5) + root(2/125, 5) - root(1/125, 5)";
    let text = format!("sqrt(root(1/5, 5) + root(4/5, 5)) == {right}");
    // Its separation bound is half a million bits, which is too slow to reach in every configuration.
    for strategy in Strategy::PRESETS {
        let settings = Settings { evaluator: Evaluator::new().strategy(strategy), ..Settings::default() };
        let mut answers = Answers { lines: Vec::new(), context: &format!("{strategy}: {text}") };
        script::run(&text, &settings, &mut answers).unwrap();
        assert_eq!(answers.lines, ["true"], "{strategy}");
    }
}

#[test]
fn nested_square_roots_denest() {
    sign(SHANKS, 0);
    sign("sqrt(2) + sqrt(3) - sqrt(5 + 2*sqrt(6))", 0);
    // From SymPy's tests of sqrtdenest.
    sign("sqrt(33 + 4*sqrt(21) - 4*sqrt(14) - 2*sqrt(6)) - (sqrt(3) + 2*sqrt(7) - sqrt(2))", 0);
    sign("sqrt(13 - 2*sqrt(10) + 2*sqrt(2)*sqrt(11 - 2*sqrt(10))) - (sqrt(2) + sqrt(10) - 1)", 0);
}

#[test]
fn the_heptadecagon_is_regular() {
    sign(&format!("{HEPTADECAGON}; p"), 0);
    sign(&format!("{HEPTADECAGON}; 2*c^2 - 1 - (s - 1 - a + 2*sqrt(17 + 3*s + a + 2*b))/16"), 0);
    digits(&format!("{HEPTADECAGON}; c"), "0.93247222940435580457311589182156338626258777794512");
}

#[test]
fn identities_moved_by_a_hair_fail() {
    sign(&format!("{SHANKS} + 2^-5000"), 1);
    sign(&RAMANUJAN.replace("cbrt(2)", "cbrt(2 - 2^-5000)"), -1);
    floor(&format!("{HEPTADECAGON}; p - 2^-5000"), "-1");
}

#[test]
fn sums_of_roots_that_nearly_cancel_have_a_sign() {
    // The two lists have equal power sums up to degree 8.
    let sum = |terms: [u32; 9]| terms.map(|k| format!("sqrt({})", 1_000_000 + k)).join(" + ");
    let (a, b) =
        (sum([1, 25, 31, 84, 87, 134, 158, 182, 198]), sum([2, 18, 42, 66, 113, 116, 169, 175, 199]));
    sign(&format!("{a} - ({b})"), -1);

    // A ninth difference, after Qian and Wang (Information Processing Letters, 2006).
    let binomials = [1, -9, 36, -84, 126, -126, 84, -36, 9, -1].iter().enumerate();
    let terms: Vec<String> = binomials.map(|(k, c)| format!("{c}*sqrt(10^30 + {k})")).collect();
    sign(&terms.join(" + "), -1);

    // The signs of the Thue-Morse sequence cancel the first five terms of the Taylor series.
    let terms: Vec<String> =
        (0..32_u32).map(|k| format!("(-1)^{}*cbrt(2^64 + {k})", k.count_ones())).collect();
    sign(&terms.join(" + "), -1);
}

#[test]
fn rumps_polynomial_and_mullers_recurrence_come_out_right() {
    // Both as on rosettacode.org/wiki/Pathological_floating_point_problems.
    let rump = "a = 77617; b = 33096; 333.75*b^6 + a^2*(11*a^2*b^2 - b^6 - 121*b^4 - 2) + 5.5*b^8 + a/(2*b)";
    double(rump, -54767.0 / 66192.0);
    let step = "w = 111 - 1130/v + 3000/(v*u); u = v; v = w\n";
    let muller = |term: usize| format!("u = 2; v = -4\n{}v", step.repeat(term - 2));
    double(&muller(30), binary(0x806f2eefe8bec, 2));
    digits(&muller(100), "6.0000000193194779291040868034035857150244");
}

#[test]
fn kahans_needles_and_quadratic_come_out_right() {
    let area = "s = (a + b + c)/2; sqrt(s*(s - a)*(s - b)*(s - c))";
    digits(&format!("a = 100000; b = 99999.99979; c = 0.00029; {area}"), "9.99999998949999998949");
    undefined(&format!("a = 99999.99999; b = 99999.99999; c = 200000; {area}"), "negative");
    let quadratic = "a = 94906265.625; b = 94906267; c = 94906268.375; (b + sqrt(b^2 - a*c))/a";
    double(quadratic, binary(0x0000007c73673, 0));
}

#[test]
fn nearly_collinear_points_have_their_true_orientation() {
    let orientation = |points: [&str; 3], expected| {
        let [(ax, ay), (bx, by), (cx, cy)] = points.map(|point| point.split_once(' ').unwrap());
        sign(&format!("({bx} - {ax})*({cy} - {ay}) - ({by} - {ay})*({cx} - {ax})"), expected);
    };
    // Kettner et al., Classroom Examples of Robustness Problems, failures A2 and B2.
    let (a, b) = ("0x1.ba4c0a237c32bp+4 -0x1.5e1958b67ebb9p+4", "0x1.4d7720f353a4cp+6 0x1.f16cfd7720f34p+3");
    orientation([a, b, "0x1.25a9d260511bep+6 0x1.1b9079a9d2604p+3"], 1);
    let (a, b) = ("0x1.000000000007p-1 0x1.0000000000011p-1", "0x1.8000000000013p+4 0x1.8000000000014p+4");
    orientation([a, b, "0x1.14ccccccccccdp+4 0x1.14ccccccccccdp+4"], 1);
    // github.com/locationtech/jts/issues/750 and github.com/georust/geo/issues/867
    orientation(["0 100", "1 0x1.986ecbfb15b57p+6", "3 0x1.a94c63f141206p+6"], 1);
    let (a, b) = ("0x1.1937a5316f533p+4 -0x1.f9544c0425b2ep+3", "0x1.21084ae2fb292p+4 -0x1.1b1a3ec8e8d8p+4");
    orientation([a, b, "0x1.1b993d63189e5p+4 -0x1.05f063cb24974p+4"], -1);
    // Both products underflow.
    orientation(["0x1p-600 0x1p-600", "0x1p-599 0x1p-599", "0x1.8p-599 0x1.8000000000001p-599"], 1);
}

#[test]
fn constructed_points_lie_where_they_should() {
    // A crossing with the diagonal is on the diagonal (github.com/libgeos/geos/issues/933).
    let crossing = "
        ax = 1; ay = 0x1.999999999999ap-4; bx = -1; by = ay; cx = 0; cy = 0; dx = 1; dy = 1
        t = ((cx - ax)*(dy - cy) - (cy - ay)*(dx - cx))/((bx - ax)*(dy - cy) - (by - ay)*(dx - cx))
        (ax + t*(bx - ax)) - (ay + t*(by - ay))";
    sign(crossing, 0);
    // A loop reaches its end (github.com/CGAL/cgal/issues/4387).
    sign(&format!("x = -16*sqrt(3)\n{}x + 11*sqrt(3)", "x = x + sqrt(3)/4\n".repeat(20)), 0);
}

#[test]
fn divisors_that_nearly_vanish_divide() {
    // After github.com/CGAL/cgal/issues/4296, and CGAL's test of CORE::Expr.
    sign("d = sqrt(2^104 + 1) - 2^52; 2^-54/d - 0.5", 1);
    let almost_parallel = "
        a1 = 0x1.445b7633bcp-17; a2 = 0x1.445c521abcp-17
        b1 = 0x1.3b724ed71c94bp-2 - 0x1.3b74d78e08fc3p-2; b2 = 0x1.3b74d78e08fc3p-2 - 0x1.3b776046ad31bp-2
        1/(sqrt((a1^2 + b1^2)*(a2^2 + b2^2)) - (a1*a2 + b1*b2))";
    double(almost_parallel, binary(0x167c3219d7efc, 145));
}

#[test]
fn towers_of_square_roots_undo_powers() {
    // From the Core Library's nestedSqrtX.
    sign(&format!("{}(2.25^64) - 2.25", "√".repeat(6)), 0);
    sign(&format!("{}(2.25^1024 + 1) - 2.25", "√".repeat(10)), 1);
}

#[test]
fn floors_are_right_beside_an_integer() {
    floor("sqrt(1/4 - 2^-200) + 1/2", "0");
    // github.com/sympy/sympy/issues/21039, 26368 and 10323; github.com/diofant/diofant/issues/1055
    let a =
        "182128686804310112045891686252430667534014699846187083867600510193143877437309076947273808213417453";
    let b =
        "257568858975857111800481151508018789478117563427772119395463898162526897317603564327955660800000001";
    floor(&format!("{a}*sqrt(2) - {b}"), "-1");
    let (a, b) = ("108784885127316055592938869861619129903187556953122937", "59364928528845480110634805");
    floor(&format!("(sqrt({a}) + {b})/577203978"), "674268509525273842");
    floor("-sqrt(1206577996382235787095214)", "-1098443442506");
    floor("1/(sqrt(2) - 1) - sqrt(2) - 1e-15", "0");
}

#[test]
fn floors_are_right_on_a_hidden_integer() {
    floor("-(sqrt(8) - 2*sqrt(2))", "0");
    floor("cbrt(-20 + 14*sqrt(2)) - cbrt(20 + 14*sqrt(2))", "-4");
    // Binet's formula for the 250th Fibonacci number.
    let fibonacci = "7896325826131730509282738943634332893686268675876375";
    floor("p = (1 + sqrt(5))/2; (p^250 - (1 - p)^250)/sqrt(5)", fibonacci);
    floor(&format!("z = {RAMANUJAN}; 1 - root(-abs(z), 4) - cbrt(z)"), "1");
}

#[test]
fn doubles_are_rounded_once() {
    double("(sqrt(2) + sqrt(8))/sqrt(18)", 1.0);
    // github.com/cmpute/dashu/issues/87 and 99
    double("-10534148920556696739/73786976294838206464", -binary(0x2461a14309b17, -3));
    sign("sqrt(6) - 0x1.3988e1409212ep+1", 1);
}

#[test]
fn doubles_overflow_and_underflow_as_ieee_754_says() {
    double("1e-400", 0.0);
    double("-1e-400", -0.0);
    sign("-1e-400", -1);
    double("2^1024", f64::INFINITY);
    double("-2^10000", f64::NEG_INFINITY);
    double("sqrt((2^1024 - 2^970)^2 - 1)", f64::MAX);
    double("sqrt(0x1.8p1000^2 + 0x1p1001^2)", binary(0x4000000000000, 1001));
}

#[test]
fn ties_go_to_even_also_behind_radicals() {
    double("0x1p-1074*3/2", f64::from_bits(2));
    double("cbrt(2)*cbrt(4)*(2^-1023 - 2^-1076)", f64::MIN_POSITIVE);
    double("(1 + 3*2^-53)*(sqrt(3 + 2*sqrt(2)) - sqrt(2))", binary(2, 0));
    digits("-9.9995*(sqrt(7 + 4*sqrt(3)) - sqrt(3))/2", "-10.000");
    digits("sqrt(2)*sqrt(3)/sqrt(384)", "0.12");
    digits("sqrt(2)*sqrt(3)/sqrt(384 - 2^-5000)", "0.13");
}

#[test]
fn roots_of_polynomials_meet_radicals() {
    sign("rootof(4, 1, 0, -10, 0, 1) - sqrt(2) - sqrt(3)", 0);
    sign("x = rootof(1, 1, 0, 0, 0, -1, -1); x^5 - x - 1 + 2^-500", 1);
}

#[test]
fn hidden_zeros_do_not_divide() {
    undefined(&format!("1/({SHANKS})"), "division by zero");
    undefined("(sqrt(2)*sqrt(3) - sqrt(6))^-2", "division by zero");
    undefined("0 * (1/0)", "division by zero");
    undefined("1/(1/0)", "division by zero");
}

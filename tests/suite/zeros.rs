//! Identities that the separation bound alone could never prove, and their near misses.
//!
//! The precision is limited, and the proofs' budgets grow with it: so an identity that became slow would fail.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};

use dashu_int::IBig;
use dashu_ratio::RBig;
use fastrand::Rng;
use truereal::script::{self, Format, Output, Settings};
use truereal::{Error, Evaluator, Limit, Proof, Real, Sign, Statistics, Tuned};

fn limited() -> Evaluator {
    Evaluator::new().max_precision(1 << 16)
}

#[derive(Default)]
struct Answer(String, Statistics);

impl Output for Answer {
    fn answer(&mut self, text: &str) -> ControlFlow<()> {
        self.0 = text.into();
        ControlFlow::Continue(())
    }

    fn statistics(&mut self, statistics: &Statistics) {
        self.1 = statistics.clone();
    }
}

/// Checks the value of a script's last statement, also moved a little and as a divisor. Returns its proof.
#[track_caller]
fn is_zero(text: &str) -> Option<Proof> {
    let (setup, last) = text.rsplit_once(';').unwrap_or(("", text));
    let ask_with = |evaluator: Evaluator, question: &str| {
        let settings = Settings { evaluator, format: Format::Sign, ..Settings::default() };
        let (text, mut answer) =
            (format!("{setup}\n{}", question.replace('Z', &format!("({last})"))), Answer::default());
        let outcome = script::run(&text, &settings, &mut answer);
        (outcome.map_or_else(|error| error.to_string(), |()| answer.0), answer.1.proof)
    };
    let ask = |question| ask_with(limited(), question);
    // With a chosen backend, exact arithmetic does not go before the provers.
    let (sign, proof) = ask_with(limited().backend(Tuned::new()), "Z");
    assert_eq!([sign, ask("Z").0], ["0"; 2], "{last:.200}");
    assert_eq!(ask("Z - 2^-700").0, "-1", "{last:.200}");
    assert!(ask("0 * (1 / Z)").0.contains("division by zero"), "{last:.200}");
    proof
}

fn shuffled_sum(mut terms: Vec<String>) -> String {
    Rng::with_seed(1).shuffle(&mut terms);
    terms.join(" + ")
}

#[test]
fn the_statistics_name_the_proof() {
    let cases = [
        ("a = root(2, 99); b = root(3, 98); (a + b)*a/3 - a/3*(b + a)", Proof::Cancellation),
        (&format!("x = 1/(2^80 + 1); {} x*2^80 + x - 1", "x = 1/3 - x;".repeat(500)), Proof::Rational),
        ("root(6, 100003) - root(2, 100003)*root(3, 100003)", Proof::Radicals),
        ("sqrt(2) + sqrt(3) - sqrt(5 + 2*sqrt(6))", Proof::Radicals),
        (
            "sqrt(5) + sqrt(22 + 2*sqrt(5)) - sqrt(11 + 2*sqrt(29)) - sqrt(16 - 2*sqrt(29) + 2*sqrt(55 - 10*sqrt(29)))",
            Proof::Tower,
        ),
        ("r = rootof(1, 1, 0, 0, 0, -1, -1); 1/r - (r^4 - 1)", Proof::Polynomial),
        ("a = 1 + sqrt(2); b = 3 + cbrt(5); root(a*b, 1009) - root(a, 1009)*root(b, 1009)", Proof::Tower),
    ];
    for (text, proof) in cases {
        assert_eq!(is_zero(text), Some(proof), "{text:.200}");
    }
}

#[test]
fn ramanujans_denestings() {
    for text in [
        "cbrt(cbrt(2) - 1) - (cbrt(1/9) - cbrt(2/9) + cbrt(4/9))",
        "sqrt(cbrt(5) - cbrt(4)) - (cbrt(2) + cbrt(20) - cbrt(25))/3",
        "sqrt(cbrt(28) - 3) - (cbrt(98) - cbrt(28) - 1)/3",
        "r = root(5, 4); root((3 + 2*r)/(3 - 2*r), 4) - (r + 1)/(r - 1)",
        "cbrt(root(32/5, 5) - root(27/5, 5)) - (root(1/25, 5) + root(3/25, 5) - root(9/25, 5))",
        "root(7*cbrt(20) - 19, 6) - (cbrt(5/3) - cbrt(2/3))",
        "root(49 + 20*sqrt(6), 4) + root(49 - 20*sqrt(6), 4) - 2*sqrt(3)",
    ] {
        is_zero(text);
    }
}

#[test]
fn cardanos_formula() {
    is_zero("p = 0.7; q = 1.9; d = sqrt(q^2/4 + p^3/27); x = cbrt(d - q/2) - cbrt(d + q/2); x^3 + p*x + q");
    is_zero("rootof(1, 1, 0, -1, -1) - cbrt((9 + sqrt(69))/18) - cbrt((9 - sqrt(69))/18)");
    is_zero("root(41 + 29*sqrt(2), 5) + root(41 - 29*sqrt(2), 5) - 2");
    let cubes = (2..30).flat_map(|c: i32| {
        let a = 40 - c;
        [format!("cbrt({} + {}*sqrt({c}))", a.pow(3) + 3 * a * c, 3 * a * a + c), format!("-{a} - sqrt({c})")]
    });
    is_zero(&shuffled_sum(cubes.collect()));
}

#[test]
fn the_golden_ratio() {
    let golden = |rest: &str| is_zero(&format!("p = (1 + sqrt(5))/2; x = p; {rest}"));
    golden("p^10000 - p^9999 - p^9998");
    golden(&format!("{} x - p", "x = 1 + 1/x;".repeat(500)));
    golden(&format!("{} x - p", "x = sqrt(1 + x);".repeat(200)));
    golden(&format!(
        "a = 0; b = 1; {} (p^1000 - (1 - p)^1000)/sqrt(5) - a",
        "c = a + b; a = b; b = c;".repeat(1000)
    ));
}

#[test]
fn roots_are_undone_at_any_nesting() {
    let down: String = (1..200).map(|k| format!("y = root(y + {k}, {});", 2 + k % 3)).collect();
    let up: String = (1..200).rev().map(|k| format!("y = y^{} - {k};", 2 + k % 3)).collect();
    is_zero(&format!("x = cbrt(7); y = x; {down} {up} y - x"));
    is_zero(&format!(
        "c = 1/3; {} {} c - 1/3",
        "c = sqrt((1 + c)/2);".repeat(100),
        "c = 2*c*c - 1;".repeat(100)
    ));
}

#[test]
fn hundreds_of_radicals_shuffled_and_respelled() {
    let mut rng = Rng::with_seed(2);
    let mixed = (0..200).flat_map(|_| {
        let (k, m, d) = (rng.u64(2..1 << 40), rng.u32(2..99), rng.u32(2..12));
        [format!("root({k}, {d})"), format!("-root({k}^2 * {m}^{0}, {0})/{m}", 2 * d)]
    });
    assert_eq!(is_zero(&shuffled_sum(mixed.collect())), Some(Proof::Radicals));
    let nested = (0..100).flat_map(|_| {
        let [x, y] = [(); 2].map(|()| format!("({}/{})", rng.u32(1..), rng.u32(1..)));
        [format!("sqrt{x}"), format!("sqrt{y}"), format!("-sqrt({x} + {y} + 2*sqrt({x}*{y}))")]
    });
    assert_eq!(is_zero(&shuffled_sum(nested.collect())), Some(Proof::Radicals));
}

#[test]
fn conjugates() {
    let joined = |range: std::ops::Range<u32>, by, term: fn(u32) -> String| {
        range.map(term).collect::<Vec<_>>().join(by)
    };
    is_zero(&(joined(1..400, "+", |k| format!("1/(sqrt({k}) + sqrt({k} + 1))")) + "- 19"));
    is_zero(
        &(joined(1..125, "+", |k| format!("1/(cbrt({k}^2) + cbrt({k}^2 + {k}) + cbrt(({k} + 1)^2))"))
            + "- 4"),
    );
    let sums = joined(1..100, "*", |k| format!("(sqrt({k} + 1) + sqrt({k}))"));
    is_zero(&format!("({sums}) * ({}) - 1", sums.replace(") + sqrt", ") - sqrt")));
}

#[test]
fn whole_turns_end_where_they_began() {
    for (cosine, steps) in [("sqrt(3)/2", 1200), ("(sqrt(5) - 1)/4", 200), ("rootof(3, 8, 4, -4, -1)", 70)] {
        let turns = "t = c*x - s*y; y = s*x + c*y; x = t;".repeat(steps);
        is_zero(&format!(
            "c = {cosine}; s = sqrt(1 - c^2); x = 0.3; y = 7; {turns} abs(x - 0.3) + abs(y - 7)"
        ));
    }
    let gauss =
        "r = sqrt(17); u = sqrt(34 - 2*r); c = (r - 1 + u + 2*sqrt(17 + 3*r - u - 2*sqrt(34 + 2*r)))/16";
    is_zero(&format!("{gauss}; a = 1; b = c; {} b - 1", "t = 2*c*b - a; a = b; b = t;".repeat(16)));
}

#[test]
fn theorems_about_a_triangle() {
    let triangle =
        "w = 7.1; x = 1.3; y = 4.7; a = sqrt((w - x)^2 + y^2); b = sqrt(x^2 + y^2); s = (a + b + w)/2;
        area = w*y/2; r = area/s; R = a*b*w/(4*area); ix = (b*w + w*x)/(2*s); oy = (b^2 - w*x)/(2*y)";
    let heron = "sqrt(s*(s - a)*(s - b)*(s - w)) - area";
    let euler = "sqrt((w/2 - ix)^2 + (oy - r)^2) - sqrt(R*(R - 2*r))";
    let feuerbach = "sqrt(((w/2 + x)/2 - ix)^2 + ((y - oy)/2 - r)^2) - (R/2 - r)";
    for theorem in [heron, euler, feuerbach] {
        is_zero(&format!("{triangle}; {theorem}"));
    }
}

#[test]
fn distances_along_a_line_add_up() {
    for (dx, dy) in [("0.123456789", "9.87654321"), ("1 + sqrt(2)", "cbrt(3)")] {
        let step =
            |k| format!("u = dx*{k}^3/7; v = dy*{k}^3/7; t = t + sqrt((u - x)^2 + (v - y)^2); x = u; y = v;");
        let steps: String = (1..150).map(step).collect();
        is_zero(&format!("dx = {dx}; dy = {dy}; x = 0; y = 0; t = 0; {steps} t - sqrt(x^2 + y^2)"));
    }
}

#[test]
fn a_construction_holds_whatever_went_before() {
    let intersect_circles = |k| {
        format!(
            "r = 2 + 1/{k}; q = 2 + 1/({k} + 3); dx = bx - ax; dy = by - ay; d = dx^2 + dy^2;
            l = (r^2 - q^2 + d)/(2*d); h = sqrt(r^2/d - l^2); px = ax + l*dx - h*dy; py = ay + l*dy + h*dx;
            ax = bx; ay = by; bx = px; by = py;"
        )
    };
    for end in [9, 12, 30] {
        let steps: String = (2..end).map(intersect_circles).collect();
        is_zero(&format!("ax = 0; ay = 0; bx = 1; by = 1/3; {steps} sqrt((bx - ax)^2 + (by - ay)^2) - q"));
    }
    is_zero(&format!(
        "x = 1; y = 2; {} x^2 + y^2 - 1",
        "x = x + 0.7; n = sqrt(x^2 + y^2); x = x/n; y = y/n;".repeat(30)
    ));
    is_zero(&format!("x = 1/3; {} (x + 1)^2 - x^2 - 2*x - 1", "x = 3.75*x*(1 - x);".repeat(300)));
}

#[test]
fn two_ways_of_computing_a_sequence_agree() {
    is_zero(&format!("x = 1/3; y = x; {} x - y", "x = 3.75*x*(1 - x); y = 3.75*y - 3.75*y*y;".repeat(200)));
    let archimedes = "s = sqrt(2 - sqrt(4 - s^2)); t = t/sqrt(2 + sqrt(4 - t^2));";
    is_zero(&format!("s = 1; t = 1; {} s - t", archimedes.repeat(12)));
}

#[test]
fn a_nudge_inside_the_radicals_is_seen() {
    let [two, three, six] = [2, 3, 6].map(Real::from);
    for k in [40, 60, 130, 1000, 9000] {
        let nudge = two.powi(-k);
        assert_eq!(
            limited().sign(&(two.sqrt() + three.sqrt() - ((&six + &nudge).sqrt() * 2 + 5).sqrt())),
            Ok(Sign::Negative)
        );
        let roots = |nudge: &Real| (2..100).map(|i| (nudge + 4 * i).sqrt()).sum::<Real>();
        let halves: Real = (2..100).map(|i| Real::from(i).sqrt()).sum();
        assert_eq!(limited().sign(&(roots(&nudge) - halves * 2)), Ok(Sign::Positive));
    }
}

#[test]
fn groups_that_cancel_are_found_in_a_shuffled_sum() {
    let mut rng = Rng::with_seed(3);
    let triples = (0..30).flat_map(|_| {
        let (a, b) = (rng.u32(50..400), rng.u32(2..2000));
        [
            format!("sqrt({a} + sqrt({b}))"),
            format!("sqrt({a} - sqrt({b}))"),
            format!("-sqrt(2*{a} + 2*sqrt({a}^2 - {b}))"),
        ]
    });
    is_zero(&shuffled_sum(triples.collect()));
}

#[test]
fn products_meet_without_being_multiplied_out() {
    let factors = |sign| (2..62).map(move |k| format!("(sqrt({k} + 1) {sign} sqrt({k}))"));
    let (sums, differences): (Vec<_>, Vec<_>) = (factors('+').collect(), factors('-').rev().collect());
    is_zero(&format!("{} - 1/({})", sums.join("*"), differences.join("*")));
    let steps = "s = sqrt(2 - sqrt(4 - s*s)); a = 2*a*b/(a + b); b = sqrt(a*b);".repeat(20);
    assert_eq!(is_zero(&format!("s = 1; a = 4*sqrt(3); b = 6; {steps} 6*2^20*s - b")), Some(Proof::Factors));
    is_zero("(sqrt(2) + 1)^(2^30) * (sqrt(2) - 1)^(2^30) - 1");
    is_zero("(sqrt(2) + sqrt(3))^(2*10^9) / (5 + 2*sqrt(6))^(10^9) - 1");
}

#[test]
fn symmetric_functions_of_all_roots() {
    // Wilkinson's polynomial of degree 12, plus one: only its constant term differs.
    let mut coefficients = vec![1i64];
    for root in 1..=12 {
        coefficients.push(0);
        (1..coefficients.len()).rev().for_each(|i| coefficients[i] -= root * coefficients[i - 1]);
    }
    coefficients[12] += 1;
    let list = coefficients.iter().map(i64::to_string).collect::<Vec<_>>().join(", ");
    let roots: String = (1..=12).map(|i| format!("r{i} = rootof({i}, {list});")).collect();
    let over_roots =
        |term: &str, by| (1..=12).map(|i| term.replace('R', &format!("r{i}"))).collect::<Vec<_>>().join(by);
    is_zero(&format!("{roots} {} - 650", over_roots("R^2", "+")));
    is_zero(&format!("{roots} {} - 1", over_roots("(R - 5)", "*")));
}

#[test]
fn what_lies_below_a_zero_stops_running() {
    let roots = || (2..500).map(|k| Real::from(k).sqrt()).sum::<Real>();
    let tiny = (Real::from(2).powi(-3000) + 3).cbrt() - Real::from(3).cbrt();
    let (sign, statistics) = limited().measure(|e| e.sign(&(roots() - roots() + tiny)));
    assert!(sign == Ok(Sign::Positive) && statistics.rounds > 2, "{statistics:?}");
    assert!(statistics.operations < 3 * statistics.operators_before as u64 / 2, "{statistics:?}");
}

/// Zero, but too hard for every method: the exponents are beyond the algebra, and the bound is 2^-(2^31).
fn hard_zero() -> Real {
    let one = |a: i32, b: i32, n: i64| {
        let [x, y] = [a, b].map(|k| Real::from(k).sqrt());
        (&x + 1).powi(n) * (&y + 1).powi(n) / (&x * &y + x + y + 1).powi(n)
    };
    one(2, 3, 1 << 30) * one(5, 7, (1 << 30) + 1) - 1
}

#[test]
fn a_proof_that_cannot_finish_holds_up_nothing() {
    assert_eq!(limited().sign(&hard_zero()), Err(Error::Limit(Limit::Precision(1 << 16))));
    let (sign, statistics) = limited().measure(|e| e.sign(&(hard_zero() + Real::from(2).powi(-3000))));
    assert!(sign == Ok(Sign::Positive) && statistics.largest_precision < 4 * 3000, "{statistics:?}");

    let calls = AtomicUsize::new(0);
    let impatient = Evaluator::new().on_progress(move |_| match calls.fetch_add(1, Ordering::Relaxed) {
        ..40 => ControlFlow::Continue(()),
        _ => ControlFlow::Break(()),
    });
    assert_eq!(impatient.sign(&hard_zero()), Err(Error::Cancelled));
}

#[test]
fn a_rational_value_is_returned_and_remembered() {
    let fraction = |above: i32, below: i32| Some(RBig::from(above) / RBig::from(below));
    let third = Real::from(3).recip();
    assert_eq!((0..100_001).fold(Real::from(7).recip(), |x, _| &third - x).to_rational(), fraction(4, 21));
    assert_eq!(
        (1..3000).map(|k| Real::from(k * (k + 1)).recip()).sum::<Real>().to_rational(),
        fraction(2999, 3000)
    );
    let long = IBig::from(7).pow(3000);
    assert_eq!(Real::from(long.clone()).to_rational(), Some(long.clone().into()));

    let root = Real::from(5).sqrt();
    let x = ((&root + 2).cbrt() - (&root - 2).cbrt()) / Real::from(long.clone());
    let (value, first) = limited().measure(|e| e.to_rational(&x));
    assert_eq!((value, first.proof), (Ok(Some(RBig::ONE / RBig::from(long))), Some(Proof::Radicals)));
    let (_, second) = limited().measure(|e| e.to_rational(&x));
    assert_eq!((second.rounds, second.proof), (0, None));
    assert_eq!(root.to_rational(), None);
}

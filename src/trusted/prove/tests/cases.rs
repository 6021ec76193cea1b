//! Each method on the corners of its own mathematics, as listed in `cases/`. A line there is one of these:
//!
//! - `a == b`: the method proves it, and is not misled by `a + b`. After it, `by name` says which proof it reports.
//! - `a ~= b`: true or not, the method need not decide it, and must claim nothing false.
//! - `a is a fraction`: the method finds which.
//! - `huge a == b` or `huge a != b`: the numbers are beyond the oracle, and the method proves it or must not.
//! - `name = a`, or a comment after `#`.

use alloc::string::ToString;

use super::expression::{Expression, Sheet};
use super::oracle::Oracle;
use super::text::{Reader, lines};
use super::{AMPLE, Claim, Method, ORACLE_BITS, checked, findings};
use crate::trusted::interval::Enclosure;

/// Checks the claims where the root looks like zero, and where every entry does.
fn tempt(method: Method, expression: Expression) {
    let tape = expression.tape();
    let (oracle, widened) = (Oracle::new(&tape, ORACLE_BITS), |x: Enclosure| x.hull(-x));
    let mut known = if method.needs_digits() { oracle.enclosures() } else { tape.enclosures() };
    // Another prover may have shown the root to be defined, and not its operands.
    known[tape.len() - 1] = known[tape.len() - 1].intersect(oracle.enclosures()[tape.len() - 1]);
    for first in [tape.len() - 1, 0] {
        known[first..].iter_mut().filter(|x| !x.is_unknown()).for_each(|x| *x = widened(*x));
        checked(method, &tape, &known, &oracle, AMPLE / 5);
    }
}

fn prove(method: Method, zero: Expression, name: Option<&str>) {
    let tape = zero.tape();
    let oracle = Oracle::new(&tape, ORACLE_BITS);
    let known = if method.needs_digits() { oracle.enclosures() } else { tape.enclosures() };
    assert!(checked(method, &tape, &known, &oracle, AMPLE), "it is not proved");
    if let Some(name) = name {
        assert_eq!(findings(method, &tape, &known, AMPLE).0.pop().unwrap().proof.to_string(), name);
    }
    // The schedule would not come back to a method that failed without saying that it was short of time.
    let (_, enclosures, standing) = findings(method, &tape, &known, 500);
    assert!(enclosures[tape.root() as usize].is_zero() || standing.ran_short || method == Method::Local);
}

fn check_line<'a>(method: Method, reader: &mut Reader<'a>, line: &'a str) {
    let (line, name) = line.split_once(" by ").map_or((line, None), |(line, name)| (line, Some(name)));
    if let Some(value) = line.strip_suffix(" is a fraction") {
        let tape = reader.read(value).tape();
        checked(method, &tape, &tape.enclosures(), &Oracle::new(&tape, ORACLE_BITS), AMPLE);
        let last = findings(method, &tape, &tape.enclosures(), AMPLE).0.pop().unwrap();
        assert!(last.index == tape.root() && matches!(last.claim, Claim::Number(_)));
    } else if let Some(relation) = ["==", "~=", "!="].into_iter().find(|relation| line.contains(relation)) {
        let (left, right) = line.trim_start_matches("huge ").split_once(relation).unwrap();
        let (a, b) = (reader.read(left), reader.read(right));
        if line.starts_with("huge ") {
            let tape = (a - b).tape();
            let enclosures = findings(method, &tape, &tape.enclosures(), AMPLE).1;
            return assert_eq!(enclosures[tape.root() as usize].is_zero(), relation == "==");
        } else if relation == "==" {
            prove(method, a - b, name);
        }
        tempt(method, a - b);
        tempt(method, a + b);
    } else {
        reader.read(line);
    }
}

macro_rules! cases {
    ($($file:ident $method:ident),*) => {$(
        #[test]
        fn $file() {
            let sheet = Sheet::default();
            let mut reader = Reader::new(&sheet);
            for line in lines(include_str!(concat!("cases/", stringify!($file), ".txt"))) {
                // A failure shows the lines up to its own.
                std::println!("{line}");
                check_line(Method::$method, &mut reader, line);
            }
        }
    )*};
}

cases!(
    cancelling Cancel, radicals Algebra, quotients Algebra, towers Algebra, polynomials Algebra, factors Factoring,
    cosines Unity, twins Local, groups Groups, symmetries Symmetry, bounds Separation
);

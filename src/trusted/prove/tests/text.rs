//! Expressions written as text. Nothing is folded, so the tape has the operations that are written.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use dashu_int::IBig;

use super::expression::{Expression, Sheet};
use crate::trusted::tape::Tape;

/// Those that are not comments.
pub(super) fn lines(file: &str) -> impl Iterator<Item = &str> {
    file.lines().filter(|line| !line.starts_with('#'))
}

pub(super) fn tape_of(text: &str) -> Tape {
    Reader::new(&Sheet::default()).read(text).tape()
}

/// Knows `+ - * /`, whole powers, `abs`, `sqrt`, `cbrt`, `root(x, degree)`, `cos(p, q)` for `cos(p pi / q)`, and
/// `rootof(how many are greater, constant term, ...)`. A power of the literal 2 is one leaf.
pub(super) struct Reader<'a> {
    sheet: &'a Sheet,
    names: BTreeMap<&'a str, Expression<'a>>,
    rest: &'a str,
}

impl<'a> Reader<'a> {
    pub(super) fn new(sheet: &'a Sheet) -> Self {
        Self { sheet, names: BTreeMap::new(), rest: "" }
    }

    /// The last of some statements that semicolons set apart. `name = value` also holds for later texts.
    pub(super) fn read(&mut self, text: &'a str) -> Expression<'a> {
        let values = text.split(';').map(|statement| {
            let name;
            (name, self.rest) = statement.split_once('=').unwrap_or(("", statement));
            let value = self.sum();
            assert_eq!(self.rest.trim(), "", "{text}");
            self.names.insert(name.trim(), value);
            value
        });
        values.reduce(|_, later| later).unwrap()
    }

    fn takes(&mut self, symbol: &str) -> bool {
        self.rest.trim_start().strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }

    fn word(&mut self) -> &'a str {
        let (text, word) = (self.rest.trim_start(), |c: char| c.is_alphanumeric());
        self.rest = text.trim_start_matches(word);
        &text[..text.len() - self.rest.len()]
    }

    fn integer(&mut self) -> i128 {
        (if self.takes("-") { -1 } else { 1 }) * self.word().parse::<i128>().unwrap()
    }

    fn sum(&mut self) -> Expression<'a> {
        let mut sum = self.product();
        while let Some(symbol) = ["+", "-"].into_iter().find(|symbol| self.takes(symbol)) {
            sum = if symbol == "+" { sum + self.product() } else { sum - self.product() };
        }
        sum
    }

    fn product(&mut self) -> Expression<'a> {
        let mut product = self.power();
        while let Some(symbol) = ["*", "/"].into_iter().find(|symbol| self.takes(symbol)) {
            product = if symbol == "*" { product * self.power() } else { product / self.power() };
        }
        product
    }

    fn power(&mut self) -> Expression<'a> {
        if self.takes("-") {
            return -self.power();
        } else if self.takes("2^") {
            return self.sheet.binary(1, self.integer() as i64);
        }
        let mut base = self.atom();
        while self.takes("^") {
            let exponent = self.integer();
            let step = |x, bit: u32| if exponent >> bit & 1 == 1 { x * x * base } else { x * x };
            base = (0..exponent.ilog2()).rev().fold(base, step);
        }
        base
    }

    fn atom(&mut self) -> Expression<'a> {
        let word = self.word();
        if let Ok(integer) = word.parse::<IBig>() {
            return i32::try_from(&integer)
                .map_or_else(|_| self.sheet.binary(integer, 0), |k| self.sheet.double(k));
        } else if !self.takes("(") {
            return self.names[word];
        }
        let inner = (!matches!(word, "cos" | "rootof")).then(|| self.sum());
        let mut integers = Vec::new();
        while !self.takes(")") {
            self.takes(",");
            integers.push(self.integer());
        }
        match (word, inner) {
            ("", Some(x)) => x,
            ("abs", Some(x)) => x.abs(),
            ("sqrt", Some(x)) => x.root(2),
            ("cbrt", Some(x)) => x.root(3),
            ("root", Some(x)) => x.root(integers[0] as u32),
            ("cos", _) => self.sheet.cosine(integers[0] as u128, integers[1] as u128),
            _ => {
                let coefficients: Vec<IBig> = integers[1..].iter().map(|&c| c.into()).collect();
                self.sheet.root_from_top(&coefficients, integers[0] as usize)
            }
        }
    }
}

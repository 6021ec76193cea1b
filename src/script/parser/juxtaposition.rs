//! Products without a sign, and the texts that only look like one.

use alloc::{format, string::String};

use crate::script::characters::plain;
use crate::script::code::Opcode;
use crate::script::error::quote;
use crate::script::lexer::{Lexer, Token, TokenKind};

/// Whether `token`, after the value that ends with `previous`, begins another factor.
pub fn begins_factor(text: &str, previous: Token, token: Token) -> bool {
    let (before, spelling) = (previous.spelling(text), token.spelling(text));
    let touches_number = previous.kind == TokenKind::Number && previous.end == token.start;
    match token.kind {
        TokenKind::Open | TokenKind::Radical(_) => true,
        // The name may be meant as an exponent, a hexadecimal digit or a method.
        TokenKind::Name if touches_number => {
            !(spelling.eq_ignore_ascii_case("e") || before.contains(['x', 'X']) || before.ends_with(is_point))
        }
        TokenKind::Name => true,
        TokenKind::Number => {
            previous.kind == TokenKind::Close
                && previous.end == token.start
                && !spelling.starts_with(is_point)
        }
        _ => false,
    }
}

/// Why the product has two readings, if it does, given one of the operators that wait for its left factor.
pub fn ambiguity(waiting: Opcode, previous: Token, token: Token) -> Option<String> {
    let (sample, apart, together) = match waiting {
        Opcode::Div => ("1/2x", "(1/2)x", "1/(2x)"),
        Opcode::Remainder => ("7 % 2x", "(7 % 2)x", "7 % (2x)"),
        Opcode::Power => ("3^2x", "3^2*x", "3^(2x)"),
        // By custom the root ends at a bracket or another root sign.
        Opcode::Radical(_) if token.kind == TokenKind::Name && previous.kind != TokenKind::Close => {
            ("√2x", "√2*x", "√(2x)")
        }
        _ => return None,
    };
    Some(format!("a product without `*` is ambiguous here, as in {sample}; write {apart} or {together}"))
}

/// The advice for `0.1(6)`, which may be a repeating decimal. `ahead` is the lexer after `token`.
pub fn repeating_decimal(text: &str, previous: Token, token: Token, mut ahead: Lexer) -> Option<String> {
    if previous.kind != TokenKind::Number || token.kind != TokenKind::Open || previous.end != token.start {
        return None;
    }
    let (period, close) = (ahead.token(), ahead.token());
    let (start, digits): (String, String) = (
        previous.spelling(text).chars().map(plain).collect(),
        period.spelling(text).chars().map(plain).collect(),
    );
    let places = start.split_once('.')?.1.len();
    if close.kind != TokenKind::Close
        || digits.is_empty()
        || !digits.bytes().all(|digit| digit.is_ascii_digit())
    {
        return None;
    }
    let refusal =
        format!("{} may be a repeating decimal or a product", quote(&text[previous.start..close.end]));
    let is_short = start.len() + digits.len() <= 24 && start.bytes().all(|c| c.is_ascii_digit() || c == b'.');
    if !is_short {
        return Some(format!("{refusal}; write a fraction such as 1/3, or use `*`"));
    }
    let tail = format!("{digits}/{}{}", "9".repeat(digits.len()), "0".repeat(places));
    let head = start.trim_end_matches('.');
    let fraction = if head.trim_matches(['0', '.']).is_empty() { tail } else { format!("({head} + {tail})") };
    Some(format!("{refusal}; write the fraction {fraction}, or use `*`"))
}

fn is_point(c: char) -> bool {
    plain(c) == '.'
}

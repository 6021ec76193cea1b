//! Messages for bad syntax, which say what the writer probably meant and how to write it.

use alloc::{format, string::String};

use super::characters::plain;
use super::code::Relation;
use super::error::quote;
use super::function::Function;
use super::lexer::{Token, TokenKind};
use super::names::Names;

pub const ROOTS_AS_VALUE: &str =
    "`roots(...)` prints a list and must stand alone; `rootof(k, ...)` gives one root as a value";

pub const SEMICOLON_IN_CALL: &str = "a `)` is missing before `;`, or a `,` should separate the arguments";

const DECIMAL_COMMA: &str =
    "a decimal comma or thousands separator is ambiguous: write 1.5, and 1000 or 1_000";

const TRANSCENDENTAL: &[&str] = &[
    "pi", "π", "tau", "τ", "exp", "ln", "log", "log2", "log10", "lg", "sin", "cos", "tan", "cot", "sec",
    "csc", "asin", "acos", "atan", "atan2", "arcsin", "arccos", "arctan", "sinh", "cosh", "tanh",
];

const ONLY_ALGEBRAIC: &str = "only algebraic numbers, made with + - * / and roots, can be compared exactly";

/// Why `token` cannot follow the complete value that ends with `previous`.
pub fn after_value(text: &str, previous: Token, token: Token) -> String {
    let spelling = &text[token.start..token.end];
    let after_number = previous.kind == TokenKind::Number;
    let touches_number = after_number && previous.end == token.start;
    match token.kind {
        TokenKind::Comma if is_between_digits(text, token) => DECIMAL_COMMA.into(),
        TokenKind::Comma => "a comma only separates a function's arguments; `;` separates statements".into(),
        TokenKind::Close => "this bracket closes nothing".into(),
        TokenKind::Assign => "`=` binds a single name; write `==` to compare".into(),
        TokenKind::Compare(_) => {
            "a comparison is a whole statement: it cannot be chained, bracketed or named".into()
        }
        TokenKind::Unknown('\'' | '’') if is_between_digits(text, token) => {
            "group digits with `_`, as in 1_000".into()
        }
        TokenKind::Unknown(c) => unknown_character(c),
        TokenKind::Superscript => "two exponents in a row are ambiguous; use brackets".into(),
        TokenKind::Number if after_number => {
            "an operator is missing between two numbers; to group digits, write 1_000".into()
        }
        TokenKind::Name if touches_number && spelling.eq_ignore_ascii_case("e") => {
            "this exponent has no digits; write it without spaces, as in 1e-5".into()
        }
        _ => format!("an operator is missing before {}; multiplication needs a `*`", quote(spelling)),
    }
}

/// Why `token`, which follows `previous`, cannot begin a value.
pub fn instead_of_value(text: &str, previous: Token, token: Token) -> String {
    let spelling = |token: Token| quote(&text[token.start..token.end]);
    match (previous.kind, token.kind) {
        (_, TokenKind::Unknown(c)) => unknown_character(c),
        (_, TokenKind::Comma) if text[token.end..].starts_with(is_digit) => DECIMAL_COMMA.into(),
        (_, TokenKind::Superscript) => {
            "a superscript needs a value before it; for a root, write root(x, d)".into()
        }
        (TokenKind::Divide, TokenKind::Divide | TokenKind::Times) => {
            "comments begin with `#`, and `/` divides exactly".into()
        }
        (TokenKind::Compare(Relation::Less), TokenKind::Compare(Relation::Greater)) => {
            "write `!=` for unequal".into()
        }
        (TokenKind::Plus | TokenKind::Minus | TokenKind::Times | TokenKind::Divide, TokenKind::Assign) => {
            "there is no compound assignment; write it out, as in x = x + 1".into()
        }
        (_, TokenKind::LineBreak) => format!(
            "a value is missing after {}; a statement goes on in the next line only inside brackets",
            spelling(previous)
        ),
        (_, TokenKind::Semicolon | TokenKind::End) => {
            format!("a value is missing after {}", spelling(previous))
        }
        _ => format!("a value is missing before {}", spelling(token)),
    }
}

fn unknown_character(c: char) -> String {
    let advice = match c {
        char::REPLACEMENT_CHARACTER => {
            return "these bytes are not valid text; save the script as UTF-8".into();
        }
        '\u{1b}' => return "this is a terminal's colour code; copy the text without colours".into(),
        _ if c.is_control() => {
            return format!("unexpected control character U+{:04X}; is this a text file?", u32::from(c));
        }
        '[' | ']' | '{' | '}' => "only round brackets group",
        '|' => "write abs(x) for an absolute value",
        '%' => "there are no percentages or remainders",
        '!' => "there are no factorials, and `!=` means unequal",
        ':' => "`/` divides and `=` binds a name",
        '.' => "a decimal point needs a digit beside it",
        '\\' => "LaTeX is not read, and a statement goes on in the next line only inside brackets",
        '"' | '\'' | '‘' | '’' | '“' | '”' | '`' => "a script has no quotation marks",
        '—' => "write `-` for minus",
        '±' | '∓' => "write one statement for each sign",
        '≈' | '~' => "comparisons are exact; try abs(a - b) < 1e-9",
        '∞' => "every value is finite",
        '¼'..='¾' | '⅐'..='⅞' => "write a fraction as 1/2",
        _ if c.is_ascii() => return format!("unexpected `{c}`"),
        _ => return format!("unexpected character `{}` (U+{:04X})", c.escape_debug(), u32::from(c)),
    };
    format!("unexpected `{c}`: {advice}")
}

pub fn unknown_name(name: &str, names: &Names) -> String {
    if let Some(function) = Function::named(name) {
        return format!("{} needs brackets, as in {}", quote(name), function.usage().1);
    }
    if is_among(name, TRANSCENDENTAL) {
        return format!("{} is not supported: {ONLY_ALGEBRAIC}", quote(name));
    }
    let unknown = format!("unknown name {}", quote(name));
    if let Some(similar) = most_similar(name, names.iter()) {
        format!("{unknown}; did you mean {}?", quote(similar))
    } else if name == "e" {
        format!("{unknown}; Euler's number is not supported: {ONLY_ALGEBRAIC}")
    } else if is_among(name, &["inf", "infinity", "nan"]) {
        format!("{unknown}; every value is a finite real number")
    } else {
        format!("{unknown}; bind it first with `=`")
    }
}

pub fn unknown_function(name: &str, names: &Names) -> String {
    let unknown = format!("unknown function {}", quote(name));
    let functions = Function::ALL.map(Function::name);
    if names.find(name).is_some() {
        format!("{} is a value, not a function; multiplication needs a `*`", quote(name))
    } else if is_among(name, TRANSCENDENTAL) {
        format!("{} is not supported: {ONLY_ALGEBRAIC}", quote(name))
    } else if is_among(name, &["pow", "power"]) {
        format!("{unknown}; write a power as x^n")
    } else if is_among(name, &["floor", "sign"]) {
        format!("{unknown}; the option --{} prints that for each value", name.to_lowercase())
    } else if let Some(similar) = most_similar(name, functions.into_iter()) {
        format!("{unknown}; did you mean `{similar}`?")
    } else {
        format!("{unknown}; the functions are {}", functions.join(", "))
    }
}

pub fn wrong_arguments(function: Function, has_decimal_comma: bool) -> String {
    let (arguments, example) = function.usage();
    let usage = format!("`{}` takes {arguments}, as in {example}", function.name());
    if has_decimal_comma { format!("{usage}; {DECIMAL_COMMA}") } else { usage }
}

pub fn is_between_digits(text: &str, token: Token) -> bool {
    text[..token.start].ends_with(is_digit) && text[token.end..].starts_with(is_digit)
}

fn is_digit(c: char) -> bool {
    plain(c).is_ascii_digit()
}

fn is_among(name: &str, words: &[&str]) -> bool {
    words.iter().any(|word| word.eq_ignore_ascii_case(name))
}

/// The candidate that differs from `name` only in case or, unless the name is very short, by one slip.
fn most_similar<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    // Distances take quadratic time, and nobody types very long or very many names.
    const LONGEST: usize = 40;
    const MOST: usize = 10_000;
    if name.len() > LONGEST {
        return None;
    }
    let name = name.to_lowercase();
    let slips = usize::from(name.chars().count() > 2);
    let near = candidates.take(MOST).filter(|other| other.len().abs_diff(name.len()) <= 4);
    let best = near.map(|other| (strsim::osa_distance(&name, &other.to_lowercase()), other)).min()?;
    (best.0 <= slips).then_some(best.1)
}

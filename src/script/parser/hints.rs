//! Messages for bad syntax, which say what the writer probably meant and how to write it.

use alloc::{format, string::String, vec::Vec};

use crate::script::characters::{is_blank, plain};
use crate::script::code::Relation;
use crate::script::error::quote;
use crate::script::function::{FUNCTIONS, Function, named_angle};
use crate::script::lexer::{Lexer, Token, TokenKind};
use crate::script::names::Names;

pub const DEGREE_OUTSIDE_ANGLE: &str =
    "degrees are not supported here: they stand only inside cos, sin and tan, as in a = 36; sin(a°)";

pub const PERCENTAGE: &str = "`%` is the remainder, as in 7 % -3; for a percentage, write /100";

pub const ROOTS_AS_VALUE: &str =
    "`roots(...)` prints a list and must stand alone; `rootof(k, ...)` gives one root as a value";

pub const SEMICOLON_IN_CALL: &str = "a `)` is missing before `;`, or a `,` should separate the arguments";

const DECIMAL_COMMA: &str =
    "a decimal comma or thousands separator is ambiguous: write 1.5, and 1000 or 1_000";

const TRANSCENDENTAL: &[&str] = &[
    "exp", "ln", "log", "log2", "log10", "lg", "asin", "acos", "atan", "atan2", "arcsin", "arccos", "arctan",
    "sinh", "cosh", "tanh",
];

const NO_METHODS: &str = "there are no methods; write a function before its argument, as in sqrt(x)";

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
        TokenKind::Unknown('.') if text[token.end..].starts_with(char::is_alphabetic) => NO_METHODS.into(),
        TokenKind::Name if touches_number && text[..token.start].ends_with('.') => NO_METHODS.into(),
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
        (TokenKind::Percent, _) => PERCENTAGE.into(),
        (_, TokenKind::Percent) => "a value is missing before `%`; comments begin with `#`".into(),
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
        (TokenKind::LineBreak, TokenKind::Times | TokenKind::Divide | TokenKind::Power) => format!(
            "a value is missing before {}; a statement goes on in the next line only inside brackets",
            spelling(token)
        ),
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
        '…' | '\u{305}' => "write a repeating decimal as a fraction, such as 1/3",
        '!' => "there are no factorials, and `!=` means unequal",
        ':' => "`/` divides and `=` binds a name",
        '.' => "a decimal point needs a digit beside it",
        '\\' => "LaTeX is not read, and a statement goes on in the next line only inside brackets",
        '"' | '\'' | '‘' | '’' | '“' | '”' | '`' => "a script has no quotation marks",
        '—' => "write `-` for minus",
        '±' | '∓' => "write one statement for each sign",
        '≈' | '~' => "it marks a rounded answer; comparisons are exact, so try abs(a - b) < 1e-9",
        '∞' => "every value is finite",
        '¼'..='¾' | '⅐'..='⅞' => "write a fraction as 1/2",
        _ if c.is_ascii() => return format!("unexpected `{c}`"),
        _ => return format!("unexpected character `{}` (U+{:04X})", c.escape_debug(), u32::from(c)),
    };
    format!("unexpected `{c}`: {advice}")
}

pub fn unknown_name(name: &str, names: &Names) -> String {
    if let Some(function) = Function::named(name) {
        return format!("{} needs brackets, as in {}({})", quote(name), function.name, function.usage.1);
    }
    if named_angle(name).is_some() {
        return format!(
            "{} is not supported here: pi is transcendental, not algebraic, so it cannot be compared exactly; \
             an angle stands only inside cos, sin and tan, as in cos(2*pi/7)",
            quote(name)
        );
    }
    if is_among(name, TRANSCENDENTAL) {
        return format!("{} is not supported: {ONLY_ALGEBRAIC}", quote(name));
    }
    let unknown = format!("unknown name {}", quote(name));
    if let Some(similar) = most_similar(name, names.iter()) {
        format!("{unknown}; did you mean {}?", quote(similar))
    } else if name.trim_end_matches(is_digit).eq_ignore_ascii_case("x") {
        format!("{unknown}; bind it first with `=`, or write `*` to multiply")
    } else if name == "e" {
        format!("{unknown}; Euler's number is not supported: {ONLY_ALGEBRAIC}")
    } else if is_among(name, &["inf", "infinity", "nan"]) {
        format!("{unknown}; every value is a finite real number")
    } else {
        format!("{unknown}; bind it first with `=`")
    }
}

/// For a name that is not bound, in a polynomial that has another unknown or under a function in it.
pub fn unknown_in_polynomial(name: &str, names: &Names) -> String {
    let advice =
        if is_reserved(name) { "" } else { " (a polynomial has one unknown, which stands in no function)" };
    unknown_name(name, names) + advice
}

/// For what would have been the unknown, had no comma followed.
pub fn unknown_in_list(name: &str, names: &Names) -> String {
    unknown_name(name, names) + " (a polynomial in an unknown must be the last argument)"
}

/// The advice for `math.sqrt` or `std::sqrt`, where `ahead` is the lexer after the name.
pub fn qualified_name(text: &str, name: Token, mut ahead: Lexer) -> Option<String> {
    let rest = &text[name.end..];
    let separator = [".", "::"].into_iter().find(|separator| rest.starts_with(separator))?;
    let member = (0..=separator.len()).map(|_| ahead.token()).last()?;
    (member.kind == TokenKind::Name).then(|| {
        let (prefix, member) = (quote(&text[name.start..member.start]), quote(member.spelling(text)));
        format!("there are no modules: leave out {prefix} before {member}")
    })
}

/// Whether `%` is spaced as in `10% - 5`.
pub fn looks_like_percentage(text: &str, previous: Token, percent: Token, mut ahead: Lexer) -> bool {
    let next = ahead.token();
    matches!(next.kind, TokenKind::Plus | TokenKind::Minus)
        && previous.end == percent.start
        && percent.end < next.start
        && text[next.end..].starts_with(is_blank)
}

/// Whether a name has a meaning of its own, and so is no unknown.
pub fn is_reserved(name: &str) -> bool {
    name == "e"
        || Function::named(name).is_some()
        || named_angle(name).is_some()
        || is_among(name, TRANSCENDENTAL)
}

pub fn unknown_function(name: &str, names: &Names) -> String {
    let unknown = format!("unknown function {}", quote(name));
    let functions = FUNCTIONS.iter().map(|function| function.name);
    if names.find(name).is_some() {
        format!("{} is a value, not a function; multiplication needs a `*`", quote(name))
    } else if is_among(name, TRANSCENDENTAL) {
        format!("{} is not supported: {ONLY_ALGEBRAIC}", quote(name))
    } else if is_among(name, &["pow", "power"]) {
        format!("{unknown}; write a power as x^n")
    } else if is_among(name, &["sign", "exact", "minpoly"]) {
        format!("{unknown}; the option --{} prints that for each value", name.to_lowercase())
    } else if let Some(similar) = most_similar(name, functions.clone()) {
        format!("{unknown}; did you mean `{similar}`?")
    } else {
        format!("{unknown}; the functions are {}", functions.collect::<Vec<_>>().join(", "))
    }
}

pub fn wrong_arguments(function: &Function, decimal_comma: Option<usize>) -> String {
    let (name, (arguments, sample)) = (function.name, function.usage);
    let usage = format!("`{name}` takes {arguments}, as in {name}({sample})");
    if decimal_comma.is_some() { format!("{usage}; {DECIMAL_COMMA}") } else { usage }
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
    // Nobody types very long or very many names.
    const LONGEST: usize = 40;
    const MOST: usize = 10_000;
    if name.len() > LONGEST {
        return None;
    }
    let letters = |name: &str| name.chars().flat_map(char::to_lowercase).collect::<Vec<_>>();
    let near = candidates.take(MOST).filter(|other| other.len().abs_diff(name.len()) <= 4);
    let name = letters(name);
    let best = near.filter_map(|other| Some((slips(&name, &letters(other))?, other))).min()?;
    (best.0 == 0 || name.len() > 2).then_some(best.1)
}

/// 0 for equal words, and 1 if a letter is added, dropped or changed, or two are swapped.
fn slips(a: &[char], b: &[char]) -> Option<u8> {
    let start = a.iter().zip(b).take_while(|(x, y)| x == y).count();
    let end = a[start..].iter().rev().zip(b[start..].iter().rev()).take_while(|(x, y)| x == y).count();
    match (&a[start..a.len() - end], &b[start..b.len() - end]) {
        ([], []) => Some(0),
        ([] | [_], [] | [_]) => Some(1),
        ([w, x], [y, z]) if w == z && x == y => Some(1),
        _ => None,
    }
}

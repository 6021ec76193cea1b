//! Text to tokens.

use super::characters::{continues_name, is_blank, is_line_break, lowered, plain, starts_name};
use super::code::Relation;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Number,
    Name,
    /// An exponent such as `⁻¹²`.
    Superscript,
    /// `√`, `∛` or `∜`, with its degree.
    Radical(u32),
    Plus,
    Minus,
    Times,
    Divide,
    Power,
    Open,
    Close,
    Comma,
    Assign,
    Compare(Relation),
    Semicolon,
    LineBreak,
    End,
    /// A character that the language does not have.
    Unknown(char),
}

/// A token and its bytes in the text.
#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub start: usize,
    pub end: usize,
}

#[derive(Clone, Copy)]
pub struct Lexer<'a> {
    text: &'a str,
    offset: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0 }
    }

    /// The next token; `End` for ever once the text is used up.
    pub fn token(&mut self) -> Token {
        self.skip(is_blank);
        if self.eat(|c| c == '#') {
            self.skip(|c| !is_line_break(c));
        }
        let start = self.offset;
        Token { kind: self.kind(), start, end: self.offset }
    }

    fn kind(&mut self) -> Kind {
        let Some((first, bytes)) = self.peek() else { return Kind::End };
        self.offset += bytes;
        match first {
            '0'..='9' => self.number(first),
            '.' if self.eat(|c| c.is_ascii_digit()) => self.number(first),
            '+' => Kind::Plus,
            '-' => Kind::Minus,
            '*' if self.eat(|c| c == '*') => Kind::Power,
            '*' => Kind::Times,
            '/' => Kind::Divide,
            '^' => Kind::Power,
            '(' => Kind::Open,
            ')' => Kind::Close,
            ',' => Kind::Comma,
            ';' => Kind::Semicolon,
            '=' if self.eat(|c| c == '=') => Kind::Compare(Relation::Equal),
            '!' if self.eat(|c| c == '=') => Kind::Compare(Relation::Unequal),
            '<' if self.eat(|c| c == '=') => Kind::Compare(Relation::AtMost),
            '>' if self.eat(|c| c == '=') => Kind::Compare(Relation::AtLeast),
            '=' => Kind::Assign,
            '<' => Kind::Compare(Relation::Less),
            '>' => Kind::Compare(Relation::Greater),
            '≠' => Kind::Compare(Relation::Unequal),
            '≤' | '⩽' | '≦' => Kind::Compare(Relation::AtMost),
            '≥' | '⩾' | '≧' => Kind::Compare(Relation::AtLeast),
            '√' => Kind::Radical(2),
            '∛' => Kind::Radical(3),
            '∜' => Kind::Radical(4),
            c if is_line_break(c) => Kind::LineBreak,
            c if starts_name(c) => {
                self.skip(continues_name);
                Kind::Name
            }
            c if lowered(c).is_some() => {
                self.skip(|c| lowered(c).is_some_and(|c| c.is_ascii_digit()));
                Kind::Superscript
            }
            c => Kind::Unknown(c),
        }
    }

    /// Finds where a literal ends. Whether it is well formed is for `Real::from_str` to say.
    fn number(&mut self, first: char) -> Kind {
        let hexadecimal = first == '0' && self.eat(|c| matches!(c, 'x' | 'X'));
        let (radix, marker) = if hexadecimal { (16, 'p') } else { (10, 'e') };
        self.skip(|c| c.is_digit(radix) || matches!(c, '.' | '_'));
        let mut exponent = *self;
        if exponent.eat(|c| c.eq_ignore_ascii_case(&marker)) {
            exponent.eat(|c| matches!(c, '+' | '-'));
            if exponent.eat(|c| c.is_ascii_digit()) {
                exponent.skip(|c| c.is_ascii_digit() || matches!(c, '.' | '_'));
                *self = exponent;
            }
        }
        Kind::Number
    }

    /// The plain form of the next character, and its length as written.
    #[inline]
    fn peek(&self) -> Option<(char, usize)> {
        match *self.text.as_bytes().get(self.offset)? {
            byte if byte.is_ascii() => Some((char::from(byte), 1)),
            _ => self.text[self.offset..].chars().next().map(|c| (plain(c), c.len_utf8())),
        }
    }

    #[inline]
    fn eat(&mut self, wanted: impl Fn(char) -> bool) -> bool {
        self.peek().filter(|&(c, _)| wanted(c)).map(|(_, bytes)| self.offset += bytes).is_some()
    }

    #[inline]
    fn skip(&mut self, wanted: impl Fn(char) -> bool) {
        while self.eat(&wanted) {}
    }
}

/// Whether `text` ends inside brackets, so that its last statement goes on in the next line.
pub fn is_unfinished(text: &str) -> bool {
    let mut lexer = Lexer::new(text);
    let mut depth = 0_usize;
    loop {
        match lexer.token().kind {
            Kind::Open => depth += 1,
            Kind::Close if depth > 0 => depth -= 1,
            // No further line can mend these.
            Kind::Close | Kind::Unknown(_) => return false,
            Kind::Semicolon if depth > 0 => return false,
            Kind::End => return depth > 0,
            _ => {}
        }
    }
}

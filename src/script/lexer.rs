//! Text to tokens.

use super::characters::{continues_name, is_blank, is_line_break, lowered, plain, starts_name};
use super::code::Relation;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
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
    Percent,
    Degree,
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
    pub kind: TokenKind,
    pub start: usize,
    pub end: usize,
}

impl Token {
    pub fn spelling(self, text: &str) -> &str {
        &text[self.start..self.end]
    }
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

    fn kind(&mut self) -> TokenKind {
        let Some((first, bytes)) = self.peek() else { return TokenKind::End };
        self.offset += bytes;
        match first {
            '0'..='9' => self.number(first),
            '.' if self.eat(|c| c.is_ascii_digit()) => self.number(first),
            '+' => TokenKind::Plus,
            '-' => TokenKind::Minus,
            '*' if self.eat(|c| c == '*') => TokenKind::Power,
            '*' => TokenKind::Times,
            '/' => TokenKind::Divide,
            '%' => TokenKind::Percent,
            '°' | '˚' => TokenKind::Degree,
            '^' => TokenKind::Power,
            '(' => TokenKind::Open,
            ')' => TokenKind::Close,
            ',' => TokenKind::Comma,
            ';' => TokenKind::Semicolon,
            '=' if self.eat(|c| c == '=') => TokenKind::Compare(Relation::Equal),
            '!' if self.eat(|c| c == '=') => TokenKind::Compare(Relation::Unequal),
            '<' if self.eat(|c| c == '=') => TokenKind::Compare(Relation::AtMost),
            '>' if self.eat(|c| c == '=') => TokenKind::Compare(Relation::AtLeast),
            '=' => TokenKind::Assign,
            '<' => TokenKind::Compare(Relation::Less),
            '>' => TokenKind::Compare(Relation::Greater),
            '≠' => TokenKind::Compare(Relation::Unequal),
            '≤' | '⩽' | '≦' => TokenKind::Compare(Relation::AtMost),
            '≥' | '⩾' | '≧' => TokenKind::Compare(Relation::AtLeast),
            '√' => TokenKind::Radical(2),
            '∛' => TokenKind::Radical(3),
            '∜' => TokenKind::Radical(4),
            c if is_line_break(c) => TokenKind::LineBreak,
            c if starts_name(c) => {
                self.skip(continues_name);
                TokenKind::Name
            }
            c if lowered(c).is_some() => {
                self.skip(|c| lowered(c).is_some_and(|c| c.is_ascii_digit()));
                TokenKind::Superscript
            }
            c => TokenKind::Unknown(c),
        }
    }

    /// Finds where a literal ends. Whether it is well formed is for `Real::from_str` to say.
    fn number(&mut self, first: char) -> TokenKind {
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
        TokenKind::Number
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
            TokenKind::Open => depth += 1,
            TokenKind::Close if depth > 0 => depth -= 1,
            // No further line can mend these.
            TokenKind::Close | TokenKind::Unknown(_) => return false,
            TokenKind::Semicolon if depth > 0 => return false,
            TokenKind::End => return depth > 0,
            _ => {}
        }
    }
}

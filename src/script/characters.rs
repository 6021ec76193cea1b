//! The many ways in which word processors, web pages and keyboards spell the same sign.

/// The ASCII character that means the same as `c`, or `c` itself.
#[inline]
pub fn plain(c: char) -> char {
    if c.is_ascii() {
        return c;
    }
    match c {
        // The minus sign, and the hyphens and dashes that word processors put in its place.
        '−' | '\u{2010}'..='\u{2013}' | '\u{fe63}' => '-',
        '×' | '·' | '⋅' | '∙' | '∗' | '✕' => '*',
        '÷' | '∕' | '⁄' => '/',
        // Full-width forms, which East Asian keyboards type.
        '！'..='～' => char::from((c as u32 - 0xfee0) as u8),
        _ => c,
    }
}

/// The digit or sign of which `c` is the superscript.
pub fn lowered(c: char) -> Option<char> {
    Some(match c {
        '⁰' => '0',
        '¹' => '1',
        '²' => '2',
        '³' => '3',
        '⁴'..='⁹' => char::from(b'4' + (c as u32 - '⁴' as u32) as u8),
        '⁺' => '+',
        '⁻' => '-',
        _ => return None,
    })
}

pub fn is_line_break(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// Spaces of any width, and what copying leaves behind unseen: soft hyphens, direction marks, byte-order
/// marks of joined files, and the end-of-file mark of DOS.
pub fn is_blank(c: char) -> bool {
    let unseen = matches!(
        c,
        '\u{1a}' | '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}' | '\u{202c}' | '\u{2060}' | '\u{feff}'
    );
    unseen || (c.is_whitespace() && !is_line_break(c))
}

pub fn starts_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

pub fn continues_name(c: char) -> bool {
    c.is_ascii_digit() || starts_name(c) || matches!(c, '₀'..='₉' | '\u{300}'..='\u{36f}')
}

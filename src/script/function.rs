//! The functions of the language.

use super::code::{Opcode, ToWhole, Trigonometric};

/// What the symbol in a function's arguments stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Takes {
    Numbers,
    Angle,
    /// After this many other arguments.
    Polynomial(u32),
}

pub struct Function {
    pub name: &'static str,
    pub takes: Takes,
    /// Its arguments in words, and those of a sample call.
    pub usage: (&'static str, &'static str),
    /// The instruction for a call with this many arguments, if there is one.
    pub call: fn(u32) -> Option<Opcode>,
}

/// The row for a function of one argument.
macro_rules! unary {
    ($name:literal, $takes:ident, $sample:literal, $op:expr) => {
        Function {
            name: $name,
            takes: Takes::$takes,
            usage: ("one argument", $sample),
            call: |arguments| (arguments == 1).then_some($op),
        }
    };
}

pub static FUNCTIONS: &[Function] = &[
    unary!("sqrt", Numbers, "2", Opcode::Radical(2)),
    unary!("cbrt", Numbers, "2", Opcode::Radical(3)),
    unary!("abs", Numbers, "-2", Opcode::Abs),
    Function {
        name: "root",
        takes: Takes::Numbers,
        usage: ("two arguments, a value and a degree", "2, 5"),
        call: |arguments| (arguments == 2).then_some(Opcode::Root),
    },
    Function {
        name: "rootof",
        takes: Takes::Polynomial(1),
        usage: ("the number of a root and then a polynomial or its coefficients", "2, x^2 - 2"),
        call: |arguments| (arguments >= 2).then_some(Opcode::RootOf(arguments)),
    },
    Function {
        name: "roots",
        takes: Takes::Polynomial(0),
        usage: ("a polynomial or its coefficients", "x^2 - 2"),
        call: |arguments| Some(Opcode::PrintRoots(arguments)),
    },
    unary!("floor", Numbers, "7/2", Opcode::Whole(ToWhole::Floor)),
    unary!("ceil", Numbers, "7/2", Opcode::Whole(ToWhole::Ceil)),
    unary!("round", Numbers, "100*x", Opcode::Whole(ToWhole::Round)),
    Function {
        name: "min",
        takes: Takes::Numbers,
        usage: ("two or more arguments", "1, 2"),
        call: |arguments| (arguments >= 2).then_some(Opcode::Min(arguments)),
    },
    Function {
        name: "max",
        takes: Takes::Numbers,
        usage: ("two or more arguments", "1, 2"),
        call: |arguments| (arguments >= 2).then_some(Opcode::Max(arguments)),
    },
    Function {
        name: "mod",
        takes: Takes::Numbers,
        usage: ("two arguments", "7, 3"),
        call: |arguments| (arguments == 2).then_some(Opcode::Remainder),
    },
    unary!("cos", Angle, "pi/7", Opcode::Circular(Trigonometric::Cos)),
    unary!("sin", Angle, "36°", Opcode::Circular(Trigonometric::Sin)),
    unary!("tan", Angle, "pi/7", Opcode::Circular(Trigonometric::Tan)),
    unary!("sec", Angle, "pi/7", Opcode::Circular(Trigonometric::Sec)),
    unary!("csc", Angle, "pi/7", Opcode::Circular(Trigonometric::Csc)),
    unary!("cot", Angle, "pi/7", Opcode::Circular(Trigonometric::Cot)),
];

impl Function {
    /// The function of this name, in any case.
    pub fn named(name: &str) -> Option<&'static Self> {
        FUNCTIONS.iter().find(|function| function.name.eq_ignore_ascii_case(name))
    }

    pub fn prints(&self) -> bool {
        self.takes == Takes::Polynomial(0)
    }
}

/// One degree, as a multiple of pi.
pub const DEGREE: Opcode = Opcode::Symbol { times: 1, over: 180 };

/// The angle of this name, in any case.
pub fn named_angle(name: &str) -> Option<Opcode> {
    let is_among = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(name));
    if is_among(&["pi", "π"]) {
        Some(Opcode::Symbol { times: 1, over: 1 })
    } else if is_among(&["tau", "τ"]) {
        Some(Opcode::Symbol { times: 2, over: 1 })
    } else {
        // The ordinal sign looks like the degree sign, but counts as a letter.
        is_among(&["deg", "degree", "degrees", "º"]).then_some(DEGREE)
    }
}

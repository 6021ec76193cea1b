//! The functions of the language.

use super::code::Op;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Sqrt,
    Cbrt,
    Abs,
    Root,
    RootOf,
    Roots,
}

impl Function {
    pub const ALL: [Self; 6] = [Self::Sqrt, Self::Cbrt, Self::Abs, Self::Root, Self::RootOf, Self::Roots];

    /// The function of this name, in any case.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|function| function.name().eq_ignore_ascii_case(name))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Sqrt => "sqrt",
            Self::Cbrt => "cbrt",
            Self::Abs => "abs",
            Self::Root => "root",
            Self::RootOf => "rootof",
            Self::Roots => "roots",
        }
    }

    /// How many arguments it takes, and a sample call.
    pub fn usage(self) -> (&'static str, &'static str) {
        match self {
            Self::Sqrt => ("one argument", "sqrt(2)"),
            Self::Cbrt => ("one argument", "cbrt(2)"),
            Self::Abs => ("one argument", "abs(-2)"),
            Self::Root => ("two arguments, a value and a degree", "root(2, 5)"),
            Self::RootOf => ("the number of a root and then the coefficients", "rootof(2, 1, 0, -2)"),
            Self::Roots => ("the coefficients of a polynomial", "roots(1, 0, -2)"),
        }
    }

    /// The instruction for a call with this many arguments, if there is one.
    pub fn call(self, arguments: u32) -> Option<Op> {
        match (self, arguments) {
            (Self::Sqrt, 1) => Some(Op::Radical(2)),
            (Self::Cbrt, 1) => Some(Op::Radical(3)),
            (Self::Abs, 1) => Some(Op::Abs),
            (Self::Root, 2) => Some(Op::Root),
            (Self::RootOf, 2..) => Some(Op::RootOf(arguments)),
            (Self::Roots, 1..) => Some(Op::PrintRoots),
            _ => None,
        }
    }
}

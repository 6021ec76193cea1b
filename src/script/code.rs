//! A compiled script: instructions for a stack machine, in postfix order.

use core::cmp::Ordering;

/// The number of a name.
pub type NameIndex = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Relation {
    pub fn holds(self, order: Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::Unequal => order.is_ne(),
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::AtLeast => order.is_ge(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ToWhole {
    Floor,
    Ceil,
    /// Ties go away from zero.
    Round,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trigonometric {
    Cos,
    Sin,
    Tan,
    Sec,
    Csc,
    Cot,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Opcode {
    /// The literal of this many bytes at the instruction's offset.
    Literal(u32),
    Load(NameIndex),
    /// Loads a value for the last time.
    Take(NameIndex),
    /// The symbol of the innermost call, which is pi or a polynomial's unknown, times a fraction.
    Symbol {
        times: u8,
        over: u8,
    },
    Neg,
    Abs,
    Add,
    Sub,
    Mul,
    Div,
    /// With the sign of the divisor.
    Remainder,
    Power,
    /// A root of this degree.
    Radical(u32),
    /// A root whose degree is on the stack.
    Root,
    /// One root of a polynomial, from this many arguments.
    RootOf(u32),
    Min(u32),
    Max(u32),
    Whole(ToWhole),
    Circular(Trigonometric),

    // Each of the rest ends a statement and empties the stack.
    Store(NameIndex),
    /// Binds a name that nothing reads.
    Discard,
    Print,
    Compare(Relation),
    PrintRoots(u32),
}

impl Opcode {
    pub fn ends_statement(self) -> bool {
        self.prints() || matches!(self, Self::Store(_) | Self::Discard)
    }

    pub fn prints(self) -> bool {
        matches!(self, Self::Print | Self::Compare(_) | Self::PrintRoots(_))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Instruction {
    pub op: Opcode,
    /// Where the text has the operation, or the beginning of the statement that it ends.
    pub offset: u32,
}

pub fn statements(code: &[Instruction]) -> impl DoubleEndedIterator<Item = &[Instruction]> {
    code.split_inclusive(|step| step.op.ends_statement())
}

/// Makes names hold their values only for as long as a later instruction reads them.
pub fn release_after_last_use(code: &mut [Instruction], slots: usize) {
    let mut read_later = alloc::vec![false; slots];
    for Instruction { op, .. } in code.iter_mut().rev() {
        match *op {
            Opcode::Load(slot) if !read_later[slot as usize] => {
                read_later[slot as usize] = true;
                *op = Opcode::Take(slot);
            }
            Opcode::Store(slot) if read_later[slot as usize] => read_later[slot as usize] = false,
            Opcode::Store(_) => *op = Opcode::Discard,
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::script::names::Names;
    use crate::script::parser::{Compiled, parse};
    use alloc::vec::Vec;

    #[test]
    fn a_name_lets_go_at_its_last_use_before_each_rebinding() {
        let mut names = Names::default();
        let Compiled { mut code, syntax, .. } = parse("x = 1; x = x * x; y = x; x", &mut names, 10);
        syntax.unwrap();
        release_after_last_use(&mut code, names.len());
        let ops: Vec<Opcode> = code.iter().map(|step| step.op).collect();
        let (load, take, store) = (Opcode::Load(0), Opcode::Take(0), Opcode::Store(0));
        assert_eq!(
            ops,
            [
                Opcode::Literal(1),
                store,
                load,
                take,
                Opcode::Mul,
                store,
                load,
                Opcode::Discard,
                take,
                Opcode::Print
            ]
        );
    }
}

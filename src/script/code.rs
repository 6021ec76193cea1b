//! A compiled script: instructions for a stack machine, in postfix order.

use core::cmp::Ordering;

/// The number of a name.
pub type Slot = u32;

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
pub enum Op {
    /// The literal of this many bytes at the instruction's offset.
    Literal(u32),
    Load(Slot),
    /// Loads a value for the last time.
    Take(Slot),
    Neg,
    Abs,
    Add,
    Sub,
    Mul,
    Div,
    Power,
    /// A root of this degree.
    Radical(u32),
    /// A root whose degree is on the stack.
    Root,
    /// One root of a polynomial, from this many arguments.
    RootOf(u32),

    // Each of the rest ends a statement and empties the stack.
    Store(Slot),
    /// Binds a name that nothing reads.
    Discard,
    Print,
    Compare(Relation),
    PrintRoots,
}

impl Op {
    pub fn ends_statement(self) -> bool {
        matches!(self, Self::Store(_) | Self::Discard | Self::Print | Self::Compare(_) | Self::PrintRoots)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Instruction {
    pub op: Op,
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
            Op::Load(slot) if !read_later[slot as usize] => {
                read_later[slot as usize] = true;
                *op = Op::Take(slot);
            }
            Op::Store(slot) if read_later[slot as usize] => read_later[slot as usize] = false,
            Op::Store(_) => *op = Op::Discard,
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::script::{names::Names, parser::parse};
    use alloc::vec::Vec;

    #[test]
    fn a_name_lets_go_at_its_last_use_before_each_rebinding() {
        let mut names = Names::default();
        let (mut code, syntax) = parse("x = 1; x = x * x; y = x; x", &mut names, 10);
        syntax.unwrap();
        release_after_last_use(&mut code, names.len());
        let ops: Vec<Op> = code.iter().map(|step| step.op).collect();
        let (load, take, store) = (Op::Load(0), Op::Take(0), Op::Store(0));
        assert_eq!(
            ops,
            [Op::Literal(1), store, load, take, Op::Mul, store, load, Op::Discard, take, Op::Print]
        );
    }
}

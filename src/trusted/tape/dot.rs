//! Draws a tape in Graphviz's DOT language.

use alloc::format;
use alloc::string::String;

use super::{Leaf, Op, Tape};
use crate::trusted::interval::Enclosure;

impl Tape {
    /// `remark` may add a second line to an entry's label.
    pub(crate) fn to_dot(&self, mut remark: impl FnMut(usize) -> Option<String>) -> String {
        let mut dot = String::from("digraph real {\n  ordering=out;\n");
        for (index, &op) in self.ops.iter().enumerate() {
            let shape = if op.is_operator() { "ellipse" } else { "box" };
            let remark = remark(index).map_or_else(String::new, |remark| format!("\\n{remark}"));
            dot += &format!("  n{index} [shape={shape}, label=\"{}{remark}\"];\n", self.label(op));
            for child in op.children() {
                dot += &format!("  n{index} -> n{child};\n");
            }
        }
        dot + "}"
    }

    fn label(&self, op: Op) -> String {
        match op {
            Op::Double(x) => format!("{x:?}"),
            Op::Leaf(leaf) => {
                let leaf = &self.leaves[leaf as usize];
                let value = roughly(leaf.enclosure());
                match leaf {
                    Leaf::Exact(_) => value,
                    Leaf::Algebraic(root) => format!("{value}\\nof degree {}", root.degree()),
                    Leaf::Cached(_) => format!("{value}\\ncached"),
                }
            }
            Op::Neg(_) => "neg".into(),
            Op::Abs(_) => "abs".into(),
            Op::Add(..) => "+".into(),
            Op::Sub(..) => "-".into(),
            Op::Mul(..) => "*".into(),
            Op::Div(..) => "/".into(),
            Op::Root(_, 2) => "sqrt".into(),
            Op::Root(_, degree) => format!("root {degree}"),
            Op::InverseRoot(_, 1) => "1/x".into(),
            Op::InverseRoot(_, degree) => format!("1/root {degree}"),
        }
    }
}

fn roughly(value: Enclosure) -> String {
    let (interval, (scaled, exponent)) = (value.to_interval(), value.parts());
    if interval.is_point() {
        format!("{:?}", interval.lo)
    } else if interval.lo.is_normal() && interval.hi.is_normal() {
        format!("~{:.6e}", interval.lo)
    } else {
        format!("~{:.6e} * 2^{exponent}", scaled.lo)
    }
}

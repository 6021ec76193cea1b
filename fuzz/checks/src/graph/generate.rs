//! Reads bytes as the instructions of a machine with four registers and loops.

use std::cell::RefCell;
use std::ops::{Add, Div, Mul, Sub};

use dashu_int::UBig;
use dashu_ratio::RBig;

use super::model::{power_of_two, shortened};
use super::value::Value;
use super::{Graph, Model, Question, Step, identities};
use crate::source::Source;

/// What a graph may contain.
#[derive(Clone, Copy, Debug)]
pub struct Menu {
    /// Whether it has roots.
    pub roots: bool,
    /// How many instructions in `15 + identities` are identities.
    pub identities: usize,
    /// About the most steps.
    pub steps: usize,
    /// The most bits that a question asks for.
    pub accuracy: usize,
}

impl Menu {
    pub const RATIONAL: Self = Self { roots: false, identities: 2, steps: 500, accuracy: 3000 };
    pub const IDENTITIES: Self = Self { roots: true, identities: 10, steps: 100, accuracy: 300 };
    pub const MIXED: Self = Self { roots: true, identities: 1, steps: 400, accuracy: 6000 };
}

struct Machine<'a> {
    source: Source<'a>,
    menu: Menu,
    graph: &'a RefCell<Graph>,
    registers: [Value<'a>; 4],
    /// The iteration of the innermost loop.
    counter: i64,
    /// Instructions left. Some write no step, so the steps alone would not end a loop.
    fuel: usize,
}

impl Graph {
    /// Any bytes give a graph with at least one question.
    pub fn generate(data: &[u8], menu: Menu) -> Self {
        let graph = RefCell::default();
        let zero = Value::zero(&graph);
        let registers = [zero + 1, zero.int(2), zero.int(1) / 3, zero.double(-0.7)];
        let mut machine = Machine {
            source: Source::new(data),
            menu,
            graph: &graph,
            registers,
            counter: 0,
            fuel: menu.steps,
        };
        let (last_question, mut last) = (Question::any(&mut machine.source, menu.accuracy), registers[0]);
        while !machine.source.rest().is_empty() && machine.has_room() {
            last = machine.instruction(0);
        }
        ask(last_question, [last, machine.registers[0]], None);
        let graph = graph.into_inner();
        // A hang or a panic inside the library leaves no message with the graph in it.
        if std::env::var_os("SHOW_GRAPH").is_some() {
            eprintln!("{graph}");
        }
        graph
    }
}

fn ask(question: Question, [a, b]: [Value; 2], interrupt: Option<u32>) {
    let (b, model) = if question == Question::Compare { (b, (a - b).model()) } else { (a, a.model()) };
    a.push(Step::Ask { question, about: [a.index, b.index], interrupt }, model);
}

impl<'a> Machine<'a> {
    fn has_room(&self) -> bool {
        self.fuel > 0 && self.graph.borrow().steps.len() < self.menu.steps
    }

    fn operand(&mut self) -> Value<'a> {
        let (source, any) = (&mut self.source, self.registers[0]);
        match source.below(16) {
            register @ 0..7 => self.registers[register % 4],
            7 | 8 => any.int(source.around_zero(12)),
            9 => any.int(self.counter + 2),
            10 => any.double(source.double()),
            11 => any.int(source.around_zero(100)) / (1 + source.below(100) as i64),
            12 => any.fraction(power_of_two(source.around_zero(1100))),
            13 => {
                let [top, bottom] = [300, 80].map(|most| 1 + source.below(most));
                any.fraction(RBig::from_parts_signed(source.signed(top), source.positive(bottom)))
            }
            14 => any.fraction(RBig::from_parts(
                source.around_zero(1000).into(),
                UBig::from(10u8).pow(source.below(9)),
            )),
            _ if self.menu.roots => any.int(self.counter + 2 + source.below(30) as i64).sqrt(),
            _ => any.double(1.0 + source.below(256) as f64 * f64::EPSILON),
        }
    }

    /// Runs one instruction, and returns the register that it concerned.
    fn instruction(&mut self, depth: u32) -> Value<'a> {
        self.fuel -= 1;
        let register = self.source.below(4);
        let a = self.registers[register];
        let result = match self.source.below(15 + self.menu.identities) {
            0..6 => self.arithmetic(a),
            6 => self.unary(a),
            7 if self.menu.roots => self.root(a),
            7 | 8 => self.operand(),
            9 => self.cancel(a),
            10 => self.far_away(a),
            11 | 12 if depth < 2 => return self.repeat(depth, a),
            11..15 => {
                let question = Question::any(&mut self.source, self.menu.accuracy);
                let interrupt =
                    Some(self.source.below(32) as u32).filter(|&calls| calls >= 28).map(|calls| calls - 28);
                ask(question, [a, self.operand()], interrupt);
                return a;
            }
            _ => self.identity(a),
        };
        // An undefined value infects all that follows, so it is mostly asked about and left behind.
        if !result.is_defined() && self.source.below(8) < 7 {
            ask(Question::any(&mut self.source, self.menu.accuracy), [result, a], None);
            return a;
        }
        self.registers[register] = result;
        result
    }

    fn repeat(&mut self, depth: u32, mut last: Value<'a>) -> Value<'a> {
        let (times, length) =
            (2 + self.source.below_any(&[3, 20, self.menu.steps / 2]), 1 + self.source.below(4));
        let (body, outer) = (self.source, self.counter);
        for counter in 0..times as i64 {
            (self.source, self.counter) = (body, counter);
            for _ in 0..length {
                if self.has_room() {
                    last = self.instruction(depth + 1);
                }
            }
        }
        self.counter = outer;
        last
    }

    fn arithmetic(&mut self, a: Value<'a>) -> Value<'a> {
        let (choice, b) = (self.source.below(8), self.operand());
        let (a, b) = if choice < 4 { (a, b) } else { (b, a) };
        [Value::add, Value::sub, Value::mul, Value::div][choice % 4](a, b)
    }

    fn unary(&mut self, a: Value<'a>) -> Value<'a> {
        match self.source.below(4) {
            0 => -a,
            1 => a.abs(),
            _ => a.powi(self.source.pick(&[2, -1, 3, 0, 1, -2, 5, 16, -33])),
        }
    }

    fn root(&mut self, a: Value<'a>) -> Value<'a> {
        let degree = self.source.pick(&[2, 2, 2, 2, 2, 2, 3, 3, 3, 4, 5, 6, 7, 12, 1, 0]);
        if self.source.below(4) < 3 { a.abs().root(degree) } else { a.root(degree) }
    }

    /// Subtracts the first bits of a value, or all of it.
    fn cancel(&mut self, a: Value<'a>) -> Value<'a> {
        let Model::Within(lo, _) = a.model() else { return a };
        let bits = self.source.below_any(&[1, 64, 420]) as i64;
        a - a.fraction(if bits == 0 { lo } else { shortened(&lo, bits) })
    }

    /// Adds two values at a scale far outside the range of doubles, and comes back.
    fn far_away(&mut self, a: Value<'a>) -> Value<'a> {
        let exponent = self.source.pick(&[1000, 1070, 2500, 1 << 14, 1 << 26, 1 << 39]);
        let (scale, b) = (a.int(2).powi(exponent * self.source.pick(&[1, -1])), self.operand());
        ((a * scale + scale * b) / scale).known_to_be((a + b).model())
    }

    /// Uses a zero in disguise, or something that misses being one.
    fn identity(&mut self, a: Value<'a>) -> Value<'a> {
        let zero = if self.menu.roots && self.source.one_in(8) {
            let (root, zero) = identities::algebraic(&mut self.source, a);
            self.registers[self.source.below(4)] = root;
            zero
        } else {
            self.difference_of_sides()
        };
        match self.source.below(8) {
            0 | 1 => zero,
            2 => zero + a.fraction(power_of_two(-(self.source.below(1500) as i64))),
            3 => zero + self.operand() / 2,
            // The zero's error hides `a` from the first rounds, so the proofs get to work on what follows.
            4 | 5 => a + zero * a.fraction(power_of_two(self.source.below(700) as i64)),
            6 => a + zero.root(if self.menu.roots { 2 } else { 1 }),
            _ => self.arithmetic(zero),
        }
    }

    fn difference_of_sides(&mut self) -> Value<'a> {
        let identity =
            self.source.below(if self.menu.roots { identities::ALL } else { identities::RATIONAL });
        let (degree, [a, b]) = (self.source.pick(&[2, 3, 4, 5]), [self.operand(), self.operand()]);
        let left = identities::side(identity, false, [a, b], degree);
        let right = |operands| identities::side(identity, true, operands, degree);
        match self.source.below(8) {
            0..5 => {
                let difference = left - right([a, b]);
                if difference.is_defined() {
                    difference.known_to_be(Model::exact(RBig::ZERO))
                } else {
                    difference
                }
            }
            5 => left + right([a, b]),
            6 => left - right([-a, b]),
            _ => left - right([a + a.fraction(power_of_two(-(self.source.below(400) as i64))), b]),
        }
    }
}

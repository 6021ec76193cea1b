//! Saved values come back exactly, damage is noticed, and any bytes load or fail cleanly.

use truereal::{Evaluator, Real, shared};

use crate::graph::{Graph, Menu, Outcome, Question};
use crate::parsers::{limited, reference};
use crate::source::Source;

#[derive(Clone, Copy)]
enum Encoding {
    Json,
    Postcard,
}

impl Encoding {
    fn save(self, values: &[Real]) -> Vec<u8> {
        match self {
            Self::Json => {
                let mut writer = serde_json::Serializer::new(Vec::new());
                shared::serialize(values, &mut writer).expect("memory takes any data");
                writer.into_inner()
            }
            Self::Postcard => {
                let mut writer = postcard::Serializer { output: postcard::ser_flavors::AllocVec::new() };
                shared::serialize(values, &mut writer).expect("memory takes any data");
                postcard::ser_flavors::Flavor::finalize(writer.output).expect("it is complete")
            }
        }
    }

    fn load(self, evaluator: &Evaluator, bytes: &[u8]) -> Option<Vec<Real>> {
        match self {
            Self::Json => {
                shared::deserialize_with(evaluator, &mut serde_json::Deserializer::from_slice(bytes)).ok()
            }
            Self::Postcard => {
                shared::deserialize_with(evaluator, &mut postcard::Deserializer::from_bytes(bytes)).ok()
            }
        }
    }
}

/// The first byte chooses the encoding, and whether the rest is saved data or describes a graph to save.
pub fn saved(data: &[u8]) {
    let mut source = Source::new(data);
    let choice = source.below(4);
    let encoding = [Encoding::Json, Encoding::Postcard][choice % 2];
    if choice < 2 { foreign(encoding, source.rest()) } else { round_trip(encoding, source) }
}

fn foreign(encoding: Encoding, bytes: &[u8]) {
    let Some(values) = encoding.load(&limited(), bytes) else { return };
    let copies = encoding.load(&Evaluator::new(), &encoding.save(&values)).expect("what was saved loads");
    assert_eq!(copies.len(), values.len());
    for (x, copy) in values.iter().zip(&copies).take(3) {
        for question in [Question::Sign, Question::Double, Question::Significant(5), Question::Rational] {
            let [a, b] =
                [(limited(), x), (reference(), copy)].map(|(e, x)| Outcome::of(question.ask(&e, x, x)));
            assert!(a.agrees_with(&b), "{question:?}: {a:?} and {b:?}");
        }
    }
}

fn round_trip(encoding: Encoding, mut source: Source) {
    let (place, damage) = (source.below(1 << 16), source.below(255) as u8 + 1);
    let graph = Graph::generate(source.rest(), Menu::IDENTITIES);
    let evaluator = Evaluator::new().threads(1);
    graph.build(|index, operands| {
        let mut bytes = encoding.save(&operands.map(Real::clone));
        let loaded = encoding.load(&evaluator, &bytes).expect("what was saved loads");
        let intact = encoding.save(&loaded);
        let length = bytes.len();
        bytes[place % length] ^= damage;
        // Damage to white space or to the checksum's own name changes no value.
        assert!(encoding.load(&limited(), &bytes).is_none_or(|values| encoding.save(&values) == intact));
        // Asking about the originals as well leaves caches in what is saved next.
        let outcomes = [[&loaded[0], &loaded[1]], operands].map(|about| graph.ask(&evaluator, index, about));
        assert!(outcomes[0].agrees_with(&outcomes[1]), "{outcomes:?} at step {index} of\n{graph}");
    });
}

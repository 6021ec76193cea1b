//! Any bytes as a number, a strategy's name and a script.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use truereal::script::{self, Calculator, ErrorKind, Format, Settings};
use truereal::{Dashu, Evaluator, Real, Strategy};

use crate::source::Source;

/// The first byte chooses what is printed.
pub fn parsers(data: &[u8]) {
    let mut source = Source::new(data);
    let formats = [
        Format::default(),
        Format::Fixed(3),
        Format::Sign,
        Format::Floor,
        Format::F64,
        Format::Graph,
        Format::Plan(-50),
    ];
    let format = source.pick(&formats);
    let text = script::decode(source.rest().to_vec());
    number(&text);
    if let Ok(strategy) = text.parse::<Strategy>() {
        assert_eq!(strategy.to_string().parse(), Ok(strategy));
    }
    whole_script(&text, format);
}

/// Limits that keep any question short, as a server would set them.
pub(crate) fn limited() -> Evaluator {
    let reports = AtomicU32::new(0);
    let evaluator = Evaluator::new().threads(1).max_precision(1 << 12).max_root_degree(64);
    evaluator.on_progress(move |_| {
        if reports.fetch_add(1, Relaxed) < 300 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })
}

/// Shares as little as it can with [`limited`].
pub(crate) fn reference() -> Evaluator {
    limited().backend(Dashu).strategy(Strategy::CMB).caching(false)
}

/// The standard library's parser rounds correctly, so it must give the same double.
fn number(text: &str) {
    let is_decimal = text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte));
    match (text.parse::<Real>(), text.parse::<f64>()) {
        (Ok(x), Ok(expected)) => {
            assert!(limited().to_f64(&x).ok().is_none_or(|found| found == expected), "{text}")
        }
        (Ok(_), Err(_)) => assert!(!is_decimal, "{text} is accepted"),
        (Err(error), Ok(_)) => assert!(!is_decimal || error.is_limit(), "{text}: {error}"),
        (Err(error), Err(_)) => assert!(error.to_string().len() < 200),
    }
}

fn whole_script(text: &str, format: Format) {
    // A drawing depends on the strategy, and on which names are alive.
    let is_drawing = matches!(format, Format::Graph | Format::Plan(_));
    let settings = || Settings {
        evaluator: limited(),
        reference: (!is_drawing).then(reference),
        format,
        ..Settings::default()
    };
    script::is_unfinished(text);
    let (mut printed, mut interactive) = (Vec::new(), Vec::new());
    let outcomes = [
        script::run(text, &settings(), &mut printed),
        Calculator::new(settings()).run(text, &mut interactive),
    ];
    for error in outcomes.iter().filter_map(|outcome| outcome.as_ref().err()) {
        let report = error.report(text);
        assert!(error.kind != ErrorKind::Disagreement && report.len() < 1500, "{report}");
    }
    // Only the calculator binds `ans`.
    if !is_drawing && !text.contains("ans") {
        assert!(printed.iter().zip(&interactive).all(|(a, b)| a == b), "{printed:?} and {interactive:?}");
    }
}

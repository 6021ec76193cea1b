//! Any bytes as a number, a strategy's name, a script and an expression.

use std::cmp::Ordering;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use truereal::script::{self, AnswerStyle, Calculator, ErrorKind, Settings};
use truereal::{Dashu, Evaluator, Real, Strategy};

use crate::source::Source;

/// The first byte chooses what is printed.
pub fn parsers(data: &[u8]) {
    let mut source = Source::new(data);
    let formats = [
        AnswerStyle::default(),
        AnswerStyle::Fixed(3),
        AnswerStyle::Sign,
        AnswerStyle::Floor,
        AnswerStyle::F64,
        AnswerStyle::Graph,
        AnswerStyle::Plan(-50),
        AnswerStyle::Exact,
        AnswerStyle::MinimalPolynomial,
    ];
    let format = source.pick(&formats);
    let text = script::decode(source.rest().to_vec());
    number(&text);
    if let Ok(strategy) = text.parse::<Strategy>() {
        assert_eq!(strategy.to_string().parse(), Ok(strategy));
    }
    whole_script(&text, format);
    expression(&text);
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

/// What a program reads is what the script prints, and its exact form is read back as the same value.
fn expression(text: &str) {
    let x = match limited().parse_expression(text) {
        Ok(x) => x,
        Err(error) => {
            return assert!(text.is_char_boundary(error.offset()) && error.to_string().len() < 1000);
        }
    };
    let (mut printed, settings) = (Vec::new(), Settings { evaluator: reference(), ..Settings::default() });
    match (script::run(text, &settings, &mut printed), limited().to_significant(&x, 30)) {
        (Ok(()), Ok(digits)) => assert_eq!(printed, [digits], "{text}"),
        (Err(error), Ok(_)) => {
            assert!(matches!(error.kind, ErrorKind::Limit | ErrorKind::Cancelled), "{text}")
        }
        (_, Err(_)) => return,
    }
    let Ok(form) = limited().to_exact(&x) else { return };
    match limited().parse_expression(&form) {
        Ok(back) => {
            assert!(limited().compare(&x, &back).ok().is_none_or(Ordering::is_eq), "{text} is not {form}")
        }
        Err(error) => assert!(error.is_limit() || error.to_string().contains("cancelled"), "{form}: {error}"),
    }
}

fn whole_script(text: &str, format: AnswerStyle) {
    // A drawing depends on the strategy, and on which names are alive.
    let is_drawing = matches!(format, AnswerStyle::Graph | AnswerStyle::Plan(_));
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

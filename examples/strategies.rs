//! What each strategy does to a long chain: the same digits, at very different costs.
//!
//! The chain is the continued fraction `sqrt(7) = 2 + 3 / (4 + 3 / (4 + ...))`, closed with its exact tail.
//! An optional argument sets the number of links.

use std::error::Error;
use std::time::Instant;

use truereal::{Evaluator, Real, Strategy};

const PLACES: usize = 1000;

fn main() -> Result<(), Box<dyn Error>> {
    let links = std::env::args().nth(1).map_or(Ok(2000), |text| text.parse::<usize>());
    let links = links.map_err(|_| "the argument must be a number of links")?;
    let root = Real::from(7).sqrt();
    let chain = (0..links).fold(&root + 2, |tail, _| 4 + 3 / tail) - 2;
    let expected = Evaluator::new().to_fixed(&root, PLACES)?;

    println!("{links} links, {PLACES} places: {expected:.22}...\n");
    println!("strategy  operators    depth  most bits         cost  critical path  milliseconds");
    for strategy in Strategy::PRESETS {
        // Without the cache, each strategy starts from nothing.
        let evaluator = Evaluator::new().strategy(strategy).caching(false);
        let start = Instant::now();
        let (digits, seen) = evaluator.measure(|evaluator| evaluator.to_fixed(&chain, PLACES));
        let milliseconds = start.elapsed().as_secs_f64() * 1e3;
        assert_eq!(digits?, expected);
        println!(
            "{strategy:<8} {:>10} {:>8} {:>10} {:>12.0} {:>14.0} {milliseconds:>13.2}",
            seen.operators_after,
            seen.depth_after,
            seen.largest_precision,
            seen.cost,
            seen.critical_path_cost,
        );
    }
    println!("\nThe cost adds up the precisions of all operations; the critical path, those along one path.");
    println!(
        "Balancing (ebc, ebd, opt) lowers the cost. Restructuring (bru, brd, cmb) spends more operations"
    );
    println!("to shorten the critical path, which is what threads wait for. auto also folds exact parts.");
    Ok(())
}

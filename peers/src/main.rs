//! Runs truereal beside its peers, checks that the answers agree, and prints Markdown tables. See `README.md`.

mod cells;
#[path = "../../benches/common/mod.rs"]
mod common;
mod deep;
mod exact;
#[allow(dead_code, reason = "the titles are for plots")]
#[path = "../../benches/experiments/graphs.rs"]
mod graphs;
mod libraries;
mod measure;
#[path = "../../benches/everyday/programs/mod.rs"]
mod programs;
#[path = "../../benches/applications/workloads.rs"]
mod workloads;

use std::process::{Command, ExitCode};

use measure::{Outcome, Race, system_fact};

const USAGE: &str = "the arguments are [--runs N] [deep|strategies|predicates|zeros|everyday [ROW]]";
const ROUNDS: usize = 7;

struct Table {
    name: &'static str,
    caption: String,
    heads: Vec<String>,
    rows: Vec<Row>,
    /// All cells of a row but its name, from the outcomes of its races.
    cells: fn(&Row, &[Vec<Outcome>]) -> Vec<String>,
}

struct Row {
    name: String,
    races: Vec<Race>,
}

fn main() -> ExitCode {
    let tables = [
        deep::against_arb,
        deep::paper,
        deep::auto,
        exact::predicates,
        exact::zeros,
        exact::fractions,
        exact::roots,
    ];
    let tables = tables.map(|table| table());
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let result = match &arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        &["--child", table, row, race, contender] => {
            let [table, row, race, contender] =
                [table, row, race, contender].map(|index| index.parse::<usize>().expect("an index"));
            tables[table].rows[row].races[race].contenders[contender].report();
            Ok(())
        }
        ["--runs", rounds, names @ ..] => match rounds.parse() {
            Ok(rounds @ 1..) => print_chosen(&tables, names, rounds),
            _ => Err(format!("`--runs` needs a positive number, not `{rounds}`")),
        },
        names => print_chosen(&tables, names, ROUNDS),
    };
    result.inspect_err(|error| eprintln!("error: {error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn print_chosen(tables: &[Table], names: &[&str], rounds: usize) -> Result<(), String> {
    let chosen = |table: &Table, row: &Row| match *names {
        [] => true,
        [name] => table.name == name,
        [name, row_name] => table.name == name && row.name.split(',').next() == Some(row_name),
        _ => false,
    };
    let wanted = |table: &Table| table.rows.iter().any(|row| chosen(table, row));
    if !tables.iter().any(wanted) {
        return Err(format!("no row matches `{}`; {USAGE}", names.join(" ")));
    }
    let program = std::env::current_exe().map_err(|error| error.to_string())?;
    println!("{}", heading());
    for (table_index, table) in tables.iter().enumerate().filter(|(_, table)| wanted(table)) {
        println!("\n{}\n", table.caption);
        println!("| {} |\n|---|{}", table.heads.join(" | "), "--:|".repeat(table.heads.len() - 1));
        for (row_index, row) in table.rows.iter().enumerate().filter(|(_, row)| chosen(table, row)) {
            let outcomes = row.races.iter().enumerate().map(|(race_index, race)| {
                race.run(rounds, |contender| {
                    let mut child = Command::new(&program);
                    child
                        .arg("--child")
                        .args([table_index, row_index, race_index, contender].map(|index| index.to_string()));
                    child
                })
            });
            let outcomes =
                outcomes.collect::<Result<Vec<_>, _>>().map_err(|error| format!("{}: {error}", row.name))?;
            println!("| {} | {} |", row.name, (table.cells)(row, &outcomes).join(" | "));
        }
    }
    Ok(())
}

fn heading() -> String {
    let processor =
        system_fact("/proc/cpuinfo", "model name").unwrap_or_else(|| std::env::consts::ARCH.to_owned());
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let build = if cfg!(debug_assertions) { " This is a debug build." } else { "" };
    format!("{processor}, {cores} cores, {}. The peers are {}.{build}", kernels(), libraries::versions())
}

/// Follows the choice in `src/trusted/bigfloat/tuned/natural/vector.rs`, which the library does not make public.
fn kernels() -> &'static str {
    #[cfg(target_arch = "x86_64")]
    {
        use std::is_x86_feature_detected as has;
        if has!("avx512ifma") && has!("avx512vbmi") && has!("avx512bw") {
            return match option_env!("TRUEREAL_WITHOUT_IFMA") {
                None => "AVX-512 IFMA kernels",
                Some(_) => "AVX2 kernels, with IFMA switched off",
            };
        } else if has!("avx2") && has!("fma") {
            return "AVX2 kernels";
        }
    }
    "no vector kernels"
}

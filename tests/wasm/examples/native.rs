//! Prints the transcript on the host.

fn main() {
    truereal_wasm::transcript(|line| println!("{line}"));
}

//! Puts standard input through one of the library's ways in that the program lacks, for `checks/inputs/hostile.py`.

use std::error::Error;
use std::hash::{BuildHasher, RandomState};

use dashu_base::BitTest;
use truereal::Real;

fn main() -> Result<(), Box<dyn Error>> {
    let text = std::io::read_to_string(std::io::stdin())?;
    let value = |text| Real::parse_expression(text).map_err(|error| error.to_string());
    match (std::env::args().nth(1).as_deref(), text.split_once(" .. ")) {
        (Some("hash"), _) => println!("{}", RandomState::new().hash_one(value(&text)?)),
        (Some("load"), _) => println!("{:?}", serde_json::from_str::<Real>(&text)?.estimate()),
        (Some("simplest"), Some((low, high))) => {
            let simplest = Real::try_simplest_between(&value(low)?, &value(high)?);
            println!("{} bits", simplest.map_err(|error| error.to_string())?.denominator().bit_len());
        }
        _ => return Err("usage: ask hash <EXPRESSION, ask load <JSON, or ask simplest <'LOW .. HIGH'".into()),
    }
    Ok(())
}

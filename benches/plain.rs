//! `eval` as a program that depends on a stage gets it: with the system's allocator, and cargo's own release profile.

use rungs_fbae::{Env, Limits, Options, eval_with, parse};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let program = parse(&std::io::read_to_string(std::io::stdin())?)?;
    println!("{}", eval_with(&Env::new(), &program, &Options::new().with_limits(Limits::none()))?);
    Ok(())
}

//! A mutation fuzzer: it damages the project's own programs and gives them to the four checkers.
//!
//! `cargo run --example fuzz -- SECONDS [SEED [FOLDER OF BINARIES]]`

mod mutate;
mod oracle;

use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use pi_forall_tests::{Level, binary, programs, root};

use mutate::Mutator;
use oracle::Oracle;

/// Larger programs would slow each run and reach little more.
const LARGEST_SAMPLE: usize = 4000;

fn main() -> Result<ExitCode> {
    let mut arguments = std::env::args().skip(1);
    let seconds = arguments.next().context("usage: fuzz SECONDS [SEED [FOLDER OF BINARIES]]")?;
    let deadline = Instant::now() + Duration::from_secs(seconds.parse().context("SECONDS")?);
    let seed: u64 = arguments.next().map_or(Ok(0), |seed| seed.parse()).context("SEED")?;
    let binaries = arguments.next().map(fs::canonicalize).transpose()?;
    let checkers = Level::ALL.map(|level| match &binaries {
        Some(folder) => folder.join(level.command()),
        None => binary(level.command()),
    });

    let samples = samples()?;
    let findings = root().join("target/fuzz");
    fs::create_dir_all(&findings)?;
    let oracle = Oracle::new(checkers)?;
    let mut mutator = Mutator::new(seed, samples.iter().map(|(_, text)| text.clone()).collect());
    let (mut tried, mut accepted, mut faults) = (0, 0, 0);
    while Instant::now() < deadline {
        let (sample, mutant) = mutator.mutant();
        let imports = samples[sample].0.parent().context("a file is in a folder")?;
        tried += 1;
        match oracle.examine(&mutant, imports)? {
            Ok(verdict) => accepted += usize::from(verdict),
            Err(fault) => {
                faults += 1;
                let file = findings.join(format!("Seed{seed}Mutant{tried}.pi"));
                fs::write(&file, mutant)?;
                println!("{}: {fault}", file.display());
            }
        }
    }
    println!("{tried} mutants, {accepted} of them accepted, {faults} faults");
    Ok(ExitCode::from(u8::from(faults > 0)))
}

fn samples() -> Result<Vec<(PathBuf, Vec<u8>)>> {
    let stages = Level::ALL.map(|level| root().join(level.to_string()));
    let mut samples = Vec::new();
    for file in stages.iter().chain([&root().join("tests")]).flat_map(|folder| programs(folder)) {
        let text = fs::read(&file)?;
        if (1..=LARGEST_SAMPLE).contains(&text.len()) {
            samples.push((file, text));
        }
    }
    Ok(samples)
}

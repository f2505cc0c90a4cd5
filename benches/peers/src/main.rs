//! Times Kampyle against its fastest peers, and against itself. See the README.

mod against_itself;
mod against_peers;
mod inputs;
mod job;
mod row;
mod vello;

use std::path::{self, Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

use job::Bench;
use row::{Outcome, Row};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;
type Workload = fn(&Bench) -> Result<Outcome>;

const PACKAGE: &str = env!("CARGO_MANIFEST_DIR");

const WORKLOADS: [(&str, Workload); 9] = [
    ("figure", against_peers::figure),
    ("curves", against_peers::curves),
    ("mesh", against_peers::mesh),
    ("diff", against_peers::diff),
    ("start-up", against_itself::start_up),
    ("line-art", against_itself::line_art),
    ("threads", against_itself::threads),
    ("scaling", against_itself::scaling),
    ("memory", against_itself::memory),
];

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let result = match &arguments[..] {
        [flag, input, output] if flag == vello::FLAG => vello::draw(input, output),
        _ => compare(&arguments),
    };
    result.inspect_err(|error| eprintln!("error: {error}")).map_or(2, |()| 0).into()
}

fn compare(arguments: &[String]) -> Result<()> {
    let names = WORKLOADS.map(|(name, _)| name).join("|");
    let usage = format!("the arguments are [--binary PATH] [--rounds N] [{names}]...");
    let (mut binary, mut rounds, mut chosen) = (None, 5, Vec::new());
    let mut arguments = arguments.iter();
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--binary" => binary = Some(path::absolute(arguments.next().ok_or(&*usage)?)?),
            "--rounds" => {
                let count = arguments.next().and_then(|count| count.parse().ok());
                rounds = count.filter(|&count| count > 0).ok_or(&*usage)?;
            }
            name => chosen.push(*WORKLOADS.iter().find(|it| it.0 == name).ok_or(&*usage)?),
        }
    }
    if chosen.is_empty() {
        chosen.extend(WORKLOADS);
    }

    let bench = Bench { binary: binary.map_or_else(build, Ok)?, rounds };
    let folder = Path::new(PACKAGE).join("target/work");
    fs::create_dir_all(&folder)?;
    env::set_current_dir(&folder)?;

    let mut skipped = Vec::new();
    println!("{}", Row::HEADER);
    for (name, workload) in chosen {
        match workload(&bench)? {
            Outcome::Measured(rows) => rows.iter().for_each(|row| println!("| {name} {row}")),
            Outcome::Skipped(remedy) => skipped.push((name, remedy)),
        }
    }
    for (name, remedy) in skipped {
        println!("\nSkipped `{name}`: {remedy}.");
    }
    Ok(())
}

/// Makes the default release build of Kampyle, and returns its path.
fn build() -> Result<PathBuf> {
    let root = Path::new(PACKAGE).join("../..");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(&root).args(["build", "--release", "--locked", "--target-dir", "target"]);
    if !cargo.status()?.success() {
        return Err("Kampyle does not build".into());
    }
    Ok(root.join("target/release/kampyle").with_extension(env::consts::EXE_EXTENSION))
}

//! The Shop's command line.

mod arguments;
mod audit;
mod check;
mod commands;
mod currency;
mod list;
mod output;
mod tour;

use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;

use arguments::Arguments;
use clap::Parser;
use clap::error::{ContextKind, ContextValue};
use vo_diesel::ValueError;

type Outcome<T = ExitCode> = Result<T, Box<dyn Error>>;

/// An audit or a check that finds something exits with 1.
const FAILED: u8 = 2;

fn main() -> ExitCode {
    let outcome = match Arguments::try_parse() {
        Ok(arguments) => commands::run(arguments, &mut io::BufWriter::new(io::stdout().lock())),
        Err(help) if !help.use_stderr() => print_help(&help),
        Err(mistake) => Err(cause(&mistake).into()),
    };
    outcome.unwrap_or_else(|error| {
        // Nothing but printing fails with a bare `io::Error`.
        let message = match (error.downcast_ref::<io::Error>(), error.downcast_ref()) {
            (Some(cause), _) if output::reader_left(cause) => return ExitCode::SUCCESS,
            (Some(cause), _) => format!("cannot write to stdout: {cause}"),
            (_, Some(shop::Error::Database(cause))) if ValueError::find(cause).is_some() => {
                format!("{cause}; `shop audit` lists the invalid values")
            }
            _ => error.to_string(),
        };
        output::tell("error", &message);
        ExitCode::from(FAILED)
    })
}

fn print_help(help: &clap::Error) -> Outcome {
    help.print()?;
    io::stdout().flush()?;
    Ok(ExitCode::SUCCESS)
}

/// Clap's cause and suggestion, without the usage that follows it.
fn cause(mistake: &clap::Error) -> String {
    // Clap would repeat the whole value, however long.
    if let (Some(argument), Some(refusal)) = (mistake.get(ContextKind::InvalidArg), mistake.source()) {
        return format!("{argument}: {refusal}");
    }
    let message = mistake.to_string();
    let lines: Vec<_> = message.lines().take_while(|line| !line.is_empty()).map(str::trim).collect();
    let cause = lines.join(" ").trim_start_matches("error: ").to_owned();
    let kinds = [ContextKind::SuggestedSubcommand, ContextKind::SuggestedArg];
    match kinds.into_iter().find_map(|kind| mistake.get(kind)) {
        Some(ContextValue::String(similar)) => format!("{cause}; did you mean `{similar}`?"),
        Some(ContextValue::Strings(similar)) => {
            format!("{cause}; did you mean `{}`?", similar.join("` or `"))
        }
        _ => cause,
    }
}

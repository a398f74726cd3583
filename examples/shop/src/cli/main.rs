//! The Shop's command line.

mod arguments;
mod audit;
mod commands;
mod tour;

use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;

use arguments::Arguments;
use clap::Parser;
use clap::error::ContextKind;

type Outcome<T = ExitCode> = Result<T, Box<dyn Error>>;

/// An audit that finds something exits with 1.
const FAILED: u8 = 2;

fn main() -> ExitCode {
    let out = &mut io::BufWriter::new(io::stdout().lock());
    let outcome = match Arguments::try_parse() {
        Ok(arguments) => commands::run(arguments, out),
        Err(help) if !help.use_stderr() => help.exit(),
        Err(mistake) => Err(cause(&mistake).into()),
    };
    match outcome.and_then(|code| Ok(out.flush().map(|()| code)?)) {
        Ok(code) => code,
        // The reader, such as `head`, has seen enough.
        Err(error)
            if error
                .downcast_ref()
                .is_some_and(|error: &io::Error| error.kind() == io::ErrorKind::BrokenPipe) =>
        {
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {}", on_one_line(&error.to_string()));
            ExitCode::from(FAILED)
        }
    }
}

/// Clap's cause, without the usage that follows it.
fn cause(mistake: &clap::Error) -> String {
    // Clap would repeat the whole value, however long.
    if let (Some(argument), Some(refusal)) = (mistake.get(ContextKind::InvalidArg), mistake.source()) {
        return format!("{argument}: {refusal}");
    }
    let message = mistake.to_string();
    let lines: Vec<_> = message.lines().take_while(|line| !line.is_empty()).map(str::trim).collect();
    lines.join(" ").trim_start_matches("error: ").to_owned()
}

fn on_one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}

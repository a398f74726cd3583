//! Printing, where stdout or stderr may be full or closed.

use std::io::{self, Write};

/// Prints a line on stderr. Unlike `eprintln!`, it does not panic if that fails.
pub fn tell(kind: &str, message: &str) {
    let _ = writeln!(io::stderr(), "{kind}: {}", on_one_line(message));
}

/// Prints the result of a committed change. Failing now would invite the caller to make it twice.
pub fn confirm(result: &str, out: &mut impl Write) {
    if let Err(cause) = writeln!(out, "{result}").and_then(|()| out.flush()) {
        warn_unconfirmed(result, &cause);
    }
}

pub fn warn_unconfirmed(result: &str, cause: &io::Error) {
    if !reader_left(cause) {
        tell("warning", &format!("the change is saved, but stdout cannot be written ({cause}): {result}"));
    }
}

/// The reader, such as `head`, has seen enough.
pub fn reader_left(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::BrokenPipe
}

pub fn on_one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}

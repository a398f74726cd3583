//! The Shop as a REST and GraphQL service. Both only translate for [`Market`], which does the work.

mod body;
mod caller;
mod failure;
mod graphql;
mod notifications;
mod rest;
mod samples;
mod views;

use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;
use std::sync::Arc;

use axum::extract::DefaultBodyLimit;
use axum::middleware;
use clap::Parser;
use clap::builder::NonEmptyStringValueParser;
use shop::market::{Database, Market, Tokens};
use tokio::net::TcpListener;

/// Each may be hashing a password, which takes 19 MiB.
const MAX_BLOCKING_THREADS: usize = 16;

/// Serves the Shop over REST and GraphQL.
///
/// Tokens are signed with SHOP_SECRET (32 bytes or more). Without it they end with the process.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    /// The address to serve on; port 0 picks a free one
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1:8080")]
    listen: String,
    /// A SQLite file or a postgres:// URL; without it, sample shops in memory
    #[arg(long, value_name = "FILE_OR_URL", value_parser = NonEmptyStringValueParser::new())]
    database: Option<String>,
}

fn main() -> ExitCode {
    let outcome = match Arguments::try_parse() {
        Ok(arguments) => serve(&arguments),
        Err(help) if !help.use_stderr() => match help.print() {
            Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => Err(unwritable(cause)),
            _ => Ok(()),
        },
        Err(mistake) => mistake.exit(),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            notifications::log(format_args!("error: {error}"));
            ExitCode::from(2)
        }
    }
}

fn unwritable(cause: io::Error) -> Box<dyn Error> {
    format!("cannot write to stdout: {cause}").into()
}

fn serve(Arguments { listen, database }: &Arguments) -> Result<(), Box<dyn Error>> {
    let tokens = match std::env::var_os("SHOP_SECRET") {
        Some(secret) => {
            Tokens::with_secret(secret.as_encoded_bytes()).map_err(|cause| format!("SHOP_SECRET: {cause}"))?
        }
        None => Tokens::with_random_secret()?,
    };
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .max_blocking_threads(MAX_BLOCKING_THREADS)
        .enable_all()
        .build()?;
    let listener = runtime
        .block_on(TcpListener::bind(listen))
        .map_err(|cause| format!("cannot listen on {listen}: {cause}"))?;

    let opened = Database::open(database.as_deref().unwrap_or(":memory:"))?;
    let market = Arc::new(Market::new(opened, tokens, notifications::Log));
    if database.is_none() {
        samples::add(&market)?;
    }

    let app = rest::routes()
        .merge(graphql::routes())
        .fallback(rest::no_such_route)
        .method_not_allowed_fallback(rest::no_such_method)
        .layer(DefaultBodyLimit::max(body::MAX_BYTES))
        .layer(middleware::from_fn(body::receive))
        .with_state(Arc::clone(&market));
    writeln!(io::stdout(), "listening on http://{}", listener.local_addr()?).map_err(unwritable)?;
    Ok(runtime.block_on(axum::serve(listener, app).into_future())?)
}

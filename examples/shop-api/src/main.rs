//! The Shop as a REST and GraphQL service. Both only translate for [`Market`], which does the work.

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
use clap::Parser;
use clap::builder::NonEmptyStringValueParser;
use shop::market::{Database, Market, Tokens};
use tokio::net::TcpListener;

const MAX_BODY_BYTES: usize = 64 * 1024;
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
    match serve(&Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            notifications::log(format_args!("error: {error}"));
            ExitCode::from(2)
        }
    }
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

    let routes = rest::routes().merge(graphql::routes()).layer(DefaultBodyLimit::max(MAX_BODY_BYTES));
    let app = routes.fallback(rest::no_such_route).with_state(Arc::clone(&market));
    writeln!(io::stdout(), "listening on http://{}", listener.local_addr()?)?;
    Ok(runtime.block_on(axum::serve(listener, app).into_future())?)
}

//! The GraphQL API, and GraphiQL.

mod limits;
mod operations;
mod relay;

use std::sync::Arc;

use async_graphql::http::GraphiQLSource;
use async_graphql::{EmptySubscription, Pos, Request, Response, Schema, ServerError};
use axum::body::Bytes;
use axum::extract::rejection::BytesRejection;
use axum::http::StatusCode;
use axum::response::Html;
use axum::routing::get;
use axum::{Extension, Json, Router};
use operations::{Mutation, Query};
use shop::market::Market;

use crate::caller::Caller;
use crate::failure::Failure;

type ShopSchema = Schema<Query, Mutation, EmptySubscription>;

/// Stands on the page until GraphiQL's scripts replace it.
const PLACEHOLDER: &str = "GraphiQL loads its scripts from the internet. If this text stays, the browser \
    cannot reach them or does not run scripts. The API itself needs no internet: POST a query to /graphql.";

pub fn routes() -> Router<Arc<Market>> {
    let schema = Schema::build(Query, Mutation, EmptySubscription)
        .limit_depth(limits::MAX_DEPTH)
        .limit_complexity(limits::MAX_COMPLEXITY)
        .finish();
    let graphiql =
        Html(GraphiQLSource::build().endpoint("/graphql").finish().replace("Loading...", PLACEHOLDER));
    Router::new().route("/graphql", get(graphiql).post(execute)).layer(Extension(schema))
}

async fn execute(
    Extension(schema): Extension<ShopSchema>,
    caller: Caller,
    body: Result<Bytes, BytesRejection>,
) -> (StatusCode, Json<Response>) {
    let refuse = |error: ServerError| Json(Response::from_errors(vec![error]));
    let mut request = match read(body) {
        Ok(request) => request.data(caller),
        Err(failure) => {
            return (
                failure.status,
                refuse(async_graphql::Error::from(failure).into_server_error(Pos::default())),
            );
        }
    };
    match limits::prepare(&mut request) {
        Ok(()) => (StatusCode::OK, Json(schema.execute(request).await)),
        Err(error) => (StatusCode::OK, refuse(error)),
    }
}

fn read(body: Result<Bytes, BytesRejection>) -> Result<Request, Failure> {
    let message =
        "the body must be a JSON object with `query` and, if need be, `variables` and `operationName`";
    let bad_request = |message: String| Failure::new(StatusCode::BAD_REQUEST, "bad_request", message);
    let body = body?;
    let text = crate::body::text(&body).map_err(|violation| bad_request(violation.message().to_owned()))?;
    serde_json::from_str(text).map_err(|cause| {
        // Only the messages about data quote the input, which may hold a password.
        bad_request(if cause.is_data() {
            message.to_owned()
        } else {
            format!("the body is not JSON: {cause}")
        })
    })
}

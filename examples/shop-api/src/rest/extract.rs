//! The parts of a request as checked values.

use std::sync::Arc;

use axum::body::Bytes;
use axum::extract::{FromRequest, FromRequestParts, Path, Query, Request};
use axum::http::StatusCode;
use axum::http::request::Parts;
use serde::de::DeserializeOwned;
use serde_json::Value;
use shop::market::{Error, Market};
use shop_domain::User;

use crate::body;
use crate::caller::Caller;
use crate::failure::Failure;

/// A JSON body. Unlike axum's `Json`, it reports every violation.
pub struct Body<T>(pub T);

impl<T: DeserializeOwned, S: Send + Sync> FromRequest<S> for Body<T> {
    type Rejection = Failure;

    async fn from_request(request: Request, state: &S) -> Result<Self, Failure> {
        let bytes = Bytes::from_request(request, state).await?;
        Ok(Self(vo_core::json::from_str(body::text(&bytes).map_err(vo_core::Error::from)?)?))
    }
}

/// A query string, read as a JSON object for the same reason. An empty parameter is left out.
pub struct Parameters<T>(pub T);

impl<T: DeserializeOwned, S: Send + Sync> FromRequestParts<S> for Parameters<T> {
    type Rejection = Failure;

    async fn from_request_parts(request: &mut Parts, _: &S) -> Result<Self, Failure> {
        let Query(pairs) = Query::<Vec<(String, String)>>::try_from_uri(&request.uri)
            .map_err(|cause| Failure::new(StatusCode::BAD_REQUEST, "bad_request", cause.body_text()))?;
        let fields = pairs.into_iter().filter(|(_, text)| !text.is_empty()).map(|(name, text)| {
            let number = text.parse::<i64>().ok().filter(|_| matches!(name.as_str(), "limit" | "after"));
            (name, number.map_or(Value::String(text), Value::from))
        });
        Ok(Self(vo_core::json::from_value(&fields.collect())?))
    }
}

/// The `{id}` of a path. What is not a number names nothing.
pub struct Id(pub i32);

impl<S: Send + Sync> FromRequestParts<S> for Id {
    type Rejection = Failure;

    async fn from_request_parts(request: &mut Parts, state: &S) -> Result<Self, Failure> {
        let Path(id) = Path::from_request_parts(request, state).await.map_err(|_| Error::NotFound("id"))?;
        Ok(Self(id))
    }
}

pub struct SignedIn(pub User);

impl FromRequestParts<Arc<Market>> for SignedIn {
    type Rejection = Failure;

    async fn from_request_parts(request: &mut Parts, market: &Arc<Market>) -> Result<Self, Failure> {
        let Ok(caller) = Caller::from_request_parts(request, market).await;
        caller.user().await.map(Self)
    }
}

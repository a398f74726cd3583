//! A refusal as each API words it.

use async_graphql::{ErrorExtensions, Value};
use axum::Json;
use axum::extract::rejection::BytesRejection;
use axum::http::StatusCode;
use axum::http::header::WWW_AUTHENTICATE;
use axum::response::{IntoResponse, Response};
use serde_json::json;
use shop::market::Error;
use shop_domain::OrderError;

use crate::notifications::log;

/// Not `Display`, or async-graphql would convert it by itself and lose the code.
#[derive(Clone)]
pub struct Failure {
    pub status: StatusCode,
    code: &'static str,
    message: String,
    violations: Option<vo_core::Error>,
}

impl Failure {
    pub fn new(status: StatusCode, code: &'static str, message: impl Into<String>) -> Self {
        Self { status, code, message: message.into(), violations: None }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let (status, code) = match error {
            Error::Invalid(error) | Error::Order(OrderError::Invalid(error)) => return error.into(),
            Error::NotSignedIn => (StatusCode::UNAUTHORIZED, "not_signed_in"),
            Error::WrongCredentials => (StatusCode::UNAUTHORIZED, "wrong_credentials"),
            Error::NotOwner | Error::Order(OrderError::NotBuyer) => (StatusCode::FORBIDDEN, "forbidden"),
            Error::NotFound(_) => (StatusCode::NOT_FOUND, "not_found"),
            Error::EmailTaken => (StatusCode::CONFLICT, "email_taken"),
            Error::Order(OrderError::SoldOut(_)) => (StatusCode::CONFLICT, "sold_out"),
            Error::Order(OrderError::AlreadyCancelled) => (StatusCode::CONFLICT, "already_cancelled"),
            Error::Unavailable(ref cause) => {
                log(format_args!("error: the database is unavailable: {cause}"));
                (StatusCode::SERVICE_UNAVAILABLE, "unavailable")
            }
            Error::Internal(cause) => {
                log(format_args!("error: {cause}"));
                return Self::new(StatusCode::INTERNAL_SERVER_ERROR, "internal", "internal error");
            }
        };
        Self::new(status, code, error.to_string())
    }
}

impl From<vo_core::Error> for Failure {
    fn from(error: vo_core::Error) -> Self {
        let message = error.to_string();
        Self { violations: Some(error), ..Self::new(StatusCode::UNPROCESSABLE_ENTITY, "invalid", message) }
    }
}

impl From<BytesRejection> for Failure {
    fn from(rejection: BytesRejection) -> Self {
        let status = rejection.status();
        let code = if status == StatusCode::PAYLOAD_TOO_LARGE { "too_large" } else { "bad_request" };
        Self::new(status, code, rejection.body_text())
    }
}

impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        let challenge = (self.status == StatusCode::UNAUTHORIZED).then_some([(WWW_AUTHENTICATE, "Bearer")]);
        let body = match self.violations {
            Some(violations) => json!(violations),
            None => json!({"code": self.code, "message": self.message}),
        };
        (self.status, challenge, Json(body)).into_response()
    }
}

impl From<Failure> for async_graphql::Error {
    fn from(Failure { code, message, violations, .. }: Failure) -> Self {
        // The same form as the toolkit gives a refused argument.
        Self::new(message).extend_with(|_, extensions| match violations {
            Some(error) => {
                extensions.set("violations", Value::from_json(json!(error.violations())).unwrap_or_default())
            }
            None => extensions.set("code", code),
        })
    }
}

//! Request bodies, for both APIs: received whole, and in UTF-8.

use axum::body::{Body, Bytes};
use axum::extract::Request;
use axum::http::StatusCode;
use axum::http::header::CONNECTION;
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use http_body_util::BodyExt;
use vo_core::Violation;

use crate::failure::Failure;

pub const MAX_BYTES: usize = 64 * 1024;
/// How much of a body that is too large is still received, so that its sender gets to read the refusal.
const MAX_RECEIVED_BYTES: usize = 16 * 1024 * 1024;

/// Receives the body before anything can refuse the request. An answer that leaves some of it unread
/// makes hyper drop the connection, without saying so.
pub async fn receive(request: Request, next: Next) -> Response {
    let (head, mut body) = request.into_parts();
    let closing = [(CONNECTION, "close")];
    let (mut kept, mut received) = (Vec::new(), 0);
    while received <= MAX_RECEIVED_BYTES
        && let Some(frame) = body.frame().await
    {
        let data = match frame {
            Ok(frame) => frame.into_data().unwrap_or_default(),
            Err(cause) => {
                let message = format!("the body cannot be read: {cause}");
                return (closing, Failure::new(StatusCode::BAD_REQUEST, "bad_request", message))
                    .into_response();
            }
        };
        received += data.len();
        // One byte too many is enough for each API to refuse it in its own way.
        kept.extend(data.iter().take(MAX_BYTES + 1 - kept.len()));
    }
    let response = next.run(Request::from_parts(head, Body::from(kept))).await;
    ((received > MAX_RECEIVED_BYTES).then_some(closing), response).into_response()
}

/// The text without a byte-order mark. JSON between systems must be UTF-8, so another encoding is named.
pub fn text(body: &Bytes) -> Result<&str, Violation> {
    // JSON starts with an ASCII character, so even without a mark the zeros tell.
    let found = match body[..] {
        [0xff, 0xfe, 0, 0, ..]
        | [0, 0, 0xfe, 0xff, ..]
        | [1..=0x7f, 0, 0, 0, ..]
        | [0, 0, 0, 1..=0x7f, ..] => "UTF-32".into(),
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [1..=0x7f, 0, ..] | [0, 1..=0x7f, ..] => "UTF-16".into(),
        _ => match str::from_utf8(body) {
            Ok(text) => return Ok(text.trim_start_matches('\u{feff}')),
            Err(cause) => format!("an encoding such as Windows-1252 (see byte {})", cause.valid_up_to() + 1),
        },
    };
    Err(Violation::new("encoding", format!("the body must be in UTF-8, not {found}")))
}

//! The way from a request to the market.

use std::convert::Infallible;
use std::sync::Arc;

use axum::extract::FromRequestParts;
use axum::http::header::AUTHORIZATION;
use axum::http::request::Parts;
use shop::market::{self, Error, Market};
use shop_domain::User;

use crate::failure::Failure;

/// Whoever sent a request, with the bearer token if there was one.
pub struct Caller {
    market: Arc<Market>,
    token: Option<String>,
}

impl Caller {
    /// Calls the market on a thread that may block. The call runs to its end even if the client hangs
    /// up, so a committed order always gets its event.
    pub async fn call<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Market) -> market::Result<T> + Send + 'static,
    ) -> Result<T, Failure> {
        let market = Arc::clone(&self.market);
        Ok(tokio::task::spawn_blocking(move || work(&market)).await.map_err(Error::internal)??)
    }

    pub async fn user(&self) -> Result<User, Failure> {
        let token = self.token.clone().ok_or(Error::NotSignedIn)?;
        self.call(move |market| market.authenticate(&token)).await
    }
}

impl FromRequestParts<Arc<Market>> for Caller {
    type Rejection = Infallible;

    async fn from_request_parts(request: &mut Parts, market: &Arc<Market>) -> Result<Self, Infallible> {
        let header =
            request.headers.get(AUTHORIZATION).and_then(|value| value.to_str().ok()?.split_once(' '));
        let bearer = header.filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"));
        Ok(Self { market: Arc::clone(market), token: bearer.map(|(_, token)| token.trim().to_owned()) })
    }
}

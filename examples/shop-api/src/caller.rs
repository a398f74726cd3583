//! The way from a request to the market.

use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use axum::extract::FromRequestParts;
use axum::http::header::AUTHORIZATION;
use axum::http::request::Parts;
use shop::market::{self, Error, Market};
use shop_domain::User;
use tokio::sync::OnceCell;

use crate::failure::Failure;

/// For a database that neither answers nor refuses.
const PING_TIMEOUT: Duration = Duration::from_secs(4);

/// Whoever sent a request, with the bearer token if there was one.
pub struct Caller {
    market: Arc<Market>,
    token: Option<String>,
    health: OnceCell<Result<(), Failure>>,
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

    /// Asks the database once, however many times a GraphQL request has `up`.
    pub async fn ping(&self) -> Result<(), Failure> {
        let ping = || async {
            let answer = tokio::time::timeout(PING_TIMEOUT, self.call(Market::ping)).await;
            answer.map_err(|cause| Error::Unavailable(cause.into()))?
        };
        self.health.get_or_init(ping).await.clone()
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
        Ok(Self {
            market: Arc::clone(market),
            token: bearer.map(|(_, token)| token.trim().to_owned()),
            health: OnceCell::new(),
        })
    }
}

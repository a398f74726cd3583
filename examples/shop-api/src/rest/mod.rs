//! The REST API.

mod extract;
mod openapi;

use std::sync::Arc;

use axum::http::{Method, StatusCode};
use axum::routing::{delete, get, post};
use axum::{Json, Router};
use extract::{Body, Id, Parameters, SignedIn};
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::json;
use shop::market::{self, Error, Market, NewItem, NewOrder, NewShop, PageSize, Paging, Search};
use shop_domain::{Credentials, NewUser};
use vo_core::value_object;

use crate::caller::Caller;
use crate::failure::Failure;
use crate::views::{Item, Order, Session, Shop, User};

type Answer<T> = Result<Json<T>, Failure>;
type Created<T> = Result<(StatusCode, Json<T>), Failure>;

pub fn routes() -> Router<Arc<Market>> {
    let index = json!({
        "name": "Shop",
        "rest": "/openapi.json",
        "graphql": "/graphql",
    });
    Router::new()
        .route("/", get(Json(index)))
        .route("/up", get(up))
        .route("/openapi.json", get(Json(openapi::document())))
        .route("/users", post(sign_up))
        .route("/sessions", post(sign_in))
        .route("/me", get(me))
        .route("/shops", get(search_shops).post(open_shop))
        .route("/shops/{id}", get(shop))
        .route("/shops/{id}/items", get(items).post(add_item))
        .route("/orders", post(place_order))
        .route("/orders/{id}", delete(cancel_order))
}

pub async fn no_such_route() -> Failure {
    Error::NotFound("route").into()
}

pub async fn no_such_method(method: Method) -> Failure {
    let message = format!("this route does not take {method}; the Allow header lists what it takes");
    Failure::new(StatusCode::METHOD_NOT_ALLOWED, "method_not_allowed", message)
}

#[derive(Serialize, JsonSchema)]
struct Health {
    up: bool,
}

/// Some results, in the order of their ids.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "{T}Page")]
struct Page<T> {
    results: Vec<T>,
    /// The `after` of the next page; null on the last.
    next: Option<i32>,
}

impl<T> Page<T> {
    fn new(page: market::Page<impl Into<T>>, id: fn(&T) -> i32) -> Self {
        let results: Vec<T> = page.results.into_iter().map(Into::into).collect();
        Self { next: results.last().filter(|_| page.has_more).map(id), results }
    }
}

#[value_object]
struct ShopSearch {
    /// Text that the name must contain.
    q: Option<Search>,
    /// The most results on the page; 20 if left out.
    limit: Option<PageSize>,
    /// The id that the previous page ended with.
    after: Option<i32>,
}

fn created<T>(view: impl Into<T>) -> Created<T> {
    Ok((StatusCode::CREATED, Json(view.into())))
}

async fn up(caller: Caller) -> Answer<Health> {
    caller.ping().await?;
    Ok(Json(Health { up: true }))
}

async fn sign_up(caller: Caller, Body(new): Body<NewUser>) -> Created<User> {
    created(caller.call(move |market| market.sign_up(&new)).await?)
}

async fn sign_in(caller: Caller, Body(credentials): Body<Credentials>) -> Answer<Session> {
    Ok(Json(Session { token: caller.call(move |market| market.sign_in(&credentials)).await? }))
}

async fn me(SignedIn(user): SignedIn) -> Json<User> {
    Json(user.into())
}

async fn search_shops(caller: Caller, Parameters(search): Parameters<ShopSearch>) -> Answer<Page<Shop>> {
    let ShopSearchParts { q, limit, after } = search.into_parts();
    let page = caller.call(move |market| market.search_shops(q.as_ref(), Paging::new(limit, after))).await?;
    Ok(Json(Page::new(page, |shop| shop.id)))
}

async fn shop(caller: Caller, Id(id): Id) -> Answer<Shop> {
    Ok(Json(caller.call(move |market| market.shop(id)).await?.into()))
}

async fn open_shop(caller: Caller, SignedIn(user): SignedIn, Body(new): Body<NewShop>) -> Created<Shop> {
    created(caller.call(move |market| market.open_shop(&user, new)).await?)
}

async fn items(caller: Caller, Id(id): Id, Parameters(paging): Parameters<Paging>) -> Answer<Page<Item>> {
    Ok(Json(Page::new(caller.call(move |market| market.items(id, paging)).await?, |item| item.id)))
}

async fn add_item(
    caller: Caller,
    SignedIn(user): SignedIn,
    Id(id): Id,
    Body(new): Body<NewItem>,
) -> Created<Item> {
    created(caller.call(move |market| market.add_item(&user, id, &new)).await?)
}

async fn place_order(caller: Caller, SignedIn(user): SignedIn, Body(new): Body<NewOrder>) -> Created<Order> {
    created(caller.call(move |market| market.place_order(&user, &new)).await?)
}

async fn cancel_order(caller: Caller, SignedIn(user): SignedIn, Id(id): Id) -> Answer<Order> {
    Ok(Json(caller.call(move |market| market.cancel_order(&user, id)).await?.into()))
}

//! The queries and mutations.

use async_graphql::connection::Connection;
use async_graphql::{Context, ID, Object, Result};
use shop::market::{Error, NewItem, NewOrder, NewShop, Search};
use shop_domain::{Credentials, NewUser, Quantity};

use super::limits::{DATABASE_COST, PASSWORD_COST, SEARCH_COST, page_cost};
use super::relay::{ITEM, Node, ORDER, SHOP};
use crate::caller::Caller;
use crate::failure::Failure;
use crate::views::{Item, Order, Session, Shop, User};

pub struct Query;

#[Object]
impl Query {
    /// True, or the error `unavailable` if the database does not answer.
    async fn up(&self, context: &Context<'_>) -> Result<bool> {
        context.data::<Caller>()?.ping().await?;
        Ok(true)
    }

    /// The signed-in user.
    #[graphql(complexity = "DATABASE_COST + child_complexity")]
    async fn me(&self, context: &Context<'_>) -> Result<User> {
        Ok(context.data::<Caller>()?.user().await?.into())
    }

    /// The shops whose name contains `q`, or all: `first` of them, 20 if left out and 100 at most.
    #[graphql(complexity = "SEARCH_COST + page_cost(first, child_complexity)")]
    async fn shops(
        &self,
        context: &Context<'_>,
        q: Option<String>,
        first: Option<i32>,
        after: Option<String>,
    ) -> Result<Connection<String, Shop>> {
        let q = q.map(Search::try_new).transpose().map_err(|error| Failure::from(error.at("q")))?;
        let paging = SHOP.paging(first, after.as_deref())?;
        let page =
            context.data::<Caller>()?.call(move |market| market.search_shops(q.as_ref(), paging)).await?;
        Ok(SHOP.connection(page, |shop: &Shop| shop.id))
    }

    /// One shop.
    #[graphql(complexity = "DATABASE_COST + child_complexity")]
    async fn shop(&self, context: &Context<'_>, id: ID) -> Result<Shop> {
        let id = SHOP.local(&id)?;
        Ok(context.data::<Caller>()?.call(move |market| market.shop(id)).await?.into())
    }

    /// The shop or item with this id, or null.
    #[graphql(complexity = "DATABASE_COST + child_complexity")]
    async fn node(&self, context: &Context<'_>, id: ID) -> Result<Option<Node>> {
        let fetch = context.data::<Caller>()?.call(move |market| {
            let found = match (SHOP.local(&id), ITEM.local(&id)) {
                (Ok(id), _) => market.shop(id).map(|shop| Node::Shop(shop.into())),
                (_, Ok(id)) => market.item(id).map(|item| Node::Item(item.into())),
                _ => return Ok(None),
            };
            if let Err(Error::NotFound(_)) = found { Ok(None) } else { found.map(Some) }
        });
        Ok(fetch.await?)
    }
}

pub struct Mutation;

#[Object]
impl Mutation {
    /// Adds a user.
    #[graphql(complexity = "PASSWORD_COST + child_complexity")]
    async fn sign_up(&self, context: &Context<'_>, input: NewUser) -> Result<User> {
        Ok(context.data::<Caller>()?.call(move |market| market.sign_up(&input)).await?.into())
    }

    /// Gives a token.
    #[graphql(complexity = "PASSWORD_COST + child_complexity")]
    async fn sign_in(&self, context: &Context<'_>, input: Credentials) -> Result<Session> {
        Ok(Session { token: context.data::<Caller>()?.call(move |market| market.sign_in(&input)).await? })
    }

    /// Opens a shop that the signed-in user owns.
    #[graphql(complexity = "DATABASE_COST + child_complexity")]
    async fn open_shop(&self, context: &Context<'_>, input: NewShop) -> Result<Shop> {
        let caller = context.data::<Caller>()?;
        let user = caller.user().await?;
        Ok(caller.call(move |market| market.open_shop(&user, input)).await?.into())
    }

    /// Puts an item on sale in a shop that the signed-in user owns.
    #[graphql(complexity = "DATABASE_COST + child_complexity")]
    async fn add_item(&self, context: &Context<'_>, shop_id: ID, input: NewItem) -> Result<Item> {
        let caller = context.data::<Caller>()?;
        let (user, shop_id) = (caller.user().await?, SHOP.local(&shop_id)?);
        Ok(caller.call(move |market| market.add_item(&user, shop_id, &input)).await?.into())
    }

    /// Takes the stock and credits the shop; one if `quantity` is left out.
    #[graphql(complexity = "DATABASE_COST + child_complexity")]
    async fn place_order(&self, context: &Context<'_>, item_id: ID, quantity: Option<i32>) -> Result<Order> {
        let caller = context.data::<Caller>()?;
        let user = caller.user().await?;
        let quantity = quantity.map(Quantity::try_new).transpose();
        let quantity = quantity.map_err(|error| Failure::from(error.at("quantity")))?;
        let new = NewOrder::new(ITEM.local(&item_id)?, quantity);
        Ok(caller.call(move |market| market.place_order(&user, &new)).await?.into())
    }

    /// Gives back the stock and the money of an order that the signed-in user placed.
    #[graphql(complexity = "DATABASE_COST + child_complexity")]
    async fn cancel_order(&self, context: &Context<'_>, id: ID) -> Result<Order> {
        let caller = context.data::<Caller>()?;
        let (user, id) = (caller.user().await?, ORDER.local(&id)?);
        Ok(caller.call(move |market| market.cancel_order(&user, id)).await?.into())
    }
}

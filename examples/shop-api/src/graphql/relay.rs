//! Relay's conventions: global ids, nodes and connections.

use async_graphql::connection::{Connection, Edge};
use async_graphql::{ComplexObject, Context, ID, Interface, OutputType, Result};
use base64::prelude::{BASE64_STANDARD, Engine};
use shop::market::{Error, Page, PageSize, Paging};
use vo_core::Violation;

use super::limits::page_cost;
use crate::caller::Caller;
use crate::failure::Failure;
use crate::views::{Item, Order, Shop, User};

/// The kind of thing that a global id names.
#[derive(Clone, Copy)]
pub struct Kind(&'static str);

pub const SHOP: Kind = Kind("shop");
pub const ITEM: Kind = Kind("item");
pub const ORDER: Kind = Kind("order");
const USER: Kind = Kind("user");

impl Kind {
    fn global(self, id: i32) -> ID {
        BASE64_STANDARD.encode(format!("{}:{id}", self.0)).into()
    }

    /// An id of another kind names nothing.
    pub fn local(self, id: &str) -> Result<i32, Failure> {
        let text = BASE64_STANDARD.decode(id).ok().and_then(|bytes| String::from_utf8(bytes).ok());
        let number = text.and_then(|text| text.strip_prefix(self.0)?.strip_prefix(':')?.parse().ok());
        Ok(number.ok_or(Error::NotFound(self.0))?)
    }

    /// A cursor is the global id of its node.
    pub fn paging(self, first: Option<i32>, after: Option<&str>) -> Result<Paging, Failure> {
        let size = first.map(PageSize::try_new).transpose().map_err(|error| error.at("first"))?;
        let not_a_cursor =
            |_| vo_core::Error::from(Violation::new("cursor", "must be a cursor of this list"));
        let after = after.map(|cursor| self.local(cursor).map_err(not_a_cursor)).transpose();
        Ok(Paging::new(size, after.map_err(|error| error.at("after"))?))
    }

    pub fn connection<T: OutputType>(
        self,
        page: Page<impl Into<T>>,
        id: fn(&T) -> i32,
    ) -> Connection<String, T> {
        let mut connection = Connection::new(false, page.has_more);
        let nodes = page.results.into_iter().map(Into::into);
        connection.edges.extend(nodes.map(|node| Edge::new(self.global(id(&node)).0, node)));
        connection
    }
}

/// What `node` can fetch by its global id.
#[derive(Interface)]
#[graphql(field(name = "id", ty = "ID"))]
pub enum Node {
    Shop(Shop),
    Item(Item),
}

#[ComplexObject]
impl Shop {
    async fn id(&self) -> ID {
        SHOP.global(self.id)
    }

    /// What it sells.
    #[graphql(complexity = "page_cost(first, child_complexity)")]
    async fn items(
        &self,
        context: &Context<'_>,
        first: Option<i32>,
        after: Option<String>,
    ) -> Result<Connection<String, Item>> {
        let (id, paging) = (self.id, ITEM.paging(first, after.as_deref())?);
        let page = context.data::<Caller>()?.call(move |market| market.items(id, paging)).await?;
        Ok(ITEM.connection(page, |item: &Item| item.id))
    }
}

#[ComplexObject]
impl Item {
    async fn id(&self) -> ID {
        ITEM.global(self.id)
    }

    async fn shop_id(&self) -> ID {
        SHOP.global(self.shop_id)
    }
}

#[ComplexObject]
impl Order {
    async fn id(&self) -> ID {
        ORDER.global(self.id)
    }

    async fn item_id(&self) -> ID {
        ITEM.global(self.item_id)
    }
}

#[ComplexObject]
impl User {
    async fn id(&self) -> ID {
        USER.global(self.id)
    }
}

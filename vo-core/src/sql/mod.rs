//! One-part values as Diesel columns.
//!
//! This lives here rather than in `vo-diesel` because of the orphan rule: `#[value_object]` must
//! implement Diesel's traits in the crate that declares the type, which knows only `vo-core`.
#![allow(missing_docs)]

mod backend;
mod bound;
mod canonical;
mod codec;
mod collection;
mod decimal;
#[cfg(any(feature = "__sqlite", feature = "__postgres", feature = "__mariadb", feature = "__mysql"))]
mod encode;
#[cfg(any(feature = "__mariadb", feature = "__mysql"))]
mod mysql;
#[cfg(any(feature = "__mariadb", feature = "__mysql"))]
mod mysql_time;
mod number;
mod part;
#[cfg(feature = "__postgres")]
mod postgres;
mod route;
#[cfg(feature = "__sqlite")]
mod sqlite;
#[cfg(feature = "__sqlite")]
mod sqlite_time;
mod structured;
mod tagged;
mod value;

pub use backend::{ColumnType, Number, RawValues, foreign, is, redact, refusal};
pub use bound::Bound;
pub use canonical::{watch_canonical, without_padding};
pub use codec::{Codec, Fits, NativeCodec, TextCodec};
pub use collection::Collection;
pub use decimal::DecimalCodec;
pub use diesel;
pub use number::{FloatCodec, IntegerCodec, IntegerColumn};
pub use part::{Optional, Part, Presence, Required};
pub use route::Route;
pub use structured::{Newtype, Structured};
pub use tagged::{Slot, Tag, Tagged, Variant};
pub use value::{LabelCodec, NameCodec, OnePart, OnePartCodec, OwnCodec};

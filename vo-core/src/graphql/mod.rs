//! Value objects as types of async-graphql.
//!
//! A struct is an object if every field has a GraphQL type, and else a scalar that carries its serde
//! form. Only `offer` can tell which, so the choice is made as the schema is built.

mod entries;
mod input;
mod leaf;
mod output;
mod read;
mod refusal;
mod types;

pub use async_graphql as library;
use async_graphql::registry::Registry;
pub use entries::Entries;
pub use input::{Input, input_name, parse, register_input, to_value};
pub use leaf::{Decoder, Encoder};
pub use output::{Output, Resolve, Resolver, register_output, resolve, resolve_field, resolve_leaf};
pub use read::{Collection, NestedCollection, Reader, Single};

use crate::label::{Docs, Labelled};

/// Adds a type to the schema, and gives the name by which a field refers to it.
pub type Register = fn(&mut Registry) -> String;

pub trait Typed: Labelled {
    /// The GraphQL names of a unit enum's variants, in order.
    const VALUES: &'static [&'static str];
    /// Whether the serde form may be `null`.
    const NULLABLE: bool;
}

/// A field of a struct.
pub struct Member {
    pub rust_name: &'static str,
    pub name: &'static str,
    pub docs: Docs,
    /// `None` if the field's type has no GraphQL form.
    pub ty: fn() -> Option<Register>,
    pub has_default: bool,
    pub sensitive: bool,
}

pub fn qualified<V: Typed>(name: &str) -> String {
    if V::NULLABLE { name.to_owned() } else { format!("{name}!") }
}

fn form_an_object(members: &[Member]) -> bool {
    !members.is_empty() && members.iter().all(|member| (member.ty)().is_some())
}

/// A mistake in the program, which shows when the schema is built, as async-graphql's own do.
#[cold]
fn formless<V: Labelled>(members: &[Member], missing: &str) -> ! {
    let culprit = members.iter().find(|member| (member.ty)().is_none());
    let culprit = culprit.map(|member| format!("its field `{}` has none, and ", member.rust_name));
    panic!("`{}` has no GraphQL form: {}it lacks `{missing}`", V::TITLE, culprit.unwrap_or_default())
}

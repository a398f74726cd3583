//! async-graphql's `InputType` and `OutputType`.

mod input;
mod names;
mod output;

use proc_macro2::TokenStream;
use quote::quote;

use super::members::{self, Direction};
use super::{Context, label};
use crate::types;
use crate::value_object::model::{Field, Shape};

/// Types that have a GraphQL form under one feature and a serde form under another.
const DATES: [&str; 4] = ["NaiveDate", "NaiveTime", "NaiveDateTime", "DateTime"];

pub fn expand(cx: &Context) -> TokenStream {
    let Context { model, private, .. } = cx;
    let plan = Plan::new(cx);
    let values = match &model.shape {
        Shape::UnitEnum(variants) => names::of_variants(variants),
        _ => Vec::new(),
    };
    let (graphql, nullable) = (&plan.graphql, is_nullable(cx));
    let typed = cx.trait_impl(
        quote!(#graphql::Typed),
        quote! {
            const VALUES: &'static [&'static ::core::primitive::str] = &[#(#values),*];
            const NULLABLE: ::core::primitive::bool = #nullable;
        },
    );
    let input = plan.supplies(Direction::Read).then(|| input::expand(&plan));
    let output = plan.supplies(Direction::Write).then(|| output::expand(&plan));
    quote!(#private::if_graphql! { { #typed #input #output } })
}

fn is_nullable(cx: &Context) -> bool {
    let model = cx.model;
    let is_transparent = matches!(model.shape, Shape::Newtype(_)) || model.serde.has(&["transparent"]);
    let untagged = model
        .variants()
        .iter()
        .filter(|variant| model.serde.has(&["untagged"]) || variant.serde.has(&["untagged"]));
    (is_transparent && model.version.is_none() && model.fields().iter().any(Field::is_optional))
        || untagged.into_iter().any(|variant| variant.fields.iter().all(Field::is_optional))
}

struct Plan<'a> {
    cx: &'a Context<'a>,
    graphql: TokenStream,
    /// The fields and their GraphQL names, if the type may be an object.
    fields: Vec<(&'a Field, String)>,
}

impl<'a> Plan<'a> {
    fn new(cx: &'a Context<'a>) -> Self {
        let Context { model, private, .. } = cx;
        // The serde form of these is not a list of their fields.
        let is_opaque =
            model.version.is_some() || model.serde.has(&["transparent", "from", "try_from", "into"]);
        let fields = match &model.shape {
            Shape::Struct(fields) if !is_opaque => fields.iter().zip(names::of_fields(fields)).collect(),
            _ => Vec::new(),
        };
        Self { cx, graphql: quote!(#private::graphql), fields }
    }

    /// An enum that has one of async-graphql's own derives keeps it.
    fn supplies(&self, direction: Direction) -> bool {
        let (name, derives) = match direction {
            Direction::Read => ("InputType", ["Enum", "OneofObject"]),
            Direction::Write => ("OutputType", ["Enum", "Union"]),
        };
        let mut derived = self.cx.model.derives.others.iter().filter(|path| {
            path.get_ident().is_some() || types::mentions(path, |ident| ident == "async_graphql")
        });
        self.cx.model.supplies(name)
            && !derived
                .any(|path| types::mentions(path, |ident| derives.iter().any(|derive| ident == derive)))
    }

    fn members(&self, direction: Direction) -> impl Iterator<Item = (&'a Field, &str)> {
        let kept = self.fields.iter().filter(move |(field, _)| !direction.skips(&field.serde));
        kept.map(|(field, name)| (*field, name.as_str()))
    }

    /// `offer` is an `Option` of the field's `Reader` or `Resolver`.
    fn member(&self, field: &Field, name: &str, offer: &TokenStream) -> TokenStream {
        let (graphql, rust_name, docs) = (&self.graphql, field.name(), label::docs(&field.attributes));
        let (has_default, sensitive) =
            (members::has_default(self.cx, field), field.sensitive || self.cx.model.sensitive);
        quote! {
            #graphql::Member {
                rust_name: #rust_name, name: #name, docs: #docs, has_default: #has_default, sensitive: #sensitive,
                ty: || #offer.map(|__offer| __offer.register),
            }
        }
    }

    /// Whether a newtype that turns out to have no serde form may go by its inner type's GraphQL form.
    fn may_go_by_inner(&self, direction: Direction) -> bool {
        let model = self.cx.model;
        let Shape::Newtype(field) = &model.shape else { return false };
        let is_date = types::mentions(&field.ty, |ident| DATES.iter().any(|date| ident == date));
        // A secret that cannot be serialised is meant to stay inside.
        let stays_inside = direction == Direction::Write && model.sensitive;
        !model.is_generic(&field.ty)
            && (is_date || !(model.supplies(direction.serde_trait()) || stays_inside))
    }

    fn bounds(&self, direction: Direction) -> TokenStream {
        let (cx, graphql, private) = (self.cx, &self.graphql, &self.cx.private);
        let (own, serde) = match direction {
            Direction::Read => (quote!(InputType), quote!(Deserialize<'__any>)),
            Direction::Write => (quote!(OutputType), quote!(Serialize)),
        };
        let fields = || self.members(direction).map(|(field, _)| field);
        let mut bounds = members::bounds(cx, fields(), &quote!(#graphql::library::#own));
        bounds.extend(quote!(for<'__any> Self: ::core::marker::Send + ::core::marker::Sync,));
        let is_serde_scalar = self.fields.is_empty()
            && !matches!(cx.model.shape, Shape::UnitEnum(_))
            && !self.may_go_by_inner(direction);
        // `ask!` is blind to lifetimes, and would take a type that borrows from its input for an owned one.
        let may_borrow = direction == Direction::Read && fields().any(|field| members::borrows(&field.ty));
        if is_serde_scalar || may_borrow {
            bounds.extend(quote!(for<'__any> Self: #private::serde::#serde,));
        }
        bounds
    }

    /// An `Option` of the type's `Encoder` or `Decoder`.
    fn codec(&self, direction: Direction) -> TokenStream {
        let (cx, graphql) = (self.cx, &self.graphql);
        let codec =
            if direction == Direction::Read { quote!(#graphql::Decoder) } else { quote!(#graphql::Encoder) };
        if matches!(cx.model.shape, Shape::UnitEnum(_)) {
            return quote!(#codec::by_name());
        }
        let serde = members::ask(cx, quote!(#codec<Self>), quote!(()));
        let inner = members::ask(cx, quote!(#codec<Self>), quote!(#graphql::Single));
        if self.may_go_by_inner(direction) { quote!(#serde.or(#inner)) } else { serde }
    }
}

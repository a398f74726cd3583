//! From the model to code. The code only wires the type to `vo_core::__private`.

mod api;
mod arbitrary;
mod constants;
mod conversions;
mod declaration;
mod describe;
mod diesel;
mod docs;
mod equality;
mod gate;
mod graphql;
mod label;
mod members;
mod names;
mod requests;
mod rules;
mod schemars;
mod secrets;
mod serde;
mod std_traits;
mod tagged;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::Type;
use syn::ext::IdentExt;

use super::model::{Field, Shape, ValueObject};
use crate::types;

pub fn all(model: &ValueObject) -> TokenStream {
    let cx = &Context::new(model);
    let declaration = declaration::expand(cx);
    let stages = [
        gate::expand,
        api::expand,
        std_traits::expand,
        equality::expand,
        conversions::expand,
        requests::expand,
        names::expand,
        serde::expand,
        describe::expand,
        diesel::expand,
        label::expand,
        schemars::expand,
        graphql::expand,
        arbitrary::expand,
    ];
    let impls = stages.map(|stage| stage(cx));
    // An enum's derives complain of a field one by one. The error that names the whole cure comes first this way.
    if model.is_enum() { quote!(#(#impls)* #declaration) } else { quote!(#declaration #(#impls)*) }
}

/// The model, and the tokens that every stage needs.
struct Context<'a> {
    model: &'a ValueObject,
    krate: &'a TokenStream,
    private: TokenStream,
    /// The type with its parameters.
    ty: TokenStream,
    /// The type of the unchecked form.
    parts: TokenStream,
    parts_ident: Ident,
    /// The sealed field of a struct or a newtype.
    sealed: TokenStream,
    /// `Result<Self, Error>`.
    checked: TokenStream,
}

impl<'a> Context<'a> {
    fn new(model: &'a ValueObject) -> Self {
        let (krate, ident) = (&model.krate, &model.ident);
        let arguments = model.generics.split_for_impl().1;
        let parts_ident = Ident::new(&format!("{}Parts", ident.unraw()), ident.span());
        let ty = quote!(#ident #arguments);
        let (parts, sealed) = match &model.shape {
            Shape::Newtype(field) => (quote::ToTokens::to_token_stream(&field.ty), quote!(0)),
            Shape::Struct(_) => (quote!(#parts_ident #arguments), quote!(parts)),
            Shape::UnitEnum(_) | Shape::DataEnum(_) => (ty.clone(), TokenStream::new()),
        };
        let checked = quote!(::core::result::Result<Self, #krate::Error>);
        Self { model, krate, private: quote!(#krate::__private), ty, parts, parts_ident, sealed, checked }
    }

    /// An impl with the type's own parameters and bounds, and more of each.
    fn impl_for(
        &self,
        parameters: TokenStream,
        header: TokenStream,
        bounds: TokenStream,
        body: TokenStream,
    ) -> TokenStream {
        let generics = &self.model.generics;
        let lifetimes = generics.lifetimes();
        let types = generics.type_params().map(|param| {
            let (ident, bounds) = (&param.ident, &param.bounds);
            quote!(#ident: #bounds)
        });
        let constants = generics.const_params().map(|param| {
            let (ident, ty) = (&param.ident, &param.ty);
            quote!(const #ident: #ty)
        });
        let own_bounds = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        let rule_bounds = gate::bounds(self.model);
        quote! {
            impl<#(#lifetimes,)* #parameters #(#types,)* #(#constants,)*> #header
            where #(#own_bounds,)* #rule_bounds #bounds
            { #body }
        }
    }

    /// `parameters` and `bounds` end in a comma unless they are empty.
    fn generic_impl(
        &self,
        parameters: TokenStream,
        name: TokenStream,
        bounds: TokenStream,
        body: TokenStream,
    ) -> TokenStream {
        let (ty, hidden) = (&self.ty, is_machinery(&name).then(|| quote!(#[doc(hidden)])));
        let item = self.impl_for(parameters, quote!(#name for #ty), bounds, body);
        quote!(#hidden #[automatically_derived] #item)
    }

    fn bounded_impl(&self, name: TokenStream, bounds: TokenStream, body: TokenStream) -> TokenStream {
        self.generic_impl(TokenStream::new(), name, bounds, body)
    }

    fn trait_impl(&self, name: TokenStream, body: TokenStream) -> TokenStream {
        self.bounded_impl(name, TokenStream::new(), body)
    }

    /// An impl that needs the same trait of the generic fields.
    fn derived_impl(&self, name: &TokenStream, body: TokenStream) -> TokenStream {
        self.bounded_impl(name.clone(), self.field_bounds(|_| name.clone()), body)
    }

    fn inherent_impl(&self, body: TokenStream) -> TokenStream {
        let item = self.impl_for(TokenStream::new(), self.ty.clone(), TokenStream::new(), body);
        quote!(#[allow(dead_code, clippy::redundant_field_names, clippy::too_many_arguments)] #item)
    }

    /// Bounds the generic fields rather than the parameters, so that a marker type needs no traits.
    fn field_bounds(&self, bound: impl Fn(&Field) -> TokenStream) -> TokenStream {
        let fields = self.model.all_fields();
        let bounded = |field: &Field| {
            let (ty, bound) = (&field.ty, bound(field));
            quote!(#ty: #bound,)
        };
        fields
            .filter(|field| self.model.traits_may_vary(&field.ty) && !self.holds_itself(&field.ty))
            .map(bounded)
            .collect()
    }

    /// `<Type as Field>`, for a field that may lack derives, and of which all that `Field` has is needed.
    fn field_trait(&self, field: &Field) -> Option<TokenStream> {
        let (model, private, ty) = (self.model, &self.private, &field.ty);
        let needs_all = ["Debug", "PartialEq", "Eq", "Hash"].iter().all(|name| model.supplies(name))
            && !(field.has_floats || model.traits_may_vary(ty));
        let is_secret = model.sensitive || field.sensitive;
        (needs_all && !types::paths(ty).into_iter().all(types::is_standard))
            .then(|| quote!(<#ty as #private::Field<#is_secret>>))
    }

    /// The type of what `each` goes through.
    fn item_of(&self, ty: &Type) -> Type {
        let private = &self.private;
        types::item(ty).cloned().unwrap_or_else(|| syn::parse_quote!(<#ty as #private::each::Items>::Item))
    }

    fn holds_itself(&self, ty: &Type) -> bool {
        types::mentions(ty, |ident| *ident == self.model.ident)
    }

    /// The place of `field` in `value`, an expression of the type itself.
    fn place(&self, value: &TokenStream, field: &Field) -> TokenStream {
        let (private, sealed) = (&self.private, &self.sealed);
        in_parts(&quote!((*#private::Sealed::get(&#value.#sealed))), field)
    }

    /// Builds the unchecked form from an expression for each field.
    fn build_parts(&self, value: impl Fn(&Field) -> TokenStream) -> TokenStream {
        if let Shape::Newtype(field) = &self.model.shape {
            return value(field);
        }
        let (parts, fields) = (&self.parts_ident, self.model.fields());
        let fields = fields.iter().map(|field| {
            let (ident, value) = (&field.ident, value(field));
            if ident.as_ref().is_some_and(|ident| *ident == value.to_string()) {
                value
            } else {
                quote!(#ident: #value)
            }
        });
        quote!(#parts { #(#fields),* })
    }

    fn through_gate(&self, parts: &TokenStream) -> TokenStream {
        let krate = self.krate;
        quote!(<Self as #krate::ValueObject>::from_parts(#parts))
    }
}

/// Whether a trait is the toolkit's own hidden one, and not a library's that is reached through it.
fn is_machinery(name: &TokenStream) -> bool {
    const LIBRARIES: [&str; 5] = ["serde", "diesel", "library", "JsonSchema", "Arbitrary"];
    let path: Vec<_> = name.clone().into_iter().map(|token| token.to_string()).collect();
    let mut inside = path.iter().skip_while(|word| *word != "__private").peekable();
    inside.peek().is_some() && !inside.any(|word| LIBRARIES.contains(&word.as_str()))
}

/// The place of `field` in an expression of the unchecked form.
fn in_parts(parts: &TokenStream, field: &Field) -> TokenStream {
    field.ident.as_ref().map_or_else(|| parts.clone(), |ident| quote!(#parts.#ident))
}

/// A local variable that the user's expressions cannot see.
fn local(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

/// The name of a hidden function about one field.
fn helper(purpose: &str, field: &Field) -> Ident {
    format_ident!(
        "__{purpose}_{}",
        field
            .ident
            .as_ref()
            .map_or_else(|| "inner".to_owned(), |_| field.name().trim_start_matches('_').to_owned())
    )
}

//! `OutputType`.

use proc_macro2::TokenStream;
use quote::quote;

use super::Plan;
use crate::value_object::expand::local;
use crate::value_object::expand::members::{self, Direction};
use crate::value_object::model::Field;

pub fn expand(plan: &Plan) -> TokenStream {
    let (cx, graphql, private) = (plan.cx, &plan.graphql, &plan.cx.private);
    let (library, bounds) = (quote!(#graphql::library), plan.bounds(Direction::Write));
    let bounded = |name, body| cx.bounded_impl(name, bounds.clone(), body);
    let (context, field, registry) = (local("context"), local("field"), local("registry"));
    let is_struct = !plan.fields.is_empty();

    let (encoder, fields) = (plan.codec(Direction::Write), is_struct.then(|| fields(plan)));
    let output = bounded(
        quote!(#graphql::Output),
        quote!(fn encoder() -> ::core::option::Option<#graphql::Encoder<Self>> { #encoder } #fields),
    );
    let future = |output| quote!(impl ::core::future::Future<Output = #library::ServerResult<#output>> + ::core::marker::Send);
    let resolved = if is_struct {
        quote!(#graphql::resolve(self, #context, #field))
    } else {
        quote!(::core::future::ready(#graphql::resolve_leaf(self, #context, #field)))
    };
    let value = future(quote!(#library::Value));
    let output_type = bounded(
        quote!(#library::OutputType),
        quote! {
            fn type_name() -> ::std::borrow::Cow<'static, ::core::primitive::str> { #private::label::name::<Self>() }
            fn qualified_type_name() -> ::std::string::String { #graphql::qualified::<Self>(&#private::label::name::<Self>()) }
            fn create_type_info(#registry: &mut #library::registry::Registry) -> ::std::string::String {
                #graphql::register_output::<Self>(#registry)
            }
            fn resolve(
                &self, #context: &#library::ContextSelectionSet<'_>, #field: &#library::Positioned<#library::parser::types::Field>,
            ) -> #value { #resolved }
        },
    );
    let value = future(quote!(::core::option::Option<#library::Value>));
    let object = is_struct.then(|| {
        let body = quote!(fn resolve_field(&self, #context: &#library::Context<'_>) -> #value { #graphql::resolve_field(self, #context) });
        let (container, object) =
            (bounded(quote!(#library::ContainerType), body), bounded(quote!(#library::ObjectType), TokenStream::new()));
        quote!(#container #object)
    });
    quote!(#output #output_type #object)
}

/// An `Option` of the field's `Resolver`.
pub fn resolver(plan: &Plan, field: &Field) -> TokenStream {
    let (graphql, ty) = (&plan.graphql, &field.ty);
    members::ask(plan.cx, quote!(#graphql::Resolver<#ty>), ty)
}

fn fields(plan: &Plan) -> TokenStream {
    let (graphql, wanted) = (&plan.graphql, local("name"));
    let members =
        plan.members(Direction::Write).map(|(field, name)| plan.member(field, name, &resolver(plan, field)));
    let arms = plan.members(Direction::Write).map(|(field, name)| {
        let (resolver, place) = (resolver(plan, field), plan.cx.place(&quote!(self), field));
        quote!(#name => #resolver.map(|__offer| (__offer.erase)(&#place)),)
    });
    quote! {
        const FIELDS: &'static [#graphql::Member] = &[#(#members),*];
        fn field(&self, #wanted: &::core::primitive::str) -> ::core::option::Option<&dyn #graphql::Resolve> {
            match #wanted { #(#arms)* _ => ::core::option::Option::None }
        }
    }
}

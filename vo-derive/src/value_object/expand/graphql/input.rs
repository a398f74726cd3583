//! `InputType`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::{Plan, output};
use crate::value_object::expand::members::{self, Direction};
use crate::value_object::expand::{gate, local};
use crate::value_object::model::Field;

pub fn expand(plan: &Plan) -> TokenStream {
    let (cx, graphql, private) = (plan.cx, &plan.graphql, &plan.cx.private);
    let (library, option) = (quote!(#graphql::library), quote!(::core::option::Option));
    let is_struct = !plan.fields.is_empty();
    let mut bounds = plan.bounds(Direction::Read);
    if is_struct {
        bounds.extend(members::default_bounds(cx));
    } else if !cx.model.generics.params.is_empty() && cx.model.supplies("Serialize") {
        bounds.extend(quote!(Self: #private::serde::Serialize,));
    }
    let bounded = |name, body| cx.bounded_impl(name, bounds.clone(), body);
    let (value, registry) = (local("value"), local("registry"));

    let (decoder, encoder) = (plan.codec(Direction::Read), plan.codec(Direction::Write));
    let (name_is_taken, fields) = (name_is_taken(plan), is_struct.then(|| fields(plan)));
    let input = bounded(
        quote!(#graphql::Input),
        quote! {
            fn decoder() -> #option<#graphql::Decoder<Self>> { #decoder }
            fn encoder() -> #option<#graphql::Encoder<Self>> { #encoder }
            fn name_is_taken() -> ::core::primitive::bool { #name_is_taken }
            #fields
        },
    );
    let input_type = bounded(
        quote!(#library::InputType),
        quote! {
            type RawValueType = Self;
            fn type_name() -> ::std::borrow::Cow<'static, ::core::primitive::str> { #graphql::input_name::<Self>() }
            fn qualified_type_name() -> ::std::string::String { #graphql::qualified::<Self>(&#graphql::input_name::<Self>()) }
            fn create_type_info(#registry: &mut #library::registry::Registry) -> ::std::string::String {
                #graphql::register_input::<Self>(#registry)
            }
            fn parse(#value: #option<#library::Value>) -> #library::InputValueResult<Self> { #graphql::parse(#value) }
            fn to_value(&self) -> #library::Value { #graphql::to_value(self) }
            fn as_raw_value(&self) -> #option<&Self> { #option::Some(self) }
        },
    );
    let object = is_struct.then(|| bounded(quote!(#library::InputObjectType), TokenStream::new()));
    quote!(#input #input_type #object)
}

fn name_is_taken(plan: &Plan) -> TokenStream {
    if !plan.supplies(Direction::Write) || plan.fields.is_empty() {
        return (!plan.supplies(Direction::Write)).into_token_stream();
    }
    let concrete = plan.members(Direction::Write).filter(|(field, _)| !plan.cx.model.is_generic(&field.ty));
    let resolvers = concrete.map(|(field, _)| output::resolver(plan, field));
    quote!(true #(&& #resolvers.is_some())*)
}

/// An `Option` of the field's `Reader`.
fn reader(plan: &Plan, field: &Field) -> TokenStream {
    let (graphql, ty) = (&plan.graphql, &field.ty);
    let [nested, collection, single] = [quote!(NestedCollection), quote!(Collection), quote!(Single)]
        .map(|depth| members::ask(plan.cx, quote!(#graphql::Reader<#ty>), quote!(#graphql::#depth)));
    quote!(#nested.or(#collection).or(#single))
}

fn fields(plan: &Plan) -> TokenStream {
    let (cx, graphql, option) = (plan.cx, &plan.graphql, quote!(::core::option::Option));
    let members =
        plan.members(Direction::Read).map(|(field, name)| plan.member(field, name, &reader(plan, field)));
    let skipped = cx.model.fields().iter().filter(|field| Direction::Read.skips(&field.serde));
    let filled = skipped.map(|field| members::default(cx, field));
    let shown = plan.members(Direction::Read).filter(|(field, _)| !Direction::Write.skips(&field.serde));
    let entries = shown.map(|(field, name)| {
        let (reader, place) = (reader(plan, field), cx.place(&quote!(self), field));
        quote!((#name, #reader.map(|__offer| (__offer.to_value)(&#place))))
    });
    let read = read(plan);
    quote! {
        const FIELDS: &'static [#graphql::Member] = &[#(#members),*];
        fn can_fill_in() -> ::core::primitive::bool { true #(&& #filled.is_some())* }
        fn entries(&self) -> ::std::vec::Vec<(&'static ::core::primitive::str, #option<#graphql::library::Value>)> {
            ::std::vec![#(#entries),*]
        }
        #read
    }
}

/// Takes every field to the gate. If one is refused, the gate cannot run, so the rules of the others
/// run here.
fn read(plan: &Plan) -> TokenStream {
    let (cx, graphql, option) = (plan.cx, &plan.graphql, quote!(::core::option::Option));
    let (entries, value, fields) = (local("entries"), local("value"), cx.model.fields());
    let slot = |field: &Field| local(&format!("field_{}", field.name()));
    let slots: Vec<_> = fields.iter().map(slot).collect();
    let taken = fields.iter().map(|field| {
        let default = members::default(cx, field);
        let Some(index) = plan.members(Direction::Read).position(|(read, _)| read.ident == field.ident)
        else {
            return default;
        };
        let default = if members::has_default(cx, field) { default } else { quote!(#option::None) };
        let reader = reader(plan, field);
        quote!(#entries.take(#index, #reader, || #default))
    });
    let gated = cx.through_gate(&cx.build_parts(|field| slot(field).into_token_stream()));
    // A normaliser of the whole value could still mend a field.
    let checked = fields.iter().filter(|field| field.is_validated() && cx.model.rules.normalizers.is_empty());
    let checks = checked.map(|field| {
        let (slot, normalized) = (slot(field), gate::normalized(field, &quote!(#value)));
        let validated = gate::validated(field, &quote!(#value), &quote!(&mut #entries.report), &field.name());
        quote!(if let #option::Some(#value) = #slot { let mut #value = #normalized; #validated })
    });
    quote! {
        #[allow(non_snake_case)]
        fn read(#entries: &mut #graphql::Entries) -> #option<Self> {
            match (#(#taken,)*) {
                (#(#option::Some(#slots),)*) => #entries.gated(#gated),
                (#(#slots,)*) => { #(#checks)* #option::None }
            }
        }
    }
}

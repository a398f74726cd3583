//! `Arbitrary`: chooses, from each field's rules, what proposes its values.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, Type};

use super::{Context, describe, local};
use crate::types;
use crate::value_object::model::{Field, Shape, Variant};
use crate::value_object::rules::{self, Check, Validator};

pub fn expand(cx: &Context) -> TokenStream {
    let Context { model, private, .. } = cx;
    let Some(hook) = &model.arbitrary else { return TokenStream::new() };
    let (runtime, bytes) = (&quote!(#private::arbitrary), local("bytes"));
    let mut proposer = Proposer { cx, runtime, bounds: TokenStream::new() };
    let parts = match (hook, &model.shape) {
        (Some(hook), _) => proposer.hook(hook),
        (None, Shape::UnitEnum(_)) => quote!(#runtime::choice(#bytes, Self::VARIANTS)),
        (None, Shape::DataEnum(variants)) => proposer.variants(variants),
        (None, Shape::Newtype(field)) => proposer.field(field),
        (None, Shape::Struct(fields)) => {
            let (twin, names) = (&cx.parts_ident, fields.iter().map(|field| &field.ident));
            let values = fields.iter().map(|field| proposer.field(field));
            quote!(::core::result::Result::Ok(#twin { #(#names: #values?),* }))
        }
    };
    let item = cx.generic_impl(
        quote!('__bytes,),
        quote!(#runtime::Arbitrary<'__bytes>),
        proposer.bounds,
        quote! {
            fn arbitrary(#bytes: &mut #runtime::Unstructured<'__bytes>) -> #runtime::Result<Self> {
                #runtime::valid(#bytes, |#bytes| #parts)
            }
        },
    );
    quote!(#private::if_arbitrary! { { #item } })
}

/// Its methods give expressions of a `Result`, which read the local `bytes`.
struct Proposer<'a> {
    cx: &'a Context<'a>,
    runtime: &'a TokenStream,
    bounds: TokenStream,
}

impl Proposer<'_> {
    fn hook(&self, hook: &Expr) -> TokenStream {
        let (runtime, bytes) = (self.runtime, local("bytes"));
        quote!(#runtime::hook(#bytes, #hook))
    }

    fn variants(&mut self, variants: &[Variant]) -> TokenStream {
        // When the bytes run out the first is taken, so it must be one that ends.
        let mut variants: Vec<_> = variants.iter().collect();
        variants.sort_by_key(|variant| variant.fields.iter().any(|field| self.cx.holds_itself(&field.ty)));
        let (bytes, count) = (local("bytes"), variants.len());
        let arms = variants.into_iter().enumerate().map(|(index, variant)| {
            let pattern = if index + 1 == count { quote!(_) } else { quote!(#index) };
            let (ident, members) = (&variant.ident, variant.written.fields.members());
            let values = variant.fields.iter().map(|field| self.field(field));
            quote!(#pattern => Self::#ident { #(#members: #values?),* })
        });
        quote!(::core::result::Result::Ok(match #bytes.choose_index(#count)? { #(#arms),* }))
    }

    fn field(&mut self, field: &Field) -> TokenStream {
        match &field.arbitrary {
            Some(hook) => self.optional(&field.ty, |this, _| this.hook(hook)),
            None => self.optional(&field.ty, |this, ty| {
                this.value(ty, &field.rules.validators.iter().collect::<Vec<_>>())
            }),
        }
    }

    fn optional(&mut self, ty: &Type, value: impl FnOnce(&mut Self, &Type) -> TokenStream) -> TokenStream {
        let Some(inner) = types::inside(ty, "Option") else { return value(self, ty) };
        let (runtime, bytes, value) = (self.runtime, local("bytes"), value(self, inner));
        quote!(#runtime::option(#bytes, |#bytes| #value))
    }

    fn value(&mut self, ty: &Type, rules: &[&Validator]) -> TokenStream {
        let (cx, runtime, bytes) = (self.cx, self.runtime, local("bytes"));
        let checks = || rules.iter().map(|rule| &rule.check);
        let ranges: Vec<_> = checks()
            .filter_map(|check| if let Check::Range(range) = check { Some(range) } else { None })
            .collect();
        let described = rules.iter().map(|rule| describe::validator(cx, rule, Some(ty)));
        if let Some(Check::OneOf(choices)) = checks().find(|check| matches!(check, Check::OneOf(_))) {
            self.require(ty, &quote!(::core::clone::Clone));
            let function = if rules::are_texts(choices, ty) { quote!(text_choice) } else { quote!(choice) };
            quote!(#runtime::#function(#bytes, &#choices[..]))
        } else if !ranges.is_empty() || types::is_float(ty) {
            self.require(ty, &quote!(#runtime::Between));
            quote!(#runtime::between::<#ty>(#bytes, &[#(#runtime::limits::<#ty>(#ranges)),*]))
        } else if types::is_any_text(ty) || checks().any(|check| matches!(check, Check::Text(_))) {
            quote!(#runtime::text::<#ty>(#bytes, &[#(#described),*]))
        } else if checks().any(|check| matches!(check, Check::NotEmpty | Check::Len { .. } | Check::Each(_)))
        {
            let of_items: Vec<_> = rules.iter().flat_map(|rule| rule.of_items()).collect();
            if let Some(key) = types::inside(ty, "BTreeMap").or(types::inside(ty, "HashMap")) {
                self.require(key, &quote!(#runtime::Arbitrary<'__bytes>));
            }
            let item = self.optional(&cx.item_of(ty), |this, ty| this.value(ty, &of_items));
            quote!(#runtime::collection::<#ty>(#bytes, &[#(#described),*], |#bytes| #item))
        } else {
            self.require(ty, &quote!(#runtime::Any<'__bytes>));
            quote_spanned!(bytes.span().located_at(ty.span())=> <#ty as #runtime::Any<'__bytes>>::any(#bytes))
        }
    }

    fn require(&mut self, ty: &Type, bound: &TokenStream) {
        if self.cx.model.is_generic(ty) && !self.cx.holds_itself(ty) {
            self.bounds.extend(quote!(#ty: #bound,));
        }
    }
}

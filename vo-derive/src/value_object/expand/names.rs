//! A unit enum and its stored names.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{Context, conversions, local, rules};
use crate::value_object::model::Shape;

pub fn expand(cx: &Context) -> TokenStream {
    let Context { model, private, checked, .. } = cx;
    let Shape::UnitEnum(variants) = &model.shape else { return TokenStream::new() };
    let (vis, value, state) = (&model.vis, local("value"), local("state"));
    let text = quote!(::core::primitive::str);
    let idents: Vec<_> = variants.iter().map(|variant| &variant.ident).collect();
    let names: Vec<_> = variants.iter().map(|variant| &variant.names[0]).collect();
    // Bytes compile to a decision tree, where strings would be compared one after another.
    let accepted = variants.iter().map(|variant| {
        let names = variant.names.iter().map(|name| Literal::byte_string(name.as_bytes()));
        quote!(#(#names)|*)
    });
    let normalize = rules::normalize(cx, &model.rules.normalizers, None);
    let lookup = cx.trait_impl(quote!(#private::Names), quote! {
        const NAMES: &'static [&'static #text] = &[#(#names),*];
        #[inline]
        fn name(&self) -> &'static #text { Self::as_str(self) }
        #[inline]
        #[allow(unreachable_patterns)]
        fn find(#value: &#text) -> ::core::option::Option<Self> {
            ::core::option::Option::Some(match #value.as_bytes() { #(#accepted => Self::#idents,)* _ => return ::core::option::Option::None })
        }
        fn normalize(#value: ::std::string::String) -> ::std::string::String { #normalize #value }
    });
    let api = cx.inherent_impl(quote! {
        /// Every variant, in the order of declaration.
        #vis const VARIANTS: &'static [Self] = &[#(Self::#idents),*];

        /// Finds the variant with this stored name.
        ///
        /// # Errors
        ///
        /// An unknown name is refused, with the valid ones listed.
        #vis fn try_new(name: &#text) -> #checked { #private::from_name(name) }

        /// The stored name.
        #[inline]
        #[must_use]
        #vis const fn as_str(&self) -> &'static #text { match self { #(Self::#idents => #names),* } }
    });
    // By name rather than position, so that hashes sort as the stored text does.
    let hash = cx.trait_impl(quote!(::core::hash::Hash), quote! {
        #[inline]
        fn hash<__H: ::core::hash::Hasher>(&self, #state: &mut __H) { ::core::hash::Hash::hash(Self::as_str(self), #state) }
    });
    let (name, parse) = (quote!(*Self::as_str(self)), quote!(#private::from_name));
    let conversions = conversions::supplied(
        cx,
        vec![
            ("Hash", hash),
            ("Display", conversions::display(cx, TokenStream::new(), &name)),
            ("FromStr", conversions::from_str(cx, TokenStream::new(), &parse)),
            ("TryFrom", conversions::try_from_str(cx, &parse)),
            ("AsRef", conversions::as_ref(cx, &text, &name)),
        ],
    );
    quote!(#lookup #api #conversions)
}

//! Gathers the aliases, markers and checks that a mapping's type is spelt with.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::{Path, Visibility};

use super::model::Strategy;
use crate::types::tree;

pub struct Speller<'a> {
    pub krate: &'a TokenStream,
    pub private: TokenStream,
    pub table: &'a Path,
    /// That of the derived type. A marker with more could not name a private table.
    pub vis: &'a Visibility,
    /// Aliases, marker types and assertions.
    pub items: TokenStream,
    /// Each column's alias, and its name as it was written.
    pub columns: Vec<(Ident, Ident)>,
    /// The strategy of each field.
    strategies: Vec<&'a Strategy>,
    count: usize,
}

impl<'a> Speller<'a> {
    pub fn new(
        krate: &'a TokenStream,
        table: &'a Path,
        vis: &'a Visibility,
        strategies: Vec<&'a Strategy>,
    ) -> Self {
        let private = quote!(#krate::__private);
        Self {
            krate,
            private,
            table,
            vis,
            items: TokenStream::new(),
            columns: Vec::new(),
            strategies,
            count: 0,
        }
    }

    pub fn fresh(&mut self, purpose: &str) -> Ident {
        self.count += 1;
        format_ident!("__{purpose}{}", self.count)
    }

    /// Names a type once, so that a mistake in it is reported once.
    pub fn alias(&mut self, purpose: &str, ty: &TokenStream) -> Ident {
        let name = self.fresh(purpose);
        self.items.extend(quote!(type #name = #ty;));
        name
    }

    /// Names a value as an argument for a type.
    pub fn constant(&mut self, ty: &str, value: &TokenStream) -> TokenStream {
        let (name, ty) = (self.fresh("CONSTANT"), format_ident!("{ty}"));
        self.items.extend(quote!(const #name: ::core::primitive::#ty = #value;));
        quote!({ #name })
    }

    /// A constant for `checked`, which calls a function that may not apply. That error points at `span`.
    pub fn assertion(&mut self, span: Span, call: &TokenStream) -> TokenStream {
        self.constant("bool", &respan(call.clone(), span))
    }

    pub fn column(&mut self, column: &Ident) -> Ident {
        if let Some((alias, _)) = self.columns.iter().find(|(_, known)| known == column) {
            return alias.clone();
        }
        let table = self.table;
        let alias = self.alias("Column", &quote!(#table::#column));
        self.columns.push((alias.clone(), column.clone()));
        alias
    }

    /// Whether the column holds the currency of some amount.
    pub fn is_currency(&self, column: &Ident) -> bool {
        let mut usages = self.strategies.iter().flat_map(|strategy| strategy.usages());
        usages.any(|usage| usage.is_currency && usage.column.unraw() == column.unraw())
    }

    /// Whether several fields use the column.
    pub fn is_shared(&self, column: &Ident) -> bool {
        let uses =
            |strategy: &&&Strategy| strategy.columns().iter().any(|used| used.unraw() == column.unraw());
        self.strategies.iter().filter(uses).count() > 1
    }

    /// The `#[max_length]` of each column so far, as an item of an impl.
    pub fn max_lengths(&self) -> TokenStream {
        let (private, columns) = (&self.private, self.columns.iter().map(|(alias, _)| alias));
        quote! {
            const MAX_LENGTHS: &'static [#private::MaxLength] = {
                #[allow(unused_imports)]
                use #private::Unlimited as _;
                &[#(<#private::Declared<#columns>>::MAX_LENGTH),*]
            };
        }
    }

    /// Adds a constant expression whose errors point at `span`.
    pub fn check(&mut self, span: Span, check: &TokenStream) {
        self.items.extend(respan(quote!(const _: () = #check;), span));
    }

    pub fn refuse_if(&mut self, span: Span, condition: &TokenStream, message: &str) {
        self.check(span, &quote!(::core::assert!(!#condition, #message)));
    }

    /// The answer to one of the questions of `vo-diesel`'s `probe`.
    pub fn holds(&self, question: &str, types: &[&dyn ToTokens]) -> TokenStream {
        let (private, question) = (&self.private, format_ident!("{question}"));
        quote!(#private::probe::holds!(#private::probe::#question<#(#types),*>))
    }

    /// Reports the first of `causes` that is true, by the function `misfit` of `vo-diesel`. Gives a constant for `checked`.
    pub fn fits(
        &mut self,
        misfit: &str,
        ty: &dyn ToTokens,
        column: &Ident,
        span: Span,
        causes: &[TokenStream],
    ) -> TokenStream {
        let (private, misfit, numbers) = (self.private.clone(), format_ident!("{misfit}"), 1..=u8::MAX);
        let causes = causes.iter().zip(numbers).map(|(cause, number)| quote!(if #cause { #number } else));
        let cause = self.constant("u8", &quote!(#(#causes)* { 0 }));
        self.assertion(span, &quote!(#private::misfit::#misfit::<#ty, #column, #cause>()))
    }

    /// `ty`, unless the constant `fits` has an error.
    pub fn checked(&self, ty: &dyn ToTokens, fits: &TokenStream) -> TokenStream {
        let private = &self.private;
        quote!(#private::Checked<#ty, #fits>)
    }
}

/// A pattern for the fields of a tree of members, and the body of a struct literal that uses it.
pub fn bindings<'a>(names: impl Iterator<Item = &'a Ident>) -> (TokenStream, TokenStream) {
    let bound = names.enumerate().map(|(index, name)| {
        let local = Ident::new(&format!("__field{index}"), Span::mixed_site());
        (quote!(#local), quote!(#name: #local,))
    });
    let (locals, fields): (Vec<_>, TokenStream) = bound.unzip();
    (tree(&locals), fields)
}

/// Moves tokens to `span`, where the compiler will report their errors.
pub fn respan(tokens: TokenStream, span: Span) -> TokenStream {
    let moved = |mut token: proc_macro2::TokenTree| {
        if let proc_macro2::TokenTree::Group(group) = &token {
            token = proc_macro2::Group::new(group.delimiter(), respan(group.stream(), span)).into();
        }
        // Lints read a literal from the source text at its span.
        if !matches!(token, proc_macro2::TokenTree::Literal(_)) {
            token.set_span(span);
        }
        token
    };
    tokens.into_iter().map(moved).collect()
}

//! Spells a strategy as a type, with the checks that report its mistakes where they are written.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::{Path, Visibility};

use super::model::{Part, Strategy};
use crate::types;

/// A value on its way into columns.
pub struct Subject {
    pub ty: TokenStream,
    pub codec: TokenStream,
    /// Where to report that it does not fit.
    pub span: Span,
}

pub struct Speller<'a> {
    pub private: TokenStream,
    table: &'a Path,
    /// That of the derived type. A marker with more could not name a private table.
    pub vis: &'a Visibility,
    /// Aliases, marker types and assertions.
    pub items: TokenStream,
    pub columns: Vec<(Ident, Span)>,
    count: usize,
}

impl<'a> Speller<'a> {
    pub fn new(krate: &TokenStream, table: &'a Path, vis: &'a Visibility) -> Self {
        Self {
            private: quote!(#krate::__private),
            table,
            vis,
            items: TokenStream::new(),
            columns: Vec::new(),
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

    pub fn column(&mut self, column: &Ident) -> Ident {
        let table = self.table;
        let alias = self.alias("Column", &quote!(#table::#column));
        self.columns.push((alias.clone(), column.span()));
        alias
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

    pub fn fits(&mut self, subject: &Subject, codec: &TokenStream, column: &Ident) {
        let (private, ty) = (&self.private, &subject.ty);
        self.check(subject.span, &quote!(#private::fits::<#codec, #ty, #column>()));
    }

    /// The mapping of a value that stays in the table itself.
    pub fn in_place(&mut self, subject: &Subject, strategy: &Strategy, is_key: bool) -> TokenStream {
        let (private, ty) = (self.private.clone(), &subject.ty);
        let (column, codec) = match strategy {
            Strategy::Composite(keyword, parts) => return self.composite(ty, keyword, parts),
            Strategy::Json(column) => {
                let column = self.column(column);
                let document = quote!(#private::Document<#column, #ty>);
                self.fits(subject, &document, &column);
                return document;
            }
            Strategy::NativeEnum(column) => (column, quote!(#private::core::sql::LabelCodec)),
            Strategy::Column(column) | Strategy::Separate { column, .. } => (column, subject.codec.clone()),
        };
        let column = self.column(column);
        self.fits(subject, &codec, &column);
        quote!(#private::Column<#column, #ty, #codec, #is_key>)
    }

    /// The field `name` of `owner`, stored by `mapping`.
    pub fn member(
        &mut self,
        owner: &TokenStream,
        name: &Ident,
        key: &TokenStream,
        mapping: &TokenStream,
    ) -> TokenStream {
        let private = self.private.clone();
        let arguments = quote!(<#owner, #key, #mapping>);
        self.refuse_if(
            name.span(),
            &quote!(#private::refuses_absence::#arguments()),
            "this value is optional, so each of its columns must be `Nullable`",
        );
        self.refuse_if(
            name.span(),
            &quote!(#private::hides_presence::#arguments()),
            "every part of this optional value is optional, so a present one could load as `None`; store it as `json` or `separate`",
        );
        quote!(#private::Member #arguments)
    }

    /// A constant that has an error if there is no such part, which silences all that is built on it.
    fn part_key(&mut self, value: &TokenStream, name: &Ident) -> TokenStream {
        let (constant, private, key) = (self.fresh("KEY"), &self.private, types::part_key(name));
        self.items.extend(quote! {
            const #constant: ::core::primitive::u64 = {
                let _ = |parts: &<#value as #private::core::sql::Structured>::Fields| { let _ = &parts.#name; };
                #key
            };
        });
        quote!({ #constant })
    }

    fn composite(&mut self, value: &TokenStream, keyword: &Ident, parts: &[Part]) -> TokenStream {
        let private = self.private.clone();
        let mut members = Vec::new();
        for Part { name, strategy } in parts {
            let key = self.part_key(value, name);
            let part = respan(quote!(<#value as #private::core::sql::Part<#key>>), name.span());
            let (ty, codec) =
                (self.alias("Part", &quote!(#part::Value)), self.alias("Codec", &quote!(#part::Codec)));
            let mapping = self.in_place(
                &Subject { ty: quote!(#ty), codec: quote!(#codec), span: name.span() },
                strategy,
                false,
            );
            members.push(self.member(value, name, &key, &mapping));
        }
        let (members, marker) = (self.alias("Members", &tree(&members)), self.fresh("Assemble"));
        let (pattern, fields) = bindings(parts.iter().map(|part| &part.name));
        // A struct literal, so that the compiler names any part that was left out.
        let literal = quote_spanned!(keyword.span()=> __Parts { #fields });
        let parts = quote_spanned!(keyword.span()=> <#value as #private::core::sql::Structured>::Fields);
        self.items.extend(quote! {
            pub struct #marker;
            impl #private::Assemble<<#members as #private::Members>::Fields, #parts> for #marker {
                #[inline]
                fn assemble(#pattern: <#members as #private::Members>::Fields) -> #parts {
                    type __Parts = #parts;
                    #literal
                }
            }
        });
        quote!(#private::Composite<#members, #marker>)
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

/// Pairs of pairs. Balanced, so that a wide table stays far from the compiler's recursion limit.
pub fn tree(items: &[TokenStream]) -> TokenStream {
    if let [only] = items {
        return only.clone();
    }
    let (left, right) = items.split_at(items.len() / 2);
    let (left, right) = (tree(left), tree(right));
    quote!((#left, #right))
}

/// Moves tokens to `span`, where the compiler will report their errors.
fn respan(tokens: TokenStream, span: Span) -> TokenStream {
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

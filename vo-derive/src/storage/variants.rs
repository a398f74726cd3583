//! Spells `variants(…)`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::ext::IdentExt;

use super::mapping::Subject;
use super::model::{Case, Strategy};
use super::speller::{Speller, respan};
use crate::types::{self, tree};

impl Speller<'_> {
    pub fn variants(
        &mut self,
        subject: &Subject,
        keyword: &Ident,
        tag: &Strategy,
        cases: &[Case],
    ) -> TokenStream {
        let (private, column) = (self.private.clone(), self.column(tag.columns()[0]));
        let fits = self.fits(
            "variants",
            &subject.ty,
            &column,
            subject.span,
            &[self.not("IsTagged", &[&subject.ty])],
        );
        let value = self.alias("Value", &self.checked(&subject.ty, &fits));
        let subject = &Subject { ty: quote!(#value), ..subject.clone() };
        let (tag, spelt) = (
            self.tag(subject, tag),
            cases.iter().filter_map(|case| self.case(subject, case)).collect::<Vec<_>>(),
        );

        let names = cases.iter().map(|case| case.name.unraw().to_string());
        self.check(
            keyword.span(),
            &quote!(#private::variants::lists_every_variant::<#value>(&[#(#names),*])),
        );
        let uses = |column: &Ident| {
            cases.iter().filter(|case| case.usages().iter().any(|usage| usage.column == column)).count()
        };
        let usages: Vec<_> = cases.iter().flat_map(Case::usages).collect();
        for (index, usage) in usages.iter().enumerate() {
            let is_first = usages[..index].iter().all(|earlier| earlier.column != usage.column);
            if is_first && !usage.is_currency && uses(usage.column) < cases.len() {
                let (column, message) = (
                    self.column(usage.column),
                    "other variants leave this column NULL, so it must be `Nullable`",
                );
                self.check(
                    usage.column.span(),
                    &quote!(::core::assert!(#private::is_nullable::<#column>(), #message)),
                );
            }
        }
        let (cases, shares) = (tree(&spelt), usages.iter().any(|usage| uses(usage.column) > 1));
        quote!(#private::Variants<#value, #tag, #cases, #shares>)
    }

    fn tag(&mut self, subject: &Subject, strategy: &Strategy) -> TokenStream {
        let (private, value, vis) = (self.private.clone(), &subject.ty, self.vis);
        let Strategy::Numbered { column, numbering } = strategy else {
            let (ty, codec) =
                (quote!(#private::core::sql::Tag<#value>), quote!(#private::core::sql::NameCodec));
            return self.in_place(&Subject { ty, codec, is_read_only: false, ..subject.clone() }, strategy);
        };
        let marker = self.fresh("Numbering");
        let numbers = numbering
            .numbers
            .iter()
            .map(|(name, number)| (name.unraw().to_string(), number))
            .map(|(name, number)| quote!((#name, #number)));
        self.items.extend(quote! {
            #vis struct #marker;
            impl #private::TagNumbers for #marker {
                type Enum = #value;
                const BY_IDENT: &'static [(&'static ::core::primitive::str, ::core::primitive::i64)] = &[#(#numbers),*];
            }
        });
        self.as_number(subject, column, &marker)
    }

    /// `None` for a variant with no fields.
    fn case(&mut self, subject: &Subject, Case { name, parts }: &Case) -> Option<TokenStream> {
        let (private, value, key) = (self.private.clone(), &subject.ty, types::part_key(name));
        let key = self.key(name.span(), &quote!(#private::variants::variant_key::<#value, #key>()));
        let (mut members, listed) = (Vec::new(), parts.iter().map(|part| part.name.unraw().to_string()));
        for (place, (part, spelt)) in parts.iter().zip(listed.clone()).enumerate() {
            let [by_place, by_name] =
                [place.to_string(), spelt].map(|field| types::variant_part_key(name, &field));
            let field = self
                .constant("u64", &quote!(#private::variants::field_key::<#value, #key>(#by_place, #by_name)));
            let field = self.key(part.name.span(), &quote!(#private::variants::slot_key::<#value, #field>()));
            members.push(self.part(subject, part, &field));
        }
        // Spelt through the members, so that a misspelt field is not also reported as a missing one.
        let members = self.alias("Members", &tree(&members));
        self.check(name.span(), &quote!(#private::variants::lists_every_field::<<#members as #private::Then<#value>>::Same, #key>(&[#(#listed),*])));
        (!parts.is_empty()).then(|| quote!(#private::Case<#key, #members>))
    }

    /// A constant that has an error at `span` if the enum lacks what `call` asks for.
    fn key(&mut self, span: Span, call: &TokenStream) -> TokenStream {
        self.constant("u64", &respan(call.clone(), span))
    }
}

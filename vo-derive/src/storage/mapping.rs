//! Spells a strategy as a type, with the checks that report its mistakes where they are written.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::Type;
use syn::ext::IdentExt;

use super::loading;
use super::model::{Currency, Numbering, Part, Strategy};
use super::speller::{Speller, bindings, respan};
use crate::types::{self, tree};

/// A value on its way into columns.
#[derive(Clone)]
pub struct Subject {
    pub ty: TokenStream,
    pub codec: TokenStream,
    /// The type that it is a part of, or its own.
    pub owner: TokenStream,
    pub is_read_only: bool,
    /// Where to report that it does not fit.
    pub span: Span,
}

impl Speller<'_> {
    pub fn subject(&self, ty: &Type, span: Span) -> Subject {
        let (private, codec) = (&self.private, types::codec(ty));
        let (ty, codec) = (ty.to_token_stream(), quote!(#private::core::sql::#codec));
        Subject { owner: ty.clone(), ty, codec, is_read_only: false, span }
    }

    pub fn not(&self, question: &str, types: &[&dyn ToTokens]) -> TokenStream {
        let holds = self.holds(question, types);
        quote!(!#holds)
    }

    /// The mapping of a value that no query of Diesel's has to join.
    pub fn in_place(&mut self, subject: &Subject, strategy: &Strategy) -> TokenStream {
        let (private, Subject { ty, span, .. }) = (self.private.clone(), subject);
        match strategy {
            Strategy::Column(column) => self.plain(subject, column),
            Strategy::Separate { column, table } => loading::separate(self, subject, column, column, table).0,
            Strategy::NativeEnum(name) => {
                let column = self.column(name);
                let fits = self.fits("native_enum", ty, &column, *span, &[self.not("IsUnitEnum", &[ty])]);
                let mapping = self
                    .checked(&quote!(#private::Column<#column, #ty, #private::core::sql::LabelCodec>), &fits);
                self.beside_amounts(subject, name, &mapping)
            }
            Strategy::Json(column) => {
                let column = self.column(column);
                let causes = [self.not("HoldsJson", &[&column]), self.not("HasSerde", &[ty])];
                let fits = self.fits("json", ty, &column, *span, &causes);
                self.checked(&quote!(#private::Document<#column, #ty>), &fits)
            }
            Strategy::Composite(keyword, parts) => {
                let column = self.column(strategy.columns()[0]);
                let fits = self.fits("composite", ty, &column, *span, &[self.not("HasParts", &[ty])]);
                let value = self.alias("Value", &self.checked(ty, &fits));
                self.composite(&Subject { ty: quote!(#value), ..subject.clone() }, keyword, parts)
            }
            Strategy::Money { column, currency, in_minor_units } => {
                self.money(subject, column, currency, *in_minor_units)
            }
            Strategy::Numbered { column, numbering } => self.numbered(subject, column, numbering),
            Strategy::Via { conversion, stored } => {
                self.via(subject, conversion, stored, strategy.columns()[0])
            }
            Strategy::Variants { keyword, tag, cases } => self.variants(subject, keyword, tag, cases),
            Strategy::Present { flag, parts } => {
                let (column, parts) = (self.column(flag), self.in_place(subject, parts));
                let causes = [self.not("HoldsFlags", &[&column])];
                let fits =
                    self.fits("present", &quote!(::core::primitive::bool), &column, flag.span(), &causes);
                self.checked(&quote!(#private::Present<#column, #parts>), &fits)
            }
        }
    }

    fn plain(&mut self, subject: &Subject, name: &Ident) -> TokenStream {
        let (private, column) = (self.private.clone(), self.column(name));
        let Subject { ty, codec, owner, span, .. } = subject;
        let has_own = self.constant("bool", &self.holds("SuitsOwnCodec", &[ty, &column]));
        let chosen = quote!(<#ty as #private::CodecOr<#has_own, #codec>>::Codec);
        let (mut mapping, mut misfits) =
            (quote!(#private::Column<#column, #ty, #chosen>), self.not("Suits", &[codec, ty, &column]));
        if subject.is_read_only {
            let is_load_only = self.constant("bool", &misfits);
            mapping = quote!(#private::If<#is_load_only, #private::LoadOnly<#column, #ty>, #mapping>);
            for backend in ["Sqlite", "Postgres", "Mariadb", "Mysql"].map(|name| format_ident!("{name}")) {
                let fails = self.not("Loads", &[ty, &column, &quote!(#private::probe::#backend)]);
                misfits.extend(quote!(&& #fails));
            }
        }
        let misfits = self.constant("bool", &misfits);
        let [is_money, is_amount, is_enum, has_parts] =
            [("IsMoney", ty), ("IsMoney", owner), ("IsUnitEnum", ty), ("HasParts", ty)]
                .map(|(question, ty)| self.holds(question, &[ty]));
        let has_variants = self.holds("IsTagged", &[ty]);
        let causes = [
            quote!((#is_money || #is_amount) && !#is_enum),
            is_enum,
            quote!((#has_parts || #has_variants)),
            quote!(true),
        ];
        let fits = self.fits("column", ty, &column, *span, &causes.map(|cause| quote!(#cause && #misfits)));
        self.beside_amounts(subject, name, &self.checked(&mapping, &fits))
    }

    /// A field in the column that amounts take their currency from must be one, or never be written.
    fn beside_amounts(&mut self, subject: &Subject, name: &Ident, mapping: &TokenStream) -> TokenStream {
        if subject.is_read_only || !self.is_currency(name) {
            return mapping.clone();
        }
        let (column, ty) = (self.column(name), &subject.ty);
        let fits = self.fits("shared_currency", ty, &column, subject.span, &[self.not("IsCurrency", &[ty])]);
        self.checked(mapping, &fits)
    }

    fn money(
        &mut self,
        subject: &Subject,
        column: &Ident,
        currency: &Currency,
        in_minor_units: bool,
    ) -> TokenStream {
        let (private, column, ty) = (self.private.clone(), self.column(column), &subject.ty);
        let source = match currency {
            Currency::Fixed(code) => {
                let marker = self.fresh("Currency");
                self.items.extend(quote! {
                    pub struct #marker;
                    impl #private::FixedCurrency for #marker { const CURRENCY: #private::Currency = #private::Currency::#code; }
                });
                quote!(#private::Fixed<#marker>)
            }
            Currency::Column(name) => {
                let (codes, is_shared, currency) =
                    (self.column(name), self.is_shared(name), quote!(#private::Currency));
                let fits = self.fits(
                    "currency",
                    &currency,
                    &codes,
                    name.span(),
                    &[self.holds("HoldsIntegers", &[&codes])],
                );
                self.checked(&quote!(#private::InColumn<#codes, #is_shared>), &fits)
            }
        };
        let (not_money, is_integer) = (self.not("IsMoney", &[ty]), self.holds("HoldsIntegers", &[&column]));
        let (misfit, unit, causes) = if in_minor_units {
            ("minor_units", quote!(MinorUnits), vec![not_money, quote!(!#is_integer)])
        } else {
            (
                "major_units",
                quote!(MajorUnits),
                vec![not_money, is_integer, self.not("HoldsDecimals", &[&column])],
            )
        };
        let fits = self.fits(misfit, ty, &column, subject.span, &causes);
        self.checked(&quote!(#private::Priced<#ty, #column, #private::#unit, #source>), &fits)
    }

    fn numbered(&mut self, subject: &Subject, column: &Ident, numbering: &Numbering) -> TokenStream {
        let (private, vis) = (self.private.clone(), self.vis);
        let (marker, ty) = (self.fresh("Numbering"), self.alias("Enum", &subject.ty));
        let (variants, numbers): (Vec<_>, Vec<_>) = numbering.numbers.iter().cloned().unzip();
        let (names, given) = (
            variants.iter().map(|variant| variant.unraw().to_string()),
            Ident::new("__given", Span::mixed_site()),
        );
        let (some, none) = (quote!(::core::option::Option::Some), quote!(::core::option::Option::None));
        // The compiler names any variant that is left out, and each that does not exist once.
        let rest = numbering.is_partial.then(|| quote!(#[allow(unreachable_patterns)] _ => #none,));
        let known = self.fresh("CONSTANT");
        self.items
            .extend(quote!(const #known: ::core::primitive::bool = { #(let _ = || #ty::#variants;)* true };));
        let ty = self.alias("Enum", &self.checked(&ty, &quote!({ #known })));
        let listed = respan(quote!(*#given), numbering.keyword.span());
        let parameter = respan(quote!(#given), numbering.keyword.span());
        self.items.extend(quote! {
            #vis struct #marker;
            impl #private::Numbering for #marker {
                type Enum = #ty;
                const NUMBERS: &'static [(&'static ::core::primitive::str, ::core::primitive::i64)] = &[#((#names, #numbers)),*];
                #[inline]
                fn number(#parameter: &#ty) -> ::core::option::Option<::core::primitive::i64> {
                    match #listed { #(#ty::#variants => #some(#numbers),)* #rest }
                }
                #[inline]
                fn variant(#given: ::core::primitive::i64) -> ::core::option::Option<#ty> {
                    match #given { #(#numbers => #some(#ty::#variants),)* _ => #none }
                }
            }
        });
        self.as_number(subject, column, &marker)
    }

    /// The mapping of an enum whose `Numbering` is `marker`.
    pub fn as_number(&mut self, subject: &Subject, column: &Ident, marker: &Ident) -> TokenStream {
        let (private, column) = (self.private.clone(), self.column(column));
        let fits = self.fits(
            "numbered",
            &subject.ty,
            &column,
            subject.span,
            &[self.not("HoldsIntegers", &[&column])],
        );
        let number =
            quote!(#private::Column<#column, ::core::primitive::i64, #private::core::sql::IntegerCodec>);
        self.checked(&quote!(#private::Converted<#private::Numbered<#marker>, #number>), &fits)
    }

    fn via(
        &mut self,
        subject: &Subject,
        conversion: &Type,
        strategy: &Strategy,
        column: &Ident,
    ) -> TokenStream {
        let (krate, private, column, Subject { ty, span, .. }) =
            (self.krate, self.private.clone(), self.column(column), subject);
        let conversion = self.alias("Conversion", &quote!(#conversion));
        let fits = self.fits("via", ty, &column, *span, &[self.not("Converts", &[&conversion, ty])]);
        let conversion = self.checked(&conversion, &fits);
        let form = self.alias("Form", &quote!(<#conversion as #krate::Convert<#ty>>::Stored));
        let is_option = self.constant("bool", &self.holds("IsOption", &[&form]));
        let stored = self.alias("Stored", &quote!(<#form as #private::Inside<#is_option>>::Value));

        let [integer, float, text, decimal] = ["IsInteger", "IsFloat", "IsString", "IsDecimal"]
            .map(|question| self.holds(question, &[&stored]));
        let is_plain = self.not("IsValueObject", &[&stored]);
        let kinds =
            [integer, float, text, quote!(#is_plain && #decimal)].map(|kind| self.constant("bool", &kind));
        let codec = self.alias("Codec", &quote!(#private::CodecIf<#(#kinds),*>));
        let inner =
            Subject { ty: quote!(#stored), codec: quote!(#codec), owner: quote!(#stored), ..subject.clone() };
        let inner = self.in_place(&inner, strategy);
        let (inner, marker) = (self.alias("Mapping", &inner), self.fresh("Describe"));
        self.items.extend(quote! {
            pub struct #marker;
            impl #private::DescribesStored for #marker {
                fn description() -> #private::core::describe::Nested { #private::core::description_of!(#stored) }
            }
        });
        let inner = quote!(#private::If<#is_option, #private::OrNull<#inner>, #inner>);
        quote!(#private::Converted<#private::Via<#conversion, #ty, #marker>, #inner>)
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
        let (refuses, hides) =
            (quote!(#private::refuses_absence::#arguments()), quote!(#private::hides_presence::#arguments()));
        self.refuse_if(
            name.span(),
            &refuses,
            "this value is optional, so each of its columns must be `Nullable`; with `default`, `None` leaves a field to the database",
        );
        self.refuse_if(
            name.span(),
            &quote!((#hides && !#refuses)),
            "every part of this optional value is optional, so a present one could load as `None`; name a boolean column with `present = …`, or store it as `json` or `separate`",
        );
        quote!(#private::Member #arguments)
    }

    /// A constant that has an error if there is no such part, which silences all that is built on it.
    pub fn part_key(&mut self, value: &TokenStream, name: &Ident) -> TokenStream {
        let (constant, private, key) = (self.fresh("KEY"), &self.private, types::part_key(name));
        self.items.extend(quote! {
            const #constant: ::core::primitive::u64 = {
                let _ = |parts: &<#value as #private::core::sql::Structured>::Fields| { let _ = &parts.#name; };
                #key
            };
        });
        quote!({ #constant })
    }

    /// The member for the part of `owner` that has this key.
    pub fn part(
        &mut self,
        owner: &Subject,
        Part { name, strategy }: &Part,
        key: &TokenStream,
    ) -> TokenStream {
        let (private, value) = (&self.private, &owner.ty);
        let part = respan(quote!(<#value as #private::core::sql::Part<#key>>), name.span());
        let (ty, codec) =
            (self.alias("Part", &quote!(#part::Value)), self.alias("Codec", &quote!(#part::Codec)));
        let part = Subject {
            ty: quote!(#ty),
            codec: quote!(#codec),
            owner: value.clone(),
            span: name.span(),
            ..*owner
        };
        let mapping = self.in_place(&part, strategy);
        self.member(value, name, key, &mapping)
    }

    fn composite(&mut self, subject: &Subject, keyword: &Ident, parts: &[Part]) -> TokenStream {
        let (private, value) = (self.private.clone(), &subject.ty);
        let member = |part: &Part| {
            let key = self.part_key(value, &part.name);
            self.part(subject, part, &key)
        };
        let members: Vec<_> = parts.iter().map(member).collect();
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
                    type __Parts = <#members as #private::Then<#parts>>::Same;
                    #literal
                }
            }
        });
        quote!(#private::Composite<#members, #marker>)
    }
}

//! `JsonSchema`: spells out the serde form, from which the runtime makes the schema.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{Fields, Type};

use super::members::{self, Direction};
use super::{Context, label, local};
use crate::errors::Errors;
use crate::options::{self, Argument, Opt};
use crate::types;
use crate::value_object::model::{Field, Shape, Variant};
use crate::value_object::rules::{Check, are_texts};
use crate::value_object::serde_attributes::SerdeOptions;

pub fn expand(cx: &Context) -> TokenStream {
    let Context { model, private, .. } = cx;
    if !model.supplies("JsonSchema") {
        return TokenStream::new();
    }
    let (schema, generator) = (&quote!(#private::schema), local("generator"));
    let form = |direction| Writer { cx, schema, direction }.form();
    let written =
        if model.supplies("Serialize") { form(Direction::Write) } else { quote!(#schema::Form::Unknown) };
    // A `Deserialize` of the user's own can be trusted to read what the type writes.
    let read = if model.supplies("Deserialize") { form(Direction::Read) } else { written.clone() };
    let shown = model.all_fields().filter(|field| {
        [Direction::Read, Direction::Write]
            .iter()
            .any(|way| !way.skips(&field.serde) && !way.is_custom(&field.serde))
    });
    let (bounds, defaults) =
        (members::bounds(cx, shown, &quote!(#schema::JsonSchema)), members::default_bounds(cx));
    let format = members::ask(cx, quote!(#schema::Format), quote!(Self));
    let text = quote!(::std::borrow::Cow<'static, ::core::primitive::str>);
    let item = cx.bounded_impl(
        quote!(#schema::JsonSchema),
        quote!(#bounds #defaults),
        quote! {
            fn schema_name() -> #text { #private::label::name::<Self>() }
            fn schema_id() -> #text { ::std::borrow::Cow::Borrowed(::core::any::type_name::<Self>()) }
            fn json_schema(#generator: &mut #schema::SchemaGenerator) -> #schema::Schema {
                #schema::of::<Self>(|| #read, || #written, #format, #generator)
            }
        },
    );
    quote!(#private::if_schemars! { { #item } })
}

struct Writer<'a> {
    cx: &'a Context<'a>,
    schema: &'a TokenStream,
    direction: Direction,
}

impl Writer<'_> {
    fn form(&self) -> TokenStream {
        let (Context { model, private, .. }, schema) = (self.cx, self.schema);
        let form = self.converted().unwrap_or_else(|| match &model.shape {
            Shape::Newtype(field) => self.value(field),
            Shape::Struct(fields) => self.structure(fields),
            Shape::UnitEnum(_) => quote! {
                #schema::Form::Names(<Self as #private::Names>::NAMES, <Self as #private::label::Labelled>::VARIANT_DOCS)
            },
            Shape::DataEnum(variants) => {
                let variants = variants.iter().filter(|variant| !self.direction.skips(&variant.serde));
                let variants = variants.map(|variant| self.variant(variant));
                quote!(#schema::Form::Variants(::std::vec![#(#variants),*]))
            }
        });
        if model.version.is_none() {
            return form;
        }
        let (version, inline) = (model.upgrades.len() as u64 + 1, matches!(model.shape, Shape::Struct(_)));
        quote!(#schema::Form::Versioned { version: #version, inline: #inline, form: ::std::boxed::Box::new(#form) })
    }

    /// The form of the type that `from`, `try_from` or `into` names.
    fn converted(&self) -> Option<TokenStream> {
        let (serde, schema) = (&self.cx.model.serde, self.schema);
        let other = match self.direction {
            Direction::Read => serde.text("from").or_else(|| serde.text("try_from")),
            Direction::Write => serde.text("into"),
        }?;
        // It may name serde's own lifetime, which is not in scope here.
        Some(match other.parse::<Type>().ok().filter(|ty| !members::borrows(ty)) {
            Some(ty) => {
                let source = members::ask(self.cx, quote!(#schema::Source), ty);
                quote!(#schema::Form::value(#schema::Field::new("", &[], #source, #schema::Presence::Required, false)))
            }
            None => quote!(#schema::Form::Unknown),
        })
    }

    fn structure(&self, fields: &[Field]) -> TokenStream {
        let (model, schema) = (self.cx.model, self.schema);
        if model.serde.has(&["transparent"]) {
            let only = self.kept(fields).find(|field| {
                !types::is_named(&field.ty, &["PhantomData"])
                    && (self.direction == Direction::Write || !field.serde.has(&["default"]))
            });
            return only.map_or_else(|| quote!(#schema::Form::Unknown), |field| self.value(field));
        }
        let form = self.object(fields, &self.directed(&model.serde, "rename_all", "rename_all"));
        let Some(key) = model.serde.text("tag") else { return form };
        let name = self.directed(&model.serde, "rename", "rename").text("rename");
        let name = name.map_or_else(|| model.name(), |name| name.value());
        quote!(#schema::Form::Tagged { key: #key, name: #name, form: ::std::boxed::Box::new(#form) })
    }

    fn value(&self, field: &Field) -> TokenStream {
        let (schema, field) = (self.schema, self.field(field, ""));
        quote!(#schema::Form::value(#field))
    }

    fn object(&self, fields: &[Field], case: &SerdeOptions) -> TokenStream {
        let (schema, closed) = (self.schema, self.cx.model.serde.has(&["deny_unknown_fields"]));
        let fields = self.kept(fields).filter_map(|field| {
            Some(self.field(field, &self.name(field.ident.as_ref()?, &field.serde, case, false)))
        });
        quote!(#schema::Form::Object { fields: ::std::vec![#(#fields),*], closed: #closed })
    }

    fn variant(&self, variant: &Variant) -> TokenStream {
        let (container, schema) = (&self.cx.model.serde, self.schema);
        let content = match (&variant.written.fields, variant.fields.as_slice()) {
            _ if self.direction.is_custom(&variant.serde) => quote!(#schema::Form::Unknown),
            (Fields::Unit, _) => quote!(#schema::Form::Unit),
            (Fields::Unnamed(_), [only]) if self.direction.skips(&only.serde) => quote!(#schema::Form::Unit),
            (Fields::Unnamed(_), [only]) => self.value(only),
            (Fields::Unnamed(_), fields) => {
                let fields = self.kept(fields).map(|field| self.field(field, ""));
                quote!(#schema::Form::Tuple(::std::vec![#(#fields),*]))
            }
            (Fields::Named(_), fields) => {
                let mut case = self.directed(&variant.serde, "rename_all", "rename_all");
                case.0.extend(self.directed(container, "rename_all_fields", "rename_all").0);
                self.object(fields, &case)
            }
        };
        let closed = container.has(&["deny_unknown_fields"]);
        let tagging = match (container.text("tag"), container.text("content")) {
            _ if container.has(&["untagged"]) || variant.serde.has(&["untagged"]) => quote!(Untagged),
            (Some(tag), Some(content)) => quote!(Adjacent { tag: #tag, content: #content, closed: #closed }),
            (Some(tag), None) => quote!(Internal { tag: #tag }),
            (None, _) => quote!(External),
        };
        let case = self.directed(container, "rename_all", "rename_all");
        let (name, docs) =
            (self.name(&variant.ident, &variant.serde, &case, true), label::docs(&variant.attributes));
        let is_other = self.direction == Direction::Read && variant.serde.has(&["other"]);
        quote! {
            #schema::Variant { name: #name, docs: #docs, tagging: #schema::Tagging::#tagging, content: #content, is_other: #is_other }
        }
    }

    fn field(&self, field: &Field, key: &str) -> TokenStream {
        let (cx, schema) = (self.cx, self.schema);
        let (is_custom, is_flattened) =
            (self.direction.is_custom(&field.serde), field.serde.has(&["flatten"]));
        let is_defaulted = self.direction == Direction::Read && members::has_default(cx, field);
        let presence = match self.direction {
            Direction::Write if field.serde.has(&["skip_serializing_if"]) => quote!(Optional),
            Direction::Read if is_defaulted => quote!(Optional),
            Direction::Read if !is_custom => quote!(UnlessNullable),
            _ => quote!(Required),
        };
        let source = if is_custom {
            quote!(::core::option::Option::None)
        } else {
            members::ask(cx, quote!(#schema::Source), if is_flattened { field.value_ty() } else { &field.ty })
        };
        let (docs, is_option) = (label::docs(&field.attributes), field.is_optional());
        let mut built =
            quote!(#schema::Field::new(#key, #docs, #source, #schema::Presence::#presence, #is_option));
        if is_flattened {
            built.extend(quote!(.flattened()));
        } else if !is_custom {
            built.extend(self.rules(field));
            if is_defaulted && !field.sensitive && !cx.model.sensitive {
                let (ty, default) = (&field.ty, members::default(cx, field));
                let json = members::ask(cx, quote!(#schema::Json<#ty>), ty);
                built.extend(quote!(.defaulted(#json, #default)));
            }
        }
        built
    }

    fn rules(&self, field: &Field) -> Option<TokenStream> {
        let index = self.cx.model.fields().iter().position(|own| std::ptr::eq(own, field))?;
        let (schema, ty) = (self.schema, field.value_ty());
        let json = members::ask(self.cx, quote!(#schema::Json<#ty>), ty);
        let choices = field.rules.validators.iter().filter_map(|rule| match &rule.check {
            Check::OneOf(choices) if !are_texts(choices, ty) => Some(quote!(.one_of(#json, &#choices[..]))),
            _ => None,
        });
        (!field.rules.validators.is_empty()).then(|| quote!(.ruled::<Self>(#index) #(#choices)*))
    }

    fn kept<'f>(&self, fields: &'f [Field]) -> impl Iterator<Item = &'f Field> {
        fields.iter().filter(|field| !self.direction.skips(&field.serde))
    }

    fn name(&self, ident: &Ident, own: &SerdeOptions, case: &SerdeOptions, is_variant: bool) -> String {
        self.directed(own, "rename", "rename").names(ident, case, is_variant).remove(0)
    }

    /// The option `name` as it holds in this direction, alone and called `new_name`.
    fn directed(&self, serde: &SerdeOptions, name: &str, new_name: &str) -> SerdeOptions {
        let directed = serde.0.iter().filter(|option| option.name == name).filter_map(|option| {
            let argument = match &option.argument {
                Argument::List(list) => {
                    let ways = options::parse(list.clone(), &mut Errors::default());
                    ways.into_iter().find(|way| way.name == self.direction.verb())?.argument
                }
                both => both.clone(),
            };
            Some(Opt { name: Ident::new(new_name, option.name.span()), argument })
        });
        SerdeOptions(directed.collect())
    }
}

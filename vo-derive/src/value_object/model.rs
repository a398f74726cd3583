//! A declaration as the later stages see it.

use proc_macro2::{Ident, TokenStream};
use syn::ext::IdentExt;
use syn::{Attribute, Expr, Generics, LitInt, Type, Visibility};

use super::derives::Derives;
use super::rules::Rules;
use super::serde_attributes::SerdeOptions;
use crate::types;

pub struct ValueObject {
    pub krate: TokenStream,
    /// What stays on the type: docs, `repr`, lints and the like.
    pub attributes: Vec<Attribute>,
    pub vis: Visibility,
    pub ident: Ident,
    pub generics: Generics,
    pub shape: Shape,
    /// The rules on the whole value. A newtype's are on its field.
    pub rules: Rules,
    pub sensitive: bool,
    pub derives: Derives,
    /// `default`, with its expression if it has one.
    pub default: Option<(Ident, Option<Expr>)>,
    /// The supplied items that the user left out.
    pub without: Vec<String>,
    /// Attributes for the `…Parts` twin.
    pub parts_attributes: Vec<crate::options::Opt>,
    /// Set if `Arbitrary` is asked for, with the function that proposes the whole if there is one.
    pub arbitrary: Option<Option<Expr>>,
    pub version: Option<LitInt>,
    pub upgrades: Vec<Expr>,
    pub serde: SerdeOptions,
}

pub enum Shape {
    Newtype(Box<Field>),
    Struct(Vec<Field>),
    UnitEnum(Vec<Variant>),
    DataEnum(Vec<Variant>),
}

pub struct Field {
    /// `None` in a newtype or a tuple variant.
    pub ident: Option<Ident>,
    pub vis: Visibility,
    pub ty: Type,
    /// Docs, and attributes of other macros.
    pub attributes: Vec<Attribute>,
    pub rules: Rules,
    pub sensitive: bool,
    pub copy: bool,
    /// Whether it has floats that the gate must keep finite.
    pub has_floats: bool,
    /// The function that proposes arbitrary values for it.
    pub arbitrary: Option<Expr>,
    pub serde: SerdeOptions,
}

pub struct Variant {
    pub ident: Ident,
    pub attributes: Vec<Attribute>,
    pub fields: Vec<Field>,
    /// The variant as written, for its brackets and discriminant.
    pub written: syn::Variant,
    /// The stored name, then its aliases.
    pub names: Vec<String>,
    pub serde: SerdeOptions,
}

impl ValueObject {
    /// The fields that the type guards: none for an enum.
    pub fn fields(&self) -> &[Field] {
        match &self.shape {
            Shape::Newtype(field) => std::slice::from_ref(field),
            Shape::Struct(fields) => fields,
            Shape::UnitEnum(_) | Shape::DataEnum(_) => &[],
        }
    }

    pub fn all_fields_mut(&mut self) -> Vec<&mut Field> {
        match &mut self.shape {
            Shape::Newtype(field) => vec![field],
            Shape::Struct(fields) => fields.iter_mut().collect(),
            Shape::UnitEnum(variants) | Shape::DataEnum(variants) => {
                variants.iter_mut().flat_map(|variant| &mut variant.fields).collect()
            }
        }
    }

    pub fn variants(&self) -> &[Variant] {
        match &self.shape {
            Shape::UnitEnum(variants) | Shape::DataEnum(variants) => variants,
            Shape::Newtype(_) | Shape::Struct(_) => &[],
        }
    }

    /// Its own fields, or those of all its variants.
    pub fn all_fields(&self) -> impl Iterator<Item = &Field> {
        self.fields().iter().chain(self.variants().iter().flat_map(|variant| &variant.fields))
    }

    pub fn is_enum(&self) -> bool {
        matches!(self.shape, Shape::UnitEnum(_) | Shape::DataEnum(_))
    }

    pub fn name(&self) -> String {
        self.ident.unraw().to_string()
    }

    pub fn supplies(&self, item: &str) -> bool {
        !self.without.iter().any(|left_out| left_out == item)
    }

    pub fn has_validators(&self) -> bool {
        !self.rules.validators.is_empty()
            || self.fields().iter().any(|field| !field.rules.validators.is_empty())
    }

    pub fn can_fail(&self) -> bool {
        self.has_validators() || self.fields().iter().any(|field| field.has_floats)
    }

    pub fn has_no_rules(&self) -> bool {
        !self.can_fail() && !self.normalizes()
    }

    pub fn normalizes(&self) -> bool {
        !self.rules.normalizers.is_empty()
            || self.fields().iter().any(|field| !field.rules.normalizers.is_empty())
    }

    /// Whether one of its normalisers could give another more to do. The built-in ones never do.
    pub fn normalizers_interact(&self) -> bool {
        let on_fields = self.fields().iter().any(|field| !field.rules.normalizers.is_empty());
        self.rules.normalizers_interact()
            || (on_fields && !self.rules.normalizers.is_empty())
            || self.fields().iter().any(|field| field.rules.normalizers_interact())
    }

    pub fn is_generic(&self, ty: &Type) -> bool {
        let is_lifetime =
            |ident: &Ident| self.generics.lifetimes().any(|param| param.lifetime.ident == *ident);
        self.traits_may_vary(ty) || (!self.generics.params.is_empty() && types::mentions(ty, is_lifetime))
    }

    /// Whether the type has a parameter other than a lifetime. Only such a type gets bounds: the
    /// compiler cannot tell two apart that differ in a lifetime alone.
    pub fn traits_may_vary(&self, ty: &Type) -> bool {
        let generics = &self.generics;
        !generics.params.is_empty()
            && types::mentions(ty, |ident| {
                generics.type_params().any(|param| param.ident == *ident)
                    || generics.const_params().any(|param| param.ident == *ident)
            })
    }
}

impl Field {
    /// The name in paths: empty for a newtype's field.
    pub fn name(&self) -> String {
        self.ident.as_ref().map(|ident| ident.unraw().to_string()).unwrap_or_default()
    }

    pub fn is_optional(&self) -> bool {
        types::inside(&self.ty, "Option").is_some()
    }

    /// The type that rules apply to: the inside of an `Option`.
    pub fn value_ty(&self) -> &Type {
        types::required(&self.ty)
    }

    pub fn is_validated(&self) -> bool {
        self.has_floats || !self.rules.validators.is_empty()
    }

    pub fn docs(&self) -> impl Iterator<Item = &Attribute> {
        self.attributes.iter().filter(|attribute| attribute.path().is_ident("doc"))
    }
}

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{DeriveInput, Path};

use crate::errors::Errors;
use crate::options::{self, Opt};

/// Options that may each be given once.
pub struct Given(Vec<Opt>);

impl Given {
    pub fn new(input: &[syn::Attribute], attribute: &str, known: &[&str], errors: &mut Errors) -> Self {
        Self::of(options::of_attributes(input, attribute, errors), "option", known, errors)
    }

    pub fn of(options: Vec<Opt>, noun: &str, known: &[&str], errors: &mut Errors) -> Self {
        let mut given = Self(Vec::new());
        for option in options {
            if !known.contains(&option.key().as_str()) {
                errors.unknown(&option.name, noun, known);
            } else if given.get(&option.key()).is_some() {
                errors.at(&option.name, format!("`{}` is given twice; remove one", option.name));
            } else {
                given.0.push(option);
            }
        }
        given
    }

    pub fn get(&self, name: &str) -> Option<&Opt> {
        self.0.iter().find(|option| option.name == name)
    }

    pub fn value<T: syn::parse::Parse>(&self, name: &str, example: &str, errors: &mut Errors) -> Option<T> {
        self.get(name)?.value(example, errors)
    }

    pub fn required<T: syn::parse::Parse>(
        &self,
        name: &str,
        example: &str,
        input: &DeriveInput,
        attribute: &str,
        errors: &mut Errors,
    ) -> Option<T> {
        if self.get(name).is_none() {
            errors.at(&input.ident, format!("`{name}` is missing; add `#[{attribute}({name} = {example})]`"));
        }
        self.value(name, example, errors)
    }

    pub fn krate(&self, errors: &mut Errors) -> TokenStream {
        self.value::<Path>("crate", "path::to::vo_diesel", errors)
            .map_or_else(|| quote!(::vo_diesel), ToTokens::into_token_stream)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Opt> {
        self.0.iter()
    }

    /// The one strategy that is named, if any.
    pub fn strategy(&self, names: &[&str], errors: &mut Errors) -> Option<&Opt> {
        self.one_of(names, "a value is stored one way", errors)
    }

    pub fn one_of(&self, names: &[&str], why: &str, errors: &mut Errors) -> Option<&Opt> {
        let mut named = self.0.iter().filter(|option| names.contains(&option.key().as_str()));
        let first = named.next()?;
        for other in named {
            errors.at(&other.name, format!("{why}; keep either `{}` or `{}`", first.name, other.name));
        }
        Some(first)
    }
}

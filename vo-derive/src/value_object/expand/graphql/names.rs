//! Names that GraphQL allows.

use std::collections::HashSet;

use syn::ext::IdentExt;

use crate::value_object::expand::label::legal;
use crate::value_object::model::{Field, Variant};

/// The stored names. One that is illegal is mended or, failing that, gives way to the variant's own.
pub fn of_variants(variants: &[Variant]) -> Vec<String> {
    let value = |name: &str| match legal(name) {
        word if ["true", "false", "null"].contains(&word.as_str()) => format!("_{word}"),
        name => name,
    };
    let wishes = variants.iter().map(|variant| {
        let (stored, own) = (&variant.names[0], value(&variant.ident.unraw().to_string()));
        let says_something = stored == "_" || stored.contains(|c: char| c.is_ascii_alphanumeric());
        (stored.clone(), if says_something { value(stored) } else { own.clone() }, own)
    });
    distinct(wishes.collect())
}

/// In camel case, as async-graphql names the fields of the types around them.
pub fn of_fields(fields: &[Field]) -> Vec<String> {
    let wishes = fields.iter().map(|field| {
        let name = field.name();
        let mut words = name.split('_').filter(|word| !word.is_empty());
        let mut camel = words.next().unwrap_or_default().to_owned();
        for mut letters in words.map(str::chars) {
            camel.extend(letters.next().map(|first| first.to_ascii_uppercase()));
            camel.extend(letters);
        }
        (name.clone(), legal(&camel), legal(&name))
    });
    distinct(wishes.collect())
}

/// Takes each member's name as written, its first wish and its second. A name that needs no change
/// is never given to another member.
fn distinct(wishes: Vec<(String, String, String)>) -> Vec<String> {
    let unchanged = wishes.iter().filter(|(written, first, _)| written == first);
    let mut taken: HashSet<_> = unchanged.map(|(written, ..)| written.clone()).collect();
    let grant = |(written, first, second): (String, String, String)| {
        if written == first {
            return first;
        }
        let numbered = (2..).map(|number| legal(&format!("{second}_{number}")));
        let mut candidates = [first, second.clone()].into_iter().chain(numbered);
        candidates.find(|name| taken.insert(name.clone())).unwrap_or(written)
    };
    wishes.into_iter().map(grant).collect()
}

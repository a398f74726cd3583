//! Sorts the user's `#[derive(…)]` into what the macro supplies, what it is asked for, and the rest.

use syn::punctuated::Punctuated;
use syn::{Attribute, Path, Token};

use crate::errors::Errors;

const ALWAYS_SUPPLIED: [&str; 5] = ["Debug", "Clone", "PartialEq", "Eq", "Hash"];
const CONVERSIONS: [&str; 5] = ["FromStr", "TryFrom", "AsRef", "Borrow", "Into"];

#[derive(Default)]
pub struct Derives {
    pub copy: bool,
    pub partial_ord: bool,
    pub ord: bool,
    pub default: Option<Path>,
    /// Left to the macros that the user named.
    pub others: Vec<Path>,
    /// Other crates' derives whose traits the macro supplies. Their imports must still count as used.
    pub absorbed: Vec<Path>,
}

impl Derives {
    /// `converts` tells whether the shape has `Display` and `FromStr`; a derive of a trait in
    /// `without` is the user's own.
    pub fn parse(
        attributes: &[Attribute],
        converts: bool,
        without: &mut Vec<String>,
        errors: &mut Errors,
    ) -> Self {
        let mut derives = Self::default();
        let lists = attributes.iter().filter(|attribute| attribute.path().is_ident("derive"));
        let lists = lists.filter_map(|list| {
            errors.ok(list.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated))
        });
        for path in lists.flatten() {
            let name = path.segments.last().map(|segment| segment.ident.to_string()).unwrap_or_default();
            match name.as_str() {
                _ if without.contains(&name) => derives.others.push(path),
                "Copy" => derives.copy = true,
                "PartialOrd" => derives.partial_ord = true,
                "Ord" => (derives.partial_ord, derives.ord) = (true, true),
                "Default" => derives.default = Some(path),
                "Display" => {
                    // Such a derive has a format of its own, which is what the user wants.
                    without.push(name);
                    derives.others.push(path);
                }
                "Serialize" | "Deserialize" | "JsonSchema" => derives.absorbed.push(path),
                name if ALWAYS_SUPPLIED.contains(&name) => derives.absorbed.push(path),
                name if converts && CONVERSIONS.contains(&name) => derives.absorbed.push(path),
                _ => derives.others.push(path),
            }
        }
        derives
    }
}

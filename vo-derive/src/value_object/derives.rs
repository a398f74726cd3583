//! Sorts the user's `#[derive(…)]` into what the macro supplies, what it is asked for, and the rest.

use syn::punctuated::Punctuated;
use syn::{Attribute, Path, Token};

use super::model::{Shape, ValueObject};
use crate::errors::Errors;
use crate::types;

const ALWAYS_SUPPLIED: [&str; 5] = ["Debug", "Clone", "Serialize", "Deserialize", "JsonSchema"];
/// `without(Eq)` leaves out all three, and a derive asks for one again.
pub const EQUALITY: [&str; 3] = ["PartialEq", "Eq", "Hash"];
const CONVERSIONS: [&str; 5] = ["FromStr", "TryFrom", "AsRef", "Borrow", "Into"];

#[derive(Default)]
pub struct Derives {
    pub copy: bool,
    pub partial_ord: bool,
    pub ord: bool,
    pub default: Option<Path>,
    /// Left to the macros that the user named.
    pub others: Vec<Path>,
    /// Those whose traits the macro writes. If another crate's derive is imported for one, it must still count as used.
    pub absorbed: Vec<Path>,
}

pub fn listed(attributes: &[Attribute], errors: &mut Errors) -> Vec<Path> {
    let lists = attributes.iter().filter(|attribute| attribute.path().is_ident("derive"));
    let parse = Punctuated::<Path, Token![,]>::parse_terminated;
    lists.filter_map(|list| errors.ok(list.parse_args_with(parse))).flatten().collect()
}

pub fn name(path: &Path) -> String {
    path.segments.last().map(|segment| segment.ident.to_string()).unwrap_or_default()
}

impl Derives {
    /// A derive of any other trait in the model's `without` is the user's own.
    pub fn parse(attributes: &[Attribute], model: &mut ValueObject, errors: &mut Errors) -> Self {
        let mut derives = Self::default();
        let converts = matches!(model.shape, Shape::Newtype(_) | Shape::UnitEnum(_));
        for path in listed(attributes, errors) {
            let name = name(&path);
            match name.as_str() {
                equality if EQUALITY.contains(&equality) => {
                    model.without.retain(|left_out| *left_out != name);
                    derives.absorbed.push(path);
                }
                _ if model.without.contains(&name) => derives.others.push(path),
                "Copy" => derives.copy = true,
                "PartialOrd" => derives.partial_ord = true,
                "Ord" => (derives.partial_ord, derives.ord) = (true, true),
                "Default" => derives.default = Some(path),
                "Display" => {
                    // Such a derive has a format of its own, which is what the user wants.
                    model.without.push(name);
                    derives.others.push(path);
                }
                name if ALWAYS_SUPPLIED.contains(&name) => derives.absorbed.push(path),
                name if converts && CONVERSIONS.contains(&name) => derives.absorbed.push(path),
                name if is_request(name, &path, model) => derives.absorbed.push(path),
                "PartialEqInner" => errors.at(path, "only a newtype has an inner value to compare with"),
                _ => derives.others.push(path),
            }
        }
        derives
    }

    /// The derive that asks the macro for this trait.
    pub fn asks_for(&self, wanted: &str) -> Option<&Path> {
        self.absorbed.iter().find(|path| name(path) == wanted)
    }
}

/// Other crates have derives of these names. A path to one, its attribute, or an enum leaves the work to it.
fn is_request(name: &str, path: &Path, model: &ValueObject) -> bool {
    let is_newtype = matches!(model.shape, Shape::Newtype(_));
    let helper = match name {
        "Arbitrary" => {
            let is_ours = path.get_ident().is_some() || types::mentions(path, |ident| ident == "arbitrary");
            return is_ours && !model.is_enum();
        }
        "PartialEqInner" => return is_newtype,
        "Deref" if !model.is_enum() => "deref",
        "From" if !model.is_enum() => "from",
        "IntoIterator" if is_newtype => "into_iterator",
        _ => return false,
    };
    let mut attributes =
        model.attributes.iter().chain(model.fields().iter().flat_map(|field| &field.attributes));
    path.get_ident().is_some() && !attributes.any(|attribute| attribute.path().is_ident(helper))
}

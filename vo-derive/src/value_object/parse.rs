//! From the attribute and the item to the model.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Attribute, Data, DeriveInput, Fields, LitStr, Path};

use super::derives::{Derives, EQUALITY};
use super::model::{Field, Shape, ValueObject, Variant};
use super::rules::{self, Rules};
use super::serde_attributes::SerdeOptions;
use crate::errors::Errors;
use crate::options::{self, Argument, Opt};
use crate::types;

const TYPE_OPTIONS: [&str; 11] = [
    "normalize",
    "validate",
    "sensitive",
    "default",
    "without",
    "rename_all",
    "version",
    "upgrade",
    "parts",
    "arbitrary",
    "crate",
];
const FIELD_OPTIONS: [&str; 5] = ["normalize", "validate", "sensitive", "copy", "arbitrary"];
const OPTIONAL_ITEMS: [&str; 18] = [
    "new",
    "new_const",
    "Debug",
    "PartialEq",
    "Eq",
    "Hash",
    "Display",
    "FromStr",
    "TryFrom",
    "Into",
    "AsRef",
    "Borrow",
    "Serialize",
    "Deserialize",
    "JsonSchema",
    "InputType",
    "OutputType",
    "Sql",
];

/// `None` if the item has a shape that cannot be a value object.
pub fn value_object(tokens: TokenStream, input: &DeriveInput, errors: &mut Errors) -> Option<ValueObject> {
    let options = options::parse(tokens, errors);
    let mut model = ValueObject {
        krate: options::crate_path(&options),
        attributes: kept(&input.attrs),
        vis: input.vis.clone(),
        ident: input.ident.clone(),
        generics: input.generics.clone(),
        shape: Shape::Struct(Vec::new()),
        rules: Rules::default(),
        sensitive: false,
        derives: Derives::default(),
        default: None,
        without: Vec::new(),
        parts_attributes: Vec::new(),
        arbitrary: None,
        version: None,
        upgrades: Vec::new(),
        serde: SerdeOptions::parse(&input.attrs, errors),
    };
    for option in &options {
        type_option(&mut model, option, errors);
    }
    for attribute in input.attrs.iter().filter(|attribute| attribute.path().is_ident("value")) {
        if derives_value_enum(input) {
            model.attributes.push(attribute.clone());
        } else {
            errors.at(attribute, "`#[value(…)]` goes on a field; put these options in `#[value_object(…)]`");
        }
    }
    model.shape = shape(&mut model, input, errors)?;
    // A getter has first call on a name.
    let getters: Vec<_> = model.fields().iter().map(Field::name).collect();
    model.without.extend(getters.into_iter().filter(|name| name == "new" || name == "new_const"));
    // Serde's derive would borrow such a field from the input, which the gate's bounds cannot express.
    if matches!(&model.shape, Shape::Struct(fields) if fields.iter().any(|field| matches!(field.value_ty(), syn::Type::Reference(_))))
    {
        model.without.push("Deserialize".to_owned());
    }
    if !model.supplies("Eq") || !model.supplies("PartialEq") {
        model.without.extend(EQUALITY.map(str::to_owned));
    }
    model.derives = Derives::parse(&input.attrs, &mut model, errors);
    if model.derives.asks_for("Arbitrary").is_some() {
        model.arbitrary.get_or_insert(None);
    }
    // Only the macro's own `Eq` and `Hash` need every float to be finite.
    if !model.supplies("Hash") && (!model.supplies("Eq") || !model.supplies("PartialEq")) {
        for field in model.all_fields_mut() {
            field.has_floats = types::has_reachable_floats(&field.ty);
        }
    }
    Some(model)
}

/// The item as written, less the attributes that only this macro understands.
pub fn without_helpers(mut input: DeriveInput) -> TokenStream {
    super::cfg::retain_members(&mut input, &mut |attributes| {
        attributes.retain(|attribute| !attribute.path().is_ident("value"));
        true
    });
    input.into_token_stream()
}

/// Clap's derive has an attribute `value` too.
fn derives_value_enum(input: &DeriveInput) -> bool {
    let derives = input.attrs.iter().filter(|attribute| attribute.path().is_ident("derive"));
    derives.into_iter().any(|derive| types::mentions(derive, |ident| ident == "ValueEnum"))
}

fn kept(attributes: &[Attribute]) -> Vec<Attribute> {
    let consumed = |attribute: &&Attribute| {
        ["value", "serde", "derive"].iter().any(|name| attribute.path().is_ident(name))
    };
    attributes.iter().filter(|attribute| !consumed(attribute)).cloned().collect()
}

fn type_option(model: &mut ValueObject, option: &Opt, errors: &mut Errors) {
    let name = &option.name;
    match option.key().as_str() {
        "normalize" => model.rules.add_normalizers(option, errors),
        "validate" => model.rules.add_validators(option, errors),
        "sensitive" => model.sensitive = option.flag(errors),
        "crate" => drop(option.value::<Path>("path::to::vo_core", errors)),
        "parts" => model.parts_attributes.extend(option.list("derive(Default)", errors)),
        "rename_all" => {
            model.serde.0.extend(option.value::<LitStr>("\"snake_case\"", errors).map(|_| option.clone()))
        }
        "version" => option.set(&mut model.version, option.value("2", errors), errors),
        "default" => {
            let value =
                if matches!(option.argument, Argument::None) { None } else { option.value("…", errors) };
            option.set(&mut model.default, Some((name.clone(), value)), errors);
        }
        "arbitrary" => {
            let has_hook = !matches!(option.argument, Argument::None);
            let hook = has_hook.then(|| option.value("your_function", errors)).flatten();
            option.set(&mut model.arbitrary, Some(hook), errors);
        }
        "upgrade" => {
            let steps = options::split(option.list_tokens("from_version_1", errors));
            model.upgrades.extend(steps.into_iter().filter_map(|step| errors.ok(syn::parse2(step))));
        }
        "without" => {
            for item in option.list("Display, FromStr", errors) {
                if OPTIONAL_ITEMS.contains(&item.key().as_str()) {
                    model.without.push(item.key());
                } else {
                    errors.unknown(&item.name, "item", &OPTIONAL_ITEMS);
                }
            }
        }
        "copy" | "Copy" => errors.at(name, "ask for `Copy` with `#[derive(Copy)]` below this attribute"),
        "ord" | "Ord" => {
            errors.at(name, "ask for an order with `#[derive(PartialOrd, Ord)]` below this attribute")
        }
        "derive" => errors.at(name, "write an ordinary `#[derive(…)]` below this attribute"),
        "sanitize" => errors.at(name, "unknown option `sanitize`; did you mean `normalize`?"),
        key if rules::is_rule(key) => rules::misplaced(name, errors),
        _ => errors.unknown(name, "option", &TYPE_OPTIONS),
    }
}

fn shape(model: &mut ValueObject, input: &DeriveInput, errors: &mut Errors) -> Option<Shape> {
    let (ident, generics) = (&input.ident, input.generics.split_for_impl().1);
    let owner = quote!(#ident #generics);
    let fields = |fields: &Fields, errors: &mut Errors| -> Vec<Field> {
        fields.iter().map(|written| field(written, &owner, errors)).collect()
    };
    let problem = match &input.data {
        Data::Struct(data) => match (&data.fields, fields(&data.fields, errors)) {
            (Fields::Unnamed(_), mut fields) if fields.len() == 1 => {
                let mut field = fields.remove(0);
                field.rules.normalizers.append(&mut model.rules.normalizers);
                field.rules.validators.append(&mut model.rules.validators);
                model.sensitive |= field.sensitive;
                return Some(Shape::Newtype(Box::new(field)));
            }
            (_, fields) if fields.is_empty() => "a value object needs at least one field",
            (Fields::Named(_), fields) => return Some(Shape::Struct(fields)),
            _ => "a value object with several fields must name them: `struct Point { x: i32, y: i32 }`",
        },
        Data::Enum(data) if data.variants.is_empty() => "a value object needs at least one variant",
        Data::Enum(data) => {
            let parse = |written: &syn::Variant| {
                variant(
                    written,
                    fields(&written.fields, errors),
                    &model.serde,
                    derives_value_enum(input),
                    errors,
                )
            };
            let variants = data.variants.iter().map(parse).collect();
            let is_unit = data.variants.iter().all(|variant| matches!(variant.fields, Fields::Unit));
            return Some(if is_unit { Shape::UnitEnum(variants) } else { Shape::DataEnum(variants) });
        }
        Data::Union(_) => "a union cannot be a value object; use an enum",
    };
    errors.at(ident, problem);
    None
}

fn field(written: &syn::Field, owner: &TokenStream, errors: &mut Errors) -> Field {
    let mut ty = written.ty.clone();
    if types::mentions(&ty, |ident| ident == "Self") {
        ty = syn::parse2(types::replace_self(ty.to_token_stream(), owner)).unwrap_or(ty);
    }
    let mut field = Field {
        ident: written.ident.clone(),
        vis: written.vis.clone(),
        has_floats: types::has_floats(&ty),
        ty,
        arbitrary: None,
        attributes: kept(&written.attrs),
        rules: Rules::default(),
        sensitive: false,
        copy: false,
        serde: SerdeOptions::parse(&written.attrs, errors),
    };
    for option in options::of_attributes(&written.attrs, "value", errors) {
        match option.key().as_str() {
            "normalize" => field.rules.add_normalizers(&option, errors),
            "validate" => field.rules.add_validators(&option, errors),
            "sensitive" => field.sensitive = option.flag(errors),
            "copy" => field.copy = option.flag(errors),
            "arbitrary" => option.set(&mut field.arbitrary, option.value("your_function", errors), errors),
            "rename" | "alias" | "default" => {
                errors.at(&option.name, format!("on a field, write `#[serde({})]`", option.to_token_stream()))
            }
            key if rules::is_rule(key) => rules::misplaced(&option.name, errors),
            _ => errors.unknown(&option.name, "option", &FIELD_OPTIONS),
        }
    }
    field
}

fn variant(
    written: &syn::Variant,
    fields: Vec<Field>,
    container: &SerdeOptions,
    shares_with_clap: bool,
    errors: &mut Errors,
) -> Variant {
    let (mut serde, mut attributes) = (SerdeOptions::parse(&written.attrs, errors), kept(&written.attrs));
    for option in options::of_attributes(&written.attrs, "value", errors) {
        let is_for_clap =
            shares_with_clap && !["rename", "normalize", "validate"].contains(&option.key().as_str());
        attributes.extend(is_for_clap.then(|| syn::parse_quote!(#[value(#option)])));
        match option.key().as_str() {
            "rename" | "alias" => {
                serde.0.extend(option.value::<LitStr>("\"name\"", errors).map(|_| option.clone()))
            }
            "normalize" | "validate" => errors.at(&option.name, super::check::OPEN_VARIANT),
            _ if is_for_clap => {}
            _ => errors.unknown(&option.name, "option", &["rename", "alias"]),
        }
    }
    Variant {
        ident: written.ident.clone(),
        attributes,
        fields,
        written: written.clone(),
        names: serde.names(&written.ident, container, true),
        serde,
    }
}

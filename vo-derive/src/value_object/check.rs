//! Rules between options. Each removes what it reports, so that one mistake gives one error.

use std::collections::HashSet;

use syn::Visibility;

use super::model::{Field, Shape, ValueObject};
use super::rules::{Check, Rules, Validator};
use super::rules_fit;
use super::serde_attributes::SerdeOptions;
use crate::errors::Errors;
use crate::options::Argument;

pub const OPEN_VARIANT: &str = "anyone can build a variant, so this rule could be dodged; \
    declare a value object with the rule and use it as the variant's field";

pub fn all(model: &mut ValueObject, errors: &mut Errors) {
    fields_are_private(model, errors);
    whole_value_rules_fit_the_shape(model, errors);
    variants_hold_only_valid_types(model, errors);
    stored_names_differ(model, errors);
    default_is_checked(model, errors);
    every_old_version_has_an_upgrade(model, errors);
    serde_options_are_honoured(model, errors);
    only_structs_have_parts(model, errors);
    from_cannot_refuse(model, errors);
    let proposes_fields = matches!(model.arbitrary, Some(None));
    for field in model.all_fields_mut() {
        let Field { ty, rules: Rules { normalizers, validators }, arbitrary, .. } = field;
        rules_fit::all(normalizers, validators, Some(ty), errors);
        if proposes_fields && arbitrary.is_none() {
            patterns_have_a_hook(validators, errors);
        }
        if let Some(hook) = arbitrary.as_ref().filter(|_| !proposes_fields) {
            errors.at(
                hook,
                "this function is called only if the type has a plain `#[value_object(arbitrary)]`",
            );
        }
    }
}

fn fields_are_private(model: &ValueObject, errors: &mut Errors) {
    for field in model.fields().iter().filter(|field| !matches!(field.vis, Visibility::Inherited)) {
        errors
            .at(&field.vis, "a value object's fields are private; remove this and use the generated getter");
    }
}

fn whole_value_rules_fit_the_shape(model: &mut ValueObject, errors: &mut Errors) {
    let shape = &model.shape;
    let mut fits = |name: &proc_macro2::Ident, is_normalizer: bool| {
        let problem = match shape {
            Shape::Struct(_) if name != "with" => {
                let list = if is_normalizer { "normalize" } else { "validate" };
                format!("`{name}` applies to one field; move it there, as `#[value({list}({name}…))]`")
            }
            Shape::UnitEnum(_) if !is_normalizer => {
                "anyone can name a variant, so this rule could be dodged; \
                remove the variants that it refuses"
                    .to_owned()
            }
            Shape::DataEnum(_) => OPEN_VARIANT.to_owned(),
            _ => return true,
        };
        errors.at(name, problem);
        false
    };
    model.rules.normalizers.retain(|rule| fits(&rule.name, true));
    model.rules.validators.retain(|rule| fits(&rule.name, false));
}

fn variants_hold_only_valid_types(model: &mut ValueObject, errors: &mut Errors) {
    let Shape::DataEnum(variants) = &mut model.shape else { return };
    for field in variants.iter_mut().flat_map(|variant| &mut variant.fields) {
        for name in std::mem::take(&mut field.rules).names() {
            errors.at(name, OPEN_VARIANT);
        }
        if field.has_floats {
            let fix = "wrap it in a value object, such as `#[value_object] struct Ratio(f64);`";
            errors.at(&field.ty, format!("anyone can build a variant, so this float could be NaN; {fix}"));
        }
    }
}

fn stored_names_differ(model: &ValueObject, errors: &mut Errors) {
    let Shape::UnitEnum(variants) = &model.shape else { return };
    let mut seen = HashSet::new();
    for variant in variants {
        for name in variant.names.iter().filter(|name| !seen.insert(*name)) {
            errors.at(
                &variant.ident,
                format!("the name \"{name}\" is taken; choose another with `#[value(rename = \"…\")]`"),
            );
        }
    }
}

fn default_is_checked(model: &mut ValueObject, errors: &mut Errors) {
    if let Some((name, None)) = &model.default
        && model.is_enum()
    {
        errors.at(name, "name the variant: `default = Self::Variant`");
        model.default = None;
    }
    if model.default.is_some() {
        model.derives.default = None;
    } else if let Some(derive) = model.derives.default.as_ref().filter(|_| model.has_validators()) {
        errors.at(
            derive,
            "a derived default could break the rules; write `#[value_object(default = …)]`, which is checked",
        );
    }
}

fn every_old_version_has_an_upgrade(model: &mut ValueObject, errors: &mut Errors) {
    let steps = model.upgrades.len();
    match model.version.take() {
        Some(version) if model.is_enum() => {
            errors.at(version, "an enum cannot have a version; put it in a struct or a newtype that has one")
        }
        Some(version) => match version.base10_parse::<usize>() {
            Ok(number) if number == steps + 1 => model.version = (steps > 0).then_some(version),
            Ok(number @ 1..) => {
                let example: Vec<_> = (1..number.min(5)).map(|old| format!("from_v{old}")).collect();
                let fix = if number == 1 {
                    "remove `upgrade`".to_owned()
                } else {
                    format!("write `upgrade({})`", example.join(", "))
                };
                errors.at(
                    version,
                    format!("version {number} needs one step for each older version, and has {steps}; {fix}"),
                );
            }
            _ => errors.at(version, "versions count from 1"),
        },
        None if steps > 0 => errors
            .at(&model.upgrades[0], format!("upgrade steps need a version; add `version = {}`", steps + 1)),
        None => {}
    }
}

/// Newtypes and unit enums do not use serde's derive, which would report what it cannot do.
fn serde_options_are_honoured(model: &ValueObject, errors: &mut Errors) {
    let mut only = |serde: &SerdeOptions, allowed: &[&str]| {
        for option in &serde.0 {
            if !allowed.iter().any(|name| option.name == name) || matches!(option.argument, Argument::List(_))
            {
                let fix = "for another form, add `without(Serialize, Deserialize)` and write your own";
                errors.at(&option.name, format!("this serde option does not work here; {fix}"));
            }
        }
    };
    match &model.shape {
        Shape::Newtype(field) => {
            only(&model.serde, &["transparent", "rename", "crate", "deny_unknown_fields"]);
            only(
                &field.serde,
                if model.version.is_some() { &[] } else { &["with", "serialize_with", "deserialize_with"] },
            );
        }
        Shape::UnitEnum(variants) => {
            only(&model.serde, &["rename_all", "rename", "crate", "deny_unknown_fields"]);
            variants.iter().for_each(|variant| only(&variant.serde, &["rename", "alias"]));
            model.serde.check_case(errors);
        }
        Shape::Struct(_) | Shape::DataEnum(_) => {}
    }
}

fn only_structs_have_parts(model: &ValueObject, errors: &mut Errors) {
    if let Some(first) = model.parts_attributes.first().filter(|_| !matches!(model.shape, Shape::Struct(_))) {
        errors.at(
            &first.name,
            "only a struct with named fields has a `…Parts` type; put this on the type itself",
        );
    }
}

fn from_cannot_refuse(model: &mut ValueObject, errors: &mut Errors) {
    if let Some(derive) = model.derives.asks_for("From").filter(|_| model.can_fail()) {
        errors.at(
            derive,
            "`From` cannot refuse a value, and this type's rules can; remove it and use `TryFrom`",
        );
    }
}

fn patterns_have_a_hook(rules: &[Validator], errors: &mut Errors) {
    for rule in rules {
        if matches!(rule.check, Check::Regex(_)) {
            errors.at(
                &rule.name,
                "arbitrary text would hardly ever match; add `arbitrary = your_function` to propose some",
            );
        }
        patterns_have_a_hook(rule.of_items(), errors);
    }
}

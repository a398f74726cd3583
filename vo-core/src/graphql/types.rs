//! Entries of async-graphql's registry.

use std::any::type_name;

use async_graphql::registry::{
    Deprecation, MetaEnumValue, MetaField, MetaInputValue, MetaType, MetaTypeName, Registry,
};

use super::{Member, Typed};
use crate::label::description;

const INT64: &str = "Int64";

/// async-graphql calls every integer `Int`, which GraphQL defines as 32 bits with a sign.
pub(super) fn widened<T>(qualified: String, registry: &mut Registry) -> String {
    let mut words = type_name::<T>().split(|c: char| !c.is_alphanumeric() && c != '_');
    let is_wide = words.any(|word| matches!(word, "u32" | "i64" | "u64" | "isize" | "usize"));
    if !is_wide || MetaTypeName::concrete_typename(&qualified) != "Int" {
        return qualified;
    }
    let about = "A whole number of up to 64 bits, sent as a JSON number.";
    registry.types.entry(INT64.into()).or_insert_with(|| scalar(INT64.into(), Some(about.into())));
    qualified.replace("Int", INT64)
}

pub(super) fn leaf<V: Typed>(name: String) -> MetaType {
    if V::VALUES.is_empty() {
        return scalar(name, description(V::DOCS));
    }
    let values = V::VALUES.iter().zip(V::VARIANT_DOCS).map(|(&name, docs)| {
        let value = MetaEnumValue {
            name: name.into(),
            description: description(docs),
            deprecation: Deprecation::NoDeprecated,
            visible: None,
            inaccessible: false,
            tags: Vec::new(),
            directive_invocations: Vec::new(),
        };
        (name.into(), value)
    });
    MetaType::Enum {
        name,
        description: description(V::DOCS),
        enum_values: values.collect(),
        visible: None,
        inaccessible: false,
        tags: Vec::new(),
        rust_typename: Some(type_name::<V>()),
        directive_invocations: Vec::new(),
        requires_scopes: Vec::new(),
    }
}

fn scalar(name: String, description: Option<String>) -> MetaType {
    MetaType::Scalar {
        name,
        description,
        // A check here would refuse the request before the gate could list its violations.
        is_valid: None,
        visible: None,
        inaccessible: false,
        tags: Vec::new(),
        specified_by_url: None,
        directive_invocations: Vec::new(),
        requires_scopes: Vec::new(),
    }
}

pub(super) fn object<V: Typed>(name: String, members: &[Member], registry: &mut Registry) -> MetaType {
    let fields = members.iter().filter_map(|member| {
        let field = MetaField {
            name: member.name.into(),
            description: description(member.docs),
            args: Default::default(),
            ty: (member.ty)()?(registry),
            deprecation: Deprecation::NoDeprecated,
            cache_control: Default::default(),
            external: false,
            requires: None,
            provides: None,
            visible: None,
            shareable: false,
            inaccessible: false,
            tags: Vec::new(),
            override_from: None,
            compute_complexity: None,
            directive_invocations: Vec::new(),
            requires_scopes: Vec::new(),
        };
        Some((member.name.into(), field))
    });
    MetaType::Object {
        name,
        description: description(V::DOCS),
        fields: fields.collect(),
        cache_control: Default::default(),
        extends: false,
        shareable: false,
        resolvable: true,
        keys: None,
        visible: None,
        inaccessible: false,
        interface_object: false,
        tags: Vec::new(),
        is_subscription: false,
        rust_typename: Some(type_name::<V>()),
        directive_invocations: Vec::new(),
        requires_scopes: Vec::new(),
    }
}

pub(super) fn input_object<V: Typed>(name: String, members: &[Member], registry: &mut Registry) -> MetaType {
    let fields = members.iter().filter_map(|member| {
        let ty = (member.ty)()?(registry);
        let field = MetaInputValue {
            name: member.name.into(),
            description: description(member.docs),
            // Nullable rather than with the default spelt out, which may be secret or have no literal.
            ty: if member.has_default { ty.trim_end_matches('!').into() } else { ty },
            deprecation: Deprecation::NoDeprecated,
            default_value: None,
            visible: None,
            inaccessible: false,
            tags: Vec::new(),
            is_secret: member.sensitive,
            directive_invocations: Vec::new(),
        };
        Some((member.name.into(), field))
    });
    MetaType::InputObject {
        name,
        description: description(V::DOCS),
        input_fields: fields.collect(),
        visible: None,
        inaccessible: false,
        tags: Vec::new(),
        rust_typename: Some(type_name::<V>()),
        oneof: false,
        directive_invocations: Vec::new(),
    }
}

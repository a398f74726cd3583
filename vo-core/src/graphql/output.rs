//! `OutputType`.

use async_graphql::futures_util::future::BoxFuture;
use async_graphql::parser::types::Field;
use async_graphql::registry::{MetaTypeId, Registry};
use async_graphql::resolver_utils::resolve_container;
use async_graphql::{
    ContainerType, Context, ContextSelectionSet, OutputType, Positioned, ServerError, ServerResult, Value,
};

use super::{Encoder, Member, Register, Typed, form_an_object, formless, types};
use crate::detect::offer::Offer;

pub trait Output: Typed + Sized {
    const FIELDS: &'static [Member] = &[];

    fn encoder() -> Option<Encoder<Self>>;

    fn field(&self, _name: &str) -> Option<&dyn Resolve> {
        None
    }
}

/// `OutputType::resolve` behind a pointer. The boxed future also lets a type hold itself.
pub trait Resolve: Sync {
    fn boxed<'a>(
        &'a self,
        context: &'a ContextSelectionSet<'a>,
        field: &'a Positioned<Field>,
    ) -> BoxFuture<'a, ServerResult<Value>>;
}

impl<T: OutputType> Resolve for T {
    fn boxed<'a>(
        &'a self,
        context: &'a ContextSelectionSet<'a>,
        field: &'a Positioned<Field>,
    ) -> BoxFuture<'a, ServerResult<Value>> {
        Box::pin(self.resolve(context, field))
    }
}

/// The `OutputType` of a field's type.
pub struct Resolver<T> {
    pub register: Register,
    pub erase: fn(&T) -> &dyn Resolve,
}

impl<T: OutputType> Offer<T> for Resolver<T> {
    fn offer() -> Self {
        Self {
            register: |registry| types::widened::<T>(T::create_type_info(registry), registry),
            erase: |value| value,
        }
    }
}

pub fn register_output<V: Output + OutputType>(registry: &mut Registry) -> String {
    let name = || V::type_name().into_owned();
    if form_an_object(V::FIELDS) {
        let object = |registry: &mut Registry| types::object::<V>(name(), V::FIELDS, registry);
        return registry.create_output_type::<V, _>(MetaTypeId::Object, object);
    }
    if V::encoder().is_none() {
        formless::<V>(V::FIELDS, "Serialize");
    }
    let leaf = types::leaf::<V>(name());
    registry.create_output_type::<V, _>(leaf.type_id(), |_| leaf.clone())
}

pub async fn resolve<V: Output + ContainerType>(
    value: &V,
    context: &ContextSelectionSet<'_>,
    field: &Positioned<Field>,
) -> ServerResult<Value> {
    if form_an_object(V::FIELDS) {
        resolve_container(context, value).await
    } else {
        resolve_leaf(value, context, field)
    }
}

pub fn resolve_leaf<V: Output>(
    value: &V,
    context: &ContextSelectionSet<'_>,
    field: &Positioned<Field>,
) -> ServerResult<Value> {
    let encoded = V::encoder().and_then(|encoder| encoder.0(value));
    encoded.filter(|encoded| V::NULLABLE || *encoded != Value::Null).ok_or_else(|| {
        context
            .set_error_path(ServerError::new(format!("this {} has no JSON form", V::TITLE), Some(field.pos)))
    })
}

pub async fn resolve_field<V: Output + Sync>(
    value: &V,
    context: &Context<'_>,
) -> ServerResult<Option<Value>> {
    let field = context.item;
    let Some(part) = value.field(&field.node.name.node) else { return Ok(None) };
    part.boxed(&context.with_selection_set(&field.node.selection_set), field).await.map(Some)
}

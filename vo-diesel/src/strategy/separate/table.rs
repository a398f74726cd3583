//! What `#[derive(ValueTable)]` says of a table.

use vo_core::__private::describe::Nested;
use vo_core::__private::sql::IntegerColumn;

use super::key::{Key, KeyOn};
use crate::backend::Backend;
use crate::dialect::TableName;
use crate::mapping::{Bare, ColumnLayout, Layout, Mapping, MaxLength, Place, Plan, Plans, TableColumn};

/// The Rust type of the integer column `C`.
pub type IdOf<C> = <Bare<C> as IntegerColumn>::Native;

/// The mapping of a value table, which its derive implements.
#[allow(missing_docs)]
pub trait ValueTableMap: 'static {
    type IdColumn: TableColumn;
    type Key: Key;
    const MAX_LENGTHS: &'static [MaxLength];

    fn description() -> Nested;
    fn plans() -> &'static Plans;
}

/// A value table whose columns all work on the backend `DB`.
pub trait ValueTableMapOn<DB: Backend>: ValueTableMap<Key: KeyOn<DB>> {}

impl<T: ValueTableMap<Key: KeyOn<DB>>, DB: Backend> ValueTableMapOn<DB> for T {}

/// The value object in the table `T`.
pub type ValueOf<T> = <<T as ValueTableMap>::Key as Key>::Value;
pub type Stored<T> = <<T as ValueTableMap>::Key as Key>::Stored;
pub type Unique<T> = <<T as ValueTableMap>::Key as Key>::Unique;
pub type Sought<T> = <<T as ValueTableMap>::Key as Key>::Sought;

pub fn plan<T: ValueTableMap, DB: Backend>() -> &'static Plan {
    T::plans().get::<DB>(describe::<T>)
}

pub fn describe<T: ValueTableMap>() -> (TableName, Layout) {
    let mut layout = Layout::default();
    Stored::<T>::describe(&Place { description: T::description(), ..Place::default() }, &mut layout);
    layout.limit_lengths(T::MAX_LENGTHS);
    let id = ColumnLayout::key::<T::IdColumn>();
    let table = id.table.clone();
    layout.keys.push(id);
    (table, layout)
}

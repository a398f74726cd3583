//! The separate-table strategy: each distinct value in one row, which its owners point at.

mod decimals;
mod digest;
mod intern;
mod key;
mod lookup;
mod prune;
mod reference;
mod referrers;
mod table;
mod wanted;

pub use decimals::{Reader, Reread};
pub use intern::intern_ids;
pub use key::{DigestKey, NaturalKey, Ordered};
pub use reference::{Join, JoinAnchor, Separate, join};
pub use table::{IdOf, ValueTable, ValueTableMap, ValueTableOn};
pub use wanted::Wanted;

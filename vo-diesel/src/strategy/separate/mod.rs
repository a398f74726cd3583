//! The separate-table strategy: each distinct value in one row, which its owners point at.

mod decimals;
mod digest;
mod intern;
mod key;
mod lookup;
mod pointer;
pub mod prune;
mod reference;
mod referrers;
pub mod table;

pub use decimals::{Reader, Reread};
pub use digest::DigestKey;
pub use intern::intern_ids;
pub use key::{Key, KeyOn, NaturalKey, Ordered, SortKey};
pub use reference::{Join, Joined, Separate, join};
pub use table::{IdOf, ValueTableMap, ValueTableMapOn};

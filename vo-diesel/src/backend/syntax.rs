//! A backend's SQL, by concern.

use super::Template;
use crate::dialect::Dialect;

pub struct Syntax {
    pub dialect: Dialect,
    pub limits: Limits,
    pub writing: Writing,
    pub locking: Locking,
    pub catalogue: Catalogue,
    pub json: JsonSyntax,
    pub decimals: Decimals,
    /// Any `{column}` as text.
    pub as_text: Template,
    /// Any key `{column}` as text.
    pub key_as_text: Template,
    /// A binary key `{column}` as text.
    pub binary_key_as_text: Template,
    /// Stands between `IN (` and a list of rows.
    pub row_list: &'static str,
    /// Whether a `CHAR(n)` column gives its text filled up with spaces.
    pub pads_text: bool,
    /// The SQLSTATE of a missing privilege. `None` where errors have no codes.
    pub denied: Option<[u8; 5]>,
}

/// How much one statement takes.
pub struct Limits {
    pub binds: usize,
    /// Rows in one `INSERT`: few enough for the statement to be prepared once and run many times.
    pub insert_rows: usize,
    /// Values in one look-up.
    pub lookup_rows: usize,
    /// Set where the server hangs up on a statement that is too large.
    pub bytes: Option<ByteLimit>,
}

#[derive(Clone, Copy)]
pub struct ByteLimit {
    /// The bytes of parameters that any server takes, and that batches are cut to.
    pub safe: usize,
    /// Selects the most bytes that this server takes.
    pub ask: &'static str,
}

pub struct Writing {
    pub returning: bool,
    /// The verb of an `INSERT` that stores every value and key as it is given, or fails.
    pub insert: &'static str,
    /// The verb of an `UPDATE` that stores every value as it is given, or fails.
    pub update: &'static str,
    /// The same, which also fails on a conflict, whatever the table says to do then.
    pub update_or_fail: &'static str,
    pub duplicates: Duplicates,
    /// The verb of an `INSERT` that fails on a conflict, whatever the table says to do then.
    pub insert_or_fail: &'static str,
    /// A number that cannot be worked out, so that the statement fails with an error that quotes `{value}`.
    /// Any `{column}` keeps the server from trying before the value is needed.
    pub raise: Template,
    /// Whether `{column}`, of any type, has `{value}`. Set where an `UPDATE` does not count the rows that
    /// a trigger passed over.
    pub holds: Option<Template>,
}

/// How to insert rows of which some may be there already.
#[derive(Clone, Copy)]
pub enum Duplicates {
    /// This clause passes over them.
    Clause(&'static str),
    /// This verb passes over them. It also makes warnings of other errors, so those must be read.
    Ignore(&'static str),
    /// One row at a time, as only the statement that meets one is undone.
    OneByOne,
}

pub struct Locking {
    /// Takes the write lock before a transaction's first read, where upgrading later cannot wait.
    pub before_writing: Option<Template>,
    /// Keeps a foreign key to `{table}` from being added, where locks on its rows do not.
    pub against_new_keys: Option<Template>,
    /// Ends a `SELECT` that sees the latest rows and keeps them from being deleted.
    pub share: &'static str,
    /// Ends a `SELECT` whose rows of the table `{name}` are about to change.
    pub update: Template,
    /// Ends a `SELECT` that locks the rows that nobody else holds.
    pub if_free: &'static str,
    /// Starts a statement that fails rather than wait for a lock.
    pub never_wait: &'static str,
    /// Whether locking reads also lock the gaps between keys, and so must go by a unique key only.
    pub locks_gaps: bool,
    /// Set where a setting makes a lock fail on a row that is newer than the transaction's snapshot.
    pub snapshot_checks: Option<Setting>,
    /// What to run before and after `BEGIN`, so that a transaction sees one state of the database.
    pub one_state: [Option<&'static str>; 2],
}

impl Locking {
    /// Ends a `SELECT` that must not be answered from a snapshot that the transaction's own writes see past.
    pub fn to_see_latest(&self) -> &'static str {
        if self.locks_gaps { self.share } else { "" }
    }
}

/// A session's setting that not every server has.
#[derive(Clone, Copy)]
pub struct Setting {
    /// Selects 1 if it is on.
    pub ask: &'static str,
    pub turn_on: &'static str,
    pub turn_off: &'static str,
}

/// Questions about a table, which is bound as `{table}`, or as `{schema}` and `{name}`.
pub struct Catalogue {
    /// The schema, table, column and target column of every foreign key to it, whatever the role may
    /// see. A fifth column is not NULL if the role is shown only some of that table's rows.
    pub referrers: Template,
    /// What a role needs to prune `{table}`.
    pub grants_to_prune: Template,
    /// Has a row if the role can lock all the rows that it can read. Set where that takes a grant.
    pub may_lock: Option<Template>,
    /// Has a row if the table keeps the past versions of its rows.
    pub keeps_history: Option<Template>,
    /// Its `CREATE` statement, in the second column; here `{table}` is not bound. Set where a temporary
    /// table can hide one whose schema is named.
    pub definition: Option<Template>,
    /// Each column that `COPY` writes as an `INSERT` would, with the id of its type.
    pub copyable: Option<Template>,
    /// The name of its primary key's constraint. Set where ids come from a sequence that can fall behind.
    pub primary_key: Option<Template>,
}

pub struct JsonSyntax {
    /// A `Jsonb` `{column}` as text.
    pub select_jsonb: Template,
    /// Whether the documents `{column}` and `{value}` have the same content.
    pub equals: Template,
    /// `{found}`: what `{column}` has at `{path}`.
    pub found: Template,
    /// `{kind}`.
    pub kind: Template,
    /// Whether an array is at `{path}`. Set where `[0]` of anything else is that thing itself.
    pub is_array: Option<Template>,
    /// Whether a path's key finds only a key that is escaped alike, and none that starts with `-`.
    pub matches_keys_literally: bool,
    pub text: Template,
    pub integer: Template,
    pub float: Template,
    pub boolean: Template,
}

pub struct Decimals {
    /// How many decimals, and how many significant digits, `{column}` is sure to keep; NULL for no limit.
    /// It is `{name}` of `{table}`.
    pub limits: Option<[Template; 2]>,
    /// A text or floating-point `{column}` as a number that adds up and sorts as its digits do.
    pub exact: Template,
    /// Whether `exact` gives what a text `{column}` holds. Set where it would not fail otherwise.
    pub text_is_exact: Option<Template>,
    /// Stands in for `exact` on a 32-bit float, and is no amount where it cannot be that one.
    pub exact_single: Option<Template>,
    /// Lists a group's values of `{column}`. Set where the database has no exact sum.
    pub terms: Option<Template>,
}

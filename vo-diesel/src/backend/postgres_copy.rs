//! The binary format of `COPY`: a header, then for each row its number of values and each value after its length.

use std::cell::RefCell;
use std::io::Write;

use diesel::QueryResult;
use diesel::pg::{CopyTarget, Pg, PgMetadataLookup, PgTypeMetadata};
use diesel::query_builder::bind_collector::RawBytesBindCollector;
use diesel::query_builder::{AstPass, QueryFragment};
use diesel::result::Error;
use diesel::sql_types::Integer;

use super::{Argument, Copying};

const HEADER: &[u8] = b"PGCOPY\n\xff\r\n\0\0\0\0\0\0\0\0\0";
const TRAILER: &[u8] = b"\xff\xff";
const NULL: i32 = -1;
/// `text`, `varchar` and `char`, which have one form.
const TEXTS: [u32; 3] = [25, 1042, 1043];
/// With their bytes.
const INTEGERS: [(u32, usize); 3] = [(21, 2), (23, 4), (20, 8)];
const BYTES_PER_MESSAGE: usize = 32 << 10;

diesel::table! { any (id) { id -> Integer } }

thread_local! {
    // Diesel asks a type for the table and the columns, not a value.
    static TARGET: RefCell<String> = const { RefCell::new(String::new()) };
}

pub struct Target;

impl Target {
    pub fn of(copying: &Copying<'_, Pg>) -> Self {
        TARGET.set(format!("{} ({})", copying.table, copying.columns.join(", ")));
        Self
    }
}

impl CopyTarget for Target {
    type Table = any::table;
    type SqlType = Integer;

    fn walk_target(mut out: AstPass<'_, '_, Pg>) -> QueryResult<()> {
        TARGET.with_borrow(|target| out.push_sql(target));
        Ok(())
    }
}

struct Values<'r, 'v>(&'r [&'v dyn Argument<Pg>]);

impl QueryFragment<Pg> for Values<'_, '_> {
    fn walk_ast<'b>(&'b self, mut out: AstPass<'_, 'b, Pg>) -> QueryResult<()> {
        self.0.iter().try_for_each(|value| value.push(&mut out))
    }
}

/// Stands in for the connection, which is busy. No column that is copied has a custom type's id among its bytes.
struct Busy;

impl PgMetadataLookup for Busy {
    fn lookup_type(&mut self, _: &str, _: Option<&str>) -> PgTypeMetadata {
        PgTypeMetadata::new(0, 0)
    }
}

pub struct Encoder<'c> {
    copying: &'c Copying<'c, Pg>,
    /// Diesel reports the server's answer to a failure rather than the failure.
    failure: RefCell<Option<Error>>,
}

impl<'c> Encoder<'c> {
    /// `None` unless each column is of its value's type: the server would take the bytes for its own.
    pub fn new(
        copying: &'c Copying<'c, Pg>,
        types: &mut (dyn PgMetadataLookup + 'static),
    ) -> QueryResult<Option<Self>> {
        let mut known = RawBytesBindCollector::new();
        Values(copying.first).collect_binds(&mut known, types, &Pg)?;
        let fits = |(sent, column): (&PgTypeMetadata, &u32)| {
            let is_alike = |sent| {
                (TEXTS.contains(&sent) && TEXTS.contains(column))
                    || integer_bytes(sent).and(integer_bytes(*column)).is_some()
            };
            sent.oid().is_ok_and(|sent| sent == *column || is_alike(sent))
        };
        let is_exact =
            known.metadata.len() == copying.types.len() && known.metadata.iter().zip(copying.types).all(fits);
        Ok(is_exact.then(|| Self { copying, failure: RefCell::new(None) }))
    }

    pub fn write(&self, out: &mut dyn Write) -> QueryResult<()> {
        self.encode(out).map_err(|error| {
            self.failure.replace(Some(error));
            Error::RollbackTransaction
        })
    }

    pub fn into_failure(self) -> Option<Error> {
        self.failure.into_inner()
    }

    fn encode(&self, out: &mut dyn Write) -> QueryResult<()> {
        let failed = |cause: Box<dyn std::error::Error + Send + Sync>| Error::SerializationError(cause);
        let width = i16::try_from(self.copying.types.len()).map_err(|cause| failed(cause.into()))?;
        let (mut buffer, mut collector) = (HEADER.to_vec(), RawBytesBindCollector::new());
        (self.copying.feed)(&mut |row| {
            Values(row).collect_binds(&mut collector, &mut Busy, &Pg)?;
            collector.metadata.clear();
            buffer.extend(width.to_be_bytes());
            for (at, (mut value, &column)) in collector.binds.drain(..).zip(self.copying.types).enumerate() {
                if let Some((value, bytes)) = value.as_mut().zip(integer_bytes(column)) {
                    resize(value, bytes, self.copying.columns[at])?;
                }
                let length = value.as_ref().map_or(Ok(NULL), |bytes| bytes.len().try_into());
                buffer.extend(length.map_err(|cause| failed(Box::new(cause)))?.to_be_bytes());
                buffer.extend_from_slice(value.as_deref().unwrap_or_default());
            }
            if buffer.len() >= BYTES_PER_MESSAGE {
                out.write_all(&buffer).map_err(|cause| failed(cause.into()))?;
                buffer.clear();
            }
            Ok(())
        })?;
        buffer.extend(TRAILER);
        out.write_all(&buffer).map_err(|cause| failed(cause.into()))
    }
}

fn integer_bytes(oid: u32) -> Option<usize> {
    INTEGERS.iter().find(|(integer, _)| *integer == oid).map(|&(_, bytes)| bytes)
}

/// Gives an integer the width of its column, as an `INSERT` would.
fn resize(integer: &mut Vec<u8>, bytes: usize, column: &str) -> QueryResult<()> {
    if integer.len() == bytes {
        return Ok(());
    }
    let sign = -i64::from(integer.first().is_some_and(|&high| high >= 0x80));
    let value = integer.iter().fold(sign, |value, &byte| value << 8 | i64::from(byte));
    if value >> (8 * bytes - 1) != sign {
        return Err(Error::SerializationError(
            format!("{value} is out of range for the column {column}, of {bytes} bytes").into(),
        ));
    }
    integer.clear();
    integer.extend(&value.to_be_bytes()[8 - bytes..]);
    Ok(())
}

//! The rules on text as conditions. None uses `LIKE` or the column's collation, which may fold case.

use vo_core::__private::TextRule;

use super::literal;
use crate::dialect::Dialect;

/// For the quoted column `name`. Of `alphanumeric` it checks only ASCII: a server has its own idea of other letters.
pub fn condition(rule: TextRule, name: &str, dialect: Dialect) -> Option<String> {
    match dialect {
        Dialect::Sqlite => sqlite(rule, name),
        Dialect::Postgres => postgres(rule, name),
        Dialect::Mariadb | Dialect::Mysql => mysql(rule, name),
    }
}

fn quoted(piece: &str, dialect: Dialect) -> Option<String> {
    literal::text(piece, dialect).filter(|_| !piece.is_empty() && !piece.contains('\0'))
}

/// `GLOB` stops at a NUL, so it can only miss a fault. `instr` and blobs see all.
fn sqlite(rule: TextRule, name: &str) -> Option<String> {
    let lacks = |class: &str| format!("{name} NOT GLOB '*[{class}]*'");
    // From code points, of which 45 is the hyphen.
    let spans = |codes: &str| format!("' || char({codes}) || '");
    let lacks_nul = format!("instr({name}, char(0)) = 0");
    let quoted = |piece| quoted(piece, Dialect::Sqlite);
    Some(match rule {
        TextRule::Ascii => lacks(&format!("^{}", spans("1, 45, 127"))),
        TextRule::Alphanumeric => {
            format!("{} AND {lacks_nul}", lacks(&format!("^0-9A-Za-z{}", spans("128, 45, 1114111"))))
        }
        TextRule::NoControl => format!("{} AND {lacks_nul}", lacks(&spans("1, 45, 31, 127, 45, 159"))),
        TextRule::StartsWith(piece) => format!("instr({name}, {}) = 1", quoted(piece)?),
        TextRule::Contains(piece) => format!("instr({name}, {}) > 0", quoted(piece)?),
        TextRule::EndsWith(piece) => {
            let end = format!("CAST({} AS BLOB)", quoted(piece)?);
            format!("{name} IS NULL OR substr(CAST({name} AS BLOB), -length({end})) IS {end}")
        }
    })
}

fn postgres(rule: TextRule, name: &str) -> Option<String> {
    let text = format!("{name} COLLATE \"C\"");
    let quoted = |piece| quoted(piece, Dialect::Postgres);
    let lacks = |pattern| Some(format!("{text} !~ {}", quoted(pattern)?));
    Some(match rule {
        TextRule::Ascii => lacks("[^[:ascii:]]")?,
        TextRule::Alphanumeric => lacks(ASCII_SYMBOL)?,
        // Other encodings have letters at 80 to 9F.
        TextRule::NoControl => format!(
            "{} AND (getdatabaseencoding() <> 'UTF8' OR {})",
            lacks(r"[\x01-\x1F\x7F]")?,
            lacks(r"[\x80-\x9F]")?
        ),
        TextRule::StartsWith(piece) => format!("strpos({text}, {}) = 1", quoted(piece)?),
        TextRule::Contains(piece) => format!("strpos({text}, {}) > 0", quoted(piece)?),
        TextRule::EndsWith(piece) => format!("right({text}, char_length({0})) = {0}", quoted(piece)?),
    })
}

/// A column of a table that exists may have any character set.
fn mysql(rule: TextRule, name: &str) -> Option<String> {
    let text = format!("CONVERT({name} USING utf8mb4)");
    let lacks = |pattern| format!("{text} COLLATE utf8mb4_bin NOT REGEXP '{pattern}'");
    let bytes = format!("CAST({text} AS BINARY)");
    let hex = |piece: &str| (!piece.is_empty()).then(|| format!("x'{}'", literal::hex(piece.as_bytes())));
    Some(match rule {
        TextRule::Ascii => lacks("[^[:ascii:]]"),
        TextRule::Alphanumeric => lacks(ASCII_SYMBOL),
        TextRule::NoControl => lacks("[[:cntrl:]]"),
        TextRule::StartsWith(piece) => format!("left({bytes}, {}) = {}", piece.len(), hex(piece)?),
        TextRule::Contains(piece) => format!("instr({bytes}, {}) > 0", hex(piece)?),
        TextRule::EndsWith(piece) => format!("right({bytes}, {}) = {}", piece.len(), hex(piece)?),
    })
}

/// A regular expression for an ASCII character that is no letter or digit.
const ASCII_SYMBOL: &str = "(?![0-9A-Za-z])[[:ascii:]]";

use std::fmt;

/// A figure behind a [`Violation`](crate::Violation), for programs that word their own messages.
///
/// ```
/// use vo_core::{Param, Violation};
///
/// let violation = Violation::new("nights", "is too short").with_param("min", 2);
/// assert_eq!(violation.param("min"), Some(&Param::Integer(2)));
/// ```
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Param {
    /// A whole number.
    Integer(i128),
    /// A floating-point number.
    Float(f64),
    /// Text, or a value of any other type as it prints.
    Text(String),
    /// Several values, such as the choices of `one_of`.
    List(Vec<Param>),
}

impl Param {
    /// `Debug` is the one way to print that every field of a value object has.
    pub(crate) fn from_debug(value: &(impl fmt::Debug + ?Sized)) -> Self {
        let text = format!("{value:?}");
        if let Ok(integer) = text.parse() {
            return Self::Integer(integer);
        }
        match text.parse::<f64>() {
            // A `u128` past `i128::MAX` parses as a float too, but not exactly.
            Ok(float) if float.is_finite() && text.contains(['.', 'e']) => Self::Float(float),
            _ => Self::Text(text),
        }
    }
}

impl fmt::Display for Param {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(integer) => integer.fmt(f),
            Self::Float(float) => float.fmt(f),
            Self::Text(text) => text.fmt(f),
            Self::List(items) => items.iter().enumerate().try_for_each(|(index, item)| {
                f.write_str(if index == 0 { "" } else { ", " })?;
                item.fmt(f)
            }),
        }
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Param {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            // Many formats refuse an `i128`, however small.
            Self::Integer(integer) => match (i64::try_from(*integer), u64::try_from(*integer)) {
                (Ok(signed), _) => serializer.serialize_i64(signed),
                (_, Ok(unsigned)) => serializer.serialize_u64(unsigned),
                _ => serializer.collect_str(integer),
            },
            Self::Float(float) => serializer.serialize_f64(*float),
            Self::Text(text) => serializer.serialize_str(text),
            Self::List(items) => serializer.collect_seq(items),
        }
    }
}

macro_rules! from_integers {
    ($($integer:ty)*) => {$(
        impl From<$integer> for Param {
            fn from(value: $integer) -> Self {
                Self::Integer(value as i128)
            }
        }
    )*};
}
from_integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 usize);

impl From<f64> for Param {
    fn from(value: f64) -> Self {
        Self::Float(value)
    }
}

impl From<&str> for Param {
    fn from(value: &str) -> Self {
        Self::Text(value.to_owned())
    }
}

impl From<String> for Param {
    fn from(value: String) -> Self {
        Self::Text(value)
    }
}

impl<T: Into<Param>> From<Vec<T>> for Param {
    fn from(values: Vec<T>) -> Self {
        Self::List(values.into_iter().map(Into::into).collect())
    }
}

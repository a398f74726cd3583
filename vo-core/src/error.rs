use std::fmt;

use crate::Violation;

/// Where the search for violations stops.
pub(crate) const MAX_VIOLATIONS: usize = 1000;

/// Why a value was refused: one or more [`Violation`]s.
///
/// It serialises as `{"violations": [{"path", "code", "message", "params"}, …]}`.
///
/// ```
/// use vo_core::value_object;
///
/// #[value_object]
/// struct Room {
///     #[value(validate(not_empty))]
///     name: String,
///     #[value(validate(range(1..=8)))]
///     beds: u8,
/// }
///
/// let error = Room::try_new("", 0).unwrap_err();
/// assert_eq!(error.violations().len(), 2);
/// assert_eq!(
///     error.to_string(),
///     "invalid Room: name: must not be empty; beds: must be between 1 and 8"
/// );
/// ```
#[derive(Clone, PartialEq)]
pub struct Error(Box<Refusal>);

#[derive(Clone, PartialEq)]
struct Refusal {
    type_name: Option<&'static str>,
    violations: Violations,
}

/// Most refusals have one, which then needs no list.
#[derive(Clone)]
enum Violations {
    One([Violation; 1]),
    Many(Vec<Violation>),
}

impl Violations {
    fn as_slice(&self) -> &[Violation] {
        match self {
            Self::One(one) => one,
            Self::Many(many) => many,
        }
    }

    fn take(&mut self) -> Vec<Violation> {
        match std::mem::replace(self, Self::Many(Vec::new())) {
            Self::One(one) => one.into(),
            Self::Many(many) => many,
        }
    }
}

impl PartialEq for Violations {
    fn eq(&self, other: &Self) -> bool {
        self.as_slice() == other.as_slice()
    }
}

impl Error {
    /// `Ok` if there are no violations, else an error with all of them. Lets one `with` rule
    /// report several.
    ///
    /// # Errors
    ///
    /// The given violations, if any.
    pub fn check(violations: impl IntoIterator<Item = Violation>) -> Result<(), Self> {
        let violations: Vec<_> = violations.into_iter().collect();
        if violations.is_empty() { Ok(()) } else { Err(Self::new(None, violations)) }
    }

    /// Every broken rule, in the order of the fields. Never empty.
    pub fn violations(&self) -> &[Violation] {
        self.0.violations.as_slice()
    }

    /// Takes the violations out, to merge them with others.
    pub fn into_violations(mut self) -> Vec<Violation> {
        self.0.violations.take()
    }

    /// Puts a field name, or an index such as `[2]`, in front of every path.
    #[must_use]
    pub fn at(self, step: &str) -> Self {
        let mut error = self.map(|violation| violation.at(step));
        // The paths now start at an outer value.
        error.0.type_name = None;
        error
    }

    #[cold]
    pub(crate) fn new(type_name: Option<&'static str>, violations: Vec<Violation>) -> Self {
        Self(Box::new(Refusal { type_name, violations: Violations::Many(violations) }))
    }

    /// Names the type that refused the value.
    pub(crate) fn of(mut self, type_name: &'static str) -> Self {
        self.0.type_name = Some(type_name);
        self
    }

    /// For an error from the user's own code, which has seen a secret. Of a path there remain its indexes,
    /// and its first step if that is one of `fields`.
    pub(crate) fn concealed(self, fields: &[&str]) -> Self {
        self.map(|violation| violation.redacted().with_known_steps(fields))
    }

    pub(crate) fn map(mut self, change: impl FnMut(Violation) -> Violation) -> Self {
        self.0.violations = match std::mem::replace(&mut self.0.violations, Violations::Many(Vec::new())) {
            Violations::One(one) => Violations::One(one.map(change)),
            Violations::Many(many) => Violations::Many(many.into_iter().map(change).collect()),
        };
        self
    }

    pub(crate) fn append(&mut self, other: Self) {
        let mut all = self.0.violations.take();
        all.extend(other.into_violations());
        self.0.violations = Violations::Many(all);
    }
}

impl From<Violation> for Error {
    fn from(violation: Violation) -> Self {
        Self(Box::new(Refusal { type_name: None, violations: Violations::One([violation]) }))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(name) = self.0.type_name {
            write!(f, "invalid {name}: ")?;
        }
        for (index, violation) in self.violations().iter().enumerate() {
            f.write_str(if index == 0 { "" } else { "; " })?;
            match violation.path() {
                "" => write!(f, "{violation}")?,
                path => write!(f, "{path}: {violation}")?,
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Error")
            .field("type_name", &self.0.type_name)
            .field("violations", &self.violations())
            .finish()
    }
}

impl std::error::Error for Error {}

#[cfg(feature = "serde")]
impl serde::Serialize for Error {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeStruct;
        let mut error = serializer.serialize_struct("Error", 1)?;
        error.serialize_field("violations", self.violations())?;
        error.end()
    }
}

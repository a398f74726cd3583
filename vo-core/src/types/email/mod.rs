mod domain;
mod plain;
mod rules;

use std::borrow::Cow;

use crate::value_object;

/// An email address: trimmed, lower-cased and in NFC, with its domain in Unicode.
///
/// The address has at most 254 bytes, as given (once trimmed), as held and with its domain in
/// ASCII; the local part has at most 64. Quoted local parts, IP literals, display names and dotless
/// domains are refused, each with a code of its own. Nothing checks that the mailbox exists.
///
/// ```
/// use vo_core::types::Email;
///
/// assert_eq!(Email::try_new(" M.x@test.pl")?.address(), "m.x@test.pl");
/// assert_eq!("ada@xn--bcher-kva.de".parse::<Email>()?.domain(), "bücher.de");
///
/// let error = Email::try_new("Ada <ada@example.com>").unwrap_err();
/// assert_eq!(error.violations()[0].code(), "display_name");
/// # Ok::<(), vo_core::Error>(())
/// ```
#[value_object(normalize(with = rules::normalize), validate(len(..=254), with = rules::validate))]
#[derive(PartialOrd, Ord)]
pub struct Email(String);

impl Email {
    /// The whole address.
    ///
    /// ```
    /// # use vo_core::types::Email;
    /// assert_eq!(Email::try_new("Ada@Example.com")?.address(), "ada@example.com");
    /// # Ok::<(), vo_core::Error>(())
    /// ```
    #[must_use]
    pub fn address(&self) -> &str {
        self.as_str()
    }

    /// What stands before the `@`.
    ///
    /// ```
    /// # use vo_core::types::Email;
    /// assert_eq!(Email::try_new("ada+news@example.com")?.local_part(), "ada+news");
    /// # Ok::<(), vo_core::Error>(())
    /// ```
    #[must_use]
    pub fn local_part(&self) -> &str {
        self.halves().0
    }

    /// What stands after the `@`, in Unicode.
    ///
    /// ```
    /// # use vo_core::types::Email;
    /// assert_eq!(Email::try_new("ada@Bücher.de")?.domain(), "bücher.de");
    /// # Ok::<(), vo_core::Error>(())
    /// ```
    #[must_use]
    pub fn domain(&self) -> &str {
        self.halves().1
    }

    /// The domain as DNS knows it.
    ///
    /// ```
    /// # use vo_core::types::Email;
    /// assert_eq!(Email::try_new("ada@bücher.de")?.ascii_domain(), "xn--bcher-kva.de");
    /// # Ok::<(), vo_core::Error>(())
    /// ```
    #[must_use]
    pub fn ascii_domain(&self) -> Cow<'_, str> {
        // The gate has already converted this domain once, so the fallback is never taken.
        domain::to_ascii(self.domain()).unwrap_or(Cow::Borrowed(self.domain()))
    }

    /// The address for a mail server without SMTPUTF8, or `None` if the local part is not ASCII.
    ///
    /// ```
    /// # use vo_core::types::Email;
    /// assert_eq!(Email::try_new("ada@bücher.de")?.ascii_address().unwrap(), "ada@xn--bcher-kva.de");
    /// assert_eq!(Email::try_new("zoë@example.com")?.ascii_address(), None);
    /// # Ok::<(), vo_core::Error>(())
    /// ```
    #[must_use]
    pub fn ascii_address(&self) -> Option<String> {
        let local = self.local_part();
        local.is_ascii().then(|| format!("{local}@{}", self.ascii_domain()))
    }

    fn halves(&self) -> (&str, &str) {
        self.as_str().split_once('@').unwrap_or_default()
    }
}

//! Runs the examples of the README and the manual as doctests.

macro_rules! pages {
    ($($(#[$condition:meta])? $name:ident = $path:literal;)*) => {$(
        $(#[$condition])?
        #[doc = include_str!(concat!("../../", $path))]
        struct $name;
    )*};
}

pages! {
    Readme = "README.md";
    DeclaringValues = "docs/declaring-values.md";
    ReadyTypes = "docs/ready-types.md";
    Strategies = "docs/strategies.md";
    Records = "docs/records.md";
    Queries = "docs/queries.md";
    Adopting = "docs/adopting.md";
    Schemas = "docs/schemas.md";
    Servers = "docs/servers.md";
    StoredFormats = "docs/stored-formats.md";
    #[cfg(all(feature = "integrations", feature = "postgres"))]
    Integrations = "docs/integrations.md";
}

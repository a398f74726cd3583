//! Chinook's tables, with the columns that hold value objects. Only PostgreSQL's names are in snake case.

macro_rules! snake_case {
    ($table:ident $_name:literal $key:tt { $($column:ident $_column:literal -> $outer:ident $(<$inner:ident>)?,)* }) => {
        diesel::table! { $table $key { $($column -> $outer $(<$inner>)?,)* } }
    };
}

macro_rules! pascal_case {
    ($table:ident $name:tt $key:tt { $($column:ident $sql_name:tt -> $outer:ident $(<$inner:ident>)?,)* }) => {
        diesel::table! { #[sql_name = $name] $table $key { $(#[sql_name = $sql_name] $column -> $outer $(<$inner>)?,)* } }
    };
}

macro_rules! tables {
    ($spelling:ident, $stamp:ident) => {
        $spelling!(customer "Customer" (customer_id) {
            customer_id "CustomerId" -> Integer,
            last_name "LastName" -> Text,
            address "Address" -> Nullable<Text>,
            city "City" -> Nullable<Text>,
            state "State" -> Nullable<Text>,
            country "Country" -> Nullable<Text>,
            postal_code "PostalCode" -> Nullable<Text>,
            phone "Phone" -> Nullable<Text>,
            fax "Fax" -> Nullable<Text>,
            email "Email" -> Text,
            support_rep_id "SupportRepId" -> Nullable<Integer>,
        });
        $spelling!(employee "Employee" (employee_id) {
            employee_id "EmployeeId" -> Integer,
            reports_to "ReportsTo" -> Nullable<Integer>,
            hire_date "HireDate" -> Nullable<$stamp>,
            address "Address" -> Nullable<Text>,
            city "City" -> Nullable<Text>,
            state "State" -> Nullable<Text>,
            country "Country" -> Nullable<Text>,
            postal_code "PostalCode" -> Nullable<Text>,
            phone "Phone" -> Nullable<Text>,
            fax "Fax" -> Nullable<Text>,
            email "Email" -> Nullable<Text>,
        });
        $spelling!(invoice "Invoice" (invoice_id) {
            invoice_id "InvoiceId" -> Integer,
            customer_id "CustomerId" -> Integer,
            invoice_date "InvoiceDate" -> $stamp,
            billing_address "BillingAddress" -> Nullable<Text>,
            billing_city "BillingCity" -> Nullable<Text>,
            billing_state "BillingState" -> Nullable<Text>,
            billing_country "BillingCountry" -> Nullable<Text>,
            billing_postal_code "BillingPostalCode" -> Nullable<Text>,
            total "Total" -> Numeric,
        });
        $spelling!(invoice_line "InvoiceLine" (invoice_line_id) {
            invoice_line_id "InvoiceLineId" -> Integer,
            invoice_id "InvoiceId" -> Integer,
            track_id "TrackId" -> Integer,
            unit_price "UnitPrice" -> Numeric,
            quantity "Quantity" -> Integer,
        });
        $spelling!(playlist "Playlist" (playlist_id) {
            playlist_id "PlaylistId" -> Integer,
        });
        $spelling!(playlist_track "PlaylistTrack" (playlist_id, track_id) {
            playlist_id "PlaylistId" -> Integer,
            track_id "TrackId" -> Integer,
        });
        $spelling!(track "Track" (track_id) {
            track_id "TrackId" -> Integer,
            name "Name" -> Text,
            milliseconds "Milliseconds" -> Integer,
            unit_price "UnitPrice" -> Numeric,
        });
    };
}

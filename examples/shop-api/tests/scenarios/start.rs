use diesel::connection::SimpleConnection;

use super::server::command;
use crate::Database;

#[test]
fn another_programs_database_is_refused_and_gets_no_tables() {
    let database = Database::new();
    database.connect().batch_execute("CREATE TABLE invoice (id INTEGER)").unwrap();
    let output = command(&["--database", &database.url()], None).output().unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.code() == Some(2) && stderr.contains("another program's database"), "{stderr}");
    assert!(database.connect().batch_execute("SELECT * FROM __diesel_schema_migrations").is_err());
}

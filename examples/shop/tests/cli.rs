//! The `shop` command, run as a user runs it.

use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Command, Stdio};

use diesel::connection::SimpleConnection;
use diesel::dsl::sql;
use diesel::prelude::*;
use diesel::sql_types::Text;
use serde_json::{Value, json};
use tempfile::TempDir;

struct Output {
    code: Option<i32>,
    stdout: String,
    stderr: String,
}

fn shop(arguments: &[&str]) -> Output {
    run(Command::new(env!("CARGO_BIN_EXE_shop")).args(arguments))
}

fn run(command: &mut Command) -> Output {
    let output = command.output().unwrap();
    Output {
        code: output.status.code(),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

struct File(TempDir);

impl File {
    fn with(sql: &str) -> Self {
        let file = Self(TempDir::new().unwrap());
        if !sql.is_empty() {
            file.connect().batch_execute(sql).unwrap();
        }
        file
    }

    fn path(&self) -> PathBuf {
        self.0.path().join("shops.db")
    }

    fn connect(&self) -> SqliteConnection {
        SqliteConnection::establish(self.path().to_str().unwrap()).unwrap()
    }

    /// Arguments are parted by `|`.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_shop"));
        command.arg("--database").arg(self.path()).args(arguments.split('|'));
        command
    }

    fn run(&self, arguments: &str) -> Output {
        run(&mut self.command(arguments))
    }

    fn bytes(&self) -> Vec<u8> {
        std::fs::read(self.path()).unwrap()
    }

    #[track_caller]
    fn ok(&self, arguments: &str) -> String {
        let output = self.run(arguments);
        assert_eq!((output.code, output.stderr.as_str()), (Some(0), ""));
        output.stdout
    }

    fn list(&self) -> Value {
        serde_json::from_str(&self.ok("list|--json")).unwrap()
    }

    /// Every column that the Python version knows, as SQL literals.
    fn dump(&self) -> String {
        let row = "quote(id) || quote(email_address) || quote(balance_value) || quote(balance_currency) || quote(location_id) || quote(open_hours_config)";
        diesel::select(sql::<Text>(&format!("(SELECT group_concat({row}) FROM shop)")))
            .get_result(&mut self.connect())
            .unwrap()
    }
}

const PYTHON_VERSION: &str = include_str!("python_version.sql");
const ADD_BAKERY: &str = "add|--name| Bakery|--email|Ola@Example.com|--balance|1 234,50 PLN|--city|Lima|--longitude|-77.5|--latitude|-12|--open-hours|mo-fr 8:00-16:00";

fn bakery(id: i32, grosz: i64) -> Value {
    json!({
        "id": id, "name": "Bakery", "email": "ola@example.com", "balance": {"value": grosz, "currency": "PLN"},
        "location": {"city": "Lima", "region": "", "longitude": -77.5, "latitude": -12.0}, "open_hours": "Mo-Fr 08:00-16:00",
    })
}

#[test]
fn the_tour_shows_values_raw_columns_and_refusals() {
    let output = shop(&[]);
    assert_eq!(output.code, Some(0), "{}", output.stderr);
    let words = output.stdout.split_whitespace().collect::<Vec<_>>().join(" ");
    for expected in [
        "column bakery@example.com email_address = 'bakery@example.com'",
        "composite 1234.00 EUR balance_value = 123400, balance_currency = 'EUR'",
        "separate Lima location_id = 2, city = 'Lima'",
        r#"json Sa 07:00-13:00 open_hours_config = '{"$v":2,"spans":[[7620,7980]]}'"#,
        "3 shops, 2 location rows Bakery location_id = 1 Books location_id = 1",
        "email books@example.org Books balance 4.50 PLN Bakery location Lima Night Kiosk open hours Tu,We 10:00-18:00 Books",
        "invalid Email:",
        "shop.balance_value: must be a whole number",
    ] {
        assert!(words.contains(expected), "{expected} is not in {}", output.stdout);
    }
}

#[test]
fn shops_are_kept_between_runs() {
    let file = File::with("");
    assert_eq!(
        (file.ok(ADD_BAKERY), file.ok("add|--name|Kiosk|--currency|jpy")),
        ("1\n".into(), "2\n".into())
    );
    assert_eq!(
        file.ok("sell|1|--item|Bread|--price|4,50"),
        "sold Bread for 4.50 PLN; the balance is 1239.00 PLN\n"
    );
    let kiosk = json!({"id": 2, "name": "Kiosk", "email": null, "balance": {"value": 0, "currency": "JPY"}, "location": null, "open_hours": "closed"});
    assert_eq!(file.list(), json!([bakery(1, 123_900), kiosk]));
    assert!(
        file.ok("list").starts_with("1\tBakery\tola@example.com\t1239.00 PLN\tLima\tMo-Fr 08:00-16:00\n2\t")
    );
}

#[test]
fn bad_input_gets_one_line_and_leaves_the_file_as_it_was() {
    let cases = [
        ("add|--name|A|--currency|PLN|--email|nobody@", "invalid Email"),
        ("add|--name|A\nB|--currency|PLN", "line breaks"),
        ("add|--name|A\n\nB|--currency|PLN", "line breaks"),
        ("add|--name|A|--balance|1.005 PLN x", "--balance"),
        ("add|--name|A", "--balance"),
        ("add|--name|A|--currency|PLN|--city|X", "--longitude"),
        ("add|--name|A|--currency|PLN|--city| |--longitude|0|--latitude|0", "city: must not be empty"),
        ("add|--name|A|--currency|PLN|--city|X|--longitude|0|--latitude|91", "between -90 and 90"),
        ("add|--name|A|--currency|PLN|--open-hours|Mo 8:00-9:00; PH off", "PH"),
        ("sell|1|--price|1 EUR", "price: must be in BRL, not EUR"),
        ("sell|1|--price|-1", "must not be negative"),
        ("sell|1|--price|92233720368547758.07", "balance: must fit"),
        ("sell|2|--price|1", "there is no shop 2"),
        ("lsit", "unrecognized subcommand"),
        ("lst", "did you mean `list`?"),
        ("list|--jsn", "did you mean `--json`?"),
        ("add|--name|A|--currency|EURO", "did you mean EUR?"),
        ("add|--name|A|--currency|zł", "did you mean PLN?"),
        ("add|--name|A|--currency|money", "such as EUR or USD"),
        ("add|--name|A|--balance|5 euros", "did you mean EUR?"),
        ("sell|1|--price|-4,50", "must not be negative"),
        ("sell|-1|--price|1", "there is no shop -1"),
    ];
    // Not yet migrated, so that a refused command must undo that too.
    let file = File::with(PYTHON_VERSION);
    let before = std::fs::read(file.path()).unwrap();
    for (arguments, cause) in cases {
        let Output { code, stdout, stderr } = file.run(arguments);
        assert!(stderr.contains(cause), "{arguments}: {stderr}");
        assert_eq!(
            (code, stdout.as_str(), stderr.lines().count()),
            (Some(2), "", 1),
            "{arguments}: {stderr}"
        );
        assert!(std::fs::read(file.path()).unwrap() == before, "{arguments} changed the database");
    }
}

#[test]
fn only_a_successful_add_creates_the_file() {
    let file = File::with("");
    for arguments in ["sell|1|--price|1", "audit", "add|--name||--currency|PLN"] {
        assert_eq!(file.run(arguments).code, Some(2));
    }
    assert_eq!((file.run("list|--json").stdout.as_str(), file.path().exists()), ("[]\n", false));

    std::fs::write(file.path(), "a letter, not a database").unwrap();
    assert_eq!(file.run("list").stderr, "error: file is not a database\n");
}

#[test]
fn a_database_of_the_python_version_opens_whole() {
    let file = File::with(PYTHON_VERSION);
    let before = file.dump();
    let listed = file.list();
    assert_eq!(file.dump(), before);
    let cafe = json!({
        "id": 1, "name": "Shop 1", "email": "cafe@example.com", "balance": {"value": 5_000_000_000_i64, "currency": "BRL"},
        "location": {"city": "São Paulo", "region": "SP", "longitude": -46.63611, "latitude": -23.5475},
        "open_hours": "Mo,Tu 08:00-10:00,14:00-15:00",
    });
    assert_eq!((&listed[0], &listed[1]["balance"]["value"]), (&cafe, &json!(-1)));

    assert!(file.ok("sell|7|--price|¥101").ends_with("the balance is 100 JPY\n"));
    assert_eq!(file.ok(ADD_BAKERY), "8\n");
    assert_eq!(file.list()[2], bakery(8, 123_450));
}

#[test]
fn a_database_of_the_first_release_opens_whole() {
    let file = File::with(include_str!("first_release.sql"));
    assert_eq!(file.list(), json!([bakery(1, 123_450)]));
    assert_eq!(file.ok("audit"), "checked 1 shops: 0 invalid values, 0 not in canonical form\n");
}

#[test]
fn audit_names_each_invalid_value_and_repair_mends_the_rest() {
    let faulty = "INSERT INTO shop VALUES (8, 'x', '1,5', 'EUR', NULL, '{}'), (9, NULL, 0, 'EUR', 4, '{\"hours\": [24]}')";
    let file = File::with(&format!("PRAGMA foreign_keys = OFF; {PYTHON_VERSION} {faulty}"));
    let before = file.dump();
    let audit = file.run("audit");
    let starts: Vec<_> =
        audit.stdout.lines().map(|line| line.split(": ").take(2).collect::<Vec<_>>().join(": ")).collect();
    assert_eq!(
        starts[..4],
        [
            "shop 8: shop.email_address",
            "shop 8: shop.balance_value",
            "shop 9: shop.location_id",
            "shop 9: shop.open_hours_config"
        ]
    );
    assert!(
        starts[4].starts_with("checked 4 shops: 4 invalid values, 4 not in canonical form"),
        "{}",
        audit.stdout
    );
    assert_eq!((audit.code, audit.stderr.as_str(), file.dump()), (Some(1), "", before));
    assert!(file.run("list").stderr.ends_with("`shop audit` lists the invalid values\n"));

    assert!(
        file.run("audit|--repair")
            .stdout
            .ends_with("4 invalid values, 1 not in canonical form, 3 repaired\n")
    );
    assert!(file.dump().starts_with("1'cafe@example.com'") && file.dump().contains("8'x''1,5''EUR'NULL'{}'"));
}

#[test]
fn schema_prints_ddl_for_each_backend() {
    let sqlite = File::with(&shop(&["schema", "--backend", "sqlite"]).stdout);
    let insert = |name: &str| {
        sqlite
            .connect()
            .batch_execute(&format!("INSERT INTO shop VALUES (NULL, '{name}', NULL, 0, 'EUR', NULL, '{{}}')"))
    };
    assert!(insert("A").is_ok() && insert("").unwrap_err().to_string().contains("shop_name_len"));
    for (backend, mark) in
        [("postgres", "AS IDENTITY"), ("mariadb", "utf8mb4_nopad_bin"), ("mysql", "utf8mb4_0900_bin")]
    {
        assert!(shop(&["schema", "--backend", backend]).stdout.contains(mark));
    }
    assert!(
        shop(&["schema", "--backend", "oracle"])
            .stderr
            .contains("must be one of sqlite, postgres, mariadb, mysql")
    );
}

#[test]
fn a_url_that_this_build_cannot_open_is_refused() {
    let unbuilt = (!cfg!(feature = "postgres")).then_some(("postgres:///shops", "--features postgres"));
    for (url, cause) in [("sqlite://shops.db", "must start with postgres://")].into_iter().chain(unbuilt) {
        let output = shop(&["--database", url, "list"]);
        assert!(output.code == Some(2) && output.stderr.contains(cause), "{}", output.stderr);
    }
}

#[test]
fn another_programs_database_is_refused_and_unchanged() {
    for (tables, cause) in [
        ("CREATE TABLE invoice (id INTEGER)", r#"it has the table "invoice", but no "shop""#),
        ("CREATE TABLE shop (id INTEGER, name TEXT)", r#"its table "shop" has no column "email_address""#),
        ("CREATE TABLE __diesel_schema_migrations (version TEXT)", r#"but no "shop""#),
    ] {
        let file = File::with(tables);
        let before = file.bytes();
        for arguments in ["list", "list|--json", "audit", "audit|--repair", "sell|1|--price|1", ADD_BAKERY] {
            let Output { code, stdout, stderr } = file.run(arguments);
            assert!(stderr.contains("another program's database") && stderr.contains(cause), "{stderr}");
            assert_eq!((code, stdout.as_str(), file.bytes() == before), (Some(2), "", true), "{arguments}");
        }
    }
    let shared = File::with(&format!("{PYTHON_VERSION} CREATE TABLE alembic_version (version_num TEXT)"));
    assert_eq!(shared.ok(ADD_BAKERY), "8\n");
}

#[test]
fn reading_writes_nothing_and_works_beside_a_writer() {
    for (dump, shops) in [(PYTHON_VERSION, 2), (include_str!("first_release.sql"), 1), ("VACUUM", 0)] {
        let file = File::with(dump);
        let before = file.bytes();
        // While this is held, any write would fail, as on a read-only file, and for root too.
        let mut writer = file.connect();
        writer.batch_execute("BEGIN IMMEDIATE").unwrap();
        assert_eq!(file.list().as_array().unwrap().len(), shops);
        assert!(file.ok("audit").starts_with(&format!("checked {shops} shops: 0 invalid")));
        drop(writer);
        assert!(file.bytes() == before);
    }
}

#[test]
#[cfg(unix)]
fn a_read_only_copy_is_read_in_either_journal_mode() {
    use std::os::unix::fs::PermissionsExt;

    for mode in ["DELETE", "WAL"] {
        let file = File::with(&format!("PRAGMA journal_mode = {mode}; {PYTHON_VERSION}"));
        let protect = |path, bits| std::fs::set_permissions(path, PermissionsExt::from_mode(bits)).unwrap();
        protect(file.path(), 0o444);
        protect(file.0.path().into(), 0o555);
        let (list, audit) = (file.run("list"), file.run("audit"));
        protect(file.0.path().into(), 0o755);
        assert_eq!((list.stdout.lines().count(), audit.code), (2, Some(0)), "{mode}: {}", list.stderr);
        assert_eq!(file.0.path().read_dir().unwrap().count(), 1);
    }
}

#[test]
fn a_long_list_streams_and_keeps_no_writer_waiting() {
    let many = "WITH RECURSIVE n(id) AS (SELECT 8 UNION ALL SELECT id + 1 FROM n WHERE id < 9000)
                INSERT INTO shop SELECT id, 'a.long.address.to.fill.the.pipe@example.com', 0, 'EUR', NULL, '{}' FROM n";
    let file = File::with(&format!("{PYTHON_VERSION} {many}"));
    let mut list = file.command("list").stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(list.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert!(lines.next().unwrap().starts_with("1\tShop 1\t"));

    file.ok("sell|9000|--price|5");
    let rest: Vec<_> = lines.collect();
    assert!(rest.last().unwrap().contains("\t5.00 EUR\t"), "the last shop was read before it was needed");
    let ids = rest.iter().map(|line| line.split('\t').next().unwrap().parse::<i32>().unwrap());
    assert!(ids.eq(7..=9000) && list.wait().unwrap().success());
}

#[test]
fn a_path_that_cannot_be_read_is_not_an_empty_list() {
    let file = File::with(PYTHON_VERSION);
    let folder = file.0.path();
    for path in [folder.to_owned(), folder.join("mistyped/shops.db"), file.path().join("shops.db")] {
        let Output { code, stdout, stderr } = shop(&["--database", path.to_str().unwrap(), "list", "--json"]);
        assert_eq!((code, stdout.as_str()), (Some(2), ""));
        assert!(stderr.starts_with(&format!("error: cannot read {}: ", path.display())), "{stderr}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn with_stdout_full_the_exit_status_tells_whether_the_database_changed() {
    let file = File::with(PYTHON_VERSION);
    let full = || std::fs::File::options().write(true).open("/dev/full").unwrap();
    for arguments in ["list", "list|--json", "audit", "schema|--backend|sqlite", "--help", "--version"] {
        let Output { code, stderr, .. } = run(file.command(arguments).stdout(full()));
        assert!(code == Some(2) && stderr.contains("cannot write to stdout"), "{arguments}: {stderr}");
    }
    for (arguments, result) in [
        ("sell|7|--price|3", "the balance is 2 JPY\n"),
        (ADD_BAKERY, ": 8\n"),
        ("audit|--repair", "3 repaired\n"),
    ] {
        let before = file.dump();
        let Output { code, stderr, .. } = run(file.command(arguments).stdout(full()));
        assert!(stderr.starts_with("warning: the change is saved") && stderr.ends_with(result), "{stderr}");
        assert!(code == Some(0) && file.dump() != before, "{arguments}");
    }
    for (arguments, code) in [("sell|7|--price|1", 0), ("sell|2|--price|1", 2)] {
        assert_eq!(run(file.command(arguments).stdout(full()).stderr(full())).code, Some(code));
    }
}

#[test]
fn a_reader_that_leaves_changes_no_exit_status() {
    let file = File::with(PYTHON_VERSION);
    let unread = |arguments| {
        let Output { code, stderr, .. } = run(file.command(arguments).stdout(std::io::pipe().unwrap().1));
        (code, stderr)
    };
    assert_eq!(unread("list|--json"), (Some(0), String::new()));
    file.connect().batch_execute("UPDATE shop SET email_address = 'x'").unwrap();
    assert_eq!(unread("audit"), (Some(1), String::new()));
}

#[test]
fn a_database_made_from_the_printed_schema_works() {
    let file = File::with(&shop(&["schema", "--backend", "sqlite"]).stdout);
    file.connect().batch_execute("INSERT INTO shop VALUES (1, 'Kiosk', NULL, 0, 'EUR', NULL, '{}')").unwrap();
    assert_eq!(file.list()[0]["name"], "Kiosk");
    assert_eq!(file.ok(ADD_BAKERY), "2\n");
    file.ok("sell|2|--price|1");
    assert_eq!((&file.list()[0]["name"], &file.list()[1]), (&json!("Kiosk"), &bakery(2, 123_550)));
}

#[test]
fn a_negative_number_may_be_spelt_in_any_way() {
    let file = File::with("");
    file.ok("add|--name|A|--balance|-1,50 EUR|--city|X|--longitude|-77,5|--latitude|-.5°");
    let shop = &file.list()[0];
    assert_eq!(shop["location"], json!({"city": "X", "region": "", "longitude": -77.5, "latitude": -0.5}));
    assert_eq!(shop["balance"]["value"], -150);
}

#[test]
fn check_prints_each_mismatch_with_its_fix_and_fails_only_if_one_is_unsafe() {
    let check = |file: &File| shop(&["--database", file.path().to_str().unwrap(), "check"]);
    let generated = check(&File::with(&shop(&["schema", "--backend", "sqlite"]).stdout));
    assert_eq!((generated.code, generated.stdout.as_str()), (Some(0), "0 mismatches; the tables are safe\n"));

    let old = File::with(include_str!("python_version.sql"));
    let before = check(&old);
    assert_eq!(before.code, Some(1));
    assert!(
        before.stdout.contains("unsafe [missing_column] shop.name: does not exist\n    ALTER TABLE"),
        "{}",
        before.stdout
    );
    shop(&["--database", old.path().to_str().unwrap(), "add", "--name", "New", "--currency", "EUR"]);
    let after = check(&old);
    assert!(after.code == Some(0) && after.stdout.contains("advice [missing_check]"), "{}", after.stdout);
}

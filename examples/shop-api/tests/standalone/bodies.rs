//! Bodies as bytes, over a connection that the test keeps open itself.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;

use crate::scenarios::server::Server;

struct Connection(BufReader<TcpStream>);

impl Connection {
    fn to(server: &Server) -> Self {
        let stream = TcpStream::connect(server.address.trim_start_matches("http://")).unwrap();
        stream.set_nodelay(true).unwrap();
        Self(BufReader::new(stream))
    }

    /// Gives the answer's head and body as one text.
    fn post(&mut self, path: &str, body: &[u8]) -> String {
        let head = format!("POST {path} HTTP/1.1\r\nhost: shop\r\ncontent-length: {}\r\n\r\n", body.len());
        self.0.get_mut().write_all(head.as_bytes()).unwrap();
        self.0.get_mut().write_all(body).unwrap();
        let mut answer = String::new();
        while !answer.ends_with("\r\n\r\n") {
            assert_ne!(self.0.read_line(&mut answer).unwrap(), 0, "the connection was dropped");
        }
        let length = answer.lines().find_map(|line| line.strip_prefix("content-length: ")).unwrap();
        self.0.by_ref().take(length.parse().unwrap()).read_to_string(&mut answer).unwrap();
        answer
    }
}

#[test]
fn no_refusal_drops_a_kept_alive_connection() {
    let server = Server::start(&[], None);
    let mut connection = Connection::to(&server);
    // Too large to arrive with the head, so that the refusal is ready before the body has ended.
    let body = vec![b' '; 1_000_000];
    for (path, status) in [
        ("/orders", 401),
        ("/nowhere", 404),
        ("/up", 405),
        ("/users", 413),
        ("/graphql", 413),
        ("/shops", 401),
    ] {
        let answer = connection.post(path, &body);
        assert!(answer.starts_with(&format!("HTTP/1.1 {status}")), "{path}: {answer}");
    }
    let answer = connection.post("/orders", &vec![b' '; 16 * 1024 * 1024 + 1]);
    assert!(answer.contains("connection: close\r\n"), "{answer}");
}

#[test]
fn a_byte_order_mark_is_skipped_and_another_encoding_is_named() {
    let server = Server::start(&[], None);
    let mut connection = Connection::to(&server);
    for (path, json, answered, refused) in [
        ("/users", r#"{"email": "zoë@example.com", "password": "open sesame"}"#, "zoë@example.com", 422),
        ("/graphql", r#"{"query": "{ up } # zoë"}"#, r#""up":true"#, 400),
    ] {
        let marked = format!("\u{feff}{json}");
        assert!(connection.post(path, marked.as_bytes()).contains(answered));

        let mut bodies: Vec<(_, Vec<u8>)> =
            vec![("Windows-1252", json.chars().map(|c| u8::try_from(c).unwrap()).collect())];
        for text in [json, &marked] {
            bodies.extend([
                ("UTF-16", text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
                ("UTF-16", text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
                ("UTF-32", text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect()),
                ("UTF-32", text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect()),
            ]);
        }
        for (encoding, body) in bodies {
            let answer = connection.post(path, &body);
            assert!(
                answer.starts_with(&format!("HTTP/1.1 {refused}")) && answer.contains(encoding),
                "{answer}"
            );
        }
    }
}

#[test]
fn a_graphql_body_that_is_not_json_is_told_where() {
    let server = Server::start(&[], None);
    let answer = Connection::to(&server).post("/graphql", br#"{"query": "{ up }",}"#);
    assert!(answer.starts_with("HTTP/1.1 400") && answer.contains("at line 1 column 20"), "{answer}");
}

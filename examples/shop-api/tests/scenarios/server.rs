//! The real program, on a free port of loopback.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use serde_json::Value;
use tempfile::NamedTempFile;
use ureq::Agent;
use ureq::http::{Request, Response};

pub const SECRET: &str = "a secret that only these tests use";

pub struct Server {
    process: Child,
    pub address: String,
    log: NamedTempFile,
}

pub fn command(arguments: &[&str], secret: Option<&str>) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_shop-api"));
    command.args(["--listen", "127.0.0.1:0"]).args(arguments).env_remove("SHOP_SECRET");
    command.envs(secret.map(|secret| ("SHOP_SECRET", secret)));
    command
}

impl Server {
    pub fn start(arguments: &[&str], secret: Option<&str>) -> Self {
        let log = NamedTempFile::new().unwrap();
        let process = command(arguments, secret).stdout(Stdio::piped()).stderr(log.reopen().unwrap()).spawn();
        let mut server = Self { process: process.unwrap(), address: String::new(), log };
        let mut line = String::new();
        BufReader::new(server.process.stdout.take().unwrap()).read_line(&mut line).unwrap();
        let address = line.trim().strip_prefix("listening on ");
        server.address = address.unwrap_or_else(|| panic!("it did not start: {}", server.log())).to_owned();
        server
    }

    pub fn log(&self) -> String {
        std::fs::read_to_string(self.log.path()).unwrap()
    }

    /// An empty token is not sent.
    pub fn exchange(&self, method: &str, path: &str, token: &str, body: &str) -> Response<String> {
        let mut request = Request::builder().method(method).uri(format!("{}{path}", self.address));
        if !token.is_empty() {
            request = request.header("authorization", format!("Bearer {token}"));
        }
        let agent: Agent = Agent::config_builder().http_status_as_error(false).proxy(None).build().into();
        let response = match body {
            "" => agent.run(request.body(()).unwrap()),
            _ => agent.run(request.header("content-type", "application/json").body(body).unwrap()),
        };
        response.unwrap().map(|mut body| body.read_to_string().unwrap())
    }

    pub fn send(&self, method: &str, path: &str, token: &str, body: &str) -> (u16, Value) {
        let response = self.exchange(method, path, token, body);
        let answer =
            serde_json::from_str(response.body()).unwrap_or_else(|_| panic!("not JSON: {response:?}"));
        (response.status().as_u16(), answer)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Output, Stdio};

use serde_json::Value;
use ureq::http::{HeaderMap, Request};

pub const PROBLEMS: [&str; 5] = ["tree", "hierarchy", "flow", "grid", "labels"];
pub const SMALL: &str = r#"{"edges": [{"source": "a", "target": "b"}]}"#;

pub fn in_project(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

pub fn example(problem: &str) -> String {
    std::fs::read_to_string(in_project(&format!("examples/{problem}.json"))).unwrap()
}

fn haichi() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_haichi"));
    std::env::vars().filter(|(name, _)| name.starts_with("HAICHI_")).for_each(|(name, _)| _ = command.env_remove(name));
    command
}

pub fn run(arguments: &[&str], input: impl AsRef<[u8]>) -> Output {
    let mut child =
        haichi().args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // A command that fails early closes its input.
    _ = child.stdin.take().unwrap().write_all(input.as_ref());
    child.wait_with_output().unwrap()
}

pub struct Service {
    pub process: Child,
    pub address: String,
}

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    pub headers: HeaderMap,
    pub body: String,
}

impl Service {
    pub fn start(arguments: &[&str]) -> Self {
        let mut process =
            haichi().args(arguments).env("HAICHI_LISTEN", "127.0.0.1:0").stderr(Stdio::piped()).spawn().unwrap();
        let mut log = BufReader::new(process.stderr.take().unwrap()).lines();
        let address =
            log.next().unwrap().unwrap().split_once("http://").expect("the first line has the address").1.to_owned();
        std::thread::spawn(move || log.count());
        Self { process, address }
    }

    pub fn send(&self, method: &str, path: &str, headers: &[(&str, &str)], body: impl AsRef<[u8]>) -> Reply {
        let request = Request::builder().method(method).uri(format!("http://{}{path}", self.address));
        let request = headers.iter().fold(request, |request, &(name, value)| request.header(name, value));
        let agent = ureq::config::Config::builder().http_status_as_error(false).proxy(None).build().new_agent();
        let response = if method == "GET" {
            agent.run(request.body(()).unwrap())
        } else {
            agent.run(request.body(body.as_ref()).unwrap())
        };
        let (head, body) = response.unwrap().into_parts();
        Reply {
            status: head.status.as_u16(),
            headers: head.headers,
            body: body.into_with_config().read_to_string().unwrap(),
        }
    }

    pub fn get(&self, path: &str) -> Reply {
        self.send("GET", path, &[], "")
    }

    /// `target` is a problem's name, perhaps with a query.
    pub fn post(&self, target: &str, body: impl AsRef<[u8]>) -> Reply {
        self.send("POST", &format!("/v1/layout/{target}"), &[], body)
    }
}

impl Drop for Service {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

impl Reply {
    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.body).unwrap()
    }
}

use std::io::{BufRead, BufReader, Lines, Read, Write};
use std::net::TcpStream;
use std::process::{Child, ChildStderr, Command, Output, Stdio};
use std::thread::JoinHandle;
use std::time::Duration;

use serde_json::Value;
use ureq::http::{HeaderMap, Request};

pub const PROBLEMS: [&str; 7] = ["tree", "hierarchy", "flow", "grid", "labels", "route", "network"];
pub const SMALL: &str = r#"{"edges": [{"source": "a", "target": "b"}]}"#;

pub fn in_project(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

pub fn example(problem: &str) -> String {
    std::fs::read_to_string(in_project(&format!("examples/{problem}.json"))).unwrap()
}

/// A deep, irregular tree that is far too large to prove.
pub fn hard_tree(nodes: u64) -> String {
    let edge = |node: u64| {
        format!(r#"{{"source":{},"target":{node}}}"#, node.saturating_sub(1 + node * node * 7919 % 1009 % 30))
    };
    format!(r#"{{"edges":[{}],"options":{{"method":"exact"}}}}"#, (1..nodes).map(edge).collect::<Vec<_>>().join(","))
}

/// The limit only keeps a broken service from hanging the tests.
#[track_caller]
pub fn wait_until(mut holds: impl FnMut() -> bool) {
    let held = (0..12_000).any(|_| {
        std::thread::sleep(Duration::from_millis(5));
        holds()
    });
    assert!(held, "the condition never held");
}

/// All that the service sends until it closes the connection.
pub fn answer(mut stream: TcpStream) -> String {
    let mut bytes = Vec::new();
    stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
    stream.read_to_end(&mut bytes).unwrap();
    String::from_utf8_lossy(&bytes).into_owned()
}

pub fn haichi() -> Command {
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
    log: Option<JoinHandle<Vec<String>>>,
}

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    pub headers: HeaderMap,
    /// Empty for a PNG.
    pub body: String,
    pub bytes: Vec<u8>,
}

impl Service {
    pub fn start(arguments: &[&str]) -> Self {
        let (mut service, lines) = Self::with_open_log(arguments);
        service.log = Some(std::thread::spawn(move || lines.map(Result::unwrap).collect()));
        service
    }

    /// Nothing reads its log but the caller.
    pub fn with_open_log(arguments: &[&str]) -> (Self, Lines<BufReader<ChildStderr>>) {
        let mut process =
            haichi().args(arguments).env("HAICHI_LISTEN", "127.0.0.1:0").stderr(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(process.stderr.take().unwrap()).lines();
        let first = lines.next().unwrap().unwrap();
        let address = first.split_once("http://").expect("the first line has the address").1.split('"').next().unwrap();
        (Self { process, address: address.to_owned(), log: None }, lines)
    }

    #[cfg(unix)]
    pub fn terminate(&self) {
        let kill = format!("kill -TERM {}", self.process.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    #[cfg(unix)]
    pub fn into_log(mut self) -> Vec<String> {
        self.terminate();
        self.log.take().unwrap().join().unwrap()
    }

    /// A series by its name and labels, without the prefix. One that does not exist yet is 0.
    pub fn metric(&self, series: &str) -> f64 {
        let (page, start) = (self.get("/metrics").body, format!("haichi_{series} "));
        page.lines().find_map(|line| line.strip_prefix(&start)).map_or(0.0, |value| value.parse().unwrap())
    }

    /// Sends a head that announces `length` bytes, and then `body`. The answer is left for [`answer`].
    pub fn begin(&self, target: &str, headers: &str, length: usize, body: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        let head = format!("POST /v1/layout/{target} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n{headers}");
        stream.write_all(format!("{head}Content-Length: {length}\r\n\r\n{body}").as_bytes()).unwrap();
        stream
    }

    /// Starts a search that lasts its whole budget, and returns once it has a worker.
    pub fn occupy(&self, budget_ms: u64) -> TcpStream {
        let body = hard_tree(8000);
        let stream = self.begin(&format!("tree?timeBudgetMs={budget_ms}"), "", body.len(), &body);
        wait_until(|| self.metric("busy_workers") == 1.0);
        stream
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
        let bytes = body.into_with_config().read_to_vec().unwrap();
        let body = if head.headers.get("content-type").is_some_and(|own| own == "image/png") {
            String::new()
        } else {
            String::from_utf8(bytes.clone()).unwrap()
        };
        Reply { status: head.status.as_u16(), headers: head.headers, body, bytes }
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

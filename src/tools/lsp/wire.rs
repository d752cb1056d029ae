//! The base protocol: JSON-RPC messages, each behind a header that gives its length.
//!
//! Nothing that arrives ends the conversation. What cannot be read is answered with an error, and reading goes on at
//! the next header.

use std::io::{self, BufRead, Read, Write};

use regex::{Captures, Regex};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::source::MAX_SOURCE_BYTES;

/// Room for the largest source, with escapes.
const MAX_BODY_BYTES: u64 = 2 * MAX_SOURCE_BYTES as u64;
const LENGTH_FIELD: &str = "content-length:";

#[derive(Clone, Copy)]
pub enum ErrorCode {
    ParseError = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    ServerNotInitialized = -32002,
    RequestFailed = -32803,
}

/// Why a request has no result.
pub struct Refusal(pub ErrorCode, pub String);

pub enum Incoming {
    Request {
        id: Value,
        method: String,
        parameters: Parameters,
    },
    Notification {
        method: String,
        parameters: Parameters,
    },
    /// The server asks nothing whose answer it needs.
    Response,
    Malformed {
        id: Value,
        refusal: Refusal,
    },
}

/// Only the fields that are used get read, so that an oddity in another does no harm.
pub struct Parameters(pub Value);

impl Parameters {
    /// The field at a JSON pointer, such as `/textDocument/uri`. One that is missing counts as `null`.
    pub fn get<T: DeserializeOwned>(&self, pointer: &str) -> Result<T, Refusal> {
        T::deserialize(self.0.pointer(pointer).unwrap_or(&Value::Null)).map_err(|error| {
            Refusal(ErrorCode::InvalidParams, format!("the parameter {pointer} is wrong: {error}"))
        })
    }

    pub fn uri(&self) -> Result<String, Refusal> {
        self.get("/textDocument/uri")
    }
}

/// `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<Incoming>> {
    let (mut length, mut has_header, mut line) = (None, false, Vec::new());
    loop {
        line.clear();
        if input.take(MAX_BODY_BYTES).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        } else if !line.trim_ascii().is_empty() {
            has_header = true;
            // After a message of the wrong length, the rest of its body stands before the field.
            let field = String::from_utf8_lossy(&line).to_ascii_lowercase();
            if let Some((_, digits)) = field.rsplit_once(LENGTH_FIELD) {
                length = digits.trim().parse().ok().filter(|length| *length <= MAX_BODY_BYTES);
            }
        } else if has_header {
            break;
        }
    }
    let Some(length) = length else {
        return Ok(Some(unreadable("the header has no valid Content-Length".into())));
    };
    let mut body = Vec::new();
    let is_whole = input.take(length).read_to_end(&mut body)? as u64 == length;
    Ok(is_whole.then(|| parse(&String::from_utf8_lossy(&body))))
}

fn unreadable(reason: String) -> Incoming {
    Incoming::Malformed { id: Value::Null, refusal: Refusal(ErrorCode::ParseError, reason) }
}

fn parse(body: &str) -> Incoming {
    match serde_json::from_str(body).or_else(|_| serde_json::from_str(&without_lone_surrogates(body))) {
        Ok(message) => classify(message),
        Err(error) => unreadable(format!("the message is not JSON: {error}")),
    }
}

/// An editor's text may hold half a surrogate pair. U+FFFD has the same width, so positions stay in step.
fn without_lone_surrogates(json: &str) -> String {
    let escape = Regex::new(r"\\u[dD][89abAB]..\\u[dD][c-fC-F]..|(\\u[dD][89a-fA-F]..)|\\.");
    let mended = |found: &Captures| if found.get(1).is_some() { r"\ufffd" } else { &found[0] }.to_owned();
    escape.map_or_else(|_| json.into(), |escape| escape.replace_all(json, mended).into_owned())
}

fn classify(mut message: Value) -> Incoming {
    let mut take = |field| message.get_mut(field).map(Value::take);
    let parameters = Parameters(take("params").unwrap_or_default());
    let is_response = take("result").or(take("error")).is_some();
    let is_id = |id: &Value| id.is_string() || id.is_number();
    match (take("method"), take("id")) {
        (Some(Value::String(method)), None) => Incoming::Notification { method, parameters },
        (Some(Value::String(method)), Some(id)) if is_id(&id) => Incoming::Request { id, method, parameters },
        (None, _) if is_response => Incoming::Response,
        (_, id) => {
            let reason = "expected an object with a `method`, and a number or a string for any `id`";
            let refusal = Refusal(ErrorCode::InvalidRequest, reason.into());
            Incoming::Malformed { id: id.filter(is_id).unwrap_or_default(), refusal }
        }
    }
}

pub fn response(id: Value, outcome: Result<Value, Refusal>) -> Value {
    let mut response = json!({"jsonrpc": "2.0", "id": id});
    match outcome {
        Ok(result) => response["result"] = result,
        Err(Refusal(code, message)) => response["error"] = json!({"code": code as i32, "message": message}),
    }
    response
}

/// With an `id` put in, it is a request.
pub fn notification(method: &str, parameters: Value) -> Value {
    let mut notification = json!({"jsonrpc": "2.0", "method": method});
    if !parameters.is_null() {
        notification["params"] = parameters;
    }
    notification
}

pub fn write(output: &mut impl Write, message: &Value) -> io::Result<()> {
    let body = message.to_string();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}

//! The Lua language server, driven over its standard input and output.

use crate::run::run;
use serde_json::{Value, json};

const URI: &str = "file:///a.lua";

/// A whole session around the messages. Returns what the server sent for them.
fn session(messages: &[Value]) -> Vec<Value> {
    let opening =
        [request("initialize", json!({ "capabilities": {} })), notification("initialized", json!({}))];
    let closing = [request("shutdown", Value::Null), notification("exit", Value::Null)];
    let frame = |message: &Value| format!("Content-Length: {}\r\n\r\n{message}", message.to_string().len());
    let output =
        run("lsp", &[], opening.iter().chain(messages).chain(&closing).map(frame).collect::<String>())
            .output();

    let (mut rest, mut replies) = (output.as_str(), Vec::<Value>::new());
    while let Some((header, after)) = rest.split_once("\r\n\r\n") {
        let body;
        (body, rest) = after.split_at(header.strip_prefix("Content-Length: ").unwrap().parse().unwrap());
        replies.push(serde_json::from_str(body).unwrap());
    }
    assert_eq!(replies.remove(0)["result"]["capabilities"]["documentSymbolProvider"], true);
    assert_eq!(replies.pop().unwrap()["id"], "shutdown");
    replies
}

fn request(method: &str, params: Value) -> Value {
    json!({ "jsonrpc": "2.0", "id": method, "method": method, "params": params })
}

fn notification(method: &str, params: Value) -> Value {
    json!({ "jsonrpc": "2.0", "method": method, "params": params })
}

fn open(text: &str) -> Value {
    let document = json!({ "uri": URI, "languageId": "lua", "version": 1, "text": text });
    notification("textDocument/didOpen", json!({ "textDocument": document }))
}

fn complete(line: u32, character: u32) -> Value {
    let position = json!({ "line": line, "character": character });
    request("textDocument/completion", json!({ "textDocument": { "uri": URI }, "position": position }))
}

/// As `line:character-line:character`.
fn range(value: &Value) -> String {
    ["start", "end"].map(|end| format!("{}:{}", value[end]["line"], value[end]["character"])).join("-")
}

fn each(list: &Value, show: impl Fn(&Value) -> String) -> Vec<String> {
    list.as_array().unwrap().iter().map(show).collect()
}

#[test]
fn diagnostics_follow_the_text_in_utf16_units() {
    let document = json!({ "uri": URI, "version": 2 });
    let change = json!({ "textDocument": document, "contentChanges": [{ "text": "x = 1" }] });
    let replies = session(&[
        open("x = 'é🦀' )\r\ny = 2\rif y f() end\n"),
        notification("textDocument/didChange", change),
        open("x ="),
        notification("textDocument/didClose", json!({ "textDocument": document })),
    ]);
    let ranges =
        |reply: &Value| each(&reply["params"]["diagnostics"], |diagnostic| range(&diagnostic["range"]));
    assert_eq!(
        replies.iter().map(ranges).collect::<Vec<_>>(),
        [&["0:10-0:11", "2:5-2:6"][..], &[], &["0:3-0:3"], &[]]
    );
    let message = replies[0]["params"]["diagnostics"][1]["message"].as_str().unwrap();
    assert!(message.ends_with(r#"found "f"; assumed "then" before "f""#), "{message}");
}

#[test]
fn the_outline_survives_broken_lines() {
    let text = "--[[🦀]] local M = {}\nfunction M.a:b(x)\n  print(\"é, x\n  local function inner() y = end\nend\n\
                M.c = function()\n  if x then\nend\nfunction last() end\n";
    let ask = request("textDocument/documentSymbol", json!({ "textDocument": { "uri": URI } }));
    let show = |symbol: &Value| {
        let (name, container) = (symbol["name"].as_str().unwrap(), symbol["containerName"].as_str());
        format!(
            "{name} {} {} {}",
            symbol["kind"],
            range(&symbol["location"]["range"]),
            container.unwrap_or("-")
        )
    };
    let outline = [
        "M 13 0:15-0:16 -",
        "M.a:b 12 1:9-1:14 -",
        "inner 12 3:17-3:22 M.a:b",
        "c 12 5:2-5:3 -",
        "last 12 8:9-8:13 -",
    ];
    assert_eq!(each(&session(&[open(text), ask])[1]["result"], show), outline);
}

#[test]
fn keywords_replace_the_word_being_typed() {
    let text = "s = '🦀' for k, v i\nlocal \n-- loc";
    let replies = session(&[
        open(text),
        complete(0, 19),
        complete(0, 7),
        complete(1, 99),
        complete(2, 6),
        complete(9, 0),
    ]);
    let show =
        |item: &Value| format!("{} {}", item["label"].as_str().unwrap(), range(&item["textEdit"]["range"]));
    let items: Vec<_> = replies[1..].iter().map(|reply| each(&reply["result"], show)).collect();
    assert_eq!(items, [&["in 0:18-0:19"][..], &[], &["function 1:6-1:6"], &[], &[]]);
}

#[test]
fn a_bad_request_gets_an_error_and_the_server_goes_on() {
    let replies =
        session(&[complete(0, 0), request("textDocument/hover", json!({})), notification("other", json!(1))]);
    assert_eq!(
        replies.iter().map(|reply| reply["error"]["code"].as_i64()).collect::<Vec<_>>(),
        [Some(-32602), Some(-32601)]
    );
}

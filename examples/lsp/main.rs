//! A language server for Lua, on standard input and output: `cargo run --example lsp`
//!
//! It gives diagnostics and an outline from `recover_chunk`, and completes keywords from `tree_chunk`. All
//! three work on a file that is being typed.

#[path = "../lua"]
mod lua {
    pub mod ast;
    pub mod grammar;
}
mod document;
mod outline;

use document::Document;
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lua::grammar::Lua;
use serde_json::{Value, json};
use std::collections::HashMap;
use std::error::Error;

/// The protocol's numbers.
const FULL_SYNC: u8 = 1;
const ERROR: u8 = 1;
const FUNCTION: u8 = 12;
const VARIABLE: u8 = 13;
const KEYWORD: u8 = 14;

/// The open documents, by URI.
type Documents = HashMap<String, Document>;

fn main() -> Result<(), Box<dyn Error + Send + Sync>> {
    let (connection, threads) = Connection::stdio();
    let capabilities =
        json!({ "textDocumentSync": FULL_SYNC, "documentSymbolProvider": true, "completionProvider": {} });
    connection.initialize(capabilities)?;

    let mut documents = Documents::new();
    for message in &connection.receiver {
        let reply = match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => break,
            Message::Request(request) => Some(answer(&documents, request).into()),
            Message::Notification(notification) => update(&mut documents, &notification).map(Message::from),
            Message::Response(_) => None,
        };
        if let Some(reply) = reply {
            connection.sender.send(reply)?;
        }
    }
    drop(connection);
    Ok(threads.join()?)
}

/// Follows the editor's text, and gives its diagnostics.
fn update(documents: &mut Documents, Notification { method, params }: &Notification) -> Option<Notification> {
    let uri = params["textDocument"]["uri"].as_str()?;
    let text = match method.as_str() {
        "textDocument/didOpen" => Some(params["textDocument"]["text"].as_str()?),
        "textDocument/didChange" => Some(params["contentChanges"].as_array()?.last()?["text"].as_str()?),
        "textDocument/didClose" => None,
        _ => return None,
    };
    documents.remove(uri);
    let document = text.map(|text| &*documents.entry(uri.into()).or_insert(Document::new(text)));
    let params = json!({ "uri": uri, "diagnostics": document.map_or(Vec::new(), diagnostics) });
    Some(Notification::new("textDocument/publishDiagnostics".into(), params))
}

fn answer(documents: &Documents, Request { id, method, params }: Request) -> Response {
    let uri = params["textDocument"]["uri"].as_str().unwrap_or_default();
    let document = documents.get(uri);
    let result = match method.as_str() {
        "textDocument/documentSymbol" => document.map(|document| symbols(document, uri)),
        "textDocument/completion" => document.and_then(|document| keywords(document, &params["position"])),
        _ => return Response::new_err(id, ErrorCode::MethodNotFound as i32, format!("no method {method}")),
    };
    match result {
        Some(result) => Response::new_ok(id, result),
        None => Response::new_err(id, ErrorCode::InvalidParams as i32, "no such document or position".into()),
    }
}

fn diagnostics(document: &Document) -> Vec<Value> {
    let diagnostic = |error: &llk::Error| {
        let repair = error.repair().map(|repair| format!("; {repair}")).unwrap_or_default();
        let message = format!("{}{repair}", error.message());
        json!({ "range": document.range(error.span()), "severity": ERROR, "source": "lua", "message": message })
    };
    Lua::recover_chunk(&document.text).errors.iter().map(diagnostic).collect()
}

fn symbols(document: &Document, uri: &str) -> Vec<Value> {
    let text = &document.text;
    let symbol = |symbol: outline::Symbol| {
        json!({
            "name": symbol.name,
            "kind": if symbol.is_function { FUNCTION } else { VARIABLE },
            "containerName": symbol.container,
            "location": { "uri": uri, "range": document.range(symbol.span) },
        })
    };
    Lua::recover_chunk(text).value.iter().flat_map(|chunk| outline::of(chunk, text)).map(symbol).collect()
}

fn keywords(document: &Document, position: &Value) -> Option<Vec<Value>> {
    let completion = Lua::tree_chunk(&document.text).completion_at(document.offset(position)?);
    let range = document.range(completion.range());
    let literals = completion.candidates().iter().filter_map(|token| token.literal());
    let item =
        |word| json!({ "label": word, "kind": KEYWORD, "textEdit": { "range": range, "newText": word } });
    Some(literals.filter(|text| text.starts_with(char::is_alphabetic)).map(item).collect())
}

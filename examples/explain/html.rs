//! A document as one web page that loads nothing and runs nothing.

use crate::document::{Block, Cell, Document, Grid};

pub fn page(title: &str, document: &Document) -> String {
    let (title, verdict) = (escape(title), escape(&document.verdict));
    let class = if document.is_ll { "yes" } else { "no" };
    let (mut links, mut sections) = (String::new(), String::new());
    for (number, section) in document.sections.iter().enumerate() {
        let heading = escape(&section.title);
        let blocks: String = section.blocks.iter().map(block).collect();
        links += &format!("<a href=\"#s{number}\">{heading}</a>\n");
        sections += &format!("<section id=\"s{number}\">\n<h2>{heading}</h2>\n{blocks}</section>\n");
    }
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
{style}</style>
</head>
<body>
<h1>{title}</h1>
<p class="verdict {class}">{verdict}</p>
<nav>
{links}</nav>
{sections}</body>
</html>
"#,
        style = include_str!("page.css")
    )
}

fn block(block: &Block) -> String {
    match block {
        Block::Text(text) => format!("<p>{}</p>\n", prose(text)),
        Block::Warning(text) => format!("<p class=\"note\">{}</p>\n", prose(text)),
        Block::Field(label, value) => format!("<p>{label}: <code>{}</code></p>\n", escape(value)),
        Block::Code(code) => format!("<pre>{}</pre>\n", escape(code)),
        Block::Table(grid) => table(grid),
        Block::Diagram { name, svg } => {
            format!("<figure><figcaption>{}</figcaption>{svg}</figure>\n", escape(name))
        }
    }
}

fn table(grid: &Grid) -> String {
    let cell = |cell: &Cell| {
        let class = if cell.is_conflict { r#" class="conflict" title="conflict""# } else { "" };
        format!("<td{class}>{}</td>", escape(&cell.text))
    };
    let row = |row: &Vec<Cell>| format!("<tr>{}</tr>\n", row.iter().map(cell).collect::<String>());
    let header: String = grid.header.iter().map(|text| format!("<th>{}</th>", escape(text))).collect();
    let rows: String = grid.rows.iter().map(row).collect();
    let notice = grid.cut_notice().map_or(String::new(), |notice| block(&Block::Warning(notice)));
    format!("<div class=\"wide\"><table>\n<tr>{header}</tr>\n{rows}</table></div>\n{notice}")
}

/// Sets what stands between backticks as code, unless a backtick of the grammar's leaves one open.
fn prose(text: &str) -> String {
    if text.matches('`').count() % 2 == 1 {
        return escape(text);
    }
    let part = |(at, part): (usize, &str)| match at % 2 {
        0 => escape(part),
        _ => format!("<code>{}</code>", escape(part)),
    };
    text.split('`').enumerate().map(part).collect()
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

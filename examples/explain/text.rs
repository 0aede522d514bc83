//! A document as aligned text.

use unicode_width::UnicodeWidthStr;

use crate::document::{Block, Cell, Document, Grid};

/// Columns shrink towards this width, and their cells go on in further lines.
const PAGE_WIDTH: usize = 110;
const MIN_COLUMN: usize = 30;

pub fn render(document: &Document) -> String {
    let mut lines = vec![document.verdict.clone()];
    for section in &document.sections {
        lines.extend([String::new(), section.title.clone()]);
        let mut after_table = false;
        for (at, block) in section.blocks.iter().enumerate() {
            let is_table = matches!(block, Block::Table(_) | Block::Code(_));
            lines.extend((at > 0 && (is_table || after_table)).then(String::new));
            lines.extend(block_lines(block).iter().map(|line| format!("  {line}").trim_end().to_owned()));
            after_table = is_table;
        }
    }
    lines.join("\n") + "\n"
}

fn block_lines(block: &Block) -> Vec<String> {
    match block {
        Block::Text(text) => wrap(text, PAGE_WIDTH),
        Block::Warning(text) => wrap(&format!("Note: {text}"), PAGE_WIDTH),
        Block::Field(label, value) => wrap(&format!("{label}: {value}"), PAGE_WIDTH),
        Block::Code(code) => code.lines().map(str::to_owned).collect(),
        Block::Table(grid) => table(grid),
        Block::Diagram { .. } => Vec::new(),
    }
}

fn table(grid: &Grid) -> Vec<String> {
    let marked =
        |cell: &Cell| if cell.is_conflict { format!("{} (!)", cell.text) } else { cell.text.clone() };
    let mut rows = vec![grid.header.clone()];
    rows.extend(grid.rows.iter().map(|row| row.iter().map(marked).collect()));

    let widest = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0);
    let mut widths: Vec<usize> = (0..grid.header.len()).map(widest).collect();
    let total = |cap: usize| widths.iter().map(|&width| width.min(cap) + 2).sum::<usize>();
    let cap = (MIN_COLUMN..=PAGE_WIDTH).rev().find(|&cap| total(cap) <= PAGE_WIDTH).unwrap_or(MIN_COLUMN);
    widths.iter_mut().for_each(|width| *width = cap.min(*width));
    rows.insert(1, widths.iter().map(|&width| "-".repeat(width)).collect());

    let mut lines = Vec::new();
    for row in &rows {
        let cells: Vec<Vec<String>> =
            row.iter().zip(&widths).map(|(text, &width)| wrap(text, width)).collect();
        for line in 0..cells.iter().map(Vec::len).max().unwrap_or(0) {
            let pad = |(cell, width): (&Vec<String>, &usize)| {
                let text = cell.get(line).map_or("", String::as_str);
                format!("{text}{}  ", " ".repeat(width.saturating_sub(text.width())))
            };
            lines.push(cells.iter().zip(&widths).map(pad).collect());
        }
    }
    lines.extend(grid.cut_notice());
    lines
}

/// A set is broken between its strings, and other text between its words.
fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut lines = vec![String::new()];
    for piece in text.split_inclusive(if text.starts_with("{ ") { ", " } else { " " }) {
        match lines.last_mut() {
            Some(line) if line.is_empty() || line.width() + piece.trim_end().width() <= width => {
                line.push_str(piece)
            }
            _ => lines.push(piece.to_owned()),
        }
    }
    lines.iter().map(|line| line.trim_end().to_owned()).collect()
}

//! Railroad diagrams as SVG, for a grammar's rustdoc page and for the textbook API.
//!
//! A diagram brings its looks along as attributes and draws in `currentColor` over translucent
//! fills, so it needs no style sheet and suits light and dark pages alike.

use railroad::{
    Choice, Diagram, Empty, Link, Node, NonTerminal, Optional, Repeat, Sequence, Stack, Terminal,
};
use railroad::{SimpleEnd, SimpleStart};

/// A sequence wider than this many pixels goes on in another line.
const LINE_WIDTH: i64 = 680;
const TOKEN_FILL: &str = "#3fa34d38";
const RULE_FILL: &str = "#4a8fe038";

/// What to draw. Drawing recurses, so the caller bounds the depth.
pub enum Track {
    Token(String),
    Rule {
        name: String,
        link: Option<String>,
    },
    Sequence(Vec<Track>),
    Choice(Vec<Track>),
    Optional(Box<Track>),
    /// One or more.
    Repeat {
        item: Box<Track>,
        separator: Option<Box<Track>>,
    },
}

/// The diagram of the rule `name`: one `<svg>` element on one line.
pub fn svg(name: &str, track: &Track) -> String {
    let line: Vec<Box<dyn Node>> = vec![Box::new(SimpleStart), node(track, true), Box::new(SimpleEnd)];
    let mut diagram = Diagram::new(Sequence::new(line));
    let width = diagram.compute_geometry().width.to_string();
    for (attribute, value) in [
        ("width", width.as_str()),
        ("role", "img"),
        ("aria-label", &format!("Railroad diagram of {name}")),
        ("fill", "none"),
        ("stroke", "currentColor"),
        ("stroke-width", "1.4"),
        ("text-anchor", "middle"),
        ("style", "display:block;max-width:100%;font:13px monospace"),
    ] {
        diagram.attr(attribute.to_owned()).or_insert(value.to_owned());
    }
    // Labels are escaped by now, so each of these can only be markup.
    (diagram.to_string().replace('\n', ""))
        .replace("<text ", r#"<text fill="currentColor" stroke="none" "#)
        .replace(r#"class="railroad_canvas""#, r#"stroke="none""#)
}

/// Lines are broken only where `may_wrap`, which keeps them out of a loop's way back.
fn node(track: &Track, may_wrap: bool) -> Box<dyn Node> {
    let nodes = |tracks: &[Track]| tracks.iter().map(|track| node(track, may_wrap)).collect::<Vec<_>>();
    match track {
        Track::Token(name) => {
            let mut token = Terminal::new(name.clone());
            token.attr("fill".to_owned()).or_insert(TOKEN_FILL.to_owned());
            Box::new(token)
        }
        Track::Rule { name, link } => {
            let mut rule = NonTerminal::new(name.clone());
            rule.attr("fill".to_owned()).or_insert(RULE_FILL.to_owned());
            match link {
                Some(link) => Box::new(Link::new(rule, link.clone())),
                None => Box::new(rule),
            }
        }
        Track::Sequence(tracks) | Track::Choice(tracks) if tracks.is_empty() => Box::new(Empty),
        Track::Sequence(tracks) | Track::Choice(tracks) if tracks.len() == 1 => node(&tracks[0], may_wrap),
        Track::Sequence(tracks) if may_wrap => wrapped(nodes(tracks)),
        Track::Sequence(tracks) => Box::new(Sequence::new(nodes(tracks))),
        Track::Choice(tracks) => Box::new(Choice::new(nodes(tracks))),
        Track::Optional(track) => Box::new(Optional::new(node(track, may_wrap))),
        Track::Repeat { item, separator } => {
            let back = separator.as_ref().map_or(Box::new(Empty) as Box<dyn Node>, |track| backwards(track));
            Box::new(Repeat::new(node(item, may_wrap), back))
        }
    }
}

/// The way back of a loop is travelled from right to left.
fn backwards(track: &Track) -> Box<dyn Node> {
    match track {
        Track::Sequence(tracks) if !tracks.is_empty() => {
            Box::new(Sequence::new(tracks.iter().rev().map(backwards).collect()))
        }
        Track::Choice(tracks) if tracks.len() == 1 => backwards(&tracks[0]),
        Track::Choice(tracks) => Box::new(Choice::new(tracks.iter().map(backwards).collect())),
        Track::Optional(track) => Box::new(Optional::new(backwards(track))),
        Track::Repeat { item, separator } => {
            let back =
                separator.as_ref().map_or(Box::new(Empty) as Box<dyn Node>, |track| node(track, false));
            Box::new(Repeat::new(backwards(item), back))
        }
        _ => node(track, false),
    }
}

fn wrapped(nodes: Vec<Box<dyn Node>>) -> Box<dyn Node> {
    let mut lines = Vec::new();
    let (mut line, mut width) = (Vec::new(), 0);
    for node in nodes {
        let own = node.compute_geometry().width + 10;
        if width + own > LINE_WIDTH && !line.is_empty() {
            lines.push(Sequence::new(std::mem::take(&mut line)));
            width = 0;
        }
        width += own;
        line.push(node);
    }
    if lines.is_empty() {
        return Box::new(Sequence::new(line));
    }
    lines.push(Sequence::new(line));
    Box::new(Stack::new(lines))
}

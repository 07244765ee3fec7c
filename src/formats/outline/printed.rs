//! Trees as programs print them: `tree`, `npm ls`, `cargo tree`, Maven, Gradle, `pstree` and their like.
//!
//! They differ in their characters and in how far they indent, so only one thing counts: the column in which a line's
//! branch leaves the stem. Siblings' branches leave it in the same column, and their children's further right.
//!
//! ```text
//! app            app            app
//! ├─┬ a          +- a           +---a
//! │ └── b        |  \- b        |   \---b
//! └── c          \- c           \---c
//! ```

use std::borrow::Cow;

use super::item;
use crate::formats::reading::builder::Builder;
use crate::formats::reading::document::Document;
use crate::formats::reading::lines;
use crate::formats::reading::notes::Note;
use crate::support::error::Error;

const STEMS: &str = "│┃║|";
const CORNERS: &str = "├└╰┣┗╠╚╟╙┠┖";
/// What leads from a corner to the label. npm has a `┬` where the node has children.
const ARMS: &str = "─━═┬┳╦╴";
const ASCII_CORNERS: &str = "|+`\\";
/// Maven begins each line of its log with one of these.
const LOG_LEVELS: [&str; 4] = ["[INFO]", "[WARNING]", "[ERROR]", "[DEBUG]"];

/// A line, taken apart.
struct PrintedLine<'a> {
    /// The column of its branch's corner, if it has a branch.
    corner: Option<usize>,
    label: &'a str,
    label_column: usize,
}

impl<'a> PrintedLine<'a> {
    /// `None` if the line is nothing but stems, or the border of a table.
    fn of(line: &'a str) -> Option<Self> {
        let is_drawn = |letter: char| ('─'..='╿').contains(&letter) || letter.is_whitespace();
        if line.chars().all(|letter| is_drawn(letter) || "|+-=:".contains(letter)) && !line.ends_with(" -") {
            return None;
        }
        let column_of = |rest: &str| item::column_after(&line[..line.len() - rest.len()]);
        let mut rest = line;
        loop {
            if let Some(label) = after_branch(rest) {
                return Some(Self { corner: Some(column_of(rest)), label, label_column: column_of(label) });
            }
            match rest.strip_prefix(|letter: char| letter.is_whitespace() || STEMS.contains(letter)) {
                Some(shorter) => rest = shorter,
                None => return Some(Self { corner: None, label: rest, label_column: column_of(rest) }),
            }
        }
    }

    fn is_at_the_top(&self) -> bool {
        self.corner.is_none() && self.label_column == 0
    }
}

/// The label, if `text` begins with a branch.
fn after_branch(text: &str) -> Option<&str> {
    let mut letters = text.chars();
    let corner = letters.next()?;
    let arm = letters.as_str();
    let label = if CORNERS.contains(corner) {
        arm.trim_start_matches(|letter| ARMS.contains(letter))
    } else if ASCII_CORNERS.contains(corner) && arm.starts_with('-') {
        let label = arm.trim_start_matches('-');
        let is_plus_or_minus = corner == '+' && arm.len() - label.len() == 1 && !label.starts_with(' ');
        if is_plus_or_minus {
            return None;
        }
        label
    } else {
        return None;
    };
    // A path's `\-` or a table's `|-1` is no branch, as it has more of the same after it.
    if label.is_empty() || corner == '|' && label.ends_with('|') {
        return None;
    }
    Some(label.trim_start())
}

/// Without the escape sequences that colour it in a terminal.
fn without_colors(line: &str) -> Cow<'_, str> {
    let Some((start, rest)) = line.split_once("\x1b[") else { return line.into() };
    let mut plain = start.to_owned();
    for sequence in rest.split("\x1b[") {
        // Its parameters end at the first letter.
        if let Some((_, text)) = sequence.split_once(|letter: char| letter.is_ascii_alphabetic()) {
            plain.push_str(text);
        }
    }
    plain.into()
}

fn without_log_level(line: &str) -> &str {
    match LOG_LEVELS.iter().find_map(|level| line.strip_prefix(level)) {
        Some(message) => message.strip_prefix(' ').unwrap_or(message),
        None => line,
    }
}

pub fn is_likely(text: &str) -> bool {
    let has_branch = |line: &str| {
        let line = without_colors(line);
        PrintedLine::of(without_log_level(&line)).is_some_and(|row| row.corner.is_some())
    };
    // A build's log may go on for long before the tree.
    if is_build_log(text) {
        return lines::all(text).any(|line| has_branch(line.text));
    }
    lines::sample(text).into_iter().any(has_branch)
}

/// Maven and Gradle print their trees amid other messages.
fn is_build_log(text: &str) -> bool {
    lines::sample(text).into_iter().any(|line| {
        let line = without_colors(line);
        line.starts_with("[INFO]") || line.starts_with("> Task :")
    })
}

/// What a program says about its tree: the count with which `tree` ends, Windows' heading, and npm's complaints.
fn is_remark(line: &str) -> bool {
    const OPENINGS: [&str; 5] =
        ["Folder PATH listing", "Volume serial number is ", "npm error", "npm warn", "npm ERR!"];
    let is_count = |part: &str| {
        let Some((before, unit)) = part.rsplit_once(' ') else { return false };
        let count = before.rsplit(' ').next().unwrap_or(before);
        matches!(unit, "directory" | "directories" | "file" | "files") && count.parse::<u32>().is_ok()
    };
    OPENINGS.iter().any(|opening| line.starts_with(opening))
        || line.contains("director") && line.split(", ").all(is_count)
}

/// The kind of dependencies that `cargo tree` lists after such a line. They belong to the same package.
fn cargo_section(label: &str) -> Option<&'static str> {
    match label {
        "[build-dependencies]" => Some("build"),
        "[dev-dependencies]" => Some("dev"),
        _ => None,
    }
}

/// What `pstree` puts between a node and a child in the same line.
#[derive(Clone, Copy)]
struct Joints {
    to_first_child: &'static str,
    to_only_child: &'static str,
}

impl Joints {
    /// In columns.
    const WIDTH: usize = 3;
    const UNICODE: Self = Self { to_first_child: "─┬─", to_only_child: "───" };
    const ASCII: Self = Self { to_first_child: "-+-", to_only_child: "---" };

    /// `None` unless `pstree` printed this.
    fn of(text: &str) -> Option<Self> {
        let first_line = lines::all(text).next()?.text;
        [Self::UNICODE, Self::ASCII].into_iter().find(|joints| {
            let root = first_line.split_once(joints.to_first_child).map_or("", |(root, _)| root);
            root.starts_with(char::is_alphanumeric)
        })
    }

    /// What follows the joint with which `text` begins.
    fn strip(self, text: &str) -> Option<&str> {
        text.strip_prefix(self.to_first_child).or_else(|| text.strip_prefix(self.to_only_child))
    }
}

/// A node that later ones may hang from.
struct OpenParent {
    node: usize,
    corner: Option<usize>,
    label_column: usize,
    /// The label of the edges to its further children.
    section: Option<&'static str>,
}

struct PrintedTree<'a> {
    builder: Builder<'a>,
    ancestors: Vec<OpenParent>,
}

impl PrintedTree<'_> {
    /// Leaves the parent of a branch in this column as the last ancestor.
    fn climb_to_parent_of_branch(&mut self, corner: usize) {
        let is_beside_or_within = |ancestor: &OpenParent| match ancestor.corner {
            Some(other) => other >= corner,
            None => ancestor.label_column > corner,
        };
        while self.ancestors.last().is_some_and(is_beside_or_within) {
            self.ancestors.pop();
        }
    }

    fn add(&mut self, row: &PrintedLine, at: usize) -> Result<(), Error> {
        if let Some(corner) = row.corner {
            self.climb_to_parent_of_branch(corner);
        } else {
            // Windows lists a folder's files without branches, further in than the folder's name.
            while self.ancestors.last().is_some_and(|ancestor| ancestor.label_column >= row.label_column) {
                self.ancestors.pop();
            }
        }
        let parent = self.ancestors.last();
        let node = item::add(row.label, parent.map(|parent| parent.node), at, &mut self.builder)?;
        if let Some(section) = parent.and_then(|parent| parent.section)
            && let Some(edge) = self.builder.edges.last_mut()
        {
            edge.label = Some(section.to_owned());
        }
        self.ancestors.push(OpenParent { node, corner: row.corner, label_column: row.label_column, section: None });
        Ok(())
    }

    fn begin_section(&mut self, section: &'static str, column: usize) {
        self.climb_to_parent_of_branch(column);
        if let Some(package) = self.ancestors.last_mut() {
            package.section = Some(section);
        }
    }

    /// `pstree` goes on with a node's first child in the same line: `a─┬─b───c`.
    fn add_chain(&mut self, mut row: PrintedLine, joints: Joints, at: usize) -> Result<(), Error> {
        let mut start = 0;
        let chain = row.label;
        for (place, _) in chain.char_indices() {
            if place <= start {
                continue;
            }
            let Some(rest) = joints.strip(&chain[place..]) else { continue };
            row.label = &chain[start..place];
            self.add(&row, at)?;
            let joint_column = row.label_column + row.label.chars().count();
            row.corner = Some(joint_column + 1);
            row.label_column = joint_column + Joints::WIDTH;
            start = chain.len() - rest.len();
        }
        row.label = &chain[start..];
        self.add(&row, at)
    }
}

pub fn read(text: &str) -> Result<Document, Error> {
    let mut tree = PrintedTree { builder: Builder::new(text), ancestors: Vec::new() };
    let is_log = is_build_log(text);
    let joints = Joints::of(text);
    let mut lines = lines::all(text).peekable();
    while let Some(line) = lines.next() {
        let plain = without_colors(line.text);
        let Some(row) = PrintedLine::of(without_log_level(&plain)) else { continue };
        if row.is_at_the_top() && is_remark(row.label) {
            continue;
        }
        if row.corner.is_none() {
            if let Some(section) = cargo_section(row.label) {
                tree.begin_section(section, row.label_column);
                continue;
            }
            if is_log && !is_root_in_log(&row, lines.peek().map_or("", |next| next.text)) {
                tree.builder.notes.add(Note::Skipped, row.label);
                continue;
            }
        }
        match joints {
            Some(joints) => tree.add_chain(row, joints, line.at)?,
            None => tree.add(&row, line.at)?,
        }
    }
    Ok(tree.builder.finish())
}

/// A root has a branch in the next line. A Maven module may have none, and is known as `group:artifact:type:version`.
fn is_root_in_log(row: &PrintedLine, next_line: &str) -> bool {
    let next_line = without_colors(next_line);
    let has_children = PrintedLine::of(without_log_level(&next_line)).is_some_and(|next| next.corner.is_some());
    let is_maven_module = row.label.split(':').count() >= 4 && !row.label.contains(' ');
    has_children || is_maven_module
}

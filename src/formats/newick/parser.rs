//! One tree in Newick's brackets. The open ones are kept on a stack of our own, so any depth will do.

use super::annotations;
use super::tokens::{self, TaxonName};
use crate::formats::reading::builder::Builder;
use crate::formats::reading::scanner::Scanner;
use crate::model::look::is_edge_length;
use crate::support::error::{Error, ErrorCode, quoted};
use crate::support::limits;
use crate::support::memory::{self, Use};

/// A tip, or a pair of brackets with what follows them.
#[derive(Default)]
pub struct Clade {
    pub parent: Option<usize>,
    pub is_tip: bool,
    pub name: TaxonName,
    /// It may be negative.
    pub length: Option<f64>,
    pub support: Option<String>,
    /// The byte at which it begins.
    pub offset: usize,
}

/// The clades in preorder. The closing semicolon is passed, but may be missing.
pub fn tree(scanner: &mut Scanner, builder: &mut Builder) -> Result<Vec<Clade>, Error> {
    let mut clades: Vec<Clade> = Vec::new();
    let mut open: Vec<usize> = Vec::new();
    loop {
        tokens::skip_blanks(scanner)?;
        let offset = scanner.at;
        builder.check(clades.len() + 1, limits::NODES, "nodes", offset)?;
        memory::claim(Use::Nodes, clades.len() + 1)?;
        let is_tip = !scanner.eat("(");
        let mut current = clades.len();
        clades.push(Clade { parent: open.last().copied(), is_tip, offset, ..Clade::default() });
        if !is_tip {
            open.push(current);
            continue;
        }
        // Each round finishes one clade: the tip, and then those that close after it.
        loop {
            describe(&mut clades[current], scanner, builder)?;
            let Some(&around) = open.last() else {
                return finish(scanner).map(|()| clades);
            };
            match scanner.peek() {
                Some(',' | ')') => {}
                Some(';') | None => return Err(scanner.unclosed(")", clades[around].offset)),
                Some(_) => return Err(scanner.expected("`,` or `)`, and a name with other marks in single quotes")),
            }
            if scanner.next_char() == Some(',') {
                break;
            }
            current = around;
            open.pop();
        }
    }
}

/// Where trees have no semicolons, the next may begin on a new line.
fn finish(scanner: &mut Scanner) -> Result<(), Error> {
    let starts_line = scanner.text[..scanner.at].ends_with(['\n', '\r']);
    if scanner.eat(";") || scanner.rest().is_empty() || starts_line && scanner.peek() == Some('(') {
        return Ok(());
    }
    Err(scanner.expected("`;`, since all brackets are closed, or one more `(` at the start"))
}

fn is_punctuation(letter: char) -> bool {
    "(),:;[]".contains(letter)
}

/// Reads the name and the length, and the comments round them.
fn describe(clade: &mut Clade, scanner: &mut Scanner, builder: &mut Builder) -> Result<(), Error> {
    comments(clade, scanner, builder)?;
    clade.name = tokens::name(scanner, is_punctuation)?;
    comments(clade, scanner, builder)?;
    if !scanner.eat(":") {
        return Ok(());
    }
    comments(clade, scanner, builder)?;
    clade.length = length(scanner)?;
    // Programs that place sequences on a tree number its branches in braces.
    if scanner.eat("{") {
        scanner.take_through("}", scanner.at - 1)?;
    }
    comments(clade, scanner, builder)
}

fn comments(clade: &mut Clade, scanner: &mut Scanner, builder: &mut Builder) -> Result<(), Error> {
    while let Some(comment) = tokens::comment(scanner)? {
        let support = annotations::read(comment, &mut builder.notes);
        // A tip is in every tree, so its support says nothing.
        if !clade.is_tip && clade.support.is_none() {
            clade.support = support;
        }
    }
    Ok(())
}

fn length(scanner: &mut Scanner) -> Result<Option<f64>, Error> {
    let start = scanner.at;
    let written = scanner.take_while(|letter| !is_punctuation(letter) && !letter.is_whitespace() && letter != '{');
    if written.is_empty() {
        return Ok(None);
    }
    match written.parse::<f64>() {
        Ok(length) if is_edge_length(&length.abs()) => Ok(Some(length)),
        _ => {
            let detail = format!(
                "{} is no branch length; write a number up to 1e15, or put a name with a colon in single quotes",
                quoted(written)
            );
            Err(scanner.error_at(start, ErrorCode::InvalidValue, detail))
        }
    }
}

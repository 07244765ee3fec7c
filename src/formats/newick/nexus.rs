//! NEXUS, as far as it holds a tree: the command `TREE`, and the names that `TRANSLATE` or `TAXLABELS` give its tips.
//! After Maddison, Swofford and Maddison, "NEXUS: An Extensible File Format for Systematic Information".

use foldhash::HashMap;

use super::parser::{self, Clade};
use super::tokens::{self, TaxonName};
use crate::formats::reading::builder::Builder;
use crate::formats::reading::scanner::Scanner;
use crate::support::error::{Error, ErrorCode};
use crate::support::limits;
use crate::support::memory::{self, Use};

const MARK: &str = "#NEXUS";

pub fn is_likely(text: &str) -> bool {
    text.trim_start().get(..MARK.len()).is_some_and(|start| start.eq_ignore_ascii_case(MARK))
}

/// The names of tips, by what stands for them in a tree.
type Translation = HashMap<String, TaxonName>;

/// The first tree of the file.
pub fn first_tree(scanner: &mut Scanner, builder: &mut Builder) -> Result<Vec<Clade>, Error> {
    word(scanner)?;
    let mut names = Translation::default();
    while !scanner.rest().is_empty() {
        match word(scanner)?.written.to_ascii_lowercase().as_str() {
            "taxlabels" => taxon_labels(scanner, builder, &mut names)?,
            "translate" => translation(scanner, builder, &mut names)?,
            "tree" | "utree" => return translated_tree(scanner, builder, &names),
            _ => {}
        }
        skip_command(scanner);
    }
    let detail = "this NEXUS file has no tree; send the one that has a `TREES` block";
    Err(scanner.error_at(0, ErrorCode::Syntax, detail))
}

/// Whether the command that comes next is another tree.
pub fn has_next_tree(mut scanner: Scanner) -> bool {
    word(&mut scanner).is_ok_and(|word| ["tree", "utree"].contains(&word.written.to_ascii_lowercase().as_str()))
}

fn word(scanner: &mut Scanner) -> Result<TaxonName, Error> {
    tokens::skip_blanks(scanner)?;
    tokens::name(scanner, |letter| letter.is_whitespace() || ",;=[".contains(letter))
}

/// Passes the next semicolon that is in no comment or quotes. What is never closed takes the rest of the text.
fn skip_command(scanner: &mut Scanner) {
    loop {
        if word(scanner).is_err() {
            scanner.at = scanner.text.len();
        }
        if scanner.rest().is_empty() || scanner.eat(";") {
            return;
        }
        scanner.take_while(|letter| letter == ',' || letter == '=');
    }
}

/// A tree may give a taxon by its number in this list.
fn taxon_labels(scanner: &mut Scanner, builder: &Builder, names: &mut Translation) -> Result<(), Error> {
    for number in 1_usize.. {
        let name = word(scanner)?;
        if name.written.is_empty() {
            break;
        }
        make_room(names, builder, scanner.at)?;
        // A taxon whose name is a number is meant by that number, wherever it stands in the list.
        if name.written.bytes().all(|byte| byte.is_ascii_digit()) {
            names.insert(name.written.clone(), name.clone());
        }
        names.entry(number.to_string()).or_insert(name);
    }
    Ok(())
}

fn translation(scanner: &mut Scanner, builder: &Builder, names: &mut Translation) -> Result<(), Error> {
    loop {
        let key = word(scanner)?;
        let name = word(scanner)?;
        tokens::skip_blanks(scanner)?;
        let is_last = scanner.peek() == Some(';');
        if is_last && key.written.is_empty() {
            return Ok(());
        }
        if name.written.is_empty() || !is_last && !scanner.eat(",") {
            return Err(scanner.expected("a number, a name and `,` for each taxon, and a name with spaces in quotes"));
        }
        make_room(names, builder, scanner.at)?;
        names.insert(key.written, name);
    }
}

fn make_room(names: &Translation, builder: &Builder, offset: usize) -> Result<(), Error> {
    builder.check(names.len() + 1, limits::NODES, "taxa", offset)?;
    memory::claim(Use::Nodes, names.len() + 1)
}

/// The scanner is after the word `TREE`.
fn translated_tree(scanner: &mut Scanner, builder: &mut Builder, names: &Translation) -> Result<Vec<Clade>, Error> {
    // Its name comes first, perhaps after a star.
    while !word(scanner)?.written.is_empty() {}
    if !scanner.eat("=") {
        return Err(scanner.expected("`=` and the tree"));
    }
    let mut clades = parser::tree(scanner, builder)?;
    for tip in clades.iter_mut().filter(|clade| clade.is_tip) {
        if let Some(name) = names.get(&tip.name.written) {
            builder.spend_text(name.written.len(), tip.offset)?;
            tip.name = name.clone();
        }
    }
    Ok(clades)
}

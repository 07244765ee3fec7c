//! Graphviz's DOT language. Nothing that a document names, such as an image or a font, is ever opened.

mod attributes;
mod clusters;
mod colors;
mod edges;
mod labels;
mod lexer;
mod look;
mod nodes;
mod parser;
mod records;
mod shapes;
mod tables;

use lexer::{Lexer, Token};

pub use parser::read;

pub fn is_likely(text: &str) -> bool {
    let opens = || {
        let mut lexer = Lexer::new(text).ok()?;
        // Mermaid begins with `graph` too, but has no brace after it.
        let is_graph = lexer.token == Token::Mark("graph") && lexer.advance().is_ok();
        if is_graph {
            lexer.word_if_any().ok()?;
        }
        Some(if is_graph {
            lexer.token == Token::Mark("{")
        } else {
            matches!(lexer.token, Token::Mark("strict" | "digraph"))
        })
    };
    opens() == Some(true)
}

/// The `charset` attribute of a text that is DOT, whatever became of its other letters.
pub fn declared_charset(text: &str) -> Option<String> {
    let mut lexer = Lexer::new(text).ok().filter(|_| is_likely(text))?;
    loop {
        match lexer.advance().ok()? {
            Token::End => return None,
            Token::Word(word) if word.text == "charset" && lexer.eat("=").ok()? => {
                return Some(lexer.word("").ok()?.text.into_owned());
            }
            _ => {}
        }
    }
}

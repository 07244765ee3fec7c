//! DOT's labels: strings with escapes, and HTML.

use std::borrow::Cow;

use super::colors;
use super::lexer::Word;
use crate::input::builder::{Note, Notes};
use crate::input::html::{self, Dialect, TextWriter};
use crate::model::markup::{Align, StyledText};

/// Graphviz knows the entities of HTML 4, and leaves later ones as they are.
const ENTITIES: &str = "AElig Aacute Acirc Agrave Alpha Aring Atilde Auml Beta Ccedil Chi Dagger Delta ETH Eacute Ecirc Egrave Epsilon \
    Eta Euml Gamma Iacute Icirc Igrave Iota Iuml Kappa Lambda Mu Ntilde Nu OElig Oacute Ocirc Ograve Omega Omicron \
    Oslash Otilde Ouml Phi Pi Prime Psi Rho Scaron Sigma THORN Tau Theta Uacute Ucirc Ugrave Upsilon Uuml Xi \
    Yacute Yuml Zeta aacute acirc acute aelig agrave alefsym alpha amp and ang apos aring asymp atilde auml bdquo \
    beta brvbar bull cap ccedil cedil cent chi circ clubs cong copy crarr cup curren dArr dagger darr deg delta \
    diams divide eacute ecirc egrave empty emsp ensp epsilon equiv eta eth euml euro exist fnof forall frac12 \
    frac14 frac34 frasl gamma ge gt hArr harr hearts hellip iacute icirc iexcl igrave image infin int iota iquest \
    isin iuml kappa lArr lambda lang laquo larr lceil ldquo le lfloor lowast loz lrm lsaquo lsquo lt macr mdash \
    micro middot minus mu nabla nbsp ndash ne ni not notin nsub ntilde nu oacute ocirc oelig ograve oline omega \
    omicron oplus or ordf ordm oslash otilde otimes ouml para part permil perp phi pi piv plusmn pound prime prod \
    prop psi quot rArr radic rang raquo rarr rceil rdquo real reg rfloor rho rlm rsaquo rsquo sbquo scaron sdot \
    sect shy sigma sigmaf sim spades sub sube sum sup sup1 sup2 sup3 supe szlig tau there4 theta thetasym thinsp \
    thorn tilde times trade uArr uacute uarr ucirc ugrave uml upsih upsilon uuml weierp xi yacute yen yuml zeta \
    zwj zwnj";

/// What a label is read with.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    /// What `\N`, `\G`, `\E`, `\T` and `\H` stand for.
    pub name: &'a dyn Fn(char) -> Option<String>,
    pub scheme: &'a str,
    pub font_size: f64,
}

impl Context<'_> {
    /// Gives `read` the dialect of its HTML.
    pub fn with_dialect<T>(self, read: impl FnOnce(Dialect) -> T) -> T {
        read(Dialect {
            decode: decode_entities,
            color: &|value| colors::parse(value, self.scheme),
            font_size: self.font_size,
        })
    }

    /// In HTML, only names are escapes.
    pub fn with_names(self, html: &str) -> Cow<'_, str> {
        let mut parts = html.split('\\');
        let mut text = Cow::from(parts.next().unwrap_or_default());
        for part in parts {
            match part.chars().next().and_then(self.name) {
                Some(name) => text.to_mut().extend([&*html_escape::encode_text(&name), &part[1..]]),
                None => text.to_mut().extend(["\\", part]),
            }
        }
        text
    }
}

/// The length of a label once `\N` and its like stand for names of up to this length.
pub fn most_bytes(label: &Word, longest_name: usize) -> usize {
    // Styles take more memory than the tags that they come from.
    let own = label.text.len() * if label.is_html { 2 } else { 1 };
    own.saturating_add(label.text.matches('\\').count().saturating_mul(longest_name))
}

/// A table comes as its text, a row to a line.
pub fn to_text(label: &Word, context: Context, notes: &mut Notes) -> StyledText {
    if !label.is_html {
        return unescaped(&label.text, context);
    }
    context.with_dialect(|dialect| {
        let mut writer = TextWriter::new(dialect);
        html::tokens(&context.with_names(&label.text)).for_each(|token| writer.write(token));
        writer.lost.into_iter().for_each(|lost| notes.add(Note::Styles, lost));
        keeping_lines(writer.take())
    })
}

/// An author who breaks lines has chosen all of them.
pub fn keeping_lines(mut text: StyledText) -> StyledText {
    text.markup.keeps_lines |= text.text.contains('\n') || !text.markup.aligns.is_empty();
    text
}

pub fn unescaped(label: &str, context: Context) -> StyledText {
    let (mut text, mut line, mut letters) = (StyledText::default(), String::new(), label.chars());
    while let Some(letter) = letters.next() {
        match if letter == '\\' { letters.next().map(|escaped| (escaped, true)) } else { Some((letter, false)) } {
            Some((end @ ('n' | 'l' | 'r'), true) | (end @ '\n', false)) => {
                text.text.push_str(&decode_entities(&std::mem::take(&mut line)));
                text.end_line(
                    [('l', Align::Left), ('r', Align::Right)]
                        .into_iter()
                        .find(|&(own, _)| own == end)
                        .map(|(_, align)| align),
                );
            }
            Some((escaped, true)) => line.push_str(&(context.name)(escaped).unwrap_or_else(|| escaped.to_string())),
            other => line.extend(other.map(|(letter, _)| letter)),
        }
    }
    text.text.push_str(&decode_entities(&line));
    text.truncate(text.text.strip_suffix('\n').unwrap_or(&text.text).len());
    keeping_lines(text)
}

fn decode_entities(text: &str) -> Cow<'_, str> {
    let mut parts = text.split('&');
    let mut decoded = Cow::from(parts.next().unwrap_or_default());
    for part in parts {
        let is_known =
            |name: &str| name.starts_with('#') || name.len() <= 8 && ENTITIES.split(' ').any(|known| known == name);
        let entity = format!("&{part}");
        let is_entity = part.split_once(';').is_some_and(|(name, _)| is_known(name));
        decoded.to_mut().push_str(&if is_entity {
            html_escape::decode_html_entities(&entity)
        } else {
            Cow::from(&entity)
        });
    }
    decoded
}

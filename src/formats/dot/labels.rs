//! DOT's labels: strings with escapes, and HTML.

use std::borrow::Cow;

use super::colors;
use super::lexer::Word;
use crate::formats::reading::html::{self, Dialect, HtmlToken, TextWriter};
use crate::formats::reading::notes::{Note, Notes};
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

/// What escapes such as `\N` stand for.
#[derive(Clone, Copy, Default)]
pub struct Names<'a> {
    pub graph: Option<&'a str>,
    pub node: Option<&'a str>,
    pub edge: Option<&'a str>,
    pub tail: Option<&'a str>,
    pub head: Option<&'a str>,
    /// It is known only to the attributes that are read after it.
    pub label: Option<&'a str>,
}

impl<'a> Names<'a> {
    fn of(self, escape: char) -> Option<&'a str> {
        match escape {
            'G' => self.graph,
            'N' => self.node,
            'E' => self.edge,
            'T' => self.tail,
            'H' => self.head,
            'L' => self.label,
            _ => None,
        }
    }

    pub fn longest(self) -> usize {
        [self.graph, self.node, self.edge].into_iter().flatten().map(str::len).max().unwrap_or(0)
    }

    /// Puts the names in, as `encode` writes them, and `\\` as `backslash`. Other escapes stay.
    fn substitute<'t>(self, text: &'t str, backslash: &str, encode: impl Fn(&str) -> Cow<str>) -> Cow<'t, str> {
        if !text.contains('\\') {
            return text.into();
        }
        let mut written = String::new();
        let mut letters = text.chars();
        while let Some(letter) = letters.next() {
            let escape = if letter == '\\' { letters.next() } else { None };
            match escape {
                None => written.push(letter),
                Some('\\') => written.push_str(backslash),
                Some(escape) => match self.of(escape) {
                    Some(name) => written.push_str(&encode(name)),
                    None => written.extend([letter, escape]),
                },
            }
        }
        written.into()
    }

    pub fn in_html(self, html: &str) -> Cow<'_, str> {
        self.substitute(html, "\\", html_escape::encode_text::<str>)
    }
}

/// What a label is read with.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub names: Names<'a>,
    pub scheme: &'a str,
    pub font_size: f64,
}

impl<'a> Context<'a> {
    /// For the attributes in which `\L` stands for the label.
    pub fn with_label(self, label: Option<&'a str>) -> Self {
        Self { names: Names { label, ..self.names }, ..self }
    }

    /// Gives `read` the dialect of its HTML.
    pub fn with_dialect<T>(self, read: impl FnOnce(Dialect) -> T) -> T {
        read(Dialect {
            decode: decode_entities,
            color: &|value| colors::parse(value, self.scheme),
            font_size: self.font_size,
        })
    }
}

/// The length of a label once `\N` and its like stand for names of up to this length.
pub fn most_bytes(label: &Word, longest_name: usize) -> usize {
    // Styles take more memory than the tags that they come from.
    let written = label.text.len().saturating_mul(if label.is_html { 2 } else { 1 });
    written.saturating_add(label.text.matches('\\').count().saturating_mul(longest_name))
}

pub fn has_table(label: &str) -> bool {
    html::tokens(label).any(|token| matches!(token, HtmlToken::Open(tag) if tag.name == "table"))
}

/// A table comes as its text, a row to a line.
pub fn to_text(label: &Word, context: Context, notes: &mut Notes) -> StyledText {
    if !label.is_html {
        return unescaped(&label.text, context.names);
    }
    let is_table = has_table(&label.text);
    context.with_dialect(|dialect| {
        let mut writer = TextWriter::new(dialect);
        for token in html::tokens(&context.names.in_html(&label.text)) {
            if is_table {
                writer.write(token);
            } else {
                write_keeping_spaces(&mut writer, token);
            }
        }
        if let Some(lost) = writer.lost {
            notes.add(Note::Styles, lost);
        }
        take_text(&mut writer)
    })
}

/// Unlike a browser, Graphviz keeps a run of spaces, which is how code is indented in a label. A run that holds a line
/// break is the file's own indentation, and is still collapsed.
pub fn write_keeping_spaces(writer: &mut TextWriter, token: HtmlToken) {
    let HtmlToken::Text(mut rest) = token else { return writer.write(token) };
    while let Some(start) = rest.find(|letter: char| letter.is_ascii_whitespace()) {
        let end = rest.len() - rest[start..].trim_ascii_start().len();
        let run = &rest[start..end];
        if run.len() > 1 && run.bytes().all(|byte| byte == b' ') {
            writer.write(HtmlToken::Text(&rest[..start]));
            for _ in 0..run.len() {
                writer.write(HtmlToken::Text("&#32;"));
            }
        } else {
            writer.write(HtmlToken::Text(&rest[..end]));
        }
        rest = &rest[end..];
    }
    writer.write(HtmlToken::Text(rest));
}

/// Takes what has been written, without the blank lines at its end.
pub fn take_text(writer: &mut TextWriter) -> StyledText {
    let mut text = writer.take();
    let visible = text.text.trim_end_matches([' ', '\n']).len();
    if let Some(line_break) = text.text[visible..].find('\n') {
        text.truncate(visible + line_break);
    }
    keeping_lines(text)
}

/// An author who breaks lines has chosen all of them.
fn keeping_lines(mut text: StyledText) -> StyledText {
    text.markup.keeps_lines |= text.text.contains('\n') || !text.markup.aligns.is_empty();
    text
}

/// As in Graphviz, names go in first, so that the escapes and entities within them count too.
fn unescaped(label: &str, names: Names) -> StyledText {
    let label = names.substitute(label, "\\\\", |name| name.into());
    let mut text = StyledText::default();
    let mut line = String::new();
    let mut letters = label.chars();
    while let Some(letter) = letters.next() {
        let align = match letter {
            '\n' => None,
            '\\' => match letters.next() {
                Some('n') => None,
                Some('l') => Some(Align::Left),
                Some('r') => Some(Align::Right),
                escaped => {
                    line.extend(escaped);
                    continue;
                }
            },
            _ => {
                line.push(letter);
                continue;
            }
        };
        text.text.push_str(&decode_entities(&line));
        text.end_line(align);
        line.clear();
    }
    text.text.push_str(&decode_entities(&line));
    text.truncate(text.text.strip_suffix('\n').unwrap_or(&text.text).len());
    keeping_lines(text)
}

/// It has the escapes of a label, which do not include `\L`.
pub fn tooltip(value: &str, names: Names) -> String {
    unescaped(value, Names { label: None, ..names }).text
}

/// Only names are escapes in it, so a Windows path keeps its backslashes.
pub fn address(value: &str, names: Names) -> String {
    decode_entities(&names.substitute(value, "\\", |name| name.into())).into_owned()
}

pub fn decode_entities(text: &str) -> Cow<'_, str> {
    /// That of `thetasym`.
    const LONGEST_NAME: usize = 8;
    let is_known = |name: &str| {
        name.starts_with('#') || name.len() <= LONGEST_NAME && ENTITIES.split(' ').any(|known| known == name)
    };
    let mut parts = text.split('&');
    let mut decoded = Cow::from(parts.next().unwrap_or_default());
    for part in parts {
        let entity = format!("&{part}");
        if part.split_once(';').is_some_and(|(name, _)| is_known(name)) {
            decoded.to_mut().push_str(&html_escape::decode_html_entities(&entity));
        } else {
            decoded.to_mut().push_str(&entity);
        }
    }
    decoded
}

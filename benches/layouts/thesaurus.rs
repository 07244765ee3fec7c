//! Reads a thesaurus of 50,000 concepts in each syntax, and draws views of it.

use std::fmt::Write;
use std::fs;

use fastrand::Rng;
use haichi::{Budget, Diagram};

use crate::report::{head, ms, row, timed};

const CONCEPTS: usize = 50_000;
const TOP_CONCEPTS: usize = 20;
const SKOS: &str = "http://www.w3.org/2004/02/skos/core#";
const BASE: &str = "https://example.org/thesaurus/";

struct Concept {
    english: String,
    german: String,
    synonym: String,
    parents: Vec<usize>,
}

pub fn run() {
    let concepts = concepts();
    head(&["Syntax", "File", "View", "Nodes shown", "Time", "Peak memory"]);
    for (syntax, write) in [("Turtle", turtle as fn(&[Concept]) -> String), ("RDF/XML", rdf_xml), ("OBO", obo)] {
        let text = write(&concepts);
        let size = format!("{} MiB", text.len() >> 20);
        let diagram = Diagram::new(text);
        for view in [r#"{"depth":1}"#, r#"{"search":"abc"}"#] {
            let diagram = diagram.clone().option("view", view);
            // On Linux, this sets the peak to what the process has now.
            _ = fs::write("/proc/self/clear_refs", "5");
            let (shown, time) = timed(|| {
                let drawing = diagram.hierarchy(Budget::default()).expect("a drawing");
                (drawing.nodes.len(), drawing.to_svg())
            });
            let peak = peak_mebibytes().map_or("unknown".to_owned(), |peak| format!("{peak} MiB"));
            row([syntax.to_owned(), size.clone(), format!("`{view}`"), shown.0.to_string(), ms(time), peak]);
        }
    }
}

fn peak_mebibytes() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.split_once("VmHWM:")?.1.split_whitespace().next()?;
    Some(kibibytes.parse::<u64>().ok()? / 1024)
}

/// One in twenty has a second parent.
fn concepts() -> Vec<Concept> {
    let mut random = Rng::with_seed(1);
    let mut concepts = Vec::new();
    for number in 0..CONCEPTS {
        let mut parents = Vec::new();
        if number >= TOP_CONCEPTS {
            for _ in 0..1 + usize::from(random.u32(..20) == 0) {
                parents.push(random.usize(number / 8..number / 2));
            }
        }
        let [english, german, synonym] = [(); 3].map(|()| format!("{} {}", word(&mut random), word(&mut random)));
        concepts.push(Concept { english, german, synonym, parents });
    }
    concepts
}

fn word(random: &mut Rng) -> String {
    (0..random.usize(4..11)).map(|_| random.lowercase()).collect()
}

fn turtle(concepts: &[Concept]) -> String {
    let mut text = format!("@prefix skos: <{SKOS}> .\n@prefix : <{BASE}> .\n");
    for (number, Concept { english, german, synonym, parents }) in concepts.iter().enumerate() {
        _ = writeln!(text, ":c{number} a skos:Concept ;\n  skos:prefLabel \"{english}\"@en, \"{german}\"@de ;");
        for parent in parents {
            _ = writeln!(text, "  skos:broader :c{parent} ;");
        }
        _ = writeln!(text, "  skos:altLabel \"{synonym}\"@en ;\n  skos:inScheme :scheme ;");
        _ = writeln!(text, "  skos:definition \"A kind of {synonym} that is also known as {german}.\"@en .");
    }
    text
}

fn rdf_xml(concepts: &[Concept]) -> String {
    let mut text = format!("<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='{SKOS}'>\n");
    for (number, Concept { english, german, synonym, parents }) in concepts.iter().enumerate() {
        _ = writeln!(text, "<Concept rdf:about='{BASE}c{number}'>\n  <inScheme rdf:resource='{BASE}scheme'/>");
        _ = writeln!(text, "  <prefLabel xml:lang='en'>{english}</prefLabel>");
        _ = writeln!(text, "  <prefLabel xml:lang='de'>{german}</prefLabel>");
        _ = writeln!(text, "  <altLabel xml:lang='en'>{synonym}</altLabel>");
        for parent in parents {
            _ = writeln!(text, "  <broader rdf:resource='{BASE}c{parent}'/>");
        }
        _ = writeln!(
            text,
            "  <definition>A kind of {synonym} that is also known as {german}.</definition>\n</Concept>"
        );
    }
    text + "</rdf:RDF>\n"
}

fn obo(concepts: &[Concept]) -> String {
    let mut text = "format-version: 1.4\n".to_owned();
    for (number, Concept { english, german, synonym, parents }) in concepts.iter().enumerate() {
        _ = writeln!(text, "\n[Term]\nid: X:{number:07}\nname: {english}");
        _ = writeln!(text, "def: \"A kind of {synonym} that is also known as {german}.\" []");
        _ = writeln!(text, "synonym: \"{synonym}\" EXACT []\nsynonym: \"{german}\" RELATED []");
        for &parent in parents {
            _ = writeln!(text, "is_a: X:{parent:07} ! {}", concepts[parent].english);
        }
    }
    text
}

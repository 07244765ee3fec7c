//! The well-known formats that are not read, each with how it is told and what its user can do.
//!
//! The first row that fits counts. When a format gets a reader, its row goes.

use super::marks::{self, Telltale};

pub struct Signature {
    /// It completes "this is …".
    pub name: &'static str,
    pub mark: Telltale,
    pub remedy: &'static str,
}

const SHEET: &str = "save the sheet as CSV or .xlsx";
const PICTURE: &str = "send the data that it was drawn from, such as DOT, Mermaid or CSV";
const GRAPH: &str = "export the graph as GraphML, GML or DOT, or its edges as CSV with the columns `source,target`";
const DIAGRAM: &str = "write the diagram as DOT or as a Mermaid flowchart";
const TERMS: &str = "save it as Turtle or RDF/XML";
const PLACES: &str = "convert it to GeoJSON, or export the places as CSV with the columns `name,lat,lon`";
const DATA: &str = "convert it to JSON with `nodes` and `edges`, or to CSV";
const ARCHIVE: &str = "unpack it and send one file, which may be gzipped";

const fn row(name: &'static str, mark: Telltale, remedy: &'static str) -> Signature {
    Signature { name, mark, remedy }
}

#[rustfmt::skip]
pub const SIGNATURES: &[Signature] = &[
    row("a binary Excel workbook",       Telltale::ZipWith("xl/workbook.bin"), SHEET),
    row("an OpenDocument spreadsheet",   Telltale::ZipWith("opendocument.spreadsheet"), SHEET),
    row("a Word document",               Telltale::ZipWith("word/document.xml"), "save its outline as text, or its table as CSV"),
    row("a PowerPoint presentation",     Telltale::ZipWith("ppt/presentation.xml"), PICTURE),
    row("a Visio drawing",               Telltale::ZipWith("visio/document.xml"), DIAGRAM),
    row("a zip archive",                 Telltale::Bytes(b"PK\x03\x04"), ARCHIVE),
    row("an xz archive",                 Telltale::Bytes(b"\xfd7zXZ"), ARCHIVE),
    row("a Zstandard archive",           Telltale::Bytes(b"\x28\xb5\x2f\xfd"), ARCHIVE),
    row("an Office file such as .xls",   Telltale::Bytes(b"\xd0\xcf\x11\xe0"), SHEET),
    row("an SQLite database",            Telltale::Bytes(b"SQLite format 3\0"), "export a table as CSV"),
    row("a Parquet file",                Telltale::Bytes(b"PAR1\x15"), "export the table as CSV"),
    row("a PDF document",                Telltale::Bytes(b"%PDF-"), PICTURE),
    row("a PNG image",                   Telltale::Bytes(b"\x89PNG"), PICTURE),
    row("a JPEG image",                  Telltale::Bytes(b"\xff\xd8\xff"), PICTURE),
    row("a GIF image",                   Telltale::Bytes(b"GIF87a"), PICTURE),
    row("a GIF image",                   Telltale::Bytes(b"GIF89a"), PICTURE),
    row("a TIFF image",                  Telltale::Bytes(b"II*\0"), PICTURE),
    row("a TIFF image",                  Telltale::Bytes(b"MM\0*"), PICTURE),
    row("a WebP image",                  Telltale::Riff(b"WEBPVP8"), PICTURE),
    row("a shapefile",                   Telltale::Bytes(b"\0\0\x27\x0a"), PLACES),

    row("GEXF",                          Telltale::XmlRoot(&["gexf"]), GRAPH),
    row("a draw.io diagram",             Telltale::XmlRoot(&["mxfile", "mxGraphModel"]), DIAGRAM),
    row("BPMN",                          Telltale::XmlNamespace("omg.org/spec/BPMN"), DIAGRAM),
    row("an SVG image",                  Telltale::XmlRoot(&["svg"]), PICTURE),
    row("HTML",                          Telltale::XmlRoot(&["html", "head", "body", "div", "table"]), "send the file itself, not the page that shows it; save a table as CSV"),
    row("OWL/XML",                       Telltale::XmlNamespace("ontologyIRI"), TERMS),
    row("KML or GPX",                    Telltale::XmlRoot(&["kml", "gpx"]), PLACES),
    row("OPML",                          Telltale::XmlRoot(&["opml"]), "export it as an indented outline"),
    row("XML",                           Telltale::Text(marks::is_xml), DATA),

    row("TopoJSON",                      Telltale::JsonType(&["Topology"]), PLACES),
    row("an Excalidraw drawing",         Telltale::JsonType(&["excalidraw", "excalidraw/clipboard"]), DIAGRAM),
    row("JSON-LD",                       Telltale::JsonKeys(&["@context"]), TERMS),
    row("JSON-LD",                       Telltale::JsonKeys(&["@graph"]), TERMS),
    row("JSON-LD",                       Telltale::JsonKeys(&["@id"]), TERMS),

    row("OWL in a syntax of its own",    Telltale::FirstWords(&["prefix(", "ontology(", "prefix: : <", "prefix: owl: <"]), TERMS),
    row("a Pajek network",               Telltale::FirstWords(&["*vertices", "*network"]), GRAPH),
    row("PlantUML",                      Telltale::FirstWords(&["@startuml", "@startmindmap", "@startwbs", "@startgantt"]), DIAGRAM),
    row("D2, or edges with no heading",  Telltale::Text(marks::is_d2), "write the edges as DOT, within `digraph { … }`"),
    row("YAML",                          Telltale::Text(marks::is_yaml), DATA),
    row("TOML or INI",                   Telltale::Text(marks::is_toml), DATA),
];

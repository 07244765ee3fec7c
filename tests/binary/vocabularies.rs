//! Thesauri and ontologies, as people really save them.

use std::fs;

use haichi::{Budget, Diagram, Drawing, Error, ErrorCode, HierarchyStats, Syntax, WarningCode};

use crate::support::*;

const PREFIXES: &str = "@prefix skos: <http://www.w3.org/2004/02/skos/core#> . @prefix : <urn:x#> . \
    @prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . \
    @prefix xl: <http://www.w3.org/2008/05/skos-xl#> .\n";
const RDF_ROOT: &str =
    "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='http://www.w3.org/2004/02/skos/core#'>";

type Picture = Drawing<HierarchyStats>;

fn turtle(statements: &str) -> Diagram {
    Diagram::new(format!("{PREFIXES}{statements}\n"))
}

fn sample(name: &str) -> Diagram {
    Diagram::new(fs::read(in_project(&format!("examples/formats/{name}"))).unwrap())
}

fn draw(diagram: Diagram) -> Picture {
    diagram.hierarchy(Budget::work(5_000_000)).unwrap()
}

fn refusal(diagram: Diagram) -> Error {
    diagram.hierarchy(Budget::work(0)).unwrap_err()
}

fn labels(drawing: &Picture) -> String {
    drawing.nodes.iter().map(|node| node.label.as_str()).collect::<Vec<_>>().join(", ")
}

/// As `parent>child`, by their labels.
fn edges(drawing: &Picture) -> String {
    let label = |id: &haichi::Id| &drawing.nodes.iter().find(|node| node.id == *id).unwrap().label;
    let edges = drawing.edges.iter().map(|edge| format!("{}>{}", label(&edge.source), label(&edge.target)));
    edges.collect::<Vec<_>>().join(" ")
}

fn warns(drawing: &Picture, code: WarningCode, part: &str) -> bool {
    drawing.warnings.iter().any(|warning| warning.code == code && warning.message.contains(part))
}

#[test]
fn broader_and_narrower_merge_and_a_scheme_is_no_node() {
    let drawing = draw(turtle(
        ":s a skos:ConceptScheme; skos:prefLabel 'All' . :a a skos:Concept; skos:broader :s; skos:narrower :b, :c .
        :b a skos:Concept; skos:broader :a, :elsewhere . :c a skos:Concept; owl:deprecated true . :k a skos:Collection .",
    ));
    assert_eq!((labels(&drawing), edges(&drawing)), ("a, b, elsewhere".into(), "a>b elsewhere>b".into()));
    assert_eq!((drawing.nodes[0].id.as_str(), drawing.title.as_ref().unwrap().label.as_str()), ("urn:x#a", "All"));
    assert!(
        warns(&drawing, WarningCode::InputSkipped, "deprecated")
            && warns(&drawing, WarningCode::InputGuessed, "elsewhere")
    );
}

#[test]
fn the_label_is_in_the_wanted_language_then_english_then_untagged_then_the_first() {
    let file = turtle(
        ":a a skos:Concept; skos:prefLabel 'A-de'@de, 'A', 'A-en'@en-GB, 'A-ja'@ja-JP; skos:altLabel 'alias'@ja .
        :b a skos:Concept; skos:prefLabel 'B-de'@de, 'B' . :c a skos:Concept; skos:prefLabel 'C-sv'@sv, 'C-fi'@fi .",
    );
    assert_eq!(labels(&draw(file.clone())), "A-en, B, C-fi");
    let japanese = draw(file.language("JA"));
    assert_eq!(labels(&japanese), "A-ja, B, C-fi");
    assert_eq!(japanese.nodes[0].extras.aliases.as_deref().unwrap(), ["A-de", "A", "A-en", "alias"]);
    assert!(warns(&japanese, WarningCode::InputGuessed, r#""de", "fi", "sv""#));
}

#[test]
fn a_reading_of_a_skos_xl_label_is_found_in_either_kana() {
    let file = turtle(
        ":a a skos:Concept; xl:prefLabel [ xl:literalForm '金魚'@ja; <http://ndl.go.jp/dcndl/terms/transcription> 'キンギョ' ];
        skos:broader :b . :b a skos:Concept . :c a skos:Concept .",
    );
    let drawing = draw(file.option("view", r#"{"search": "きんぎょ"}"#));
    assert_eq!(labels(&drawing), "b, 金魚");
    assert_eq!(drawing.nodes.iter().map(|node| node.extras.matched).collect::<Vec<_>>(), [None, Some(true)]);
    assert_eq!(drawing.to_svg().matches("class=\"node matched\"").count(), 1);
}

#[test]
fn terms_are_sorted_as_in_an_index_unless_the_file_ranks_them() {
    let concept = |name: &str| format!("[] a skos:Concept; skos:prefLabel '{name}' .");
    let statements = ["stage 10", "Zebra", "Éclair", "Stage 2", "fig"].map(concept).concat();
    let ranked = ":z a skos:Concept; <http://www.w3.org/ns/shacl#order> 1 .";
    let file = turtle(&(statements + ranked));
    assert_eq!(labels(&draw(file.clone())), "z, Éclair, fig, Stage 2, stage 10, Zebra");
    assert_eq!(draw(file.clone()), draw(file));
}

#[test]
fn each_syntax_of_rdf_is_told_from_its_content() {
    let broader = "<http://www.w3.org/2004/02/skos/core#broader>";
    let xml = format!("{RDF_ROOT}<Concept rdf:about='urn:x#b'><broader rdf:resource='urn:x#a'/></Concept></rdf:RDF>");
    for text in [
        format!("# Exported\r\n<urn:x#b> {broader} <urn:x#a> .\r\n"),
        format!("\u{feff}PREFIX x: <urn:x#>\nx:b {broader} x:a ."),
        format!("<#b> {broader} <#a> ."),
        format!("@base <http://x/a b/> . <b> {broader} <a>; <p> \"\"\"two\n\"lines\" # <[(\"\"\"@en-US ."),
        format!("<?xml version='1.0' encoding='ISO-8859-1'?>\n<!-- Exported -->\n{xml}"),
        xml,
    ] {
        assert_eq!(edges(&draw(Diagram::new(text.clone()))), "a>b", "{text}");
    }
}

#[test]
fn owl_has_its_named_classes_and_on_request_its_restrictions() {
    let plain = draw(sample("bicycle.owl"));
    assert_eq!(edges(&plain), "Component>Spoke Component>Wheel");
    assert!(plain.legend.is_none() && warns(&plain, WarningCode::InputSkipped, "part_of"));
    let with_parts = draw(sample("bicycle.owl").relations("part_of").language("de"));
    assert_eq!(edges(&with_parts), "Component>Laufrad Component>Spoke Laufrad>Spoke");
    assert_eq!(with_parts.edges[2].extras.relation.as_deref(), Some("part of"));

    let importing =
        draw(turtle("<urn:o> owl:imports <file:///more.owl> . :b a rdfs:Class; rdfs:subClassOf [ a owl:Class ] ."));
    assert_eq!(labels(&importing), "b");
    assert!(warns(&importing, WarningCode::InputSkipped, "never fetched"));
}

#[test]
fn obo_is_read_with_its_escapes_comments_and_merged_terms() {
    let text = "Saved by hand\r\n[Term]\r\nid: X:1\r\nalt_id: X:9\r\nname: top\\, or {root}! {source=\"me\"} ! comment\r\n\
        ! a comment\r\n[Term]\r\nid: X:2\r\nname: low\r\nis_a: X:9 {a=\"b\"} ! top\r\nis_a: X:3\r\nis_a: Y:1 ! far\r\n\
        [Term]\r\nid: X:3\r\nis_obsolete: true\r\n[Instance]\r\nid: i\r\n[Term]\r\nid: X:2\r\nexact_synonym: \"a \\\"b\\\" ! c\" []\r\n";
    let drawing = draw(Diagram::new(text));
    assert_eq!(edges(&drawing), "far>low top, or {root}!>low");
    assert_eq!(drawing.nodes[1].extras.aliases.as_deref().unwrap(), ["a \"b\" ! c"]);
    assert_eq!(drawing.nodes.len(), 3);
}

#[test]
fn a_relation_is_known_by_its_id_its_name_or_its_usual_name() {
    for name in ["part_of", "part of", "BFO:0000050", "is_a,partOf"] {
        let drawing = draw(sample("plant.obo").relations(name));
        let legend = drawing.legend.unwrap().entries;
        assert_eq!(legend.iter().map(|entry| &entry.caption.label).collect::<Vec<_>>(), ["is a", "part of"], "{name}");
    }
    let undeclared = Diagram::new("[Term]\nid: a\n[Term]\nid: b\nrelationship: BFO:0000050 a\n");
    let drawing = draw(undeclared.relations("part_of,eats"));
    assert_eq!(edges(&drawing), "a>b");
    assert!(warns(&drawing, WarningCode::OptionIgnored, "eats"));
}

#[test]
fn a_cycle_is_drawn_with_a_warning() {
    let file = turtle(":b skos:broader :a, :c . :c skos:broader :b . :d skos:broader :d . :a skos:related :d .");
    let drawing = draw(file.clone().relations("related"));
    assert_eq!(edges(&drawing), "a>b c>b b>c d>d a>d");
    assert!(warns(&drawing, WarningCode::CycleDrawn, r#""b below c", "d below d""#));
    assert!(
        draw(file.clone().option("view", r#"{"depth": 9}"#)).nodes.len() == 4 && file.flow(Budget::work(0)).is_ok()
    );
}

#[test]
fn a_wide_thesaurus_is_stacked_unless_it_is_browsed() {
    let flat = turtle(&(0..200).map(|number| format!(":concept{number} a skos:Concept .\n")).collect::<String>());
    let page = flat.clone().hierarchy(Budget::work(u64::MAX)).unwrap();
    assert!((1.0..4.0).contains(&(page.bounds.width / page.bounds.height)) && page.warnings.is_empty());
    let list = draw(flat.option("view", r#"{"depth": 0}"#));
    assert!(list.nodes.iter().all(|node| node.x == 0.0));
    assert!(warns(&list, WarningCode::HardToRead, "`canvas`") && warns(&list, WarningCode::HardToRead, "`view`"));
}

#[test]
fn errors_have_their_line() {
    for (text, line) in [
        (format!("{PREFIXES}:a a skos:Concept .\n:b a nowhere:Concept .\n"), 3),
        (format!("{PREFIXES}:a skos:prefLabel \"open .\n:b a skos:Concept .\n"), 2),
        (format!("{RDF_ROOT}\n<Concept>\n<nowhere:p/></Concept></rdf:RDF>"), 3),
        ("[Term]\nid: a\nno tag\n".to_owned(), 3),
        ("[Term]\nid: a\n\n[Term]\nname: b\n".to_owned(), 4),
    ] {
        let error = refusal(Diagram::new(text.clone()));
        assert_eq!((error.code, error.line), (ErrorCode::Syntax, Some(line)), "{text}");
    }
    assert!(refusal(Diagram::new(r#"{"@context": {}}"#).syntax(Syntax::Rdf)).detail.contains("JSON-LD"));
}

#[test]
fn what_a_parser_would_repeat_without_bound_is_refused() {
    let long = "x".repeat(100_000);
    let entities: String =
        (1..12).map(|n| format!("<!ENTITY e{n} \"{}\">", format!("&e{};", n - 1).repeat(10))).collect();
    for text in [
        format!("@prefix # why not\n : <urn:{long}> . :a :b :c ."),
        format!("@base <http://x/> . {}", "@base <more/> . ".repeat(1000)),
        format!("{PREFIXES}:{long} :p {} :o .", ":o,".repeat(1000)),
        format!("{PREFIXES}:a :p {} .", "[ :p ".repeat(20_000)),
        format!("{RDF_ROOT}{}{}</rdf:RDF>", "<a><p>".repeat(4000), "<a/>".repeat(20_000)),
        format!("<!DOCTYPE r [<!ENTITY e0 \"ha\">{entities}]>{RDF_ROOT}</rdf:RDF>"),
    ] {
        assert_eq!(refusal(Diagram::new(text.clone())).code, ErrorCode::TooLarge, "{}", &text[..40]);
    }
}

#[test]
fn the_service_and_the_command_take_language_and_relations() {
    let service = Service::start(&[]);
    let path = in_project("examples/formats/bicycle.owl");
    let served = service.post("hierarchy?language=de&relations=part_of", fs::read(&path).unwrap());
    let printed = run(&["hierarchy", &path, "--language", "de", "--relations", "part_of"], "").stdout;
    for answer in [served.json(), serde_json::from_slice(&printed).unwrap()] {
        assert_eq!(
            (&answer["nodes"][1]["label"], &answer["edges"][2]["relation"]),
            (&"Laufrad".into(), &"part of".into())
        );
    }
    let codes = service.post("hierarchy?language=de&relations=part_of", SMALL).json()["warnings"].to_string();
    assert_eq!(codes.matches("option-ignored").count(), 2);
}

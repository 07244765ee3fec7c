//! The library reads the same values in our own fields as the service does.

use haichi::{Edge, Figure, FlowOptions, Graph, Node, Rect, Site};
use serde::de::value::{Error as ValueError, MapDeserializer};
use serde::de::{IntoDeserializer, Visitor};
use serde::{Deserialize, Deserializer, forward_to_deserialize_any};
use serde_json::json;

use crate::support::{from_json, unlimited};

#[test]
fn numbers_may_be_strings() {
    let text = r#"{
        "nodes": [{ "id": 1, "label": "2.5", "width": "80px", "height": " 40 ", "x": "-3", "y": 4, "fontSize": "12px" }],
        "edges": [{ "source": 1, "target": "1", "label": "7", "order": "3" }, { "source": 1, "target": 1, "order": 2.0 }]
    }"#;
    let graph: Graph = serde_json::from_str(text).unwrap();
    let node = &graph.nodes.unwrap()[0];
    assert_eq!([node.width, node.height, node.x, node.y], [80.0, 40.0, -3.0, 4.0].map(Some));
    assert_eq!((node.label.as_deref(), node.extras.font_size), (Some("2.5"), Some(12.0)));
    assert_eq!((graph.edges[0].label.as_deref(), graph.edges[0].order), (Some("7"), Some(3)));
    assert_eq!(graph.edges[1].order, Some(2));

    let figure: Figure = from_json(json!({
        "frame": { "x": "0", "y": 0, "width": "200px", "height": 100 },
        "sites": [{ "id": "a", "x": "10px", "y": "20", "label": "1984", "width": "30" }],
    }));
    let site = &figure.sites[0];
    assert_eq!(figure.frame, Some(Rect::new(0.0, 0.0, 200.0, 100.0)));
    assert_eq!((site.x, site.y, site.width, site.label.as_deref()), (10.0, 20.0, Some(30.0), Some("1984")));
}

#[test]
fn a_callers_own_data_under_our_names_is_skipped() {
    let graph: Graph = from_json(json!({ "nodes": [{ "id": "a", "hidden": "no" }] }));
    let drawing = haichi::flow(&graph, &FlowOptions::default(), unlimited()).unwrap();
    assert!(!drawing.nodes[0].hidden);
    assert_eq!(drawing.warnings[0].pointer.as_deref(), Some("/nodes/0/hidden"));
}

#[test]
fn wrong_values_are_refused_with_the_reason() {
    for (text, reason) in [
        (r#"{ "nodes": [{ "label": "a" }] }"#, "missing field `id`"),
        (r#"{ "nodes": [{ "id": "a", "width": "wide" }] }"#, "expected a number"),
        (r#"{ "nodes": [{ "id": "a", "x": 1, "x": 2 }] }"#, "duplicate field `x`"),
        (r#"{ "nodes": [["a", "b"]] }"#, "expected an object"),
        (r#"{ "edges": [{ "source": "a" }] }"#, "missing field `target`"),
        (r#"{ "edges": [{ "source": "a", "target": "b", "order": 1.5 }] }"#, "`order` must be an integer"),
    ] {
        let error = serde_json::from_str::<Graph>(text).unwrap_err().to_string();
        assert!(error.contains(reason), "{text}: {error}");
    }
}

#[test]
fn a_large_order_keeps_its_last_digit() {
    let edge: Edge = from_json(json!({ "source": "a", "target": "b", "order": i64::MAX - 1 }));
    assert_eq!(edge.order, Some(i64::MAX - 1));
}

#[test]
fn formats_other_than_json_text_are_read_too() {
    // This format has no borrowed strings, no raw values and no options.
    let pairs = [("id", "a"), ("tooltip", "A"), ("hidden", "no"), ("unknown", "b")];
    let node = Node::deserialize(MapDeserializer::<_, ValueError>::new(pairs.into_iter())).unwrap();
    assert_eq!((node.id.as_str(), node.extras.tooltip.as_deref()), ("a", Some("A")));

    // Compact formats write a struct as a list.
    let site: Site = from_json(json!(["a", 1, 2, "A", null, null]));
    assert_eq!((site.y, site.label.as_deref()), (2.0, Some("A")));
    let figure: haichi::Figure = from_json(json!([null, [{ "id": "a", "x": 1, "y": 2 }], null]));
    assert_eq!(figure.sites[0].y, 2.0);
}

/// An unquoted value of YAML or CSV: a number if it looks like one, unless a string is asked for.
struct Unquoted(&'static str);

impl<'de> Deserializer<'de> for Unquoted {
    type Error = ValueError;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, ValueError> {
        match self.0.parse() {
            Ok(number) => visitor.visit_u64(number),
            Err(_) => visitor.visit_str(self.0),
        }
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, ValueError> {
        visitor.visit_str(self.0)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, ValueError> {
        visitor.visit_some(self)
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str bytes byte_buf unit unit_struct newtype_struct seq tuple
        tuple_struct map struct enum identifier ignored_any
    }
}

impl IntoDeserializer<'_> for Unquoted {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

#[test]
fn text_that_looks_like_a_number_keeps_its_zeros() {
    let pairs = [("id", Unquoted("a")), ("label", Unquoted("007")), ("class", Unquoted("01"))];
    let node = Node::deserialize(MapDeserializer::new(pairs.into_iter())).unwrap();
    assert_eq!((node.label.as_deref(), node.class.as_deref()), (Some("007"), Some("01")));
}

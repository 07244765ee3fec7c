//! The answer to an ELK request: the text that was sent, with coordinates put in.

use std::ops::Range;

use foldhash::HashMap;
use serde_json::{Value, json};

use super::json::to_bytes;
use crate::model::drawing::{Drawing, RoutedEdge};
use crate::model::elk::{Field, Label, Object, Template};
use crate::model::geometry::{Point, Rect, round2};
use crate::model::id::Id;

/// Parts of the text, and what takes their place.
#[derive(Default)]
struct Edits(Vec<(Range<usize>, Vec<u8>)>);

impl Edits {
    fn set<const COUNT: usize>(&mut self, object: &Object, values: [(Field, Value); COUNT]) {
        let mut added = Vec::new();
        for (field, value) in values {
            let mut value = to_bytes(&value, 0);
            value.pop();
            match object.present.iter().find(|(own, _)| *own == field) {
                Some((_, range)) => self.0.push((range.clone(), value)),
                None => added.extend([b"\"", field.name().as_bytes(), b"\":", &value, b","].concat()),
            }
        }
        added.truncate(added.len().saturating_sub(object.is_empty.into()));
        self.0.push((object.at + 1..object.at + 1, added));
    }

    /// One below the other, around `centre`.
    fn place_labels(&mut self, labels: &[Label], [x, y]: Point) {
        let mut top = y - labels.iter().map(|label| label.size.height).sum::<f64>() / 2.0;
        for label in labels {
            self.set(
                &label.object,
                [(Field::X, round2(x - label.size.width / 2.0).into()), (Field::Y, round2(top).into())],
            );
            top += label.size.height;
        }
    }
}

impl Template {
    pub fn fill<Stats>(&self, text: &str, drawing: &Drawing<Stats>) -> Vec<u8> {
        let (rects, mut edits) = (self.rects(drawing), Edits::default());
        let titles: HashMap<&Id, Rect> =
            drawing.groups.iter().filter_map(|group| Some((&group.id, group.label_box?))).collect();
        let from =
            |node: usize, [x, y]: Point| rects[node].map_or([x, y], |rect| [round2(x - rect.x), round2(y - rect.y)]);
        for (node, rect) in self.nodes.iter().zip(&rects).filter_map(|(node, rect)| Some((node, (*rect)?))) {
            let [x, y] = from(node.parent, [rect.x, rect.y]);
            edits.set(
                &node.object,
                [(Field::X, x), (Field::Y, y), (Field::Width, rect.width), (Field::Height, rect.height)]
                    .map(|(field, value)| (field, value.into())),
            );
            let [x, y] = node.id.as_ref().and_then(|id| titles.get(id)).unwrap_or(&rect).centre();
            edits.place_labels(&node.labels, [x - rect.x, y - rect.y]);
        }
        // A view leaves edges out, but keeps their order.
        let mut drawn = drawing.edges.iter().peekable();
        for (number, edge) in self.edges.iter().enumerate() {
            let Some(routed) = drawn.next_if(|routed| [&routed.source, &routed.target] == edge.ends.each_ref()) else {
                continue;
            };
            edits.set(
                &edge.object,
                [(Field::Sections, json!([section(routed, number, |point| from(edge.holder, point))]))],
            );
            routed
                .label_box
                .into_iter()
                .for_each(|rect| edits.place_labels(&edge.labels, from(edge.holder, rect.centre())));
        }

        edits.0.sort_by_key(|(range, _)| range.start);
        let (mut answer, mut copied) = (Vec::with_capacity(2 * text.len()), 0);
        for (range, replacement) in edits.0 {
            answer.extend([&text.as_bytes()[copied..range.start], &replacement].into_iter().flatten());
            copied = range.end;
        }
        answer.extend(&text.as_bytes()[copied..]);
        answer
    }

    /// Each node's box. A group's holds its members.
    fn rects<Stats>(&self, drawing: &Drawing<Stats>) -> Vec<Option<Rect>> {
        let placed: HashMap<&Id, Rect> = drawing.nodes.iter().map(|node| (&node.id, node.rect())).collect();
        let mut rects: Vec<Option<Rect>> = vec![None; self.nodes.len()];
        for (number, node) in self.nodes.iter().enumerate().rev() {
            rects[number] =
                node.id.as_ref().map_or(Some(drawing.bounds), |id| placed.get(id).copied().or(rects[number]));
            if let Some(rect) = rects[number].filter(|_| number > 0 && drawing.groups.is_empty()) {
                rects[node.parent] =
                    Some(Rect::around(rects[node.parent].iter().chain([&rect]).flat_map(Rect::corners)).rounded());
            }
        }
        rects
    }
}

fn section(edge: &RoutedEdge, number: usize, place: impl Fn(Point) -> Point) -> Value {
    let points: Vec<Value> =
        edge.points.iter().map(|&point| place(point)).map(|[x, y]| json!({ "x": x, "y": y })).collect();
    let id = edge.id.as_ref().map_or(format!("e{number}_s0"), |id| format!("{id}_s0"));
    let mut section = json!({ "id": id, "startPoint": points[0], "endPoint": points[points.len() - 1], "incomingShape": edge.source, "outgoingShape": edge.target });
    if points.len() > 2 {
        section["bendPoints"] = points[1..points.len() - 1].into();
    }
    section
}
